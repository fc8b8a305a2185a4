//! Finds rows by their text.

use crate::data::Table;

/// The rows in which a column of text or categories holds any of the phrases, in any case. Commas separate phrases.
pub(super) fn find(table: &Table, query: &str) -> Vec<usize> {
    let query = query.to_lowercase();
    let phrases: Vec<&str> = query.split(',').map(str::trim).filter(|phrase| !phrase.is_empty()).collect();
    if phrases.is_empty() {
        return Vec::new();
    }
    let holds = |name: &String| {
        let name = name.to_lowercase();
        phrases.iter().any(|phrase| name.contains(phrase))
    };
    let texts = table.columns().iter().filter_map(|column| column.as_codes());
    let texts: Vec<(_, Vec<bool>)> = texts.map(|(codes, names)| (codes, names.iter().map(holds).collect())).collect();
    let is_found = |&row: &usize| texts.iter().any(|(codes, matches)| matches.get(codes[row] as usize) == Some(&true));
    (0..table.rows()).filter(is_found).collect()
}
