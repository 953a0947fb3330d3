//! The published `hpso` and its baselines, from the outside.
#![cfg(feature = "solver")]

use fieldroute::geometry::field_centers;
use fieldroute::model::{Family, GenerateOptions, Problem, generate};
use fieldroute::plan::{Outline, Plan, Reason, evaluate};
use fieldroute::solver::Algorithm::{self, Ga, Gpso, Hpso, Pso, PsoGa};
use fieldroute::solver::{Figures, Random, Regions, Search, SearchOptions, Step, Team, solve};

const CLASSIC: [Algorithm; 5] = [Hpso, Pso, Ga, Gpso, PsoGa];

fn problem(family: Family, centers: u32, fields: u32, seed: u64) -> Problem {
    generate(&GenerateOptions { family: Some(family), centers, fields, seed, days: None }).unwrap()
}

fn options(algorithm: Algorithm, iterations: u32) -> SearchOptions {
    SearchOptions {
        algorithm: Some(algorithm),
        iterations: Some(iterations),
        seed: Some(1),
        ..Default::default()
    }
}

fn run(problem: &Problem, options: &SearchOptions) -> (Plan, Vec<Figures>) {
    let mut search = Search::new(problem.clone(), options, None, Team::ALONE).unwrap();
    while search.step(0.0) != Step::Done {}
    (search.plan(0.0), search.take_figures())
}

fn outline(plan: &Plan) -> Outline {
    Outline::from_json(&serde_json::to_string(plan).unwrap()).unwrap()
}

#[test]
fn every_plan_keeps_every_limit_and_costs_what_was_reported() {
    let mut random = Random::new(1);
    for seed in 0..150 {
        let family = random.pick(&[Family::Farm, Family::Tight, Family::Campaign]);
        let mut problem = problem(family, random.pick(&[1, 3]), random.pick(&[0, 1, 2, 9, 40]), seed);
        problem.machines.retain(|_| random.chance(0.7));
        problem.machines.iter_mut().for_each(|machine| machine.count = Some(random.pick(&[1, 3])));
        problem.max_late_min = random.pick(&[None, Some(0.0), Some(30.0)]);
        let options = SearchOptions {
            regions: random.pick(&[None, Some(Regions::Open)]),
            swarm_max: Some(random.pick(&[1, 2, 12])),
            ..options(CLASSIC[seed as usize % 5], 3)
        };
        let (plan, figures) = run(&problem, &options);
        assert_eq!(evaluate(&problem, &outline(&plan)).violations, [], "seed {seed}");
        let last = figures.last().unwrap();
        assert!((last.best_cost - plan.cost.total).abs() < 1e-6, "seed {seed}");
        assert_eq!(last.unserved as usize, plan.unserved.len(), "seed {seed}");
    }
}

#[test]
fn all_price_equally_many_orders_and_all_improve_on_chance() {
    let problem = problem(Family::Farm, 2, 24, 1);
    for algorithm in CLASSIC {
        let (_, figures) = run(&problem, &options(algorithm, 4));
        let evaluations: Vec<u64> = figures.iter().map(|figures| figures.evaluations).collect();
        // In each of two regions: 100 random orders, then three for each of 100, 78, 63 and 53 particles.
        assert_eq!(evaluations, [200, 800, 1268, 1646, 1964], "{algorithm:?}");
        assert!(figures.is_sorted_by(|one, next| next.best_cost <= one.best_cost));
        assert!(figures[4].mean_cost < 0.95 * figures[0].mean_cost, "{algorithm:?}");
    }
}

