//! CSV, TSV and pasted cells.

use crate::files::{
    Finding,
    finding::damaged,
    table::{Cell, Table},
};
use crate::say;
use std::{borrow::Cow, collections::BTreeMap};

/// In order of preference: a comma is also a decimal mark, and a space is also part of a name.
const SEPARATORS: [u8; 5] = *b"\t;|, ";

pub fn read(name: &str, text: &str, separator: Option<&str>) -> Result<Table, Finding> {
    let text = with_plain_line_ends(text);
    // Excel's own way to name the separator.
    let declared = text.lines().next().and_then(|line| line.trim_matches('"').strip_prefix("sep="));
    let (separator, text) = match separator
        .or(declared)
        .map(|word| word.strip_suffix(' ').filter(|w| !w.is_empty()).unwrap_or(word))
    {
        Some("tab" | "\\t") => (b'\t', text.clone()),
        Some("space") => (b' ', text.clone()),
        Some(given) if given.len() == 1 => (given.as_bytes()[0], text.clone()),
        Some(given) if separator.is_some() => {
            return Err(Finding::new(
                "separator",
                say!("“{text}” is not a separator. Give one character, or tab.", text = given),
            ));
        }
        _ => guess_separator(&text),
    };
    let text = without_padding(&text, separator);
    let mut table = Table::new(name, name);
    table.is_text = true;
    // A spreadsheet counts an empty line as a row, and a line break inside quotes as none.
    let (mut number, mut read_to) = (0, 0);
    let mut reader = reader(&text, separator);
    let mut record = csv::StringRecord::new();
    while reader.read_record(&mut record).map_err(damaged)? {
        let end = reader.position().byte() as usize;
        let source = &text.as_bytes()[read_to..end];
        number += 1 + source.iter().take_while(|&&byte| byte == b'\n').count() as u32;
        read_to = end;
        let swallows_rows =
            |cell: &str| cell.lines().skip(1).any(|line| line.contains(char::from(separator)));
        if source.iter().filter(|&&byte| byte == b'"').count() % 2 == 1 && record.iter().any(swallows_rows) {
            return Err(Finding::new(
                "quote",
                say!("A quotation mark is never closed, so the rows after it cannot be read."),
            )
            .in_row(number));
        }
        let is_rule = separator == b'|' && record.as_slice().chars().all(|letter| "-: ".contains(letter));
        let is_declaration = number == 1 && declared.is_some();
        if !is_rule && !is_declaration && !table.push(number, record.iter().map(Cell::from_text).collect()) {
            break;
        }
    }
    Ok(table)
}

fn reader(text: &str, separator: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes())
}

fn with_plain_line_ends(text: &str) -> Cow<'_, str> {
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n").into() } else { text.into() }
}

/// The separator that splits the most lines into the same number of cells.
fn guess_separator(text: &str) -> (u8, Cow<'_, str>) {
    let head = &text[..text.char_indices().nth(200_000).map_or(text.len(), |(at, _)| at)];
    let agreement = |separator: u8| {
        let mut lines_by_width = BTreeMap::new();
        for record in reader(&without_padding(head, separator), separator).records().flatten().take(50) {
            *lines_by_width.entry(record.len()).or_insert(0) += usize::from(record.len() > 1);
        }
        // Rows may end early, so lines that split at all count too.
        lines_by_width.values().max().unwrap_or(&0) + lines_by_width.values().sum::<usize>()
    };
    let scores = SEPARATORS.map(agreement);
    let best = scores[..4].iter().copied().max().unwrap_or(0);
    if best * 4 < scores[4] || best == 0 {
        // Typed with a Chinese keyboard.
        return match ['，', '；'].into_iter().find(|&wide| head.matches(wide).count() >= head.lines().count())
        {
            Some(wide) => (b'\t', text.replace(wide, "\t").into()),
            None => (b' ', text.into()),
        };
    }
    (SEPARATORS[scores.iter().position(|&score| score * 5 >= best * 4).unwrap_or(0)], text.into())
}

/// Drops the spaces that start a cell, which would hide its opening quote or, as separators, make empty cells.
fn without_padding(text: &str, separator: u8) -> Cow<'_, str> {
    if separator != b' ' && !text.contains(" \"") {
        return text.into();
    }
    let (mut is_quoted, mut at_start, mut may_reopen) = (false, true, false);
    let keep = |&letter: &char| {
        if at_start && letter == ' ' {
            return false;
        }
        let closes = letter == '"' && is_quoted;
        is_quoted = if letter == '"' { !is_quoted && (at_start || may_reopen) } else { is_quoted };
        may_reopen = closes;
        at_start = !is_quoted && (letter == '\n' || letter == char::from(separator));
        true
    };
    text.chars().filter(keep).collect()
}
