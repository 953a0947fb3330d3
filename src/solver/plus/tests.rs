//! The incremental costs, against working everything out again.

use super::insertion::{Refills, Scan};
use super::mover::Mover;
use super::particle::Particle;
use super::particle::TourIx;
use super::penalty::{Penalties, Penalty};
use super::refills::insert_task;
use super::repair::start_particle;
use super::shared::Shared;
use super::tour::Tour;
use super::trips::trips_of;
use crate::model::Problem;
use crate::plan::{FieldIx, Instance, Origin, Setup, SlotIx, Task};
use crate::solver::Random;
use crate::test_problems::{problems, season_keys};
use serde_json::json;

/// Odd seeds have the keys of a season.
fn instance(seed: u64) -> Instance {
    let mut problem = problems::varied(seed, 24, 5);
    if seed % 2 == 1 {
        season_keys::add_mix(&mut problem, seed);
    }
    Instance::new(&Problem::from_value(&problem).unwrap(), Setup::default())
}

fn penalties([per_ha, per_km, per_min]: [f64; 3], pace: f64) -> Penalties {
    let per_ha = Penalty::new(per_ha, 0.0);
    Penalties::new([per_ha, Penalty::new(per_km, 0.0), Penalty::new(per_min, 30.0), per_ha], pace)
}

fn assert_consistent(instance: &Instance, particle: &Particle) {
    let mut free: Vec<i32> = instance.slots.iter().map(|slot| slot.units.len() as i32).collect();
    let (mut cost, mut pieces) = (0.0, vec![Vec::new(); instance.jobs.len()]);
    let tours = TourIx::all(particle.tours.len()).zip(&particle.tours).filter(|(_, tour)| tour.is_used());
    for ((index, tour), origin) in tours.zip(instance.origins(&particle.current())) {
        let price = instance.price_of(&tour.route(), origin);
        assert_eq!(Origin { departure: tour.departure, ..tour.origin }, origin);
        assert_eq!((price.is_none(), particle.broken.contains(&index)), (tour.is_broken(), tour.is_broken()));
        assert!(price.is_none_or(|price| (price - tour.cost).abs() < 1e-6), "{price:?} for {}", tour.cost);
        tour.tasks.iter().for_each(|task| pieces[task.field].push((index, task.area_ha)));
        free[tour.slot] -= 1;
        cost += tour.cost;
    }
    assert!(free == particle.free_units && free.iter().all(|&units| units >= 0));
    for &field in &particle.fields {
        let (pieces, tour) = (&pieces[field], particle.tour_of[field]);
        assert_eq!(
            (particle.unserved.contains(&field), tour == TourIx::UNSERVED),
            (pieces.is_empty(), pieces.is_empty())
        );
        if !pieces.is_empty() {
            let least_ha = instance.least_task(field).area_ha;
            assert!(pieces.iter().any(|piece| piece.0 == tour) && pieces.is_sorted_by(|a, b| a.0 < b.0));
            assert!(pieces.iter().all(|piece| piece.1 > least_ha - 1e-9), "{pieces:?}");
            assert!(
                (pieces.iter().map(|piece| piece.1).sum::<f64>() - instance.jobs[field].area_ha).abs() < 1e-9
            );
        }
    }
    // Each route has the ends that the others truly have.
    let mut followed = particle.current();
    instance.follow_draft(&mut followed);
    let score = instance.score(&followed, &[]).cost;
    assert!(if particle.broken.is_empty() { (score - cost).abs() < 1e-4 } else { score.is_infinite() });
    let left_out = instance.score_without(particle.unserved.iter().copied());
    assert!(
        left_out.unserved == particle.left_out.unserved
            && (left_out.cost - particle.left_out.cost).abs() < 1e-6
    );
    assert!((cost - particle.cost).abs() < 1e-4);
}

#[test]
fn neighbours_are_the_nearest_fields_whichever_list_was_made_before() {
    let random = &mut Random::new(1);
    // Dense near the origin and sparse beyond, so that lists differ much in their reach.
    let mut location = || [(); 2].map(|()| 100.0 * random.unit().powi(3));
    let field = |at| json!({"id": format!("F{at}"), "location": location(), "areaHa": 1, "durationMin": 5});
    let problem = json!({
        "version": 1, "centers": [{"id": "C", "location": [0, 0]}],
        "machines": [{"id": "M", "center": "C", "speedKmh": 30}], "fields": (0..301).map(field).collect::<Vec<_>>(),
    });
    let instance = &Instance::new(&Problem::from_value(&problem).unwrap(), Setup::default());
    let Shared { facts, mut neighbours, .. } = Shared::new(instance, Random::new(1));
    for &field in &instance.open {
        let km =
            |&other: &FieldIx| instance.distances.km(instance.jobs[field].place, instance.jobs[other].place);
        let mut nearest: Vec<f64> = instance.open.iter().map(km).collect();
        nearest.sort_by(f64::total_cmp);
        let listed = neighbours.of(instance, &facts, field);
        assert_eq!((listed[0], listed.len()), (field, 64));
        assert!(listed.iter().map(km).zip(nearest).all(|(listed, nearest)| (listed - nearest).abs() < 1e-3));
    }
}

