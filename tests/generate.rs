//! Generated problems.

use fieldroute::model::{Family, GenerateOptions, generate};

const FAMILIES: [Family; 3] = [Family::Farm, Family::Tight, Family::Campaign];
const SEASONS: [Family; 4] = [Family::Harvest, Family::Migration, Family::Spraying, Family::Hay];

fn options(family: Family, centers: u32, fields: u32) -> GenerateOptions {
    GenerateOptions { family: Some(family), centers, fields, seed: 1, days: None }
}

#[test]
fn every_size_is_valid() {
    for family in FAMILIES.into_iter().chain(SEASONS) {
        for (centers, fields, days) in [(1, 0, 1), (1, 1, 60), (500, 1, 2), (1, 20_000, 1), (500, 20_000, 1)]
        {
            let problem =
                generate(&GenerateOptions { days: Some(days), ..options(family, centers, fields) }).unwrap();
            assert_eq!((problem.centers.len(), problem.fields.len()), (centers as usize, fields as usize));
            assert_eq!(problem.validate(), []);
        }
    }
}

#[test]
#[cfg(feature = "solver")]
fn each_center_can_serve_its_own_fields() {
    use fieldroute::solver::{Regions, SearchOptions, solve};
    let strict = SearchOptions {
        iterations: Some(3),
        seed: Some(1),
        regions: Some(Regions::Strict),
        ..Default::default()
    };
    for family in FAMILIES {
        for (centers, fields) in [(1, 1), (1, 10), (2, 40), (10, 120), (40, 30), (2, 600)] {
            let plan = solve(&generate(&options(family, centers, fields)).unwrap(), &strict, None).unwrap();
            assert_eq!(plan.unserved, [], "{family:?} {centers}x{fields}");
        }
    }
}

#[test]
#[cfg(feature = "solver")]
fn every_field_of_a_season_is_served() {
    use fieldroute::solver::{SearchOptions, solve};
    let search = SearchOptions { iterations: Some(2), seed: Some(1), ..Default::default() };
    let sizes = [
        (1, 1, Some(1)),
        (1, 30, Some(1)),
        (2, 80, None),
        (1, 60, Some(2)),
        (30, 20, Some(3)),
        (1, 40, Some(60)),
        (3, 400, None),
    ];
    for family in SEASONS {
        for ((centers, fields, days), seed) in sizes.into_iter().zip(1..) {
            let problem =
                generate(&GenerateOptions { days, seed, ..options(family, centers, fields) }).unwrap();
            assert_eq!(solve(&problem, &search, None).unwrap().unserved, [], "{family:?} {centers}x{fields}");
        }
    }
}

#[test]
fn a_farm_keeps_the_published_ranges() {
    let farm = generate(&options(Family::Farm, 10, 1000)).unwrap();
    let range = |values: Vec<Option<f64>>| {
        values
            .into_iter()
            .flatten()
            .fold([f64::MAX, 0.0], |[least, most], value| [least.min(value), value.max(most)])
    };
    let fields = || farm.fields.iter();
    assert_eq!(range(fields().map(|field| Some(field.area_ha)).collect()), [1.4, 3.1]);
    assert_eq!(range(fields().map(|field| field.duration_min).collect()), [12.0, 30.0]);
    assert_eq!(range(fields().map(|field| field.earliest).collect()), [300.0, 540.0]);
    assert_eq!(range(fields().map(|field| field.latest).collect()), [1020.0, 1140.0]);
    for machine in &farm.machines {
        assert!((25.0..=35.0).contains(&machine.start_cost.unwrap()));
        assert!((15.0..=20.0).contains(&machine.capacity_ha.unwrap()));
        assert!((150.0..=200.0).contains(&machine.max_km.unwrap()));
    }
}

