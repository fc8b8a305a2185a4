//! Tables in a folder of parts, or in an archive.

use std::io::{Cursor, Write};
use std::sync::Arc;

use arrow_array::{Float64Array, Int64Array, StringArray};
use vizmorph::Scene;
use vizmorph::data::{DataError, Dataset, Loaded, ReadOptions, read};
use vizmorph::spec::{Spec, ViewKind};

use super::arrow::parquet;
use super::containers::{bytes_of, gzip};
use super::{assert_says, assert_warns, cells, fixture, load, load_with, options, refusal};

fn folder(files: &[(&str, &[u8])], toml: &str) -> Result<Loaded, DataError> {
    let root = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        let path = root.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, bytes).unwrap();
    }
    read(root.path(), &options(toml))
}

fn is_listing(loaded: Result<Loaded, DataError>) -> bool {
    matches!(loaded.unwrap().dataset, Dataset::Hierarchy(_))
}

#[test]
fn sparks_folder_is_one_table_unless_a_listing_is_asked_for() {
    let path = fixture("spark-parts.parquet");
    let loaded = read(&path, &ReadOptions::default()).unwrap();
    assert_warns(&loaded, &["one table", "2 files", "`kind: hierarchy`"]);
    assert_eq!(cells(loaded), "h|w / 150|50 / 160|62 / 155|51 / 180|90 / 170|70 / 165|66");
    assert!(is_listing(read(&path, &options("kind = 'hierarchy'"))));
    let rows = |view: ViewKind| Scene::load(&Spec::morph(&path, view, view)).unwrap().selected_rows().count();
    assert_eq!([ViewKind::Scatter, ViewKind::Treemap].map(rows), [6, 3]);
}

#[test]
fn key_folders_are_columns_and_csv_parts_are_typed_together() {
    let files: [(&str, &[u8]); 6] = [
        ("year=2023/city=S%C3%A3o%20Paulo/data_0.csv", b"day,n\n03/04/2023,1\n"),
        ("year=2023/city=S%C3%A3o%20Paulo/.data_0.csv.crc", b"\0\0"),
        ("year=2024/city=Oslo/data_9.csv", b"day,n"),
        ("year=2024/city=Oslo/data_10.csv.gz", &gzip(b"day,n\n25/04/2024,2.5\n26/04/2024,3\n")),
        ("year=2024/city=__HIVE_DEFAULT_PARTITION__/data_0.csv", b"day,n\n27/04/2024,4\n"),
        ("_SUCCESS", b""),
    ];
    assert_eq!(
        cells(folder(&files, "").unwrap()),
        "day|n|year|city / 2023-04-03|1|2023|São Paulo / 2024-04-25|2.5|2024|Oslo / 2024-04-26|3|2024|Oslo \
         / 2024-04-27|4|2024|_"
    );
    let bare: [(&str, &[u8]); 3] =
        [("part-00000.csv", b""), ("part-00001.csv", b"a,1\nb,2\n"), ("part-00002.csv", b"c,3\n")];
    assert_eq!(cells(folder(&bare, "").unwrap()), "column 1|column 2 / a|1 / b|2 / c|3");
}

#[test]
fn parquet_parts_are_matched_by_name_whatever_their_types() {
    let first =
        parquet(vec![("n", Arc::new(Int64Array::from(vec![1]))), ("k", Arc::new(Int64Array::from(vec![7])))], 9);
    let second = parquet(
        vec![
            ("k", Arc::new(StringArray::from(vec!["nine"]))),
            ("new", Arc::new(Int64Array::from(vec![5]))),
            ("n", Arc::new(Float64Array::from(vec![2.5]))),
        ],
        9,
    );
    let files: [(&str, &[u8]); 3] =
        [("part.0.parquet", &first), ("part.1.parquet", &second), ("part.2.parquet", &first)];
    assert_eq!(cells(folder(&files, "").unwrap()), "n|k|new / 1|7|_ / 2.5|nine|5 / 1|7|_");
}

