//! Takes strings of fields out of neighbouring tours (Christiaens and Vanden Berghe 2020, section 5.1).

use super::mover::Mover;
use super::particle::TourIx;
use crate::plan::FieldIx;

impl Mover<'_> {
    /// Loosens a string in each of a few tours around `seed`, and the unserved fields met on the way.
    pub fn ruin(&mut self, seed: FieldIx) {
        let (instance, particle, shop) = (self.instance, &mut *self.particle, &mut *self.shop);
        let longest = (particle.mean_length()).clamp(1.0, knob!(LMAX, 9.0));
        let most_strings = 4.0 * knob!(AVG, 11.5) / (1.0 + longest) - 1.0;
        let mut strings = 1 + (shop.random.unit() * most_strings) as usize;
        shop.candidates.clear();
        for &field in shop.neighbours.of(instance, &shop.terrain, seed) {
            let index = particle.tour_of[field];
            if index == TourIx::UNSERVED && shop.adopted.len() < 3 && !shop.loose.contains(&field) {
                shop.loose.push(field);
                shop.adopted.push(field);
            }
            if !index.is_real() || shop.candidates.contains(&index) {
                continue;
            }
            shop.candidates.push(index);
            let fields = &mut particle.edit(index).fields;
            let at = fields.iter().position(|&other| other == field).unwrap_or(0);
            let cut = 1 + (shop.random.unit() * crate::plan::smaller(longest, fields.len() as f64)) as usize;
            // Now and then a part in the middle of the string is spared.
            let mut spared = 0;
            if cut > 1 && cut < fields.len() && shop.random.chance(knob!(SPLIT, 0.7)) {
                spared = 1;
                while cut + spared < fields.len() && !shop.random.chance(knob!(BETA, 0.1)) {
                    spared += 1;
                }
            }
            let span = cut + spared;
            let lowest = (at + 1).saturating_sub(span);
            let first = lowest + shop.random.below(at.min(fields.len() - span) - lowest + 1);
            let gap = first + 1 + shop.random.below(cut - 1);
            let (before, mut position) = (shop.loose.len(), 0);
            fields.retain(|&field| {
                let is_cut =
                    (first..first + span).contains(&position) && !(gap..gap + spared).contains(&position);
                position += 1;
                if is_cut {
                    shop.loose.push(field);
                }
                !is_cut
            });
            shop.loose[before..].iter().for_each(|&field| particle.tour_of[field] = TourIx::UNSERVED);
            strings -= 1;
            if strings == 0 {
                break;
            }
        }
        for at in 0..self.shop.candidates.len() {
            self.refresh(self.shop.candidates[at]);
        }
    }
}
