//! Whole weeks that go wrong at random, planned again after each event.

use super::dice::Dice;
use super::*;
use fieldroute::desk::{Edit, Event, List, Update, edit_planned, record, tasks};
use fieldroute::model::{Status, Worked};
use fieldroute::plan::{Route, Stop, evaluate};

const SEEDS: u64 = 100;

/// A week of fields that take hours, with a random mix of all keys.
fn week(seed: u64) -> Problem {
    let mut problem = problems::varied(seed, 18, 3);
    season_keys::add_mix(&mut problem, seed);
    let (mut problem, dice) = (read(&problem), &mut Dice::new(seed + 7000));
    problem.days = Some(6);
    if dice.one_in(5) {
        problem.machines[0].shift = Some([900.0, 1700.0]);
    }
    for field in &mut problem.fields {
        field.status = None;
        if dice.one_in(2) {
            (field.area_ha, field.duration_min, field.latest) = (dice.between(3, 12).into(), None, None);
            field.earliest = Some(1440.0 * f64::from(dice.between(0, 3)));
            field.finish_by = None;
        }
    }
    problem
}

/// A stop that has begun, with its unit and its field by their places, which no rename moves.
#[derive(Clone, Debug, PartialEq)]
struct Made {
    unit: (usize, u32),
    field: usize,
    times: [f64; 2],
    area_ha: f64,
    is_recorded: bool,
}

fn made(problem: &Problem, plan: &Plan, now: f64) -> Vec<Made> {
    let mut all = Vec::new();
    for route in &plan.routes {
        let machine = problem.machines.iter().position(|machine| machine.id == route.machine).unwrap();
        let stops = route.stops.iter().zip(oracle::indices(problem, route)).take(oracle::begun(route, now));
        all.extend(stops.map(|(stop, field)| Made {
            unit: (machine, route.unit),
            field,
            times: [stop.start, stop.end],
            area_ha: stop.area_ha.unwrap_or(problem.fields[field].area_ha),
            is_recorded: stop.recorded,
        }));
    }
    all.sort_by(|a, b| (a.unit, a.times, a.field).partial_cmp(&(b.unit, b.times, b.field)).unwrap());
    all
}

fn assert_same(one: &[Made], other: &[Made]) {
    let is_same = |(a, b): (&Made, &Made)| {
        let numbers = |made: &Made| [made.times[0], made.times[1], made.area_ha];
        (a.unit, a.field, a.is_recorded) == (b.unit, b.field, b.is_recorded)
            && numbers(a).iter().zip(numbers(b)).all(|(a, b)| (a - b).abs() < 1e-6)
    };
    assert!(one.len() == other.len() && one.iter().zip(other).all(is_same), "{one:#?} and {other:#?}");
}

