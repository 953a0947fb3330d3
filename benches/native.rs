//! The same work as `npm run bench -- speed`, compiled for this machine: the difference is what the browser costs.

use fieldroute::model::{Family, GenerateOptions, InputErrors, generate};
use fieldroute::solver::{SearchOptions, solve};
use std::time::Instant;

fn main() -> Result<(), InputErrors> {
    println!("| Family | Seconds |\n|---|---|");
    for family in [Family::Farm, Family::Tight, Family::Campaign] {
        let problem = generate(&GenerateOptions {
            family: Some(family),
            centers: 10,
            fields: 400,
            seed: 1,
            days: None,
        })?;
        let options = SearchOptions { iterations: Some(2000), seed: Some(1), ..SearchOptions::default() };
        let began = Instant::now();
        solve(&problem, &options, None)?;
        println!("| {family:?} | {:.2} |", began.elapsed().as_secs_f64());
    }
    Ok(())
}
