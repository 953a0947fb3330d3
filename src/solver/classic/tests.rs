use super::bounds::Bounds;
use super::decoder::Decoder;
use super::hybrid::Hybrid;
use super::order::{Crossover, Gene, move_one};
use super::{Method, Random, SWARM, Schedule, SearchOptions};
use crate::geometry::distance::PlaceIx;
use crate::geometry::field_centers;
use crate::model::{Family, GenerateOptions, Problem, generate};
use crate::plan::{FieldIx, Instance, Score, Setup, SlotIx};

#[test]
fn the_four_schedules_at_their_start_middle_and_end() {
    let schedule = Schedule::new(&SearchOptions::default(), SWARM, &mut Random::new(1));
    let mut same_draws = Random::new(1);
    let mut draws = [(); 10].map(|()| 0.4 + 0.5 * same_draws.unit());
    draws.sort_by(f64::total_cmp);
    let (least, most) = (draws[0], draws[9]);
    let halfway = std::f64::consts::SQRT_2 + 0.5;
    for (u, weights, size) in [
        (0.0, [most, 2.5, 0.5], 100),
        (0.5, [0.75 * most + 0.25 * least, halfway, halfway], 63),
        (1.0, [least, 0.5, 2.5], 50),
    ] {
        let at = schedule.at(u);
        let off = [at.w - weights[0], at.c1 - weights[1], at.c2 - weights[2]];
        assert!(off.iter().all(|off| off.abs() < 1e-12), "at {u}: {at:?}");
        assert_eq!(at.swarm_size, size);
    }
}

#[test]
fn order_crossover_on_a_worked_example() {
    let (one, other) = ([0, 1, 2, 3, 4, 5, 6, 7, 8], [3, 4, 1, 0, 7, 6, 5, 8, 2]);
    let (mut crossover, mut child) = (Crossover::default(), Vec::new());
    // 3 4 5 6 stay. The other parent, from the span's end, reads 8 2 3 4 1 0 7 6 5, which leaves 8 2 1 0 7.
    crossover.cross(&one, &other, 3..7, &mut child);
    assert_eq!(child, [1, 0, 7, 3, 4, 5, 6, 8, 2]);
    crossover.cross(&other, &one, 3..7, &mut child);
    assert_eq!(child, [2, 3, 4, 0, 7, 6, 5, 8, 1]);
    crossover.cross(&one, &other, 7..9, &mut child);
    assert_eq!(child, [3, 4, 1, 0, 6, 5, 2, 7, 8]);
}

#[test]
fn a_mutation_moves_exactly_one_field() {
    let mut random = Random::new(1);
    for _ in 0..200 {
        let mut order = [0, 1, 2, 3, 4, 5];
        move_one(&mut order, &mut random);
        assert!(!order.is_sorted());
        assert!((0..6).any(|moved| order.iter().filter(|&&gene| gene != moved).is_sorted()), "{order:?}");
    }
}

fn cost(cost: f64) -> Score {
    Score { unserved: 0, cost }
}

#[test]
fn the_roulette_picks_mates_in_the_shares_of_w_c1_and_c2() {
    let (now, own_best, swarm_best) = ([0, 1, 2, 3, 4, 5], [2, 0, 4, 1, 5, 3], [3, 5, 1, 4, 0, 2]);
    let (mut swarm, mut random) = (Hybrid::default(), Random::new(1));
    swarm.adopt(&own_best, cost(2.0), &mut random);
    swarm.adopt(&swarm_best, cost(1.0), &mut random);
    // Both particles move to a worse order.
    (0..6).for_each(|_| swarm.accept(&now, cost(3.0)));
    swarm.settle(2);

    let mates = [[5, 4, 3, 2, 1, 0], own_best, swarm_best];
    let mut shares = [0.0f64; 3];
    for _ in 0..20_000 {
        swarm.propose(&mut Vec::new(), [0.5, 2.5, 1.0], &mut random);
        shares[mates.iter().position(|mate| swarm.mate == mate).unwrap()] += 1.0 / 20_000.0;
    }
    let expected = [0.125, 0.625, 0.25];
    assert!((0..3).all(|mate| (shares[mate] - expected[mate]).abs() < 0.01), "{shares:?}");
}

#[test]
fn a_particle_takes_its_fitter_child_and_a_fitter_mutant_and_the_least_fit_is_dropped() {
    let mut swarm = Hybrid::default();
    (0..3).for_each(|_| swarm.adopt(&[0, 1], cost(10.0), &mut Random::new(1)));
    // Two children and a mutant for each particle.
    for trial in [30.0, 20.0, 25.0, 50.0, 60.0, 40.0, 6.0, 9.0, 7.0] {
        swarm.accept(&[1, 0], cost(trial));
    }
    assert_eq!(swarm.mean_cost(), (20.0 + 40.0 + 6.0) / 3.0);
    swarm.settle(2);
    assert_eq!(swarm.mean_cost(), (20.0 + 6.0) / 2.0);
}

