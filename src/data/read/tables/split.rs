//! Splits delimited text into fields.
//!
//! Well-formed text is read as RFC 4180 says; the tests compare it with the csv crate. That crate is not used here
//! because it lets one stray quote swallow the rows after it, and knows no runs of spaces.

use std::borrow::Cow;

use crate::data::{Delimiter, number};

/// A quote that is still open after this many bytes is a stray one.
const LONGEST_QUOTED: usize = 16 << 20;

/// How far one record reached.
#[derive(Clone, Copy)]
pub(in crate::data::read) struct Extent {
    /// Where the next record starts.
    pub next: usize,
    pub lines: usize,
    /// A field opened with a quote that was not closed as it should be.
    pub stray_quote: bool,
    /// The record is sound only if backslashes escape its quotes.
    pub needed_backslashes: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Quotes {
    /// A quote inside quotes is doubled.
    Strict,
    /// A quote or a backslash inside quotes follows a backslash, as Spark writes them.
    Escaped,
    /// A quote inside quotes may be bare or follow a backslash, as long as the field stays on one line.
    Loose,
    /// Quotes are letters like any other.
    Plain,
}

enum Closing {
    At(usize),
    Never,
    BeyondText,
}

/// Text that ends at the end of a line.
#[derive(Clone, Copy)]
pub(in crate::data::read) struct Splitter<'a> {
    pub text: &'a str,
    pub delimiter: Delimiter,
    /// Nothing follows the text.
    pub complete: bool,
    /// Backslashes are known to escape quotes, so that reading is tried first.
    pub has_backslashes: bool,
}

impl<'a> Splitter<'a> {
    /// Puts the trimmed fields of the record at `start` into `fields`. `None` if more text is needed to finish it.
    ///
    /// Where the quoting is faulty, the reading that gives `width` fields wins.
    #[inline]
    pub fn record(&self, start: usize, width: Option<usize>, fields: &mut Vec<Cow<'a, str>>) -> Option<Extent> {
        let (usual, other) =
            if self.has_backslashes { (Quotes::Escaped, Quotes::Strict) } else { (Quotes::Strict, Quotes::Escaped) };
        let extent = self.split(start, usual, fields)?;
        let is_sound = |extent: Extent, count: usize| !extent.stray_quote && width.is_none_or(|width| count == width);
        if !is_sound(extent, fields.len()) && (self.has_backslashes || self.text[start..extent.next].contains("\\\"")) {
            let mut other_fields = Vec::new();
            let retried = self.split(start, other, &mut other_fields)?;
            if is_sound(retried, other_fields.len()) {
                *fields = other_fields;
                return Some(Extent { needed_backslashes: other == Quotes::Escaped, ..retried });
            }
        }
        if (extent.stray_quote || extent.lines > 1) && width.is_some_and(|width| fields.len() != width) {
            let mut other = Vec::new();
            for quotes in [Quotes::Loose, Quotes::Plain] {
                let retried = self.split(start, quotes, &mut other)?;
                if Some(other.len()) == width {
                    *fields = other;
                    return Some(Extent { stray_quote: true, ..retried });
                }
            }
        }
        if fields.len() == 1 && self.delimiter == Delimiter::Byte(b'\t') {
            // An editor has turned this line's tabs into spaces.
            let words: Vec<&str> = self.text[start..extent.next].split_whitespace().collect();
            if Some(words.len()) == width && words.len() > 1 && words.iter().all(|word| number::parse(word).is_some()) {
                *fields = words.into_iter().map(Cow::Borrowed).collect();
            }
        }
        Some(extent)
    }

    #[inline]
    fn split(&self, start: usize, quotes: Quotes, fields: &mut Vec<Cow<'a, str>>) -> Option<Extent> {
        let bytes = self.text.as_bytes();
        let (mut at, mut lines, mut stray_quote) = (start, 1, false);
        fields.clear();
        loop {
            at = self.after_padding(at);
            let opens = quotes != Quotes::Plain && bytes.get(at) == Some(&b'"');
            match if opens { self.closing(at, quotes) } else { Closing::Never } {
                Closing::BeyondText => return None,
                Closing::At(close) => {
                    let inside = &self.text[at + 1..close];
                    lines += line_ends(inside.as_bytes());
                    fields.push(unescaped(trimmed(inside), quotes));
                    at = close + 1;
                    at = if matches!(self.delimiter, Delimiter::Byte(_)) { self.after_padding(at) } else { at };
                }
                Closing::Never => {
                    let end = self.field_end(at);
                    fields.push(Cow::Borrowed(trimmed(&self.text[at..end])));
                    stray_quote |= opens;
                    at = end;
                }
            }
            if !matches!(self.delimiter, Delimiter::Byte(_)) {
                at = self.after_padding(at);
            }
            let next = match bytes.get(at) {
                None => at,
                Some(b'\r') if bytes.get(at + 1) == Some(&b'\n') => at + 2,
                Some(b'\r' | b'\n') => at + 1,
                Some(_) => {
                    at += usize::from(matches!(self.delimiter, Delimiter::Byte(_)));
                    continue;
                }
            };
            return Some(Extent { next, lines, stray_quote, needed_backslashes: false });
        }
    }

    #[inline]
    fn after_padding(&self, mut at: usize) -> usize {
        let is_padding = |&byte: &u8| matches!(byte, b' ' | b'\t') && self.delimiter != Delimiter::Byte(byte);
        while self.text.as_bytes().get(at).is_some_and(is_padding) {
            at += 1;
        }
        at
    }

