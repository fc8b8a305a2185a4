//! Keeps a damaged file from taking the program down through a parser that panics or recurses.

use std::panic;

use crate::data::{DataError, limits};

/// Room for `limits::NESTING` levels in an unoptimized build. Only the pages that are touched cost memory.
const STACK_BYTES: usize = 128 << 20;

/// Runs `work` on a thread whose stack holds the deepest nesting allowed, whatever the caller's stack is.
pub(super) fn with_deep_stack<T: Send>(work: impl FnOnce() -> Result<T, DataError> + Send) -> Result<T, DataError> {
    if cfg!(browser) {
        return work();
    }
    std::thread::scope(|scope| {
        let reader = std::thread::Builder::new().name("read".to_owned()).stack_size(STACK_BYTES);
        reader.spawn_scoped(scope, work)?.join().unwrap_or_else(|payload| panic::resume_unwind(payload))
    })
}

/// Runs another crate's parser, and turns its panic into an error.
pub(super) fn contained<T>(format: &'static str, parse: impl FnOnce() -> Result<T, DataError>) -> Result<T, DataError> {
    crate::panics::caught(parse)
        .unwrap_or_else(|_| Err(DataError::malformed(format, "its contents contradict each other")))
}

/// Parses XML. Entities that the document defines are expanded; external ones are never resolved.
pub(super) fn parse_xml(text: &str) -> Result<roxmltree::Document<'_>, DataError> {
    let text = text.trim_start();
    let (bytes, mut depth) = (text.as_bytes(), 0usize);
    for at in memchr::memchr2_iter(b'<', b'>', bytes) {
        match (bytes[at], bytes.get(at + 1)) {
            (b'<', Some(b'/')) => depth = depth.saturating_sub(1),
            (b'<', Some(b'!' | b'?')) => {}
            (b'<', _) => depth += 1,
            _ => depth = depth.saturating_sub(usize::from(bytes[..at].ends_with(b"/"))),
        }
        limits::NESTING.check(depth)?;
    }
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    contained("XML", || {
        roxmltree::Document::parse_with_options(text, options).map_err(|error| DataError::malformed("XML", error))
    })
}
