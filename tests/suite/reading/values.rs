//! Numbers, dates, missing values and column types.

use vizmorph::data::{Column, ColumnKind, Loaded, ReadOptions, Table};

use super::export::written;
use super::{assert_says, assert_warns, cells, column, fixture, load, load_with, options, refusal};

fn one_column(values: &[&str], toml: &str) -> Loaded {
    let rows: String = values.iter().map(|value| format!("k\t{value}\n")).collect();
    load_with("x.tsv", format!("key\tv\n{rows}"), toml)
}

#[track_caller]
fn assert_read(kind: ColumnKind, written: &[&str], wanted: &[&str]) {
    let table = one_column(written, "").into_table().unwrap();
    let found: Vec<String> = (0..table.rows()).map(|row| column(&table, "v").text(row).unwrap_or("_".into())).collect();
    assert_eq!(found, wanted, "{written:?}");
    assert_eq!(column(&table, "v").kind(), kind, "{written:?}");
}

#[test]
fn numbers_are_read_with_their_separators_and_signs() {
    for (written, wanted) in [
        ("1,234.5", "1234.5"),
        ("1.234,5", "1234.5"),
        ("1\u{a0}234,5", "1234.5"),
        ("1'234.5", "1234.5"),
        ("12,34,567", "1234567"),
        ("1.234.567", "1234567"),
        ("0,123", "0.123"),
        (".5", "0.5"),
        ("3504.", "3504"),
        ("+7", "7"),
        ("−7", "-7"),
        ("7.5-", "-7.5"),
        ("($1,250.00)", "-1250"),
        ("$-3", "-3"),
        ("12,5 €", "12.5"),
        ("EUR 3", "3"),
        ("7.5%", "7.5"),
        ("1.5E+03", "1500"),
        ("1,5e-3", "0.0015"),
        ("１２．５", "12.5"),
        ("0.1234567890123456789", "0.12345678901234568"),
    ] {
        assert_read(ColumnKind::Number, &[written, "2"], &[wanted, "2"]);
    }
}

#[test]
fn codes_that_resemble_numbers_or_dates_stay_as_written() {
    for pair in [
        ["01001", "72151"],
        ["1.2.3", "1.10.4"],
        ["10.0.0.1", "10.0.0.2"],
        ["1,2,3", "4,5,6"],
        ["3-4", "5-6"],
        ["NA", "EU"],
    ] {
        assert_read(ColumnKind::Category, &pair, &pair);
    }
    let ids = "user_id,n\n1234567890123456789,1\n1234567890123456788,2\n";
    assert_eq!(cells(load(ids)), "user_id|n / 1234567890123456789|1 / 1234567890123456788|2");
}

#[test]
fn whole_numbers_too_long_for_a_float_stay_exact_under_any_name() {
    let csv = "post,n\n1234567890123456789,1\n-1234567890123456790,2\n123456789012345678901234,3\n";
    assert_warns(&load(csv), &["\"post\"", "`types: post=number`"]);
    let json = r#"{"post": [1234567890123456789, -1234567890123456790, 123456789012345678901234], "n": [1, 2, 3]}"#;
    for text in [csv, json] {
        assert_eq!(written(&load(text).into_table().unwrap(), 0..3), csv);
    }
    // A float holds these, so they are still sizes.
    let round = "bytes\n20000000000000000\n5\n";
    let table = load(round).into_table().unwrap();
    assert_eq!((column(&table, "bytes").range(), written(&table, 0..2).as_str()), (Some((5.0, 2e16)), round));
}

#[test]
fn statistical_flags_are_dropped_from_their_numbers() {
    let loaded = load(std::fs::read(fixture("flagged-numbers.tsv")).unwrap());
    assert_warns(&loaded, &["\"2019\"", "flags", "845 b"]);
    assert_eq!(cells(loaded), "place|2018|2019|2020 / north|830|845|851 / south|_|120|131 / east|410|_|433");
    for flagged in ["845 bde", "845 [p]", "845 (r)", "845*", "845E", "845 s", "845[note 2]"] {
        assert_read(ColumnKind::Number, &["7", flagged, ":c"], &["7", "845", "_"]);
    }
    assert_read(ColumnKind::Number, &["1 234,5 p", "2,5 p"], &["1234.5", "2.5"]);
    for units in [["720p", "1080p"], ["3 d", "4 d"], ["30 fps", "60 fps"], ["2 dr", "4 dr"], ["3*", "4*"]] {
        assert_read(ColumnKind::Category, &units, &units);
    }
    assert_eq!(cells(load("k,2019,2020 (p)\na,1,2\nb,3,4\n")), "k|2019|2020 (p) / a|1|2 / b|3|4");
}

