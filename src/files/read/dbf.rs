//! A shapefile's attributes.
//!
//! The `dbase` crate turns long numeric ids into floats and gives up on a file for one odd date. The records are
//! fixed-width text, and reading them as text loses nothing.

use super::encoding::{self, Charset};
use crate::files::{Finding, finding::damaged, table::Cell};
use std::ops::Range;

/// Language driver ids and their code pages. 0x57, "the current ANSI code page", says nothing.
const DRIVERS: [(&[u8], u16); 16] = [
    (&[0x01, 0x09, 0x0b, 0x0d, 0x0f, 0x11, 0x15, 0x18, 0x19, 0x1b], 437),
    (&[0x02, 0x0a, 0x0e, 0x10, 0x12, 0x14, 0x16, 0x1a, 0x1d, 0x25, 0x37], 850),
    (&[0x1f, 0x22, 0x23, 0x40, 0x64, 0x87], 852),
    (&[0x26, 0x65], 866),
    (&[0x50, 0x7c], 874),
    (&[0x13, 0x7b], 932),
    (&[0x4d, 0x7a], 936),
    (&[0x4e, 0x79], 949),
    (&[0x4f, 0x78], 950),
    (&[0xc8], 1250),
    (&[0xc9], 1251),
    (&[0x03, 0x58, 0x59], 1252),
    (&[0xcb], 1253),
    (&[0xca], 1254),
    (&[0x7d], 1255),
    (&[0xcc], 1257),
];

struct Column<'a> {
    name: &'a [u8],
    kind: u8,
    span: Range<usize>,
}

pub struct Dbf<'a> {
    /// The number of records.
    pub count: usize,
    /// Set when the encoding was only guessed.
    pub rank: Option<Finding>,
    columns: Vec<Column<'a>>,
    records: &'a [u8],
    width: usize,
    charset: Charset,
}

impl<'a> Dbf<'a> {
    pub fn open(bytes: &'a [u8], charset: Option<Charset>) -> Result<Self, Finding> {
        Self::parse(bytes, charset).ok_or_else(|| damaged("the .dbf file is cut short"))
    }

    fn parse(bytes: &'a [u8], charset: Option<Charset>) -> Option<Self> {
        let head = bytes.get(..32)?;
        let number =
            |span: Range<usize>| head[span].iter().rfold(0, |sum, &byte| sum << 8 | usize::from(byte));
        let (count, start, width) = (number(4..8), number(8..10), number(10..12).max(1));
        let records = bytes.get(start..start.checked_add(count.checked_mul(width)?)?)?;
        let mut columns = Vec::new();
        let mut at = 1;
        for entry in bytes.get(32..start)?.chunks_exact(32).take_while(|entry| entry[0] != 0x0d) {
            let name = entry[..11].split(|&byte| byte == 0).next()?;
            let end = at + usize::from(entry[16]);
            columns.push(Column { name, kind: entry[11], span: at..end });
            at = end;
        }
        let driver = DRIVERS.iter().find(|driver| driver.0.contains(&head[29]));
        // Programs write UTF-8 and leave the driver id at its default.
        let driver = driver.filter(|_| records.is_ascii() || str::from_utf8(records).is_err());
        let known = charset.or_else(|| Charset::from_code_page(driver?.1));
        let charset = known.unwrap_or_else(|| {
            let words = columns.iter().map(|column| column.name).chain(records.split(|&byte| byte == b' '));
            encoding::guess(
                &words.filter(|word| !word.is_ascii()).take(20_000).collect::<Vec<_>>().join(&b' '),
            )
        });
        let rank = charset.rank().filter(|_| known.is_none());
        (at <= width).then_some(Self { count, rank, columns, records, width, charset })
    }

    pub fn headers(&self) -> impl Iterator<Item = String> {
        self.columns.iter().map(|column| self.charset.decode(column.name).into_owned())
    }

    /// None for a deleted record.
    pub fn record(&self, index: usize) -> Option<Vec<Cell>> {
        let Some(record) = self.records.chunks_exact(self.width).nth(index) else { return Some(Vec::new()) };
        (record[0] != b'*').then(|| self.columns.iter().map(|column| self.cell(column, record)).collect())
    }

    fn cell(&self, column: &Column, record: &[u8]) -> Cell {
        let text = self.charset.decode(&record[column.span.clone()]);
        let text = text.trim();
        match column.kind {
            // Stars and zero dates stand for no value.
            b'N' | b'F' if text.starts_with('*') => Cell::Empty,
            b'D' if text.bytes().all(|byte| byte == b'0') => Cell::Empty,
            b'N' | b'F' => match text.split_once('.') {
                Some((whole, fraction)) if fraction.bytes().all(|byte| byte == b'0') => {
                    Cell::from_text(whole)
                }
                Some(_) => text.parse().map_or_else(|_| Cell::from_text(text), Cell::Number),
                None => Cell::from_text(text),
            },
            b'D' if text.len() == 8 && text.is_ascii() => {
                Cell::Text(format!("{}-{}-{}", &text[..4], &text[4..6], &text[6..]))
            }
            _ => Cell::from_text(text),
        }
    }
}