#[test]
fn every_move_kept_or_undone_leaves_the_costs_of_a_full_recomputation() {
    for seed in 0..160 {
        let instance = &instance(seed);
        let shared = &mut Shared::new(instance, Random::new(seed));
        let particle = &mut start_particle(instance, &shared.facts);
        particle.penalties = penalties([50.0; 3], 0.01);
        let mut mover = Mover { instance, shared, particle };
        for _ in 0..400 {
            mover.mutate(100.0);
            assert_consistent(instance, mover.particle);
        }
    }
}

#[test]
fn the_scan_finds_the_gap_that_pricing_every_gap_finds() {
    let penalties = penalties([40.0, 9.0, 35.0], 0.0);
    let mut compared = [0, 0];
    for seed in 0..6000 {
        let instance = &instance(seed / 20);
        let shared = &mut Shared::new(instance, Random::new(seed));
        let slot = SlotIx(shared.random.below(instance.slots.len()) as u32);
        let Some(day) = instance.slots.get(slot.at()) else { continue };
        let is_allowed = |&field: &FieldIx| instance.allows(day, &instance.jobs[field]);
        let mut fields: Vec<FieldIx> = instance.open.iter().copied().filter(is_allowed).collect();
        shared.random.shuffle(&mut fields);
        fields.truncate(2 + shared.random.below(if instance.is_plain { 9 } else { 3 }));
        let Some(field) = fields.pop().filter(|_| !fields.is_empty()) else { continue };
        fields.sort_by_key(|&field| instance.jobs[field].window.earliest as u32);
        let priced = |tasks: Vec<Task>| {
            let mut tour = Tour { slot, origin: Origin::of(day), tasks, ..Tour::default() };
            tour.refresh(instance, &shared.facts);
            (tour.cost + penalties.of(&tour.excess), tour)
        };
        let mut tasks = instance.whole_tasks(&fields);
        instance.place_refills(day, Origin::of(day), &mut tasks);
        let (before, tour) = priced(tasks);
        // In each gap, with no refill or the cheapest on either side.
        let with = |gap: usize, refills: Refills| {
            let mut tasks = tour.tasks.clone();
            insert_task(&mut tasks, gap, instance.whole(field), refills);
            priced(tasks)
        };
        let ways = |gap: usize| {
            let ((before, after), place) = (tour.around(instance, gap), instance.jobs[field].place);
            let station = |from, to| instance.best_station(day, from, to).map(|(station, _)| station);
            let (first, second) = (station(before, place), station(place, after));
            [[None, None], [first, None], [None, second], [first, second]].map(|refills| with(gap, refills))
        };
        let sound = (0..=fields.len()).flat_map(ways).filter(|(_, tour)| !tour.is_broken());
        let least = sound.map(|(cost, _)| cost - before).fold(f64::INFINITY, f64::min);

        let mut scan = Scan::new(instance, &shared.facts, &penalties, instance.whole(field), 0.0, f32::MAX);
        let random = &mut Random::new(0);
        let gap = if instance.is_plain {
            scan.improve::<false>(&tour, random)
        } else {
            scan.improve::<true>(&tour, random)
        };
        let Some((after, with)) =
            gap.map(|gap| with(gap, scan.place(TourIx(2), &tour, gap).refills.unwrap_or_default()))
        else {
            assert!(!instance.is_plain && least.is_infinite(), "seed {seed}");
            continue;
        };
        // The filter does not see that lateness runs on through a pause.
        if !day.pauses.is_empty() && tour.time_cost + with.time_cost > 0.0 {
            continue;
        }
        let (rise, rounding) = (after - before, 0.2 + 1e-5 * after);
        assert!((f64::from(scan.best) - rise).abs() < rounding, "seed {seed}: {} for {rise}", scan.best);
        assert!(rise < least + rounding, "seed {seed}: {rise} for {least}");
        compared[usize::from(instance.is_plain)] += usize::from(least.is_finite());
    }
    assert!(compared.iter().all(|&count| count > 300), "{compared:?}");
}

