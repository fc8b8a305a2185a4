//! Tables with a column for each time or for each series.

use super::{assert_says, assert_warns, cells, column, load_with, refusal};
use crate::support::Folder;

/// The times that a header's names become, and the warnings.
fn times_of(header: &str, toml: &str) -> (String, Vec<String>) {
    let names: Vec<&str> = header.split(',').collect();
    let row = ",5".repeat(names.len());
    let toml = format!("time-columns = '{}..'\n{toml}", names[0]);
    let loaded = load_with("x.csv", format!("shop,{header}\nA{row}\n"), &toml);
    let warnings = loaded.warnings.clone();
    let table = loaded.into_table().unwrap();
    (Vec::from_iter((0..table.rows()).map(|row| column(&table, "time").text(row).unwrap())).join(" "), warnings)
}

#[test]
fn names_are_times_by_the_rules_of_cells() {
    for (header, wanted) in [
        ("1/1/24,1/2/24,1/31/24", "2024-01-01 2024-01-02 2024-01-31"),
        ("01.02.2024,13.02.2024", "2024-02-01 2024-02-13"),
        ("Dec 2023,Jan 2024", "2023-12-01 2024-01-01"),
        ("202212,202301", "2022-12-01 2023-01-01"),
        ("2019q4,2020q1", "2019q4 2020q1"),
        ("2009-10,2010-11", "2009-10 2010-11"),
        ("2020,1990", "2020 1990"),
        ("before,after", "before after"),
    ] {
        assert_eq!(times_of(header, "").0, wanted);
    }
    let (times, warnings) = times_of("01/02/2024,01/03/2024", "");
    assert_eq!(times, "2024-01-02 2024-01-03");
    assert_says(&warnings[0], &["ambiguous", "`date-order: dmy`"]);
    assert_eq!(times_of("01/02/2024,01/03/2024", "date-order = 'dmy'"), ("2024-02-01 2024-03-01".into(), vec![]));
    assert_says(&times_of("1990,2000,2020,Total", "").1[0], &["\"Total\" is not a time", "`time-columns`"]);
}

#[test]
fn each_wide_column_gives_a_block_of_the_rows_in_their_order() {
    let wide = "year,\"Congo, Dem. Rep.\",Peru,note\n2000,1,2,a\n1990,3,,b\n";
    let long = "year|note|series|value / 2000|a|Congo, Dem. Rep.|1 / 1990|b|Congo, Dem. Rep.|3 / 2000|a|Peru|2 / 1990|b|Peru|_";
    for range in ["Congo, Dem. Rep...Peru", "\"Congo, Dem. Rep.\"..Peru", "Peru..Congo, Dem. Rep."] {
        assert_eq!(cells(load_with("x.csv", wide, &format!("series-columns = '{range}'"))), long);
    }
    assert_says(&refusal(wide, "series-columns = 'Peru..'"), &["'note' is not one", "leave it out"]);
    assert_says(&refusal(wide, "series-columns = 'Pero..Peru'"), &["did you mean \"Peru\""]);
    assert_says(&refusal(wide, "series-columns = 'Peru'"), &["FIRST..LAST"]);
    assert_says(&refusal(wide, "series-columns = 'Peru..Peru'\ntime-columns = 'Peru..Peru'"), &["cannot go with"]);

    let days = load_with("x.csv", "k,1/22/20,1/23/20,1/24/20\nA,1,2,3\n", "time-columns = '2020-01-23..2020-01-24'");
    assert_eq!(cells(days), "k|1/22/20|time|value / A|1|2020-01-23|2 / A|1|2020-01-24|3");
}

#[test]
fn the_wide_columns_are_typed_as_one() {
    let melted = |text: &str, toml: &str| load_with("x.csv", text, &format!("time-columns = '2000..2001'\n{toml}"));
    let suffixed = melted("k,2000,2001\nA,2K,1.2M\nB,3K,900\n", "");
    assert_warns(&suffixed, &["a suffix multiplies 3 numbers"]);
    assert_eq!(cells(suffixed), "k|time|value / A|2000|2000 / B|2000|3000 / A|2001|1200000 / B|2001|900");

    let doubtful = "k,2000,2001\nA,5m,6m\nB,..,7m\n";
    assert_says(&refusal(doubtful, "time-columns = '2000..2001'"), &["`types: value=number`"]);
    assert_eq!(
        cells(melted(doubtful, "types.value = 'number'")),
        "k|time|value / A|2000|5000000 / B|2000|_ / A|2001|6000000 / B|2001|7000000"
    );
}

#[test]
fn a_race_of_series_has_their_values_and_its_clock_has_the_files_labels() {
    let folder = Folder::new();
    for (first, last) in [("2009-10", "2010-11"), ("2019Q4", "2020Q1")] {
        folder.write("a.csv", format!("when,Alder,Birch\n{first},1,2\n{last},10.4k,3\n"));
        let race = "animate a.csv --series-columns Alder..Birch --time when --view bar:series,value --top 2";
        folder.run(&format!("{race} --at 1 --values v.csv -o a.svg"));
        assert_eq!(folder.text("v.csv"), "label,value,estimated\nAlder,10400,0\nBirch,3,0\n");
        assert!(folder.text("a.svg").contains(last));
    }
}