#[test]
fn a_harvest_week_has_fields_of_under_a_hectare_and_of_several_days() {
    let week = generate(&options(Family::Harvest, 2, 10)).unwrap();
    let [from, to] = week.hours.unwrap();
    let fastest = week.machines.iter().filter_map(|machine| machine.work_rate_ha_per_h).fold(0.0, f64::max);
    assert!(week.fields.iter().any(|field| field.area_ha < 1.0));
    assert!(week.fields.iter().any(|field| field.area_ha > 2.0 * fastest * (to - from) / 60.0));
    assert_eq!((week.days, week.min_piece_ha), (Some(7), Some(2.0)));
}

#[test]
fn a_migration_ripens_from_south_to_north() {
    let mut fields = generate(&options(Family::Migration, 2, 200)).unwrap().fields;
    fields.sort_by(|a, b| a.location[1].total_cmp(&b.location[1]));
    assert!(fields.is_sorted_by_key(|field| field.earliest));
    assert_eq!((fields[0].earliest, fields[199].earliest), (Some(0.0), Some(7.0 * 1440.0)));
    assert!(fields[199].location[1] - fields[0].location[1] > 2.0);
}

#[test]
fn a_spraying_day_takes_more_than_the_tanks_hold_and_has_stations_to_refill_at() {
    let day = generate(&options(Family::Spraying, 2, 120)).unwrap();
    let tank = day.machines[0].tank.unwrap();
    let units: u32 = day.machines.iter().map(|machine| machine.units()).sum();
    let loads = || day.fields.iter().map(|field| field.load.unwrap());
    assert!(loads().all(|load| load > 0.0 && load <= tank));
    assert!(loads().sum::<f64>() > 1.5 * tank * f64::from(units));
    assert_eq!((day.day_count(), day.stations().len()), (1, 4));
    for station in day.stations() {
        assert!(day.machines.iter().any(|machine| machine.refill_ids().contains(&station.id)));
    }
    assert!(day.machines.iter().all(|machine| machine.refill_ids().contains(&machine.center)));
}

#[test]
fn each_meadow_of_a_hay_week_is_mown_raked_and_baled() {
    let week = generate(&options(Family::Hay, 2, 60)).unwrap();
    assert_eq!(week.days, Some(7));
    for meadow in week.fields.chunks(3) {
        let operations: Vec<_> = meadow.iter().map(|order| order.operation.as_deref().unwrap()).collect();
        assert_eq!((operations, &meadow[0].after), (vec!["mow", "rake", "bale"], &None));
        for (earlier, later) in meadow.iter().zip(&meadow[1..]) {
            let after = later.after.as_ref().unwrap();
            assert_eq!((&after.field, later.location), (&earlier.id, earlier.location));
            assert_eq!(later.area_ha, earlier.area_ha);
            assert!(after.min_lag_min > Some(0.0) && after.max_lag_min > after.min_lag_min);
        }
    }
    assert_eq!(week.fields[4].name.as_deref(), Some("Meadow 2: rake"));
}

/// The study in the docs, and anyone who notes a seed, rely on this.
#[test]
fn a_seed_always_gives_the_same_problem() {
    let farm = generate(&options(Family::Farm, 3, 30)).unwrap();
    assert_eq!((farm.fields[29].location, farm.machines[5].max_km), ([56.3, 3.9], Some(179.0)));
    assert_ne!(generate(&GenerateOptions { seed: 2, ..options(Family::Farm, 3, 30) }).unwrap(), farm);
}

#[test]
fn bad_options_are_named() {
    let paths = |errors: fieldroute::model::InputErrors| {
        errors.0.into_iter().map(|error| error.path).collect::<Vec<_>>()
    };
    let too_large = GenerateOptions { days: Some(61), ..options(Family::Farm, 0, 20_001) };
    assert_eq!(paths(generate(&too_large).unwrap_err()), ["centers", "fields", "days"]);
    let misspelt = GenerateOptions::from_json(
        r#"{"family": "ranch", "centers": 1.5, "fields": 2, "seed": 1, "dais": 2}"#,
    );
    assert_eq!(paths(misspelt.unwrap_err()), ["family", "centers", "dais"]);
}
