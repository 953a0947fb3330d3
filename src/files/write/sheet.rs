//! Rows of typed cells, written as xlsx or CSV.

use crate::say;
use crate::{
    files::value::Day,
    files::{DecimalMark, Finding, table::Cell},
    model::DAY_MIN,
};
use rust_xlsxwriter::{Format, Workbook, Worksheet, XlsxError};
use std::fmt::Display;

/// The most characters that Excel keeps in a cell.
pub const CELL_LENGTH: usize = 32_767;

pub struct Sheet {
    pub name: &'static str,
    pub headers: Vec<String>,
    pub rows: Vec<Vec<Cell>>,
}

fn failed(cause: impl Display) -> Finding {
    Finding::new("export", say!("The file could not be written: {cause}", cause = cause))
}

/// `06:30`. The hours run on past 24, as in a time cell.
pub fn clock_text(minutes: f64) -> String {
    format!("{:02}:{:02}", minutes.round() as u64 / 60, minutes.round() as u64 % 60)
}

/// Text goes in as text cells, which no spreadsheet takes for formulas.
pub fn to_xlsx(sheets: &[Sheet]) -> Result<Vec<u8>, Finding> {
    let mut book = Workbook::new();
    for sheet in sheets {
        fill(book.add_worksheet(), sheet).map_err(failed)?;
    }
    book.save_to_buffer().map_err(failed)
}

fn fill(page: &mut Worksheet, sheet: &Sheet) -> Result<(), XlsxError> {
    let numbered = |code| Format::new().set_num_format(code);
    let (text, clock, date) = (numbered("@"), numbered("[hh]:mm"), numbered("yyyy-mm-dd"));
    let heading = Format::new().set_bold().set_background_color(0xe8f0e4);
    page.set_name(sheet.name)?
        .set_freeze_panes(1, 0)?
        .set_repeat_rows(0, 0)?
        .set_landscape()
        .set_print_fit_to_pages(1, 0);
    for (header, column) in sheet.headers.iter().zip(0..) {
        page.write_with_format(0, column, header, &heading)?;
        let cells = || sheet.rows.iter().take(200).filter_map(|row| row.get(usize::from(column)));
        let width =
            |text: &str| text.chars().map(|letter| if letter.is_ascii() { 1 } else { 2 }).sum::<usize>();
        let widest = cells().map(|cell| width(&cell.text())).fold(width(header), usize::max);
        page.set_column_width(column, (widest + 3).min(45) as f64)?;
        // An id or a phone number that is typed in later keeps its zeros.
        if cells().any(|cell| matches!(cell, Cell::Text(_))) {
            page.set_column_format(column, &text)?;
        }
    }
    let general = numbered("General");
    for (cells, row) in sheet.rows.iter().zip(1..) {
        for (cell, column) in cells.iter().zip(0..) {
            match cell {
                Cell::Empty => continue,
                Cell::Number(number) => page.write_with_format(row, column, *number, &general),
                Cell::Clock(minutes) => page.write_with_format(row, column, minutes / DAY_MIN, &clock),
                Cell::Date(day, _) => page.write_with_format(row, column, day.0 - Day::SERIAL_ZERO.0, &date),
                other => page.write_with_format(
                    row,
                    column,
                    other.text().chars().take(CELL_LENGTH).collect::<String>(),
                    &text,
                ),
            }?;
        }
    }
    Ok(())
}

/// UTF-8 with the mark that Excel needs to see it. Text that would start a formula gets a leading apostrophe.
pub fn to_csv(sheet: &Sheet, decimal: Option<DecimalMark>) -> Result<Vec<u8>, Finding> {
    let (separator, mark) = if decimal == Some(DecimalMark::Comma) { (b';', ",") } else { (b',', ".") };
    let mut builder = csv::WriterBuilder::new();
    let mut writer =
        builder.delimiter(separator).terminator(csv::Terminator::CRLF).from_writer(Vec::from("\u{feff}"));
    let show = |cell: &Cell| match cell {
        Cell::Number(number) => number.to_string().replace('.', mark),
        Cell::Clock(minutes) => clock_text(*minutes),
        Cell::Text(text)
            if text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r']) =>
        {
            format!("'{text}")
        }
        other => other.text(),
    };
    writer.write_record(&sheet.headers).map_err(failed)?;
    for row in &sheet.rows {
        writer.write_record(row.iter().map(show)).map_err(failed)?;
    }
    writer.into_inner().map_err(failed)
}
