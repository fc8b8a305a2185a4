//! Recognizes a format by content first, and by extension where the content leaves it open.

use super::encoding;
use super::job::Job;
use super::source::Source;
use crate::data::{DataError, Format, ReadOptions};

pub(super) const GZIP: &[u8] = b"\x1f\x8b";
pub(super) const ZIP: &[u8] = b"PK\x03\x04";
const HEAD_BYTES: usize = 16 << 10;

const SIGNATURES: [(&[u8], Format); 9] = [
    (ZIP, Format::Spreadsheet),
    (b"ARROW1\0\0", Format::Arrow),
    (b"\xd0\xcf\x11\xe0", Format::Spreadsheet),
    (b"\x89PNG", Format::Image),
    (b"\xff\xd8\xff", Format::Image),
    (b"GIF87a", Format::Image),
    (b"GIF89a", Format::Image),
    (b"II*\0", Format::Image),
    (b"MM\0*", Format::Image),
];

/// Files that people may well try, with the way out.
const FOREIGN: [(&[u8], &str); 9] = [
    (b"%PDF-", "a PDF; save its table as CSV, or its page as PNG or SVG"),
    (b"FEA1\0", "a Feather file of version 1; save it as version 2, or as Parquet"),
    (b"SQLite format 3", "an SQLite database; export a table as CSV"),
    (b"\x89HDF", "an HDF5 file; save it as Parquet or CSV"),
    (b"\x93NUMPY", "a NumPy array; save it as CSV"),
    (b"\0\0\x27\x0a", "a shapefile; convert it to GeoJSON"),
    (b"PK\x05\x06", "a zip archive with nothing in it"),
    (b"\xfd7zXZ", "compressed with xz; unpack it first"),
    (b"BZh91AY", "compressed with bzip2; unpack it first"),
];

/// Whether this is how a zstd frame starts, or one of the frames without data that parallel tools put first.
pub(super) fn is_zstd(head: &[u8]) -> bool {
    matches!(head, [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..])
}

/// The format of a binary file; `None` for text.
pub(super) fn binary(source: &Source, job: &Job) -> Result<Option<Format>, DataError> {
    if source.size() == 0 {
        return Err(DataError::Empty);
    }
    match job.options.format {
        Some(format @ (Format::Parquet | Format::Arrow | Format::Spreadsheet | Format::Image)) => Ok(Some(format)),
        Some(_) => Ok(None),
        None => match by_signature(&source.head(HEAD_BYTES)?) {
            // UTF-16 in another script has no telltale zeros, and looks like noise.
            Err(_) if job.options.encoding.is_some() => Ok(None),
            other => other,
        },
    }
}

/// The binary format that starts like this, `None` for text or a compressed stream, and an error for anything else.
pub(super) fn by_signature(head: &[u8]) -> Result<Option<Format>, DataError> {
    let head = &head[..head.len().min(HEAD_BYTES)];
    let has = |at: usize, bytes: &[u8]| head.get(at..at + bytes.len()) == Some(bytes);
    let controls = head.iter().filter(|byte| matches!(byte, 0..=8 | 14..=25 | 28..=30)).count();
    let is_noise = controls > 2 && controls * 20 > head.len();
    if let Some((_, format)) = SIGNATURES.iter().find(|(signature, _)| has(0, signature)) {
        return Ok(Some(*format));
    }
    if let Some((_, what)) = FOREIGN.iter().find(|(signature, _)| has(0, signature)) {
        return Err(DataError::Unsupported(format!("this is {what}")));
    }
    // A CSV header can start with PAR1 or BMI, too.
    if has(0, b"PAR1") && (controls > 0 || head.len() == 4) {
        Ok(Some(Format::Parquet))
    } else if has(0, b"\xff\xff\xff\xff") && has(7, b"\0") {
        // A stream starts with this mark and the length of its schema.
        Ok(Some(Format::Arrow))
    } else if (has(0, b"BM") && has(15, b"\0\0\0")) || (has(0, b"RIFF") && has(8, b"WEBP")) {
        Ok(Some(Format::Image))
    } else if has(257, b"ustar") && controls > 0 {
        Err(DataError::Unsupported("this is a tar archive; unpack it first".to_owned()))
    } else if is_noise && !has(0, GZIP) && !is_zstd(head) && encoding::wide(head).is_none() {
        let message =
            message!["this is binary data in no known format"; "if it is text, name its ", ReadOptions::encoding];
        Err(DataError::explained(DataError::Unsupported, message))
    } else {
        Ok(None)
    }
}