#[test]
fn an_open_decimal_mark_follows_the_rest_of_the_file_or_is_warned_of() {
    assert_eq!(cells(load("a;b\n1.234;2,5\n")), "a|b / 1234|2.5");
    assert_eq!(cells(load("a;b\n1,234;2.5\n")), "a|b / 1234|2.5");
    assert_warns(&load("a;b\n1.234;2\n"), &["\"a\"", "1.234", "`decimal: comma`"]);
    assert_warns(&load("a,b\n\"1,234\",2\n"), &["\"a\"", "1,234", "`decimal: comma`"]);
    assert_warns(&one_column(&["1.5", "2.5", "3,5"], ""), &["\"v\"", "decimal comma"]);
    assert_warns(&one_column(&["$1", "€2"], ""), &["\"v\"", "currency"]);
    assert_eq!(cells(load_with("x", "a;b\n1.234;2\n", "decimal = 'comma'")), "a|b / 1234|2");
}

#[test]
fn dates_are_read_in_their_usual_spellings() {
    for written in [
        "2024-01-31",
        "2024/1/31",
        "31.01.2024",
        "31/01/2024",
        "1/31/2024",
        "1/31/24",
        "31 Jan 2024",
        "31-JAN-24",
        "January 31st, 2024",
        "31. Januar 2024",
        "2024年1月31日",
        "1/31/2024 12:00 AM",
        "2024-01-30 24:00",
    ] {
        assert_read(ColumnKind::Time, &[written], &["2024-01-31"]);
    }
    for (written, wanted) in [
        ("Wed, 31 Jan 2024 00:00:00 GMT", "2024-01-31T00:00:00+00:00"),
        ("Wed Jan 31 00:00:00 UTC 2024", "2024-01-31T00:00:00+00:00"),
        ("2024-01-31T01:30:00+01:30", "2024-01-31T01:30:00+01:30"),
        ("2024-01-30 19:00:00 -0500", "2024-01-30T19:00:00-05:00"),
    ] {
        assert_read(ColumnKind::Time, &[written], &[wanted]);
    }
    assert_read(ColumnKind::Time, &["2024-04", "Apr 2024", "2024-Q2", "Q2 2024", "2024M04"], &["2024-04-01"; 5]);
    assert_read(
        ColumnKind::Time,
        &["1969-07-20T20:17:40.25", "7/20/1969 8:17 pm"],
        &["1969-07-20T20:17:40.25", "1969-07-20T20:17:00"],
    );
    assert_eq!(cells(load("date,n\n20240131,1\n")), "date|n / 2024-01-31|1");
}

#[test]
fn one_telling_date_settles_the_order_and_none_gives_a_warning() {
    let settled = one_column(&["03/04/2030", "25/04/2030"], "");
    assert_eq!(settled.warnings, [""; 0]);
    assert_eq!(cells(settled), "key|v / k|2030-04-03 / k|2030-04-25");
    assert_warns(&one_column(&["03/04/2030"], ""), &["\"v\"", "day and month", "`date-order: dmy`"]);
    assert_warns(&one_column(&["25/04/2030", "26/04/2030", "04/27/2030"], ""), &["\"v\"", "another order"]);
    assert_eq!(cells(one_column(&["03/04/2030"], "date-order = 'dmy'")), "key|v / k|2030-04-03");
    assert_eq!(cells(one_column(&["24-01-31"], "date-order = 'ymd'")), "key|v / k|2024-01-31");
}

#[test]
fn missing_values_depend_on_what_the_column_holds() {
    assert_read(
        ColumnKind::Number,
        &["1", "", "NA", "n/a", "null", "?", "-", "***", "None", "2"],
        &["1", "_", "_", "_", "_", "_", "_", "_", "_", "2"],
    );
    assert_read(
        ColumnKind::Category,
        &["Minor", "None", "NA", "Nan", "Major"],
        &["Minor", "None", "_", "Nan", "Major"],
    );
    assert_eq!(cells(one_column(&["1", "-999.0", "void"], "missing = ['-999', 'void']")), "key|v / k|1 / k|_ / k|_");
}

