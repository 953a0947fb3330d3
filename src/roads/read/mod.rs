//! Reads an OpenStreetMap file as a stream, whatever its name says that it is.

mod collector;
mod nodes;
mod pbf;
mod xml;

use super::{Area, Network};
use crate::model::{InputError, Message};
use crate::say;
use collector::Collector;
use flate2::bufread::MultiGzDecoder;
use std::io::{self, BufRead, BufReader, Read};

/// The largest file that the page, the API and the command line take.
pub const MAX_OSM_BYTES: u64 = 2_000_000_000;

const BUFFER_BYTES: usize = 1 << 20;

impl Network {
    /// Reads `.osm.pbf`, `.osm` or `.osm.gz`, and keeps what lies in `area`.
    pub fn read(file: impl Read, area: Area) -> Result<Self, InputError> {
        let mut collector = Collector::new(area);
        let (start, file) = peek(file)?;
        if start.starts_with(&[0x1f, 0x8b]) {
            let (start, mut file) = peek(MultiGzDecoder::new(file))?;
            read_plain(&start, &mut file, &mut collector)?;
        } else {
            read_plain(&start, &mut { file }, &mut collector)?;
        }
        collector.finish()
    }
}

/// The first bytes, and all of the file.
fn peek(mut file: impl Read) -> Result<(Vec<u8>, impl BufRead), InputError> {
    let mut start = Vec::new();
    file.by_ref().take(64).read_to_end(&mut start).map_err(unreadable)?;
    Ok((start.clone(), BufReader::with_capacity(BUFFER_BYTES, io::Cursor::new(start).chain(file))))
}

fn read_plain(start: &[u8], file: &mut dyn BufRead, collector: &mut Collector) -> Result<(), InputError> {
    let text = start.strip_prefix(b"\xef\xbb\xbf").unwrap_or(start).trim_ascii_start();
    let is_pbf = start.starts_with(&[0, 0]) && start.windows(9).any(|word| word == b"OSMHeader");
    if is_pbf {
        pbf::read(file, collector)
    } else if matches!(start, [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [b'<', 0, ..] | [0, b'<', ..]) {
        Err(not_utf8())
    } else if text.starts_with(b"<") || (text.is_empty() && start.len() == 64) {
        xml::read(file, collector)
    } else if start.starts_with(b"BZh") || start.starts_with(b"PK\x03\x04") {
        Err(refusal(
            "format",
            say!("This file is packed with bzip2 or zip. Unpack it, and open what it holds."),
        ))
    } else {
        Err(not_osm())
    }
}

fn refusal(code: &'static str, text: Message) -> InputError {
    InputError::new("", code, text)
}

fn not_osm() -> InputError {
    refusal("format", say!("This is not OpenStreetMap data. Open an .osm.pbf, .osm or .osm.gz file."))
}

fn not_utf8() -> InputError {
    refusal(
        "format",
        say!(
            "OpenStreetMap files are UTF-8 text, and this one is not. Save it as UTF-8, or download it again."
        ),
    )
}

fn cut_short() -> InputError {
    refusal("damaged", say!("The file ends too early, so roads would be missing. Download it again."))
}

fn unreadable(error: io::Error) -> InputError {
    if error.kind() == io::ErrorKind::UnexpectedEof {
        return cut_short();
    }
    refusal(
        "damaged",
        say!("The file cannot be read to its end ({cause}). Download it again.", cause = error),
    )
}