/// Returns its kind, and whether it may correct work that was over by now.
fn happen(problem: &Problem, plan: &Plan, now: f64, dice: &mut Dice) -> (Update, String, bool) {
    let outline = Outline { now: Some(now), ..Outline::from(plan) };
    let edit = |edit: Edit| edit_planned(problem, &outline, &edit).unwrap();
    let begun = made(problem, plan, now);
    // A stop has not begun while some of the order before it is still to be set out for.
    let ahead = || plan.routes.iter().flat_map(|route| &route.stops[oracle::begun(route, now)..]);
    let waits = |made: &Made| {
        let after = problem.fields[made.field].after.as_ref();
        !made.is_recorded && after.is_some_and(|after| ahead().any(|stop| stop.field == after.field))
    };
    let under_way: Vec<&Made> = begun.iter().filter(|made| made.times[1] > now && !waits(made)).collect();
    let any_field = dice.between(1, problem.fields.len() as u32) as usize - 1;
    let kind = dice.pick(json!([
        "late",
        "late",
        "finished",
        "part-done",
        "breakdown",
        "breakdown",
        "rain",
        "not-done",
        "confirm",
        "report",
        "rename",
        "cancel",
        "order",
        "longer",
        "nothing"
    ]));
    let kind = kind.as_str().unwrap().to_string();
    let among: Vec<&Made> =
        if ["not-done", "report"].contains(&&*kind) { begun.iter().collect() } else { under_way };
    let stop = among.get(dice.between(0, 1000) as usize % among.len().max(1));
    let unchanged = || Update { problem: problem.clone(), plan: plan.clone() };
    let update = match (&*kind, stop) {
        ("rename", _) if dice.one_in(2) => {
            let id = problem.machines[dice.between(0, 2) as usize].id.clone();
            edit(Edit::Rename { list: List::Machines, to: format!("{id}'"), id })
        }
        ("rename", _) => {
            let id = problem.fields[any_field].id.clone();
            edit(Edit::Rename { list: List::Fields, to: format!("{id}'"), id })
        }
        ("order", _) => {
            let mut update =
                edit(Edit::AddField { location: problem.fields[any_field].location, area_ha: Some(1.0) });
            let order = update.problem.fields.last_mut().unwrap();
            (order.earliest, order.latest, order.finish_by) = (None, Some(now + 120.0), None);
            update
        }
        ("cancel", _) => {
            let mut update = unchanged();
            update.problem.fields[any_field].status = Some(Status::Cancelled);
            update
        }
        ("longer", _) => {
            let mut update = unchanged();
            update.problem.fields[stop.map_or(any_field, |stop| stop.field)].duration_min = Some(330.0);
            update
        }
        ("rain" | "confirm", _) if now < 6.0 * 1440.0 => {
            record(problem, &outline, &Event::from_json(&json!({"action": kind}).to_string()).unwrap())
                .unwrap()
        }
        ("nothing" | "rain" | "confirm", _) | (_, None) => unchanged(),
        (_, Some(stop)) => {
            let (machine, field) = (&problem.machines[stop.unit.0], &problem.fields[stop.field].id);
            let mut event = json!({"action": kind, "machine": machine.id, "unit": stop.unit.1});
            match &*kind {
                "late" => event["minutes"] = dice.between(10, 200).into(),
                "part-done" => event["areaHa"] = (stop.area_ha * 0.4).into(),
                "not-done" => (event["field"], event["start"]) = (json!(field), json!(stop.times[0])),
                "breakdown" if !dice.one_in(5) => {
                    event["to"] = (now + f64::from(dice.between(30, 300))).into();
                    event["inPlace"] = dice.one_in(2).into();
                }
                "report" => {
                    let day = machine.day_of_work(stop.times[0]);
                    let own = begun.iter().filter(|made| made.unit == stop.unit && made.times[1] <= now);
                    let ticked = own.filter(|made| machine.day_of_work(made.times[0]) == day).map(|made| {
                        let [start, end] = made.times;
                        let field = &problem.fields[made.field].id;
                        json!({"field": field, "start": start, "end": end - 0.1 * (end - start), "areaHa": made.area_ha})
                    });
                    (event["day"], event["stops"]) = (day.into(), ticked.collect());
                }
                _ => {}
            }
            let event = Event::from_json(&event.to_string()).unwrap();
            record(problem, &outline, &event).unwrap_or_else(|errors| panic!("{event:?}: {errors:?}"))
        }
    };
    let corrects = ["not-done", "report"].contains(&&*kind);
    (update, kind, corrects)
}

fn assert_records_are_on_routes(problem: &Problem, begun: &[Made]) {
    let mut records = Vec::new();
    for (field, entry) in problem
        .fields
        .iter()
        .enumerate()
        .flat_map(|(at, field)| field.work().iter().map(move |entry| (at, entry)))
    {
        let machine = problem.machines.iter().position(|machine| machine.id == entry.machine).unwrap();
        let (unit, times, area_ha) =
            ((machine, entry.unit()), [entry.start, entry.end], entry.area_ha.unwrap());
        records.push(Made { unit, field, times, area_ha, is_recorded: true });
    }
    let on_routes: Vec<&Made> = begun.iter().filter(|made| made.is_recorded).collect();
    assert!(records.len() == on_routes.len() && records.iter().all(|record| on_routes.contains(&record)));
}

