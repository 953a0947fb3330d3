//! Zip archives, unpacked within the limit.

use super::{encoding, workbook::Format};
use crate::say;
use crate::{
    files::{File, Finding, finding::damaged},
    model::limits,
};
use std::io::{self, Cursor, Read, Write};
use zip::ZipArchive;

const MAX_ENTRIES: usize = 5000;

pub struct Archive<'a>(ZipArchive<Cursor<&'a [u8]>>);

impl<'a> Archive<'a> {
    /// Refuses by the declared sizes, before anything is unpacked. `total` runs over nested archives.
    pub fn open(bytes: &'a [u8], total: &mut u64) -> Result<Self, Finding> {
        let zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        if zip.len() > MAX_ENTRIES {
            return Err(Finding::new(
                "limit",
                say!("The archive holds more than {limit} files.", limit = MAX_ENTRIES),
            ));
        }
        for index in 0..zip.len() {
            *total = total.saturating_add(zip.by_index_data(index).map_err(damaged)?.size());
        }
        if *total > limits::MAX_UNPACKED_BYTES as u64 {
            let limit = limits::MAX_UNPACKED_BYTES / 1_000_000;
            return Err(Finding::new(
                "limit",
                say!("Unpacked, the file is larger than the limit of {limit} MB.", limit = limit),
            ));
        }
        Ok(Self(zip))
    }

    pub fn workbook_format(&self) -> Option<Format> {
        self.0.file_names_raw().find_map(|name| match name.to_ascii_lowercase().as_slice() {
            b"xl/workbook.xml" | b"xl\\workbook.xml" => Some(Format::Xlsx),
            b"xl/workbook.bin" => Some(Format::Xlsb),
            b"content.xml" => Some(Format::Ods),
            _ => None,
        })
    }

    /// A Word file or the like, whose parts are of no use.
    pub fn is_other_document(&self) -> bool {
        self.0.file_names_raw().any(|name| name == b"[Content_Types].xml")
    }

    /// For an archive that a library will unpack, which would not stop at the declared sizes.
    pub fn check_sizes(&mut self) -> Result<(), Finding> {
        (0..self.0.len()).try_for_each(|index| self.unpack(index, &mut io::sink()).map(drop))
    }

    /// Every file in every folder, less what macOS and editors leave behind.
    pub fn files(&mut self) -> Result<Vec<File>, Finding> {
        let mut files = Vec::new();
        for index in 0..self.0.len() {
            let mut bytes = Vec::new();
            let name = self.unpack(index, &mut bytes)?;
            let own_name = name.rsplit('/').next().unwrap_or_default();
            if !own_name.is_empty() && !own_name.starts_with(['.', '~']) && !name.contains("__MACOSX") {
                files.push(File { name, bytes });
            }
        }
        Ok(files)
    }

    /// Returns the entry's name.
    fn unpack(&mut self, index: usize, out: &mut impl Write) -> Result<String, Finding> {
        if self.0.by_index_data(index).map_err(damaged)?.encrypted() {
            return Err(super::workbook::locked());
        }
        let mut entry = self.0.by_index(index).map_err(damaged)?;
        let declared = entry.size();
        if io::copy(&mut entry.by_ref().take(declared + 1), out).map_err(damaged)? > declared {
            return Err(damaged("a packed file is larger than it declares"));
        }
        // Windows writes names in the computer's own code page.
        Ok(encoding::guess(entry.name_raw()).decode(entry.name_raw()).replace('\\', "/"))
    }
}
