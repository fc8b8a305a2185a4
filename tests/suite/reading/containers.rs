//! Encodings, gzip, workbooks, Parquet, and files that hold no data.

use std::io::Write;

use vizmorph::data::{Progress, ReadOptions, read, read_with_progress};

use super::{assert_says, assert_warns, cells, fixture, load, load_with, refusal};

pub(super) fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub(super) fn bytes_of(name: &str) -> Vec<u8> {
    std::fs::read(fixture(name)).unwrap()
}

#[test]
fn legacy_code_pages_are_recognized_and_named() {
    for (label, text) in [
        ("windows-1252", "Zürich und Málaga"),
        ("windows-1251", "Нижний Новгород"),
        ("Shift_JIS", "東京都のひらがな"),
        ("GBK", "北京市人口数据统计"),
    ] {
        let file = format!("name,n\n{text},1\n");
        let loaded = load(encoding_rs::Encoding::for_label(label.as_bytes()).unwrap().encode(&file).0);
        assert_warns(&loaded, &[label, "`encoding`"]);
        assert_eq!(cells(loaded), format!("name|n / {text}|1"));
    }
}

#[test]
fn unmarked_utf16_a_stray_byte_and_a_given_encoding_are_read() {
    let wide: Vec<u8> = "name,n\nZoë,1\n".encode_utf16().flat_map(u16::to_be_bytes).collect();
    assert_eq!(cells(load(wide)), "name|n / Zoë|1");
    assert_eq!(cells(load(b"name,n\nZo\xc3\xab,1\nRen\xe9,2\n")), "name|n / Zoë|1 / René|2");
    assert_eq!(cells(load_with("x", b"name,n\n\xe1,1\n", "encoding = 'greek'")), "name|n / α|1");
    assert_says(&refusal(b"name,n\n\xe1,1\n", "encoding = 'utf-8'"), &["UTF-8", "`encoding`"]);
}

#[test]
fn content_decides_the_format_whatever_the_extension_says() {
    assert_eq!(cells(load_with("x.csv", gzip(br#"[{"a": 1}]"#), "")), "a / 1");
    assert_eq!(cells(load_with("x.xls", "a\tb\n1\t2\n", "")), "a|b / 1|2");
    assert_eq!(cells(load([gzip(b"a,b\n1,2\n"), gzip(b"3,4\n")].concat())), "a|b / 1|2 / 3|4");
}

#[test]
fn each_kind_of_workbook_gives_the_same_table() {
    for name in ["harvest.xlsx", "harvest.xls", "harvest.ods"] {
        let loaded = load(bytes_of(name));
        assert_warns(&loaded, &["\"yield\"", "#DIV/0!"]);
        assert_eq!(cells(loaded), "field|sown|yield / North|2024-03-01|12.5 / South|2024-03-15|_ / East|2024-04-02|7");
    }
}

#[test]
fn a_sheet_is_chosen_by_name_or_number() {
    let workbook = bytes_of("harvest.xlsx");
    assert_warns(&load(&workbook), &["Prices", "`sheet`"]);
    for choice in ["sheet = 'Prices'", "sheet = '3'"] {
        assert_eq!(cells(load_with("x", &workbook, choice)), "crop|price / rye|3");
    }
    assert_says(&refusal(&workbook, "sheet = 'Prizes'"), &["did you mean \"Prices\""]);
}

#[test]
fn parquet_keeps_its_types_and_gaps() {
    let loaded = load(bytes_of("types.parquet"));
    assert_warns(&loaded, &["\"tags\"", "left out"]);
    assert_warns(&loaded, &["\"ratio\"", "infinite"]);
    assert_eq!(
        cells(loaded),
        "count|ratio|name|day|at|price|ok|place.x \
         / 1|0.5|a|2024-01-31|2024-01-31T12:30:05|-12.34|true|1 \
         / _|_|_|_|2024-01-31T12:30:05|0.05|false|_ \
         / 4000000000|-2|ü|1960-01-01|2024-01-31T12:30:05|_|_|3"
    );
}

#[test]
fn files_without_data_are_refused_with_their_name_and_the_cause() {
    let noise: Vec<u8> = (0..4000u32).map(|index| (index.wrapping_mul(2_654_435_761) >> 13) as u8).collect();
    let cases: [(&[u8], &str); 8] = [
        (b"", "empty"),
        (b"\xef\xbb\xbf \n\n", "empty"),
        (&noise, "binary"),
        (&[0; 100], "binary"),
        (b"%PDF-1.7\n", "PDF"),
        (b"<!DOCTYPE html><html></html>", "HTML"),
        (b"[]", "no rows"),
        (&[b'['; 100_000], "depth"),
    ];
    cases.iter().for_each(|(bytes, cause)| assert_says(&refusal(bytes, ""), &["sample: ", cause]));
    assert_says(&read(&fixture("absent.csv"), &ReadOptions::default()).unwrap_err().to_string(), &["absent.csv"]);
}

#[test]
fn truncated_files_are_refused() {
    let json = b"[\n{\"a\": 1},\n{\"a\": 2},\n{\"a\": 3},\n{\"a\": 4}\n]".to_vec();
    let binary = ["harvest.xlsx", "harvest.ods", "types.parquet", "turned.jpg"].map(bytes_of);
    for bytes in binary.into_iter().chain([gzip(&json), json]) {
        assert_says(&refusal(&bytes[..bytes.len() - 12], ""), &["sample: ", "truncated"]);
    }
}

#[test]
fn progress_is_unknown_before_a_load_and_whole_after_it() {
    let progress = Progress::default();
    assert_eq!(progress.fraction(), None);
    read_with_progress(&fixture("money.csv"), &ReadOptions::default(), &progress.clone()).unwrap();
    assert_eq!(progress.fraction(), Some(1.0));
}
