//! Reading files, through the public API.

mod arrow;
mod containers;
mod delimited;
mod export;
mod graphs;
mod hierarchies;
mod images;
mod json;
mod known_files;
mod layouts;
mod order;
mod parts;
mod properties;
mod regions;
mod times;
mod values;
mod wide;

use std::path::{Path, PathBuf};

use vizmorph::data::{Column, Loaded, ReadOptions, Table, read_bytes};

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/reading").join(name)
}

/// Options as a story file writes them.
fn options(toml: &str) -> ReadOptions {
    toml::from_str(toml).unwrap()
}

fn load_with(name: &str, bytes: impl AsRef<[u8]>, toml: &str) -> Loaded {
    let bytes = bytes.as_ref();
    read_bytes(name, bytes, &options(toml))
        .unwrap_or_else(|error| panic!("{error}\n{}", String::from_utf8_lossy(&bytes[..bytes.len().min(500)])))
}

/// Reads bytes whose name gives no hint of their format.
fn load(bytes: impl AsRef<[u8]>) -> Loaded {
    load_with("sample", bytes, "")
}

fn refusal(bytes: impl AsRef<[u8]>, toml: &str) -> String {
    read_bytes("sample", bytes.as_ref(), &options(toml)).unwrap_err().to_string()
}

fn column<'a>(table: &'a Table, name: &str) -> &'a Column {
    &table.columns()[table.index_of(name).unwrap()]
}

/// A table on one line: `|` between cells, ` / ` between rows, names first, and `_` for a missing value.
fn shown(table: &Table) -> String {
    let line = |cell: &dyn Fn(&Column) -> String| table.columns().iter().map(cell).collect::<Vec<_>>().join("|");
    let rows = (0..table.rows()).map(|row| line(&|column| column.text(row).unwrap_or("_".to_owned())));
    [line(&|column| column.name().to_owned())].into_iter().chain(rows).collect::<Vec<_>>().join(" / ")
}

fn cells(loaded: Loaded) -> String {
    shown(&loaded.into_table().unwrap())
}

/// Checks pairs of a file and its table, and reports all that differ.
#[track_caller]
fn assert_tables(cases: &[(&str, &str)]) {
    let fault = |(text, wanted): &(&str, &str)| {
        let table = read_bytes("sample", text.as_bytes(), &ReadOptions::default()).and_then(Loaded::into_table);
        let found = table.map_or_else(|error| error.to_string(), |table| shown(&table));
        (found != *wanted).then(|| format!("{text:?}\n   gave {found:?}\n    not {wanted:?}\n"))
    };
    let faults: String = cases.iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "\n{faults}");
}

#[track_caller]
fn assert_warns(loaded: &Loaded, words: &[&str]) {
    let found = loaded.warnings.iter().any(|warning| words.iter().all(|word| warning.contains(word)));
    assert!(found, "no warning has {words:?}: {:?}", loaded.warnings);
}

#[track_caller]
fn assert_says(message: &str, words: &[&str]) {
    assert!(words.iter().all(|word| message.contains(word)), "{message:?} lacks one of {words:?}");
}
