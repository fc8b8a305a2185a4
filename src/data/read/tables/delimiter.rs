//! Finds what separates the fields: the delimiter that gives the most even rows and the most numbers and dates.

use super::record::{Content, commonest, has_comment_mark};
use super::split::{Splitter, next_line};
use crate::data::Delimiter;

const SAMPLE_RECORDS: usize = 200;
/// Each with a handicap, so that the one less likely to be part of a value wins a tie.
const CANDIDATES: [(Delimiter, f64); 6] = [
    (Delimiter::Byte(b'\t'), 0.0),
    (Delimiter::Byte(b';'), 0.001),
    (Delimiter::Byte(b','), 0.002),
    (Delimiter::Byte(b'|'), 0.003),
    (Delimiter::Space, 0.1),
    (Delimiter::Aligned, 0.11),
];

/// The delimiter that a first line such as `sep=;` names for Excel.
pub(super) fn declared(head: &str) -> Option<Delimiter> {
    let line = head[..next_line(head.as_bytes(), 0)].trim_end_matches(['\r', '\n']).trim_matches('"');
    line.strip_prefix("sep=")?.get(..1)?.parse().ok()
}

pub(super) fn detect(head: &str, extension: &str) -> Delimiter {
    if is_one_column(head) {
        return Delimiter::None;
    }
    let scored = CANDIDATES.iter().filter_map(|&(delimiter, handicap)| {
        let named = matches!((delimiter, extension), (Delimiter::Byte(b'\t'), "tsv" | "tab"));
        Some((delimiter, score(head, delimiter)? - handicap + if named { 0.2 } else { 0.0 }))
    });
    scored.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(Delimiter::None, |(delimiter, _)| delimiter)
}

/// The number of fields in each of the first records, with how many of them are numbers or dates.
fn sample(head: &str, delimiter: Delimiter) -> Vec<(usize, usize)> {
    let splitter = Splitter { text: head, delimiter, complete: true, has_backslashes: false };
    let (mut at, mut fields, mut counts) = (0, Vec::new(), Vec::new());
    while at < head.len() && counts.len() < SAMPLE_RECORDS {
        let Some(extent) = splitter.record(at, None, &mut fields) else { break };
        let line = head[at..extent.next].trim();
        if !line.is_empty() && !has_comment_mark(line) {
            counts.push((fields.len(), fields.iter().filter(|field| Content::of(field).is_value()).count()));
        }
        at = extent.next;
    }
    counts
}

/// One name above values such as `1,5` or `Jan 3, 2024`, or dates alone: their marks are not delimiters.
fn is_one_column(head: &str) -> bool {
    let lines = head.split(['\n', '\r']).map(str::trim).filter(|line| !line.is_empty() && !has_comment_mark(line));
    let lines: Vec<&str> = lines.take(SAMPLE_RECORDS).collect();
    let Some((first, rest)) = lines.split_first() else { return false };
    let all_are = |test: fn(Content) -> bool| rest.iter().all(|line| test(Content::of(line)) && !line.contains('\t'));
    let words = first.split_whitespace().count();
    let splits_alike = |line: &&str| words > 1 && line.split_whitespace().count() == words && !line.contains(':');
    let is_name = !first.contains([',', ';', '\t', '|']) && !rest.iter().any(splits_alike);
    (is_name && !rest.is_empty() && all_are(|content| content != Content::Words))
        || (Content::of(first) == Content::Time && all_are(|content| content == Content::Time))
}

/// Whether most lines have another delimiter with a space after it, as in `old | 31.5`.
fn is_padding(head: &str) -> bool {
    let lines =
        || head.split(['\n', '\r']).filter(|line| !line.is_empty() && !has_comment_mark(line)).take(SAMPLE_RECORDS);
    let is_padded =
        |line: &&str| !line.contains(['"', '{']) && ["| ", "; ", ", "].iter().any(|mark| line.contains(mark));
    lines().filter(is_padded).count() * 2 > lines().count()
}

fn score(head: &str, delimiter: Delimiter) -> Option<f64> {
    let records = sample(head, delimiter);
    let split = || records.iter().filter(|(fields, _)| *fields > 1);
    let (width, even) = commonest(split().map(|(fields, _)| *fields))?;
    // Titles that this delimiter leaves whole do not count against it, if a header follows them.
    let titles = records.iter().take_while(|(fields, _)| *fields == 1).count();
    let has_titles = matches!(delimiter, Delimiter::Byte(_)) && records[titles] == (width, 0) && even > titles;
    let rows = records.len() - if has_titles { titles } else { 0 };
    let evenness = (even + split().count()) as f64 / (2 * rows) as f64;
    let values: usize = split().filter(|(fields, _)| *fields == width).map(|(_, values)| values).sum();
    let values = values as f64 / (width * even) as f64;
    let from_the_top = records[0].0 > 1;
    let plausible = match delimiter {
        Delimiter::Byte(_) => from_the_top || (even > 1 && (evenness > 0.6 || values > 0.2)),
        _ if is_padding(head) => false,
        // Names and sentences have spaces too.
        _ if from_the_top => (records[0].0 == width && evenness > 0.95) || (evenness > 0.5 && values > 0.2),
        _ => evenness > 0.5 && even > 1 && (values > 0.6 || (width > 3 && values > 0.2)),
    };
    plausible.then_some(evenness + values / 2.0)
}
