//! Turns bytes into text, and remembers how to turn the text back.

use std::{fmt, fs::File, io::Read, path::Path};

use bnfls_model::limits::{MAX_FILE_BYTES, file_too_large};
use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Utf8 {
        has_mark: bool,
    },
    Utf16 {
        is_big_endian: bool,
        has_mark: bool,
    },
    /// Read as Windows-1252, which has curly quotes where Latin-1 has control codes.
    Latin1,
}

#[derive(Debug)]
pub enum ReadError {
    Io(std::io::Error),
    TooLarge,
    Binary,
    /// A folder, a device or a pipe.
    NotOrdinary,
    /// UTF-8 with a stray byte on this line.
    Mixed(usize),
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Io(error) => write!(f, "cannot be read: {}", crate::cause(error)),
            Self::TooLarge => f.write_str(&file_too_large()),
            Self::Binary => f.write_str("this is binary data, not a grammar"),
            Self::NotOrdinary => f.write_str("it is not an ordinary file"),
            Self::Mixed(line) => {
                write!(f, "line {line} is not UTF-8, although other lines are: save the file in one encoding")
            }
        }
    }
}

pub fn read_file(path: &Path) -> Result<(String, Encoding), ReadError> {
    read(File::open(path).map_err(ReadError::Io)?)
}

/// The text has no byte order mark.
pub fn read(source: impl Read) -> Result<(String, Encoding), ReadError> {
    let mut bytes = Vec::new();
    source.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(ReadError::Io)?;
    if bytes.len() > MAX_FILE_BYTES {
        return Err(ReadError::TooLarge);
    }
    let (text, encoding) = decode(bytes)?;
    let controls = text.bytes().filter(|&byte| byte < b' ' && !matches!(byte, b'\t'..=b'\r')).count();
    if text.contains('\0') || controls > 2 + text.len() / 32 {
        return Err(ReadError::Binary);
    }
    Ok((text, encoding))
}

fn decode(mut bytes: Vec<u8>) -> Result<(String, Encoding), ReadError> {
    if let Some(encoding @ Encoding::Utf16 { is_big_endian, has_mark }) = utf16(&bytes) {
        let decoder = if is_big_endian { UTF_16BE } else { UTF_16LE };
        let text = decoder.decode_without_bom_handling_and_without_replacement(&bytes[if has_mark { 2 } else { 0 }..]);
        return Ok((text.ok_or(ReadError::Binary)?.into_owned(), encoding));
    }
    let has_mark = bytes.starts_with(b"\xef\xbb\xbf");
    bytes.drain(..if has_mark { 3 } else { 0 });
    let error = match String::from_utf8(bytes) {
        Ok(text) => return Ok((text, Encoding::Utf8 { has_mark })),
        Err(error) => error,
    };
    let bytes = error.as_bytes();
    let wide: usize = bytes.utf8_chunks().map(|chunk| chunk.valid().chars().filter(|c| !c.is_ascii()).count()).sum();
    if !bytes.contains(&0) && (has_mark || wide >= bytes.utf8_chunks().count()) {
        let before = &bytes[..error.utf8_error().valid_up_to()];
        return Err(ReadError::Mixed(1 + before.iter().filter(|&&byte| byte == b'\n').count()));
    }
    Ok((WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned(), Encoding::Latin1))
}

/// Without a mark, UTF-16 shows by the zero byte in most of its units.
fn utf16(bytes: &[u8]) -> Option<Encoding> {
    let head = &bytes[..bytes.len().min(1024)];
    let is_mostly_zero =
        |first: usize| head.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count() * 4 > head.len();
    let (is_big_endian, has_mark) = match head {
        [0xff, 0xfe, ..] => (false, true),
        [0xfe, 0xff, ..] => (true, true),
        _ if is_mostly_zero(1) => (false, false),
        _ if is_mostly_zero(0) => (true, false),
        _ => return None,
    };
    Some(Encoding::Utf16 { is_big_endian, has_mark })
}

impl Encoding {
    /// `None` if the encoding lacks one of the characters.
    pub fn encode(self, text: &str) -> Option<Vec<u8>> {
        let marked = |has_mark: bool| format!("{}{text}", if has_mark { "\u{feff}" } else { "" });
        match self {
            Self::Utf8 { has_mark } => Some(marked(has_mark).into_bytes()),
            Self::Utf16 { is_big_endian, has_mark } => {
                let to_bytes = if is_big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
                Some(marked(has_mark).encode_utf16().flat_map(to_bytes).collect())
            }
            Self::Latin1 => {
                let (bytes, _, is_lossy) = WINDOWS_1252.encode(text);
                (!is_lossy).then(|| bytes.into_owned())
            }
        }
    }
}
