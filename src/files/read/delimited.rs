//! CSV, TSV and pasted cells.

use crate::files::{
    Finding, TableKind,
    columns::header::known_headers,
    finding::damaged,
    table::{Cell, MAX_ROWS, Table, too_many_rows},
};
use crate::say;
use std::{borrow::Cow, collections::BTreeMap};

/// In order of preference: a comma is also a decimal mark, and a space is also part of a name.
const SEPARATORS: [u8; 5] = *b"\t;|, ";

pub fn read(name: &str, text: &str, separator: Option<&str>) -> Result<Table, Finding> {
    let mut table = Table::new(name, name);
    table.is_text = true;
    // Far past the limit, there is no need to copy the text to find that out. Cells may hold a few lines each.
    if text.lines().filter(|line| line.contains(char::is_alphanumeric)).nth(5 * MAX_ROWS).is_some() {
        table.fault = Some(too_many_rows());
        return Ok(table);
    }
    let text = with_plain_line_ends(text);
    // Excel's own way to name the separator.
    let declared =
        text.lines().next().and_then(|line| line.trim_matches('"').strip_prefix("sep=")?.bytes().next());
    let (separator, text) =
        match separator.map(named_separator).transpose()?.or(declared.filter(u8::is_ascii)) {
            Some(separator) => (separator, Cow::from(&*text)),
            None => guess_separator(&text),
        };
    let text = without_padding(&text, separator);
    // A spreadsheet counts an empty line as a row, and a line break inside quotes as none.
    let (mut number, mut read_to) = (0, 0);
    let mut reader = reader(&text, separator);
    let mut record = csv::StringRecord::new();
    while reader.read_record(&mut record).map_err(damaged)? {
        let end = reader.position().byte() as usize;
        let source = &text.as_bytes()[read_to..end];
        number += 1 + source.iter().take_while(|&&byte| byte == b'\n').count() as u32;
        read_to = end;
        let spans_rows = |cell: &str| cell.lines().skip(1).any(|line| line.contains(char::from(separator)));
        if source.iter().filter(|&&byte| byte == b'"').count() % 2 == 1 && record.iter().any(spans_rows) {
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

fn named_separator(name: &str) -> Result<u8, Finding> {
    match name.as_bytes() {
        b"tab" | b"\\t" => Ok(b'\t'),
        b"space" => Ok(b' '),
        &[separator] => Ok(separator),
        _ => Err(Finding::new(
            "separator",
            say!("“{text}” is not a separator. Give one character, or tab.", text = name),
        )),
    }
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

/// The separator that brings out the most known headers, or else splits the most lines into the same number of cells.
fn guess_separator(text: &str) -> (u8, Cow<'_, str>) {
    let head = &text[..text.char_indices().nth(200_000).map_or(text.len(), |(at, _)| at)];
    let headers = |separator: u8| {
        let lines = head.lines().take(30);
        lines.map(|line| known_headers(line.split(char::from(separator)), TableKind::LISTS.as_slice())).max()
    };
    let by_headers = SEPARATORS[..4].iter().rev().map(|&separator| (headers(separator), separator));
    if let Some((Some(3..), separator)) = by_headers.max_by_key(|found| found.0) {
        return (separator, text.into());
    }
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