/// The format of UTF-8 text.
pub(super) fn of_text(source: &Source, job: &Job) -> Result<Format, DataError> {
    if let Some(format) = job.options.format {
        return Ok(format);
    }
    let head = source.head(HEAD_BYTES)?;
    let head = String::from_utf8_lossy(&head);
    if head.trim().is_empty() && source.size() <= HEAD_BYTES as u64 {
        return Err(DataError::Empty);
    }
    let is_remark = |line: &&str| line.is_empty() || ["#", "//", "```"].iter().any(|mark| line.starts_with(mark));
    let lines: Vec<&str> = head.split(['\n', '\r']).map(str::trim).filter(|line| !is_remark(line)).take(50).collect();
    let start = lines.join("\n").to_lowercase();
    let extension = job.extension.as_str();

    if start.starts_with("<!doctype html") || start.starts_with("<html") {
        let way_out =
            "this is an HTML page, not data; if it was a download, fetch the raw file, or save its table as CSV";
        return Err(DataError::Unsupported(way_out.to_owned()));
    }
    if start.starts_with("version https://git-lfs") {
        return Err(DataError::Unsupported("this is a Git LFS pointer, not the data; run `git lfs pull`".to_owned()));
    }
    let is_markup =
        ["<?xml", "<!--", "<!doctype", "<svg", "<graphml", "<gexf"].iter().any(|tag| start.starts_with(tag))
            || (start.starts_with('<') && (start.contains("</") || start.contains("xmlns")));
    Ok(match extension {
        _ if is_markup => Format::Xml,
        _ if is_json(&start, extension) => Format::Json,
        _ if is_gml(&start) => Format::Gml,
        _ if is_node_edge(&lines) => Format::NodeEdge,
        "gml" => Format::Gml,
        "graphml" | "gexf" | "svg" => Format::Xml,
        "png" | "jpg" | "jpeg" | "gif" | "webp" | "bmp" | "tif" | "tiff" => Format::Image,
        // Delimited text is often saved under a spreadsheet's extension, but it has more than one line.
        "xlsx" | "xls" | "ods" if lines.len() < 2 => Format::Spreadsheet,
        "json" | "geojson" | "topojson" | "jsonl" | "ndjson" if lines.len() < 2 => Format::Json,
        "parquet" if lines.len() < 2 => Format::Parquet,
        "arrow" | "feather" if lines.len() < 2 => Format::Arrow,
        _ => Format::Csv,
    })
}

fn is_json(start: &str, extension: &str) -> bool {
    if !start.starts_with(['{', '[']) {
        return start.starts_with("/*") && extension.contains("json");
    }
    // A header such as `[m],[s]` starts like JSON, but does not go on like it.
    match serde_json::from_str::<serde::de::IgnoredAny>(start) {
        Ok(_) => true,
        Err(error) => {
            let inside = start[1..].trim_start();
            let opens_well = inside.starts_with(['{', '[', '"']) || start.contains("]\n[");
            error.is_eof() || opens_well || extension.contains("json")
        }
    }
}

fn is_gml(start: &str) -> bool {
    let after_preface = start.lines().skip_while(|line| line.starts_with("creator") || line.starts_with("version"));
    after_preface.collect::<String>().strip_prefix("graph").is_some_and(|rest| rest.trim_start().starts_with('['))
}

fn is_node_edge(lines: &[&str]) -> bool {
    let is_tagged = |line: &&str| matches!(line.as_bytes(), [b'n' | b'e', b' ' | b'\t', ..]);
    lines.len() >= 2
        && lines[0].starts_with('n')
        && lines.iter().filter(|line| is_tagged(line)).count() * 10 > lines.len() * 7
}