/// A few fields and a scarce, mixed fleet, with some of every limit.
fn scarce_problem(random: &mut Random) -> Problem {
    let family = random.pick(&[Family::Farm, Family::Tight, Family::Campaign]);
    let (centers, days, seed) = (random.pick(&[1, 2]), Some(random.pick(&[1, 2])), random.below(1000) as u64);
    let mut problem =
        generate(&GenerateOptions { family: Some(family), centers, fields: 7, seed, days }).unwrap();
    problem.machines.truncate(1 + random.below(3));
    for machine in &mut problem.machines {
        machine.count = Some(random.pick(&[1, 1, 2]));
        machine.capacity_ha = random.pick(&[None, Some(5.0), Some(9.0)]);
        machine.max_duration_min = random.pick(&[None, Some(400.0)]);
    }
    problem.max_late_min = random.pick(&[None, Some(0.0), Some(60.0)]);
    problem.costs.as_mut().unwrap().late_per_min = Some(random.pick(&[0.0, 0.5, 30.0]));
    problem.fields[0].pinned_to = random.chance(0.3).then(|| problem.machines[0].id.clone());
    if random.chance(0.3) {
        let places = problem.centers.len() + problem.fields.len();
        problem.distances_km =
            Some((0..places).map(|_| (0..places).map(|_| 70.0 * random.unit()).collect()).collect());
    }
    problem
}

/// Like the paper's problems, which the decoder has quicker bounds for.
fn plain_problem(random: &mut Random) -> Problem {
    let seed = random.below(1000) as u64;
    let mut problem =
        generate(&GenerateOptions { centers: 1, fields: 7, seed, ..Default::default() }).unwrap();
    for machine in &mut problem.machines {
        machine.count = Some(random.pick(&[1, 2, 3]));
        machine.capacity_ha = Some(random.pick(&[5.0, 9.0, 20.0]));
        machine.cost_per_km = random.pick(&[None, Some(4.0)]);
        machine.max_km = machine.max_km.filter(|_| random.chance(0.5));
    }
    problem
}

/// Tries every cut, with every unit.
fn brute_force(instance: &Instance, fields: &[FieldIx], free: &mut Vec<usize>) -> Score {
    let Some((_, others)) = fields.split_first() else { return cost(0.0) };
    let mut best = brute_force(instance, others, free);
    best.unserved += 1;
    for slot in SlotIx::all(free.len()) {
        for end in (1..=fields.len()).take(free[slot] * fields.len()) {
            let Some(price) = instance.price(slot, &fields[..end]) else { continue };
            free[slot] -= 1;
            let rest = brute_force(instance, &fields[end..], free);
            free[slot] += 1;
            let score = Score { cost: price + rest.cost, ..rest };
            best = if score < best { score } else { best };
        }
    }
    best
}

#[test]
fn the_decoder_agrees_with_brute_force() {
    let mut random = Random::new(1);
    let mut short_fleets = 0;
    for case in 0..600 {
        let problem = if case % 4 == 0 { plain_problem(&mut random) } else { scarce_problem(&mut random) };
        let instance = Instance::new(&problem, Setup::default());
        let fleet: Vec<SlotIx> = SlotIx::all(instance.slots.len()).collect();
        let centers = field_centers(&problem).into_iter().map(|center| PlaceIx(center as u32));
        let mut sites: Vec<_> = instance.open.iter().copied().zip(centers).collect();
        sites.retain(|&(field, _)| fleet.iter().any(|&slot| instance.price(slot, &[field]).is_some()));
        let mut decoder = Decoder::new(Bounds::new(&instance, &sites, &fleet));
        let mut order: Vec<Gene> = (0..sites.len() as Gene).collect();

        for _ in 0..sites.len().min(3) {
            random.shuffle(&mut order);
            let fields: Vec<FieldIx> = order.iter().map(|&gene| sites[usize::from(gene)].0).collect();
            let least = brute_force(
                &instance,
                &fields,
                &mut instance.slots.iter().map(|slot| slot.units.len()).collect(),
            );
            short_fleets += u32::from(least.unserved > 0);

            let marks = [-0.01, 0.01].map(|off| Score { cost: least.cost + off, ..least });
            for (to_beat, expected) in [(marks[0], marks[0]), (marks[1], least), (Score::WORST, least)] {
                decoder.begin(&instance, &order, to_beat);
                // Stopping and going on must change nothing.
                let score =
                    std::iter::repeat_with(|| decoder.work(&instance, &mut 5)).flatten().next().unwrap();
                assert_eq!(score.unserved, expected.unserved, "case {case}");
                assert!(
                    (score.cost - expected.cost).abs() < 1e-6,
                    "case {case}: {score:?}, not {expected:?}"
                );
            }
            let trips = decoder.trips();
            let priced: f64 = trips.iter().map(|trip| instance.price(trip.slot, &trip.fields).unwrap()).sum();
            assert!((priced - least.cost).abs() < 1e-6, "case {case}");
        }
    }
    assert!(short_fleets > 100, "only {short_fleets} orders ran out of machines");
}