    #[inline]
    fn field_end(&self, start: usize) -> usize {
        let rest = &self.text.as_bytes()[start..];
        let ends_line = |byte: u8| matches!(byte, b'\n' | b'\r');
        let length = match self.delimiter {
            Delimiter::Byte(delimiter) if delimiter.is_ascii() => Some(find_end(rest, delimiter)),
            // NetworkX ends each edge with a dictionary of its attributes.
            Delimiter::Space if rest.starts_with(b"{'") => memchr::memchr2(b'\n', b'\r', rest),
            Delimiter::Space => rest.iter().position(|&byte| matches!(byte, b' ' | b'\t') || ends_line(byte)),
            Delimiter::Aligned => {
                (0..rest.len()).find(|&at| rest[at] == b'\t' || rest[at..].starts_with(b"  ") || ends_line(rest[at]))
            }
            Delimiter::None | Delimiter::Byte(_) => memchr::memchr2(b'\n', b'\r', rest),
        };
        start + length.unwrap_or(rest.len())
    }

    /// Finds the quote that closes the one at `open`.
    fn closing(&self, open: usize, quotes: Quotes) -> Closing {
        let bytes = self.text.as_bytes();
        let spans_lines = matches!(quotes, Quotes::Strict | Quotes::Escaped);
        let reach = match spans_lines {
            true => bytes.len().min(open + LONGEST_QUOTED),
            false => memchr::memchr2(b'\n', b'\r', &bytes[open..]).map_or(bytes.len(), |length| open + length),
        };
        let mut at = open + 1;
        while let Some(offset) = bytes.get(at..reach).and_then(|rest| memchr::memchr(b'"', rest)) {
            let quote = at + offset;
            at = quote + 1;
            if quotes == Quotes::Strict && bytes.get(at) == Some(&b'"') {
                at += 1;
            } else if quotes == Quotes::Escaped && ends_in_escape(&bytes[open..quote]) {
                continue;
            } else if self.ends_field(at) && !(quotes == Quotes::Loose && bytes[quote - 1] == b'\\') {
                return Closing::At(quote);
            } else if spans_lines {
                return Closing::Never;
            }
        }
        let may_follow = reach == bytes.len() && spans_lines && !self.complete;
        if may_follow { Closing::BeyondText } else { Closing::Never }
    }

    fn ends_field(&self, at: usize) -> bool {
        let next = self.after_padding(at);
        match (self.text.as_bytes().get(next), self.delimiter) {
            (None | Some(b'\n' | b'\r'), _) => true,
            (Some(&byte), Delimiter::Byte(delimiter)) => byte == delimiter && byte.is_ascii(),
            (_, delimiter) => next > at && delimiter != Delimiter::None,
        }
    }
}

/// The offset of the first delimiter or line end. Sixteen bytes at a time: fields are too short for memchr to pay.
#[inline]
fn find_end(bytes: &[u8], delimiter: u8) -> usize {
    const ONES: u128 = u128::from_le_bytes([1; 16]);
    let mut at = 0;
    while let Some(word) = bytes[at..].first_chunk().copied().map(u128::from_le_bytes) {
        // The lowest set bit marks the first byte that equals `byte`.
        let matches = |byte: u8| {
            let difference = word ^ (ONES * u128::from(byte));
            difference.wrapping_sub(ONES) & !difference & (ONES << 7)
        };
        let found = matches(delimiter) | matches(b'\n') | matches(b'\r');
        if found != 0 {
            return at + found.trailing_zeros() as usize / 8;
        }
        at += 16;
    }
    at + bytes[at..].iter().take_while(|&&byte| byte != delimiter && byte != b'\n' && byte != b'\r').count()
}

#[inline]
fn trimmed(field: &str) -> &str {
    let is_bare = |byte: Option<&u8>| byte.is_some_and(u8::is_ascii_graphic);
    if is_bare(field.as_bytes().first()) && is_bare(field.as_bytes().last()) {
        return field;
    }
    field.trim_matches(|letter: char| {
        letter.is_whitespace() || matches!(letter, '\0' | '\x1a' | '\u{feff}' | '\u{200b}')
    })
}

/// Whether the last byte is a backslash that is not itself escaped.
fn ends_in_escape(bytes: &[u8]) -> bool {
    bytes.iter().rev().take_while(|&&byte| byte == b'\\').count() % 2 == 1
}

fn unescaped(inside: &str, quotes: Quotes) -> Cow<'_, str> {
    match quotes {
        Quotes::Escaped if inside.contains('\\') => {
            Vec::from_iter(inside.split(r"\\").map(|part| part.replace(r#"\""#, "\""))).join(r"\").into()
        }
        _ if !inside.contains('"') => Cow::Borrowed(inside),
        Quotes::Strict => inside.replace("\"\"", "\"").into(),
        _ => inside.replace("\\\"", "\"").into(),
    }
}

fn line_ends(bytes: &[u8]) -> usize {
    memchr::memchr2_iter(b'\n', b'\r', bytes).filter(|&at| !bytes[at..].starts_with(b"\r\n")).count()
}

/// The length of the whole lines at the start of `bytes`. A final CR does not count: its LF may be yet to come.
pub(super) fn whole_lines(bytes: &[u8]) -> usize {
    let bytes = bytes.strip_suffix(b"\r").unwrap_or(bytes);
    memchr::memrchr2(b'\n', b'\r', bytes).map_or(0, |at| at + 1)
}

/// The start of the first line after position `at`.
pub(super) fn next_line(bytes: &[u8], at: usize) -> usize {
    let Some(offset) = memchr::memchr2(b'\n', b'\r', &bytes[at..]) else { return bytes.len() };
    at + offset + if bytes[at + offset..].starts_with(b"\r\n") { 2 } else { 1 }
}
