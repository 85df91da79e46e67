//! Reads and writes single messages. A bad one is answered, and reading goes on after it.

use std::io::{self, BufRead, Read, Write};

use serde_json::Value;
use tower_lsp::jsonrpc::{Error, Id, Request, Response};

/// Far above the largest file, so that opening one that is too large still gets its diagnostic.
const MAX_MESSAGE_BYTES: u64 = 96 << 20;

pub enum Incoming {
    Request(Request),
    Response(Response),
    Invalid(Id, Error),
}

pub fn write(output: &mut impl Write, body: &str) -> io::Result<()> {
    output.write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())?;
    output.flush()
}

/// `None` at the end of input.
pub fn read(input: &mut impl BufRead) -> Option<Incoming> {
    let length = content_length(input)?;
    if length > MAX_MESSAGE_BYTES {
        io::copy(&mut input.take(length), &mut io::sink()).ok()?;
        let message = format!("the message is larger than the limit of {} MiB", MAX_MESSAGE_BYTES >> 20).into();
        return Some(Incoming::Invalid(Id::Null, Error { message, ..Error::invalid_request() }));
    }
    let mut body = vec![0; length as usize];
    input.read_exact(&mut body).ok()?;
    let Ok(mut message) = serde_json::from_slice::<Value>(&body).or_else(|_| serde_json::from_str(&as_unicode(&body)))
    else {
        return Some(Incoming::Invalid(Id::Null, Error::parse_error()));
    };
    let id = message.get("id").and_then(|id| serde_json::from_value::<Id>(id.clone()).ok());
    Some(match message.get("method").and_then(Value::as_str).map(str::to_owned) {
        Some(method) => {
            let builder = id.into_iter().fold(Request::build(method), |builder, id| builder.id(id));
            let params = message.get_mut("params").map(Value::take);
            Incoming::Request(params.into_iter().fold(builder, |builder, params| builder.params(params)).finish())
        }
        None => serde_json::from_value(message)
            .map_or(Incoming::Invalid(id.unwrap_or(Id::Null), Error::invalid_request()), Incoming::Response),
    })
}

/// Reads through the blank line that ends a header with a length. Whatever comes before is skipped.
fn content_length(input: &mut impl BufRead) -> Option<u64> {
    let (mut length, mut line) = (None, Vec::new());
    loop {
        line.clear();
        input.take(4096).read_until(b'\n', &mut line).ok().filter(|&read| read > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        match line.rsplit_once("content-length:") {
            Some((_, value)) => length = value.trim().parse().ok(),
            None if line.trim().is_empty() && length.is_some() => return length,
            None => {}
        }
    }
}

/// Editors pass on stray bytes and half surrogate pairs. Each becomes U+FFFD, so that the edit is not lost.
fn as_unicode(body: &[u8]) -> String {
    let text = String::from_utf8_lossy(body);
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let (mut mended, mut rest) = (String::new(), &*text);
    while let Some(at) = rest.find('\\') {
        let escape = &rest[at..];
        let (len, is_whole) = match unit(escape) {
            Some(0xd800..0xdc00) if matches!(unit(&escape[6..]), Some(0xdc00..0xe000)) => (12, true),
            Some(0xd800..0xe000) => (6, false),
            _ => (escape.chars().take(2).map(char::len_utf8).sum(), true),
        };
        mended.extend([&rest[..at], if is_whole { &escape[..len] } else { "\u{fffd}" }]);
        rest = &escape[len..];
    }
    mended + rest
}