#[test]
fn a_part_that_does_not_fit_is_named() {
    let error = folder(&[("part-0.csv", b"a,b\n1,2\n3,4\n"), ("part-1.csv", b"b,a\n1,2\n")], "").unwrap_err();
    assert_says(&error.to_string(), &["part-1.csv", "header"]);
    let error =
        folder(&[("part-0.parquet", &bytes_of("polars.parquet")), ("part-1.parquet", b"PAR1")], "").unwrap_err();
    assert_says(&error.to_string(), &["part-1.parquet", "truncated"]);
}

#[test]
fn any_other_folder_is_a_listing() {
    let table: &[u8] = b"a,b\n1,2\n";
    let months = [("jan.csv", table), ("feb.csv", table)];
    assert!(is_listing(folder(&months, "")));
    assert!(is_listing(folder(&[("part-0.csv", table), ("notes.txt", b"hello")], "")));
    assert!(is_listing(folder(&[("part-0.csv", table), ("old/part-0.csv", table)], "")));
    assert_eq!(cells(folder(&months, "format = 'csv'").unwrap()), "a|b / 1|2 / 1|2");
}

#[test]
fn a_table_with_a_log_is_refused_from_any_of_its_folders() {
    for (log, format, parts) in [
        ("_delta_log/0.json", "Delta Lake", "year=2024"),
        ("metadata/00001-a.metadata.json", "Iceberg", "data"),
        ("metadata/v1.gz.metadata.json", "Iceberg", "data/year=2024"),
        (".hoodie/hoodie.properties", "Hudi", "2024/01/31"),
    ] {
        let root = tempfile::tempdir().unwrap();
        for name in [log.to_owned(), format!("{parts}/part-0.csv")] {
            let path = root.path().join(name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, "a,b\n1,2\n").unwrap();
        }
        for path in [root.path().to_owned(), root.path().join(parts)] {
            for toml in ["", "format = 'csv'"] {
                let error = read(&path, &options(toml)).unwrap_err().to_string();
                assert_says(&error, &[format, "deleted rows", "one Parquet file", "`kind: hierarchy`"]);
            }
            assert!(is_listing(read(&path, &options("kind = 'hierarchy'"))));
        }
    }
    let stream = folder(&[("part-0.csv", b"a,b\n1,2\n"), ("_spark_metadata/0", b"v1")], "").unwrap();
    assert_warns(&stream, &["failed batches"]);
}

fn zip(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[test]
fn a_zip_gives_its_one_table_or_asks_which() {
    let table: &[u8] = b"a,b\n1,2\n";
    assert_eq!(cells(load(zip(&[("x.csv", table), ("__MACOSX/._x.csv", b"\0\x05")]))), "a|b / 1|2");
    let download = load(zip(&[("README.txt", b"hello"), ("Metadata_x.csv", b"k\nv\n"), ("data/x.csv", table)]));
    assert_warns(&download, &["data/x.csv", "`sheet`"]);
    assert_eq!(cells(download), "a|b / 1|2");

    let two = zip(&[("x.csv", table), ("y.json", br#"{"rows": [{"c": 3}]}"#)]);
    assert_says(&refusal(&two, ""), &["`sheet`", "x.csv", "y.json"]);
    assert_eq!(cells(load_with("two.zip", &two, "sheet = 'y.json'")), "c / 3");
    let workbook = zip(&[("harvest.xlsx", &bytes_of("harvest.xlsx"))]);
    assert_eq!(cells(load_with("x.zip", workbook, "sheet = 'Prices'")), "crop|price / rye|3");
}

#[test]
fn zstd_is_unpacked_frame_after_frame() {
    let frames = [&b"a,b\n1,2\n"[..], b"3,4\n"].map(|text| zstd::encode_all(text, 1).unwrap()).concat();
    assert_eq!(cells(load(&frames)), "a|b / 1|2 / 3|4");
    assert_says(&refusal(&frames[..frames.len() - 2], ""), &["zstd", "truncated"]);
}