fn assert_no_unit_is_in_two_places(plan: &Plan) {
    for (at, route) in plan.routes.iter().enumerate() {
        let times = route.stops.iter().flat_map(|stop| [stop.arrival, stop.start, stop.end]);
        let times: Vec<f64> = [route.departure].into_iter().chain(times).chain([route.back]).collect();
        assert!(times.windows(2).all(|pair| pair[0] <= pair[1] + 1e-6), "{route:?}");
        let is_own = |other: &&Route| (&other.machine, other.unit) == (&route.machine, route.unit);
        let next = plan.routes[at + 1..].iter().find(is_own);
        // Two records may leave no time for the drive between them.
        let is_recorded = |next: &Route| next.stops.first().is_some_and(|stop| stop.recorded);
        let is_apart = |next: &Route| route.back <= next.departure + 1e-6 || is_recorded(next);
        assert!(next.is_none_or(is_apart), "{route:?} and {next:?}");
    }
}

fn assert_tasks_agree(problem: &Problem, plan: &Plan, begun: &[Made], now: f64) {
    for (index, (field, task)) in problem.fields.iter().zip(tasks(problem, &plan.into())).enumerate() {
        let own: Vec<&Made> = begun.iter().filter(|made| made.field == index).collect();
        let done_ha: f64 = own.iter().filter(|made| made.times[1] <= now).map(|made| made.area_ha).sum();
        let is_planned = plan.routes.iter().flat_map(|route| &route.stops).any(|stop| stop.field == field.id);
        let status = match field.status {
            Some(said) => said,
            None if own.is_empty() => [Status::Ordered, Status::Planned][usize::from(is_planned)],
            None if done_ha > field.area_ha - 1e-3 && own.iter().all(|made| made.times[1] <= now) => {
                Status::Done
            }
            None => Status::UnderWay,
        };
        assert_eq!((task.status, task.work.len()), (status, own.len()), "{task:?} {own:?}");
        assert_eq!(task.work.iter().filter(|work| !work.assumed).count(), field.work().len());
    }
}

#[test]
fn the_past_is_never_replayed_and_no_hectare_is_lost_or_done_twice() {
    let (mut outings, mut rests, mut refills, mut followers) = (0, 0, 0, 0);
    for seed in 0..SEEDS {
        let (mut problem, dice) = (week(seed), &mut Dice::new(seed));
        let (mut plan, mut now) = (solved(&problem, &options(1), None), 300.5);
        while now < 8000.0 {
            now +=
                f64::from(if (360.0..1000.0).contains(&(now % 1440.0)) { dice.between(1, 240) } else { 420 });
            let before = made(&problem, &plan, now);
            let (update, kind, corrects) = happen(&problem, &plan, now, dice);
            println!("seed {seed}, {kind} at {now}");
            problem = update.problem;
            let change_cost = dice.one_in(2).then_some(20.0);
            plan = solved(
                &problem,
                &SearchOptions { now: Some(now), change_cost, ..options(1) },
                Some(&update.plan),
            );

            let after = made(&problem, &plan, now);
            let over = |all: &[Made], is_recorded: &dyn Fn(&Made) -> bool| -> Vec<Made> {
                let over = all.iter().filter(|made| made.times[1] < now);
                over.map(|made| Made { is_recorded: is_recorded(made), ..made.clone() }).collect()
            };
            if !corrects {
                let is_recorded = |made: &Made| made.is_recorded || kind == "confirm";
                assert_same(&over(&after, &is_recorded), &over(&before, &is_recorded));
            }
            let had_begun =
                |made: &Made| before.iter().any(|old| (old.unit, old.field) == (made.unit, made.field));
            assert!(after.iter().all(had_begun), "{after:#?} after {before:#?}");
            let ahead = plan.routes.iter().flat_map(|route| &route.stops[oracle::begun(route, now)..]);
            assert!(ahead.clone().all(|stop| stop.arrival >= now));
            assert_records_are_on_routes(&problem, &after);
            assert_no_unit_is_in_two_places(&plan);
            assert_tasks_agree(&problem, &plan, &after, now);
            let priced = evaluate(&problem, &(&plan).into());
            assert_eq!(priced.violations, []);
            assert!(
                (priced.plan.cost.total - plan.cost.total).abs() < 1e-6 * plan.cost.total.max(1.0),
                "{:?} for {:?}",
                priced.plan,
                plan
            );

            let is_whole = |id: &String| {
                problem.fields.iter().any(|field| field.id == *id && problem.min_piece_ha_of(field).is_none())
            };
            let is_rest = |stop: &Stop| stop.area_ha.is_some() && is_whole(&stop.field);
            outings +=
                ahead.clone().filter(|stop| stop.refill.as_ref().is_some_and(|refill| refill.stay)).count();
            refills += ahead.clone().filter(|stop| has_tank_refill(stop)).count();
            followers += ahead.clone().filter(|stop| stop.ready_at.is_some()).count();
            rests += ahead.filter(|stop| is_rest(stop)).count();
        }
    }
    assert!(outings > 25 && rests > 100, "{outings} second outings and {rests} rests");
    assert!(refills > 100 && followers > 100, "{refills} refills and {followers} orders after others");
}

