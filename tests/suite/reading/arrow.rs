//! What Parquet and Arrow files say of their columns. The fixtures were written by pandas, Polars and pyarrow.

use std::sync::Arc;

use arrow_array::types::Int32Type;
use arrow_array::{ArrayRef, DictionaryArray, Int64Array, RecordBatch, StringArray};
use parquet::arrow::ArrowWriter;
use parquet::file::properties::WriterProperties;
use vizmorph::data::{ColumnKind, Unit};

use super::containers::bytes_of;
use super::{assert_says, cells, column, load, load_with, refusal, shown};
use crate::support::Folder;

/// A Parquet file with row groups of this length.
pub(super) fn parquet(columns: Vec<(&str, ArrayRef)>, group_rows: usize) -> Vec<u8> {
    let batch = RecordBatch::try_from_iter(columns).unwrap();
    let properties = WriterProperties::builder().set_max_row_group_row_count(Some(group_rows)).build();
    let mut writer = ArrowWriter::try_new(Vec::new(), batch.schema(), Some(properties)).unwrap();
    writer.write(&batch).unwrap();
    writer.into_inner().unwrap()
}

#[test]
fn what_pandas_writes_keeps_its_meaning_in_parquet_and_feather() {
    for name in ["pandas.parquet", "pandas.feather"] {
        let table = load(bytes_of(name)).into_table().unwrap();
        assert_eq!(
            shown(&table),
            "at|took|opens|level|id|share|month|quarter|fiscal|week|year|slot \
             / 2024-01-01T00:00:00+01:00|1s|08:30|High|1234567890123456789|0.1\
             |2024-01-01|2024Q1|2023-04-01|2024-01-03|2024-01-01|2024-01-01T08:15:00 \
             / 2024-07-01T12:00:00+02:00|1d 2h 30min|23:59:59.5|None|1234567890123456790|2.675\
             |1969-12-01|2023Q4|2024-01-01|1969-12-24|1900-01-01|2024-01-01T08:30:00 \
             / _|_|_|Low|_|_|_|_|_|_|_|_",
            "{name}"
        );
        assert_eq!(column(&table, "at").clock().name(), Some("Europe/Berlin"));
        assert_eq!(column(&table, "level").categories_in_order().unwrap(), ["None", "Low", "High"]);
        assert_eq!(column(&table, "quarter").kind(), ColumnKind::Time);
    }
    let table = load(bytes_of("ordered-categorical.parquet")).into_table().unwrap();
    assert_eq!(column(&table, "level").categories_in_order().unwrap(), ["Low", "Medium", "High", "Extreme"]);
}

#[test]
fn a_polars_enum_is_ordered_and_its_categorical_is_not() {
    for name in ["polars.parquet", "polars.arrows"] {
        let table = load(bytes_of(name)).into_table().unwrap();
        assert_eq!(shown(&table), "size|shop|took|price / L|b|250ms|1.1 / S|a|_|_ / M|_|-1d|-0.05", "{name}");
        assert_eq!(column(&table, "size").categories_in_order().unwrap(), ["S", "M", "L"]);
        assert!(!column(&table, "shop").is_ordered());
        assert_eq!(column(&table, "took").unit(), Unit::Duration);
    }
}

#[test]
fn sparks_timestamps_are_instants_and_its_intervals_durations() {
    let file = bytes_of("spark.parquet");
    assert_eq!(cells(load(&file)), "at|took / 2024-01-01T03:00:00|1min 30s / 9999-12-01|1µs");
    assert_says(&cells(load_with("x", &file, "time-zone = 'Asia/Tokyo'")), &["2024-01-01T12:00:00+09:00"]);
}

#[test]
fn a_declared_type_can_be_overridden() {
    let table =
        load_with("x", bytes_of("pandas.parquet"), "types = { at = 'text', share = 'category' }").into_table().unwrap();
    assert_eq!(column(&table, "at").kind(), ColumnKind::Text);
    assert_eq!(column(&table, "at").text(1).unwrap(), "2024-07-01T12:00:00+02:00");
    assert_eq!(column(&table, "share").categories_in_order().unwrap(), ["0.1", "2.675"]);
}

#[test]
fn row_groups_are_joined_in_order_though_a_long_id_comes_late() {
    let rows = 100_000;
    let number = |row: i64| (row % 7 != 0).then_some(if row == rows - 1 { i64::MAX } else { row });
    let word = |row: i64| format!("w{}", row / 999);
    let words: Vec<String> = (0..rows).map(word).collect();
    let columns: Vec<(&str, ArrayRef)> = vec![
        ("n", Arc::new((0..rows).map(number).collect::<Int64Array>())),
        ("plain", Arc::new(StringArray::from_iter_values(&words))),
        ("keyed", Arc::new(words.iter().map(String::as_str).collect::<DictionaryArray<Int32Type>>())),
    ];
    let table = load(parquet(columns, 40_000)).into_table().unwrap();
    for row in 0..rows {
        let found: Vec<_> = table.columns().iter().map(|column| column.text(row as usize)).collect();
        assert_eq!(found, [number(row).map(|number| number.to_string()), Some(word(row)), Some(word(row))]);
    }
}

#[test]
fn an_old_or_truncated_feather_file_is_refused() {
    assert_says(&refusal(b"FEA1\0\0\0\0", ""), &["version 1"]);
    for name in ["pandas.feather", "polars.arrows"] {
        let bytes = bytes_of(name);
        assert_says(&refusal(&bytes[..bytes.len() - 40], ""), &["Arrow", "truncated"]);
    }
}

#[test]
fn a_pandas_index_is_not_plotted_by_default() {
    let folder = Folder::new();
    let left_out = |contents: &[u8]| {
        folder.write("table", contents);
        String::from_utf8(folder.run("inspect table").stdout).unwrap().contains("(row index)")
    };
    assert!(left_out(&bytes_of("pandas-index.parquet")));
    assert!(left_out(b",h,w\n0,150,50\n2,160,62\n") && left_out(b"Unnamed: 0,h\n0,150\n1,160\n"));
    assert!(!left_out(b",h,w\n2019,150,50\n2020,160,62\n") && !left_out(b"3,150,50\n1,160,62\n"));
}

#[test]
fn parquets_strings_of_digits_are_numbers_unless_two_would_merge() {
    let strings = |texts: [&str; 3]| -> ArrayRef { Arc::new(StringArray::from(texts.to_vec())) };
    let columns = vec![
        ("release", strings(["3.1", "3.10", "3.9"])),
        ("price", strings(["1.50", "2", "NA"])),
        ("code", strings(["NA", "SA", "OC"])),
    ];
    assert_eq!(cells(load(parquet(columns, 2))), "release|price|code / 3.1|1.5|NA / 3.10|2|SA / 3.9|_|OC");
}
