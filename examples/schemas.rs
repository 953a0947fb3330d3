//! Writes the JSON Schemas of the problem and the plan into a folder. The npm package's build runs this.

use fieldroute::{model::Problem, plan::Plan};
use schemars::generate::SchemaSettings;
use std::{env, error::Error, fs, path::PathBuf};

fn main() -> Result<(), Box<dyn Error>> {
    let folder = PathBuf::from(env::args().nth(1).ok_or("name the folder to write into")?);
    // Draft 7 is the one that editors and validators read without further set-up.
    let generator = || SchemaSettings::draft07().into_generator();
    let schemas = [
        ("problem.schema.json", generator().into_root_schema_for::<Problem>()),
        ("plan.schema.json", generator().into_root_schema_for::<Plan>()),
    ];
    for (name, schema) in schemas {
        fs::write(folder.join(name), serde_json::to_string_pretty(&schema)? + "\n")?;
    }
    Ok(())
}
