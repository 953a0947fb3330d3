use super::*;
use fieldroute::geometry::partition;
use fieldroute::solver::{Regions, Search, Step, Team};

#[test]
fn finds_the_optimum_of_tiny_problems() {
    let (mut late, mut waiting, mut short) = (0, 0, 0);
    for seed in 0..150 {
        let problem = read(&problems::varied(seed, 5, 2));
        let plan = solved(&problem, &options(8), None);
        let (unserved, cost) = brute_force::optimum(&problem);
        assert_eq!(plan.unserved.len(), unserved, "seed {seed}");
        assert!((plan.cost.total - cost).abs() < 1e-4, "seed {seed}: {} for {cost}", plan.cost.total);
        late += usize::from(plan.cost.late > 0.0);
        waiting += usize::from(plan.cost.waiting > 0.0);
        short += usize::from(unserved > 0);
    }
    assert!(late > 20 && waiting > 10 && short > 10, "too tame: {late}, {waiting}, {short}");
}

#[test]
fn every_plan_keeps_every_limit_and_leaves_at_the_earliest_cheapest_time() {
    for seed in 0..120 {
        let problem = read(&problems::varied(seed, 40, 1 + seed as u32 % 8));
        let swarm = SearchOptions { swarm_max: Some(1 + seed as u32 % 3), ..options(4) };
        for route in solved(&problem, &swarm, None).routes {
            let (cost, departure) = oracle::Day::of(&problem, &route).cheapest().unwrap();
            assert!(
                (route.cost - cost).abs() < 1e-4 && (route.departure - departure).abs() < 1e-4,
                "seed {seed}: {route:?}"
            );
        }
    }
}

#[test]
fn prices_one_field_as_worked_by_hand() {
    let plan = solved(&read(&one_field()), &options(1), None);
    let (route, stop) = (&plan.routes[0], &plan.routes[0].stops[0]);
    assert_eq!((plan.cost.total, plan.cost.start, plan.cost.driving, plan.km), (210.0, 30.0, 180.0, 60.0));
    assert_eq!((route.departure, stop.arrival, stop.end, route.back), (315.0, 360.0, 372.0, 417.0));
}

#[test]
fn no_fields_and_no_machines_are_problems_too() {
    let plan = solved(&read(&one_field_with(json!({"/fields": []}))), &SearchOptions::default(), None);
    assert_eq!((plan.routes.len(), plan.unserved.len(), plan.cost.total), (0, 0, 0.0));
    for changes in
        [json!({"/machines": []}), json!({"/machines": [], "/centers": []}), json!({"/machines/0/count": 0})]
    {
        let plan = solved(&read(&one_field_with(changes)), &SearchOptions::default(), None);
        assert_eq!(plan.unserved[0].reason, Reason::NoMachine);
    }
}

#[test]
fn a_search_with_no_field_that_can_be_served_ends_at_once() {
    let plan = solved(&read(&one_field_with(json!({"/machines/0/maxKm": 1}))), &options(1000), None);
    assert_eq!(plan.search.unwrap().iterations, 0);
}

#[test]
fn a_fleet_with_no_room_to_spare_is_packed() {
    // Eight machines of 100 ha, and pairs of fields that fill one each, scattered with no regard to the pairs.
    let mut problem = generated(Family::Farm, 1, 16);
    problem.machines.truncate(1);
    let machine = &mut problem.machines[0];
    (machine.count, machine.capacity_ha, machine.max_km) = (Some(8), Some(100.0), None);
    for (field, at) in problem.fields.iter_mut().zip(0..) {
        let smaller = f64::from(10 + 5 * (at / 2));
        field.area_ha = if at % 2 == 0 { smaller } else { 100.0 - smaller };
    }
    assert!(!solved(&problem, &options(0), None).unserved.is_empty());
    for seed in 0..10 {
        assert_eq!(solved(&problem, &SearchOptions { seed: Some(seed), ..options(10) }, None).unserved, []);
    }
}

#[test]
fn extreme_numbers_give_a_sound_plan() {
    let keys = [
        "/costs/perKm",
        "/costs/waitingPerMin",
        "/costs/latePerMin",
        "/maxLateMin",
        "/machines/0/startCost",
        "/machines/0/speedKmh",
        "/machines/0/capacityHa",
        "/machines/0/maxKm",
        "/machines/0/maxDurationMin",
        "/machines/0/workRateHaPerH",
        "/fields/0/areaHa",
        "/fields/0/durationMin",
        "/fields/0/latest",
    ];
    let mut planned = 0;
    for (seed, (key, value)) in
        keys.into_iter().flat_map(|key| [0.0, 0.001, 1e12, 1e300].map(|value| (key, value))).enumerate()
    {
        let mut problem = problems::varied(seed as u64, 8, 2);
        let (parent, key) = key.rsplit_once('/').unwrap();
        problem.pointer_mut(parent).unwrap()[key] = value.into();
        if let Ok(problem) = Problem::from_value(&problem) {
            solved(&problem, &options(2), None);
            planned += 1;
        }
    }
    assert!(planned > 35);
}

