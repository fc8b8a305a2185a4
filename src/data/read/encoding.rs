//! Turns text in any encoding into UTF-8.

use std::io::{BufRead, BufReader, Read};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::job::Job;
use super::source::{BLOCK_BYTES, Reporting, Source};
use crate::data::error::counted;
use crate::data::{DataError, ReadOptions};

/// How much text with non-ASCII bytes is enough to judge by.
const EVIDENCE_BYTES: usize = 256 << 10;

/// UTF-16 by its byte-order mark, or by the zero in every other byte of Latin text.
pub(super) fn wide(head: &[u8]) -> Option<&'static Encoding> {
    if let Some((encoding, _)) = Encoding::for_bom(head) {
        return (encoding != UTF_8).then_some(encoding);
    }
    let pairs = head.len() / 2;
    let mostly_text = |low: usize| {
        let is_text = |pair: &&[u8]| pair[1 - low] == 0 && (pair[low] >= b' ' || pair[low].is_ascii_whitespace());
        head.chunks_exact(2).filter(is_text).count() * 10 > pairs * 7
    };
    [UTF_16LE, UTF_16BE].into_iter().enumerate().find(|(low, _)| mostly_text(*low)).map(|(_, encoding)| encoding)
}

/// Applies the `encoding` option or a byte-order mark. Unmarked text is taken for UTF-8 until it proves otherwise.
pub(super) fn as_declared(source: Source, job: &mut Job) -> Result<Source, DataError> {
    let head = source.head(4096)?;
    if head.starts_with(b"\xff\xfe\0\0") || head.starts_with(b"\0\0\xfe\xff") {
        return Err(DataError::Unsupported("the text is in UTF-32; save it as UTF-8".to_owned()));
    }
    let encoding = match &job.options.encoding {
        Some(label) => Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
            DataError::Invalid(format!("{label:?} is not an encoding; try utf-8, windows-1252 or shift_jis"))
        })?,
        None => wide(&head).unwrap_or(UTF_8),
    };
    if job.options.encoding.is_none() {
        job.guess("encoding", encoding.name(), "--encoding");
    }
    if encoding != UTF_8 {
        return transcode(&source, encoding, job);
    }
    let marks = head.chunks(3).take_while(|bytes| bytes == b"\xef\xbb\xbf").count();
    Ok(source.without_first(3 * marks))
}

/// Text as UTF-8, checked now rather than as it is parsed.
pub(super) fn checked(source: Source, job: &mut Job) -> Result<Source, DataError> {
    let source = as_declared(source, job)?;
    let mut reader = BufReader::new(source.at(0));
    let mut block = Vec::new();
    while job.options.encoding.is_none() && next_lines(&mut reader, &mut block)? {
        if std::str::from_utf8(&block).is_err_and(|error| error.error_len().is_some()) {
            return detect(&source, job);
        }
    }
    Ok(source)
}

/// Re-encodes text that turned out not to be UTF-8.
pub(super) fn detect(source: &Source, job: &mut Job) -> Result<Source, DataError> {
    job.notes.guesses.retain(|guess| guess.flag != "--encoding");
    if let Some(encoding) = declared_in_xml(&source.head(200)?).filter(|&encoding| encoding != UTF_8) {
        job.guess("encoding", encoding.name(), "--encoding");
        return transcode(source, encoding, job);
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let (mut reader, mut block) = (BufReader::new(source.at(0)), Vec::new());
    let (mut valid, mut invalid, mut lone, mut evidence) = (0, 0, 0, 0);
    while (evidence < EVIDENCE_BYTES || invalid == 0) && next_lines(&mut reader, &mut block)? {
        for line in block.split_inclusive(|&byte| byte == b'\n').filter(|line| !line.is_ascii()) {
            for chunk in line.utf8_chunks() {
                valid += chunk.valid().chars().filter(|letter| !letter.is_ascii()).count();
                invalid += chunk.invalid().len();
            }
            lone += line.split(u8::is_ascii).filter(|run| run.len() == 1).count();
            if evidence < EVIDENCE_BYTES {
                detector.feed(line, false);
            }
            evidence += line.len();
        }
    }
    // Stray bytes stand alone among ASCII. Runs of them are another script, in which some pairs are UTF-8 by chance.
    if valid >= invalid * 20 || (valid * 4 >= invalid && lone * 2 > invalid) {
        job.guess("encoding", UTF_8.name(), "--encoding");
        return mend(source, job);
    }
    detector.feed(b"", true);
    let encoding = detector.guess(None, Utf8Detection::Deny);
    job.guess("encoding", encoding.name(), "--encoding");
    let cause = format!("the text is not UTF-8 and was read as {}", encoding.name());
    job.warn(message![cause; "if letters look wrong, pass ", ReadOptions::encoding]);
    transcode(source, encoding, job)
}

fn declared_in_xml(head: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(head);
    let declaration = head.trim_start().strip_prefix("<?xml")?.split("?>").next()?;
    let label = declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    Encoding::for_label_no_replacement(label.as_bytes()).filter(|encoding| encoding.is_ascii_compatible())
}

/// Fills `block` with whole lines, so that no character is cut in two. False at the end.
fn next_lines(reader: &mut impl BufRead, block: &mut Vec<u8>) -> Result<bool, DataError> {
    block.clear();
    reader.by_ref().take(BLOCK_BYTES as u64).read_to_end(block)?;
    reader.by_ref().take(BLOCK_BYTES as u64).read_until(b'\n', block)?;
    Ok(!block.is_empty())
}

/// UTF-8 with a few bytes pasted in from Windows.
fn mend(source: &Source, job: &mut Job) -> Result<Source, DataError> {
    let (mut reader, mut block, mut strays) = (BufReader::new(source.at(0)), Vec::new(), 0);
    let mended = Source::spool(|out| {
        let more = next_lines(&mut reader, &mut block)?;
        for chunk in block.utf8_chunks() {
            out.extend(chunk.valid().as_bytes());
            out.extend(WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0.as_bytes());
            strays += chunk.invalid().len();
        }
        Ok(more)
    })?;
    let cause = format!("the text is UTF-8 but for {}, read as windows-1252", counted(strays, "byte"));
    job.warn(message![cause; "if letters look wrong, pass ", ReadOptions::encoding]);
    Ok(mended)
}

fn transcode(source: &Source, encoding: &'static Encoding, job: &mut Job) -> Result<Source, DataError> {
    job.progress.begin(source.size());
    let (mut reader, mut decoder) = (Reporting(source.at(0), job.progress), encoding.new_decoder());
    let (mut block, mut damaged) = (Vec::new(), false);
    let decoded = Source::spool(|out| {
        block.clear();
        let last = reader.by_ref().take(BLOCK_BYTES as u64).read_to_end(&mut block)? == 0;
        out.resize(decoder.max_utf8_buffer_length(block.len()).unwrap_or(4 * BLOCK_BYTES), 0);
        let (_, _, written, replaced) = decoder.decode_to_utf8(&block, out, last);
        out.truncate(written);
        damaged |= replaced;
        Ok(!last)
    })?;
    if damaged {
        let cause = format!("some bytes are not valid {} and became \u{fffd}", encoding.name());
        job.warn(message![cause; "check ", ReadOptions::encoding]);
    }
    Ok(decoded)
}