#[test]
fn records_that_owe_nothing_to_the_plan_stand_whatever_it_says() {
    for seed in 0..600 {
        let (mut problem, dice) = (week(seed), &mut Dice::new(seed));
        let start = solved(&problem, &options(0), None);
        let mut last_end: f64 = 0.0;
        for machine in problem.machines.clone() {
            let mut free = f64::from(dice.between(0, 700));
            for _ in 0..dice.between(0, 4) {
                let field = &mut problem.fields[dice.between(0, 17) as usize];
                let (start, area_ha) = (free + f64::from(dice.between(0, 900)), Some(field.area_ha / 16.0));
                free = start + f64::from(dice.between(0, 400));
                let entry = Worked { machine: machine.id.clone(), unit: None, start, end: free, area_ha };
                field.worked.get_or_insert_default().push(entry);
            }
            last_end = last_end.max(free);
        }
        let now = (!dice.one_in(4)).then(|| last_end + f64::from(dice.between(0, 900)) - 300.0).map(f64::abs);
        println!("seed {seed}, records at {now:?}");
        let plan =
            solved(&problem, &SearchOptions { now, ..options(1) }, Some(&start).filter(|_| !dice.one_in(4)));
        assert_records_are_on_routes(&problem, &made(&problem, &plan, now.unwrap_or(0.0)));
        assert_no_unit_is_in_two_places(&plan);
        assert_eq!(evaluate(&problem, &(&plan).into()).violations, []);
    }
}

#[test]
fn a_search_that_gains_nothing_changes_nothing() {
    let mut unimproved = 0;
    for seed in 0..60 {
        println!("seed {seed}");
        let problem = if seed % 2 == 0 { week(seed) } else { read(&problems::varied(seed, 8, 3)) };
        let start = solved(&problem, &options(20), None);
        let next = solved(&problem, &SearchOptions { seed: Some(7), ..options(5) }, Some(&start));
        if next.unserved == start.unserved && next.cost.total > start.cost.total - 1e-9 {
            let fields = |plan: &Plan| {
                Outline::from(plan)
                    .routes
                    .into_iter()
                    .map(|route| (route.machine, route.unit, route.day, route.fields))
            };
            assert!(fields(&next).eq(fields(&start)), "seed {seed}: {next:?} after {start:?}");
            unimproved += 1;
        }
    }
    assert!(unimproved > 25, "{unimproved}");
}
