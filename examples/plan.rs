//! Plans a day, then plans it again after a field has moved.

use fieldroute::model::Problem;
use fieldroute::plan::Outline;
use fieldroute::solver::{SearchOptions, solve};
use std::error::Error;

fn main() -> Result<(), Box<dyn Error>> {
    let mut problem = Problem::from_json(include_str!("problem.json"))?;
    let options = SearchOptions { iterations: Some(50), seed: Some(1), ..SearchOptions::default() };

    let plan = solve(&problem, &options, None)?;
    for route in &plan.routes {
        let fields: Vec<_> = route.stops.iter().map(|stop| stop.field.as_str()).collect();
        println!("{} #{}: {}", route.machine, route.unit, fields.join(", "));
    }
    println!("{} routes cost {:.2}", plan.routes.len(), plan.cost.total);

    problem.fields[0].location = [2.0, 40.0];
    let start = Outline::from(&plan);
    let next = solve(&problem, &options, Some(&start))?;
    println!("Moving {} costs {:+.2}", problem.fields[0].id, next.cost.total - plan.cost.total);
    Ok(())
}
