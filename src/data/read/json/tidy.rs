//! Makes JSON of what editors and Python write, and checks its depth before anything recurses into it.

use std::borrow::Cow;

use crate::data::{DataError, limits};

/// A whole number of more characters may not fit in 64 bits, and the parser would round it.
const LONGEST_WHOLE: usize = 19;

/// The text without comments, code fences and trailing commas, and with `NaN` and `Infinity` as values JSON has.
/// Whole numbers that are too long become text.
///
/// Line ends stay, so that errors name the right line.
pub(super) fn tidied(text: &str) -> Result<Cow<'_, str>, DataError> {
    let bytes = text.as_bytes();
    let (mut tidy, mut copied) = (String::new(), 0);
    let (mut at, mut depth) = (0, 0usize);
    while let Some(&byte) = bytes.get(at) {
        let rest = &bytes[at..];
        let to_line_end = || memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
        let quoted;
        let (length, replacement) = match byte {
            b'"' => (string_length(rest), None),
            b'[' | b'{' => {
                depth += 1;
                limits::NESTING.check(depth)?;
                (1, None)
            }
            b']' | b'}' => {
                depth = depth.saturating_sub(1);
                (1, None)
            }
            b',' if matches!(rest[1..].trim_ascii_start().first(), Some(b']' | b'}')) => (1, Some("")),
            b'/' | b'`' | b'#' if byte != b'/' || rest.starts_with(b"//") => (to_line_end(), Some("")),
            b'/' if rest.starts_with(b"/*") => {
                (memchr::memmem::find(rest, b"*/").map_or(rest.len(), |end| end + 2), Some(""))
            }
            b'N' if rest.starts_with(b"NaN") => (3, Some("null")),
            b'I' if rest.starts_with(b"Infinity") => (8, Some("\"Infinity\"")),
            b'-' if rest.starts_with(b"-Infinity") => (9, Some("\"-Infinity\"")),
            b'-' | b'0'..=b'9' => {
                let length = rest.iter().take_while(|byte| b"+-.0123456789eE".contains(byte)).count();
                let written = &text[at..at + length];
                if length > LONGEST_WHOLE && !written.contains(['.', 'e', 'E']) && written.parse::<u64>().is_err() {
                    quoted = format!("\"{written}\"");
                    (length, Some(quoted.as_str()))
                } else {
                    (length, None)
                }
            }
            0x1e => (1, Some("")),
            _ => (1, None),
        };
        if let Some(replacement) = replacement {
            tidy.extend([&text[copied..at], replacement]);
            tidy.extend(text[at..at + length].matches('\n'));
            copied = at + length;
        }
        at += length;
    }
    Ok(if copied == 0 { Cow::Borrowed(text) } else { Cow::Owned(tidy + &text[copied..]) })
}

/// The length of the string that `bytes` start with. One that is never closed ends with its line.
fn string_length(bytes: &[u8]) -> usize {
    let mut at = 1;
    while let Some(offset) = bytes.get(at..).and_then(|rest| memchr::memchr3(b'"', b'\\', b'\n', rest)) {
        at += offset + 1;
        if bytes[at - 1] != b'\\' {
            return at;
        }
        at += 1;
    }
    bytes.len()
}