#[test]
fn a_seed_repeats_its_plan_and_another_seed_does_not() {
    let problem = generated(Family::Tight, 4, 150);
    let run = |seed| solved(&problem, &SearchOptions { seed, ..options(3) }, None);
    let first = run(None);
    assert_eq!(run(Some(first.search.as_ref().unwrap().seed)).routes, first.routes);
    assert_ne!(run(Some(1)).routes, run(Some(2)).routes);
}

#[test]
fn strict_regions_keep_each_field_with_its_center_and_cost_more() {
    let problem = generated(Family::Farm, 6, 70);
    let strict = solved(&problem, &SearchOptions { regions: Some(Regions::Strict), ..options(30) }, None);
    let centers = partition(&problem).fields;
    for route in &strict.routes {
        assert!(
            oracle::indices(&problem, route).into_iter().all(|field| centers[field].center == route.center)
        );
    }
    assert!(
        strict.unserved.is_empty() && solved(&problem, &options(30), None).cost.total < strict.cost.total
    );
}

#[test]
fn figures_follow_the_plan_which_is_sound_after_every_step() {
    let problem = generated(Family::Campaign, 3, 400);
    let swarm = SearchOptions { swarm_max: Some(4), swarm_min: Some(2), ..options(20) };
    let mut search = Search::new(problem.clone(), &swarm, None, Team::ALONE).unwrap();
    let mut figures = Vec::new();
    while search.step(0.0) != Step::Done {
        let plan = search.plan(0.0);
        oracle::assert_sound(&problem, &plan);
        for latest in search.take_figures() {
            assert!(
                (latest.best_cost - plan.cost.total).abs() < 1e-5
                    && latest.unserved as usize == plan.unserved.len()
            );
            figures.push(latest);
        }
    }
    assert!(figures.iter().map(|figures| figures.iteration).eq(0..=20));
    assert!(figures.is_sorted_by(|a, b| (a.unserved, a.best_cost) >= (b.unserved, b.best_cost)));
    assert!(figures.iter().all(|figures| figures.mean_cost >= figures.best_cost));
    assert_eq!((figures[0].swarm_size, figures[20].swarm_size), (4, 2));
}

#[test]
fn the_weights_and_the_crossover_option_steer_the_search() {
    let problem = generated(Family::Farm, 4, 120);
    let means = |[w, c1, c2]: [f64; 3], crossover| {
        let (w, c1, c2, crossover) = (Some(w), Some(c1), Some(c2), Some(crossover));
        let options =
            SearchOptions { w, c1, c2, crossover, swarm_max: Some(4), swarm_min: Some(4), ..options(130) };
        let mut search = Search::new(problem.clone(), &options, None, Team::ALONE).unwrap();
        while search.step(0.0) != Step::Done {}
        search.take_figures().iter().map(|figures| figures.mean_cost).collect::<Vec<_>>()
    };
    let (by_any, by_best) = ([1.0, 0.0, 0.0], [0.0, 0.0, 1.0]);
    assert_ne!(means(by_any, true), means(by_best, true));
    assert_eq!(means(by_any, false), means(by_best, false));
}

#[test]
fn a_time_budget_ends_on_the_callers_clock_less_the_reserve() {
    let timed = SearchOptions { seconds: Some(1.0), ..SearchOptions::default() };
    let mut search = Search::new(generated(Family::Farm, 2, 20), &timed, None, Team::ALONE).unwrap();
    search.reserve(0.25);
    assert_eq!((0..100).find(|&tick| search.step(f64::from(tick) / 8.0) == Step::Done), Some(6));
}

pub fn as_team(problem: &Problem, iterations: u32, workers: u32) -> Plan {
    let join =
        |worker| Search::new(problem.clone(), &options(iterations), None, Team { worker, workers }).unwrap();
    let mut team: Vec<Search> = (0..workers).map(join).collect();
    loop {
        let pause = |search: &mut Search| {
            std::iter::repeat_with(|| search.step(0.0)).find(|&step| step != Step::Running)
        };
        let steps: Vec<_> = team.iter_mut().map(pause).collect();
        assert!(steps.iter().all(|step| *step == steps[0]), "workers must trade equally often");
        let plan = team[0].plan(0.0);
        oracle::assert_sound(problem, &plan);
        if steps[0] == Some(Step::Done) {
            let last = team[0].take_figures().pop().unwrap();
            assert!(last.iteration == iterations && (last.best_cost - plan.cost.total).abs() < 1e-4);
            return plan;
        }
        let offers: Vec<_> = team.iter_mut().map(Search::offer).collect();
        team.iter_mut().for_each(|search| search.trade(&offers));
    }
}

#[test]
fn workers_that_cut_a_large_plan_into_groups_beat_one_and_repeat() {
    let problem = generated(Family::Farm, 12, 1500);
    let team = as_team(&problem, 170, 3);
    assert!(team.cost.total < as_team(&problem, 170, 1).cost.total);
    assert_eq!(team.routes, as_team(&problem, 170, 3).routes);
}

#[test]
fn workers_keep_every_limit_on_small_and_on_overbooked_problems() {
    as_team(&read(&problems::varied(1, 30, 4)), 110, 2);
    let overbooked = as_team(&read(&problems::varied(2, 820, 20)), 120, 2);
    assert!(overbooked.unserved.iter().any(|entry| entry.reason == Reason::FleetFull));
}
