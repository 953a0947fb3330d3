//! Reading users' files, and writing plans and problems.
#![cfg(feature = "files")]

mod benchmarks;
mod chain_exports;
mod chains;
mod coordinates;
mod damage;
mod exports;
mod isoxml;
mod kml;
mod parcels;
mod refills;
mod refusals;
mod registers;
mod season;
mod season_exports;
mod sheets;
mod starter;
mod tables;
mod values;
mod work;

use fieldroute::files::{File, Finding, ImportOptions, Imported, export_problem, import};
use fieldroute::model::Problem;
use serde_json::{Value, json};
use std::io::{Cursor, Read, Write};

fn file(name: &str, bytes: impl Into<Vec<u8>>) -> File {
    File { name: name.to_string(), bytes: bytes.into() }
}

fn fixture(name: &str) -> File {
    file(name, std::fs::read(format!("{}/tests/fixtures/files/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap())
}

fn options(json: Value) -> ImportOptions {
    serde_json::from_value(json).unwrap()
}

fn read(file: File) -> Imported {
    import(&[file], &ImportOptions::default(), None)
}

/// Imports text with these `TableChoices`.
fn read_text(text: &str, choices: Value) -> Imported {
    import(&[file("orders.csv", text)], &options(json!({"choices": choices})), None)
}

#[track_caller]
fn problem(result: Imported) -> Problem {
    result.problem.unwrap_or_else(|| panic!("{:#?}", result.errors))
}

/// The code, the row and the column of each finding.
fn places(findings: &[Finding]) -> Vec<(&str, u32, &str)> {
    findings
        .iter()
        .map(|found| (found.code, found.row.unwrap_or(0), found.column.as_deref().unwrap_or("")))
        .collect()
}

#[track_caller]
fn round_trip(json: &Value) {
    let original = Problem::from_value(json).unwrap();
    for language in ["en", "zh"] {
        let bytes =
            export_problem(&original, &serde_json::from_value(json!({"language": language})).unwrap())
                .unwrap();
        assert_eq!(problem(read(file("problem.xlsx", bytes))), original);
    }
}

/// Adds keys to the objects at these JSON pointers.
fn with_keys<const N: usize>(mut json: Value, additions: [(&str, Value); N]) -> Value {
    for (path, keys) in additions {
        json.pointer_mut(path).unwrap().as_object_mut().unwrap().extend(keys.as_object().unwrap().clone());
    }
    json
}

fn zipped(files: &[File]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let stored = zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for file in files {
        zip.start_file(&file.name, stored).unwrap();
        zip.write_all(&file.bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn unzipped(bytes: &[u8]) -> Vec<File> {
    let mut zip = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
    let entry = |index| {
        let (mut entry, mut bytes) = (zip.by_index(index).unwrap(), Vec::new());
        entry.read_to_end(&mut bytes).unwrap();
        file(&entry.name().unwrap(), bytes)
    };
    (0..zip::ZipArchive::new(Cursor::new(bytes)).unwrap().len()).map(entry).collect()
}
