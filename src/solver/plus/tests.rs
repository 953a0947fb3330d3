//! The incremental costs, against working everything out again.

#[path = "../../../tests/planning/problems.rs"]
mod problems;

use super::crossover::Mate;
use super::insertion::Scan;
use super::mover::{Mover, Workshop};
use super::particle::{Particle, TourIx};
use super::penalty::Penalties;
use super::tour::Tour;
use crate::model::Problem;
use crate::plan::{FieldIx, Instance, Setup, SlotIx};
use crate::solver::Random;

fn instance(seed: u64) -> Instance {
    Instance::new(&Problem::from_value(&problems::varied(seed, 24, 5)).unwrap(), Setup::default())
}

fn assert_consistent(instance: &Instance, particle: &Particle) {
    let mut free: Vec<i32> = instance.slots.iter().map(|slot| slot.units.len() as i32).collect();
    let (mut cost, mut served) = (0.0, 0);
    for (index, tour) in
        TourIx::all(particle.tours.len()).zip(&particle.tours).filter(|(_, tour)| !tour.fields.is_empty())
    {
        let price = instance.price(tour.slot, &tour.fields);
        assert_eq!((price.is_none(), particle.broken.contains(&index)), (tour.is_broken(), tour.is_broken()));
        assert!(price.is_none_or(|price| (price - tour.cost).abs() < 1e-6), "{price:?} for {}", tour.cost);
        assert!(tour.fields.iter().all(|&field| particle.tour_of[field] == index));
        free[tour.slot] -= 1;
        cost += tour.cost;
        served += tour.fields.len();
    }
    assert!(free == particle.free_units && free.iter().all(|&units| units >= 0));
    assert!(particle.unserved.iter().all(|&field| particle.tour_of[field] == TourIx::UNSERVED));
    assert_eq!(served + particle.unserved.len(), particle.fields.len());
    assert!((cost - particle.cost).abs() < 1e-4);
}

#[test]
fn every_move_kept_or_undone_leaves_the_costs_of_a_full_recomputation() {
    for seed in 0..60 {
        let instance = &instance(seed);
        let shop = &mut Workshop::new(instance, Random::new(seed));
        let particle = &mut Particle::new(instance, &shop.terrain, instance.open.clone(), &[]);
        particle.penalties = Penalties::new([50.0; 3], [30.0; 3], 0.01);
        let mut mover = Mover { instance, shop, particle };
        for step in 0..400 {
            if step % 10 == 9 {
                mover.cross(&Mate::new(mover.particle.best(), instance.jobs.len()), 100.0);
            } else {
                mover.mutate(100.0);
            }
            assert_consistent(instance, mover.particle);
        }
    }
}

#[test]
fn the_scan_finds_the_gap_that_pricing_every_gap_finds() {
    let penalties = Penalties::new([40.0, 9.0, 35.0], [0.0; 3], 0.0);
    let mut compared = 0;
    for seed in 0..3000 {
        let instance = &instance(seed / 20);
        let shop = &mut Workshop::new(instance, Random::new(seed));
        let slot = SlotIx(shop.random.below(instance.slots.len()) as u32);
        let is_allowed = |&field: &FieldIx| instance.allows(&instance.slots[slot], &instance.jobs[field]);
        let mut fields: Vec<FieldIx> = instance.open.iter().copied().filter(is_allowed).collect();
        shop.random.shuffle(&mut fields);
        fields.truncate(2 + shop.random.below(9));
        let Some(field) = fields.pop() else { continue };
        fields.sort_by_key(|&field| instance.jobs[field].window.earliest as u32);
        let priced = |fields: Vec<FieldIx>| {
            let mut tour = Tour { slot, fields, ..Tour::default() };
            tour.refresh(instance, &shop.terrain);
            (tour.cost + penalties.of(&tour.excess), tour)
        };
        let (before, tour) = priced(fields.clone());
        let rise = |gap: usize| priced([&fields[..gap], &[field], &fields[gap..]].concat()).0 - before;
        let is_sound =
            |&gap: &usize| !priced([&fields[..gap], &[field], &fields[gap..]].concat()).1.is_broken();
        let least = (0..=fields.len()).filter(is_sound).map(rise).fold(f64::INFINITY, f64::min);

        let mut scan = Scan::new(instance, &shop.terrain, &penalties, &instance.jobs[field], 0.0, f32::MAX);
        let gap = scan.improve(&tour, &mut Random::new(0)).unwrap();
        let rounding = 0.2 + 1e-5 * before;
        assert!(
            (f64::from(scan.best) - rise(gap)).abs() < rounding,
            "seed {seed}: {} for {}",
            scan.best,
            rise(gap)
        );
        assert!(rise(gap) < least + rounding, "seed {seed}: {} for {least}", rise(gap));
        compared += usize::from(least.is_finite());
    }
    assert!(compared > 300);
}
