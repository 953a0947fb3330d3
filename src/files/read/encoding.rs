//! From bytes to text.

use super::unknown_format;
use crate::files::{Finding, columns::header::has_chinese_header};
use crate::say;
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{EUC_JP, Encoding, GB18030, UTF_8, UTF_16BE, UTF_16LE};
use std::borrow::Cow;

/// The upper halves of the DOS code pages that DBF files still use and the web's encodings lack.
const DOS_PAGES: [(u16, &str); 3] = [
    (
        437,
        "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐\
         └┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{a0}",
    ),
    (
        850,
        "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐\
         └┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\u{ad}±‗¾¶§÷¸°¨·¹³²■\u{a0}",
    ),
    (
        852,
        "ÇüéâäůćçłëŐőîŹÄĆÉĹĺôöĽľŚśÖÜŤťŁ×čáíóúĄąŽžĘę¬źČş«»░▒▓│┤ÁÂĚŞ╣║╗╝Żż┐\
         └┴┬├─┼Ăă╚╔╩╦╠═╬¤đĐĎËďŇÍÎě┘┌█▄ŢŮ▀ÓßÔŃńňŠšŔÚŕŰýÝţ´\u{ad}˝˛ˇ˘§÷¸°¨˙űŘř■\u{a0}",
    ),
];

#[derive(Clone, Copy, PartialEq)]
pub enum Charset {
    Web(&'static Encoding),
    Dos(&'static str),
}

impl Charset {
    pub fn from_code_page(number: u16) -> Option<Self> {
        let dos = DOS_PAGES.iter().find(|page| page.0 == number).map(|page| Self::Dos(page.1));
        dos.or_else(|| codepage::to_encoding_no_replacement(number).map(Self::Web))
    }

    /// Takes the web's labels, and those of `.cpg` files: `1252`, `ANSI 1251`, `OEM 866`, `88592`.
    pub fn from_label(label: &str) -> Option<Self> {
        let web = |label: &str| Encoding::for_label_no_replacement(label.as_bytes()).map(Self::Web);
        let digits: String = label.chars().filter(char::is_ascii_digit).collect();
        web(label).or_else(|| match digits.strip_prefix("8859") {
            Some(part) => web(&format!("iso-8859-{part}")),
            None => Self::from_code_page(digits.parse().ok()?),
        })
    }

    pub fn from_option(label: &str) -> Result<Self, Finding> {
        Self::from_label(label).ok_or_else(|| {
            Finding::new(
                "encoding",
                say!("“{label}” is not a known encoding. Try utf-8, gb18030 or windows-1252.", label = label),
            )
        })
    }

    pub fn decode(self, bytes: &[u8]) -> Cow<'_, str> {
        match self {
            Self::Web(encoding) => encoding.decode_without_bom_handling(bytes).0,
            Self::Dos(upper) => {
                let letter = |byte: u8| byte.checked_sub(128).and_then(|at| upper.chars().nth(at.into()));
                bytes.iter().map(|&byte| letter(byte).unwrap_or(byte.into())).collect()
            }
        }
    }

    /// A legacy encoding that was only guessed deserves a word.
    pub fn rank(self) -> Option<Finding> {
        let Self::Web(encoding) = self else { return None };
        (encoding != UTF_8).then(|| {
            Finding::new(
                "encoding",
                say!(
                    "The text was read as {encoding}. If names look wrong, choose another encoding.",
                    encoding = encoding.name()
                ),
            )
        })
    }
}

/// The likeliest encoding of bytes that declare none.
pub fn guess(bytes: &[u8]) -> Charset {
    if str::from_utf8(bytes).is_ok() || is_mostly_utf8(bytes) {
        return Charset::Web(UTF_8);
    }
    // A few words are too little for statistics, but a known header settles it.
    if has_chinese_header(&GB18030.decode_without_bom_handling(&bytes[..bytes.len().min(4096)]).0) {
        return Charset::Web(GB18030);
    }
    let from = bytes.iter().position(|byte| !byte.is_ascii()).unwrap_or(0).saturating_sub(64);
    let to = bytes.len().min(from + 200_000);
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes[from..to], to == bytes.len());
    let encoding = detector.guess(None, Utf8Detection::Deny);
    // A few Chinese names pass for EUC-JP, in which no office program saves.
    Charset::Web(if encoding == EUC_JP { GB18030 } else { encoding })
}

/// One stray byte must not garble a whole file. Legacy text forms valid UTF-8 by chance far less often.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut letters, mut faults) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        letters += chunk.valid().bytes().filter(|&byte| byte >= 0xc0).count();
        faults += usize::from(!chunk.invalid().is_empty());
    }
    letters >= 3 * faults
}

/// UTF-16 without a byte-order mark shows itself by the zero halves of digits and separators.
fn unmarked_utf16(bytes: &[u8]) -> Option<Charset> {
    let pairs = || bytes.chunks_exact(2).take(2000);
    let is_zero = |half: usize| {
        pairs().filter(|pair| pair[half] == 0 && pair[1 - half] != 0).count() * 3 > pairs().len()
    };
    [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find(|order| is_zero(order.0))
        .map(|order| Charset::Web(order.1))
}

fn declared_in_xml(bytes: &[u8]) -> Option<Charset> {
    let head = String::from_utf8_lossy(bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?);
    let charset = Charset::from_label(head.split_once("encoding")?.1.split(['"', '\'']).nth(1)?)?;
    // An editor that saves in another encoding leaves the declaration as it was.
    let is_unicode = [UTF_8, UTF_16LE, UTF_16BE].map(Charset::Web).contains(&charset);
    (!is_unicode && str::from_utf8(bytes).is_err()).then_some(charset)
}

/// A file's text, with a note if some of it is in doubt.
pub fn decode<'a>(bytes: &'a [u8], label: Option<&str>) -> Result<(Cow<'a, str>, Option<Finding>), Finding> {
    let (known, bytes) = match (Encoding::for_bom(bytes), label) {
        (Some((encoding, length)), _) => (Some(Charset::Web(encoding)), &bytes[length..]),
        (None, Some(label)) => (Some(Charset::from_option(label)?), bytes),
        (None, None) => (unmarked_utf16(bytes).or_else(|| declared_in_xml(bytes)), bytes),
    };
    let charset = known.unwrap_or_else(|| guess(bytes));
    let text = charset.decode(bytes);
    let head = || text.chars().take(2000);
    let controls = head().filter(|letter| letter.is_control() && !letter.is_whitespace()).count();
    if controls > 4 + head().count() / 50 || text.starts_with("%PDF") {
        return Err(unknown_format());
    }
    let note = match text.find('\u{fffd}') {
        Some(at) => Some(
            Finding::new(
                "encoding",
                say!("Some letters could not be read, and appear as �. Choose the file's encoding."),
            )
            .in_row(text[..at].matches('\n').count() as u32 + 1),
        ),
        None => charset.rank().filter(|_| known.is_none()),
    };
    Ok((text, note))
}