#[test]
fn the_figures_tell_each_algorithms_own_schedules() {
    let problem = problem(Family::Farm, 1, 5, 1);
    let figures = |options: &SearchOptions| run(&problem, options).1;
    let hpso = figures(&SearchOptions { iterations: None, ..options(Hpso, 0) });
    assert_eq!(hpso.len(), 101);
    assert_eq!([0, 50, 100].map(|at| hpso[at].swarm_size), [100, 63, 50]);
    assert_eq!([0, 100].map(|at| (hpso[at].c1, (hpso[at].c2 * 1e9).round() / 1e9)), [(2.5, 0.5), (0.5, 2.5)]);

    let weights = |at: &Figures| (at.w, at.c1, at.c2, at.swarm_size);
    assert_eq!(weights(&figures(&options(Gpso, 2))[1]), (hpso[50].w, hpso[50].c1, hpso[50].c2, 100));
    for algorithm in [Pso, PsoGa] {
        let own = figures(&options(algorithm, 2));
        assert_eq!(weights(&own[0]), weights(&own[2]));
        let set = SearchOptions {
            w: Some(0.1),
            c1: Some(0.2),
            c2: Some(0.3),
            swarm_max: Some(7),
            ..options(algorithm, 2)
        };
        assert_eq!(weights(&figures(&set)[2]), (0.1, 0.2, 0.3, 7));
    }
}

#[test]
fn a_seed_repeats_and_another_differs() {
    let problem = problem(Family::Tight, 2, 30, 1);
    for algorithm in CLASSIC {
        let with = |seed| run(&problem, &SearchOptions { seed: Some(seed), ..options(algorithm, 2) });
        assert_eq!(with(1), with(1));
        assert_ne!(with(1).1, with(2).1);
    }
}

#[test]
fn fields_stay_in_their_region_unless_borders_are_open() {
    let mut problem = problem(Family::Farm, 4, 16, 1);
    problem.machines.retain(|machine| machine.center != "C1");
    let centers = field_centers(&problem);
    let (strict, _) = run(&problem, &options(Hpso, 3));
    for route in &strict.routes {
        for stop in &route.stops {
            let field = problem.fields.iter().position(|field| field.id == stop.field).unwrap();
            assert_eq!(problem.centers[centers[field]].id, route.center);
        }
    }
    assert_eq!(strict.unserved.len(), centers.iter().filter(|&&center| center == 0).count());
    assert_eq!(strict.unserved[0].reason, Reason::Region);
    assert_eq!(
        run(&problem, &SearchOptions { regions: Some(Regions::Open), ..options(Hpso, 3) }).0.unserved,
        []
    );
}

#[test]
fn hpso_finds_the_plan_of_the_default_solver_on_ten_fields() {
    let problem = problem(Family::Farm, 1, 10, 1);
    let [published, default] =
        [Hpso, Algorithm::HpsoPlus].map(|algorithm| run(&problem, &options(algorithm, 100)).0);
    assert!((published.cost.total - default.cost.total).abs() < 1e-6);
}

#[test]
fn planning_again_from_now_keeps_the_limits_and_is_no_worse() {
    let problem = problem(Family::Tight, 2, 24, 2);
    let (first, _) = run(&problem, &options(Hpso, 2));
    let again = SearchOptions { now: Some(660.0), seed: Some(2), ..options(Ga, 5) };
    let next = solve(&problem, &again, Some(&outline(&first))).unwrap();
    assert_eq!(evaluate(&problem, &outline(&next)).violations, []);
    assert!(next.unserved.is_empty() && next.cost.total <= first.cost.total + 1e-6);
}

#[test]
fn a_large_region_is_decoded_in_many_steps() {
    let mut problem = problem(Family::Farm, 1, 2000, 1);
    problem.machines.truncate(1);
    let machine = &mut problem.machines[0];
    (machine.count, machine.capacity_ha, machine.max_km, machine.shift) =
        (None, None, None, Some([0.0, 1e9]));
    let one_order = SearchOptions { swarm_max: Some(1), ..options(Hpso, 0) };
    let mut search = Search::new(problem, &one_order, None, Team::ALONE).unwrap();
    let steps = std::iter::repeat_with(|| search.step(0.0)).take_while(|&step| step != Step::Done).count();
    assert!(steps > 10, "{steps} steps");
    assert_eq!(search.plan(0.0).routes[0].stops.len(), 2000);
}