/// 130 fields on tours of about `stops` each, with hard windows or none.
fn plain_day(seed: u64, stops: usize, has_windows: bool) -> Instance {
    let random = &mut Random::new(seed);
    let field = |at: u32| {
        let location = [(); 2].map(|()| 30.0 * random.unit());
        let mut field = json!({"id": format!("F{at}"), "location": location, "areaHa": 1, "durationMin": 3});
        if has_windows {
            let earliest = random.below(900);
            (field["earliest"], field["latest"]) =
                (earliest.into(), (earliest + 60 + random.below(400)).into());
        }
        field
    };
    let problem = json!({
        "maxLateMin": 0, "costs": {"perKm": 2, "waitingPerMin": seed % 2},
        "centers": [{"id": "C", "location": [10, 10]}],
        "machines": [{
            "id": "M", "center": "C", "count": 130, "speedKmh": 60, "startCost": 5, "capacityHa": stops,
            "maxKm": 400, "maxDurationMin": 1000, "shift": [0, 1440],
        }],
        "fields": (0..130).map(field).collect::<Vec<_>>(),
    });
    Instance::new(&Problem::from_value(&problem).unwrap(), Setup::default())
}

fn with_first_plan(instance: &Instance, seed: u64, check: impl FnOnce(&mut Mover)) {
    let shared = &mut Shared::new(instance, Random::new(seed));
    let particle = &mut start_particle(instance, &shared.facts);
    let mut mover = Mover { instance, shared, particle };
    instance.open.iter().for_each(|&field| mover.place_first(field));
    mover.particle.list_unserved(instance);
    mover.particle.penalties = penalties([50.0; 3], 0.01);
    check(&mut mover);
}

#[test]
fn moves_on_long_tours_leave_the_costs_of_a_full_recomputation() {
    for seed in 0..12 {
        let instance = &plain_day(seed, [40, 70, 130][seed as usize % 3], seed % 4 > 1);
        with_first_plan(instance, seed, |mover| {
            for _ in 0..300 {
                mover.mutate(5.0);
                assert_consistent(instance, mover.particle);
            }
        });
    }
}

#[test]
fn a_move_on_stretches_costs_no_more_on_the_tours_than_it_promised() {
    // With windows, two stretches of one tour do not see each other's edits.
    for (seed, (stops, has_windows)) in
        (0..).zip([(4, true), (9, true), (20, true), (20, true), (9, false), (130, false)])
    {
        let (instance, mut made) = (&plain_day(seed, stops, has_windows), 0);
        with_first_plan(instance, seed, |mover| {
            for _ in 0..1500 {
                let field = mover.shared.random.pick(&instance.open);
                mover.rebuild_stretches(field, 10.0);
                made += usize::from(!mover.particle.touched.is_empty());
                assert!(mover.particle.rise() < 10.2, "seed {seed}: {}", mover.particle.rise());
                mover.settle(10.0);
            }
        });
        assert!(made > 100, "seed {seed}: {made}");
    }
}

#[test]
fn reordering_without_heat_never_lengthens_a_tour() {
    for seed in 0..10 {
        let instance = &plain_day(seed, 130, false);
        with_first_plan(instance, seed, |mover| {
            let (tours, first) = (&mover.particle.tours, mover.particle.cost);
            let index = TourIx::all(tours.len()).max_by_key(|&index| tours[index].tasks.len()).unwrap();
            for _ in 0..10 {
                mover.reorder(index, 0.0);
                assert!(mover.particle.rise() < 1e-6 && mover.settle(1e-6), "seed {seed}");
            }
            assert!(mover.particle.cost < first, "seed {seed}");
        });
    }
}

#[test]
fn trips_are_joined_in_an_order_that_keeps_their_windows_until_the_units_are_enough() {
    // Each field takes a tank, and its trip an hour. C and D are due at the same time.
    let field = |id: &str, due: u32| json!({"id": id, "location": [30, 0], "areaHa": 1, "durationMin": 0, "earliest": due, "latest": due});
    let problem = json!({
        "maxLateMin": 0, "costs": {"waitingPerMin": 0}, "centers": [{"id": "C", "location": [0, 0]}],
        "machines": [{"id": "M", "center": "C", "count": 4, "speedKmh": 60, "startCost": 0, "tank": 1, "shift": [0, 600]}],
        "fields": [field("A", 200), field("B", 100), field("C", 300), field("D", 300)],
    });
    let instance = &Instance::new(&Problem::from_value(&problem).unwrap(), Setup::default());
    let trips: Vec<_> = instance.open.iter().map(|&field| instance.day_route(SlotIx(0), &[field])).collect();
    let joined = |units| Shared::new(instance, Random::new(0)).join_trips(instance, trips.clone(), &[units]);
    assert_eq!(
        [4, 3, 2, 1].map(|units| joined(units).map(|routes| routes.len())),
        [Some(4), Some(3), Some(2), None]
    );
    let routes = joined(2).unwrap();
    assert_eq!(instance.score(&routes, &instance.open), instance.score(&trips, &instance.open));
    assert_eq!(routes.iter().flat_map(|route| trips_of(instance, route.slot, &route.tasks)).count(), 4);
}
