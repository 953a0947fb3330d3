//! Takes strings of fields out of neighbouring tours (Christiaens and Vanden Berghe 2020).

use super::mover::Mover;
use super::particle::TourIx;
use crate::plan::FieldIx;

/// The most fields cut from one tour.
const LONGEST: f64 = 9.0;
/// The chance that a part in the middle of a string is spared, and that the part ends after each stop.
const SPLIT: f64 = 0.7;
const SPARING_ENDS: f64 = 0.1;

impl Mover<'_> {
    /// Loosens a string in each of a few tours around `seed`, `mean_cut` fields on average, and the unserved
    /// fields met on the way.
    pub fn ruin(&mut self, seed: FieldIx, mean_cut: f64) {
        let (instance, particle, shop) = (self.instance, &mut *self.particle, &mut *self.shop);
        let longest = (particle.mean_length()).clamp(1.0, LONGEST);
        let most_strings = 4.0 * mean_cut / (1.0 + longest) - 1.0;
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
            let mut spared = 0;
            if cut > 1 && cut < fields.len() && shop.random.chance(SPLIT) {
                spared = 1;
                while cut + spared < fields.len() && !shop.random.chance(SPARING_ENDS) {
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