#[test]
fn values_that_are_lost_are_warned_of_with_their_column() {
    assert_warns(&one_column(&["1", "#REF!", "1e999"], ""), &["\"v\"", "2 values", "#REF!"]);
    assert_warns(&one_column(&["1", "2", "about 3", "4", "5"], ""), &["\"v\"", "about 3", "`types: v=text`"]);
    assert_warns(&one_column(&["1", "2", "3", "many", "more", "4"], ""), &["\"v\"", "many", "`types: v=number`"]);
}

#[test]
fn a_type_can_be_given() {
    assert_eq!(cells(one_column(&["1.50", "NA"], "types.v = 'text'")), "key|v / k|1.50 / k|NA");
    assert_eq!(cells(one_column(&["007", "b"], "types.v = 'number'")), "key|v / k|7 / k|_");
    for number in ["45292", "2024", "20240101", "1704067200", "1704067200000"] {
        assert_eq!(cells(one_column(&[number, number], "types.v = 'time'")), "key|v / k|2024-01-01 / k|2024-01-01");
    }
    assert_says(&refusal("height,n\n1,2\n", "types.hieght = 'text'"), &["hieght", "did you mean \"height\""]);
}

#[test]
fn a_table_checks_its_columns_and_hints_at_names() {
    let numbers = |name: &str, rows: usize| Column::numbers(name, vec![1.0; rows]);
    assert!(Table::new(vec![]).is_err() && Table::new(vec![numbers("a", 0)]).is_err());
    assert!(Table::new(vec![numbers("a", 1), numbers("b", 2)]).is_err());
    assert!(Table::new(vec![numbers("a", 1), numbers("a", 1)]).is_err());
    let table = Table::new(vec![numbers("Horsepower", 1), numbers("Weight_in_lbs", 1)]).unwrap();
    assert_says(&table.index_of("weight").unwrap_err().to_string(), &["did you mean \"Weight_in_lbs\""]);
    assert_says(&table.index_of("zzz").unwrap_err().to_string(), &["Horsepower", "Weight_in_lbs"]);
}

#[test]
fn options_survive_a_story_file_and_write_no_defaults() {
    let given = options("sheet = 'B'\ndelimiter = 'tab'\ngroup-by = ['a']\ntypes.a = 'text'\nformat = 'node-edge'");
    assert_eq!(options(&toml::to_string(&given).unwrap()), given);
    assert_eq!(toml::to_string(&ReadOptions::default()).unwrap(), "");
    assert!(toml::from_str::<ReadOptions>("shet = 'B'").is_err());
}

#[test]
fn a_suffix_multiplies_where_its_column_says_so() {
    for (written, wanted) in [
        (["9800", "10.4k", "1.1k"], ["9800", "10400", "1100"]),
        (["1.2M", "950K", "1.41B"], ["1200000", "950000", "1410000000"]),
        (["950k", "1.2m", "−3k"], ["950000", "1200000", "-3000"]),
        (["£5m", "£1.5bn", "£20"], ["5000000", "1500000000", "20"]),
        (["10,4k", "2 Mio.", "0,5"], ["10400", "2000000", "0.5"]),
        (["850", "10.4K", "2K"], ["850", "10400", "2000"]),
    ] {
        assert_read(ColumnKind::Number, &written, &wanted);
    }
    assert_warns(&one_column(&["9800", "10.4k"], ""), &["note", "\"10.4k\"", "10400", "`types: v=text`"]);
    for labels in [["400m", "10k"], ["273K", "300K"], ["221B", "12B"], ["5m", "20m"]] {
        assert_read(ColumnKind::Category, &labels, &labels);
    }
    assert_eq!(cells(load("distance,n\n5k,1\n10k,2\n")), "distance|n / 5k|1 / 10k|2");
    assert_warns(&one_column(&["5m", "20m"], ""), &["\"5m\"", "could be a unit", "`types: v=number`", "5000000"]);
    assert_eq!(cells(one_column(&["5m", "20m"], "types.v = 'number'")), "key|v / k|5000000 / k|20000000");
}

#[test]
fn a_suffix_long_after_the_first_rows_is_judged_with_its_column() {
    for (last, wanted, said) in [("10.4k", Some(10_400.0), "10400"), ("5m", None, "could be a unit")] {
        let loaded = load(format!("a,v\n{}1,{last}\n", "1,7\n".repeat(100_000)));
        assert_warns(&loaded, &[last, said]);
        let table = loaded.into_table().unwrap();
        assert_eq!([0, 100_000].map(|row| column(&table, "v").number(row)), [Some(7.0), wanted]);
    }
}
