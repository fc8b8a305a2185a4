//! Time zones, quarters, durations and times of day.

use vizmorph::data::{ColumnKind, Table, Unit};

use super::export::written;
use super::{assert_says, assert_warns, cells, column, load, load_with, refusal};

const BERLIN: &str = "at,n\n2024-01-01 00:00:00+01:00,1\n2024-07-01 00:00:00+02:00,2\n2024-11-01 00:00:00+01:00,3\n";

fn table(text: &str, toml: &str) -> Table {
    load_with("x.csv", text, toml).into_table().unwrap()
}

#[test]
fn one_offset_is_the_clock_and_the_instants_stay_in_utc() {
    let tokyo = table("at,n\n1970-01-01T12:00:00+09:00,1\n", "");
    let at = column(&tokyo, "at");
    assert_eq!(at.clock().name(), Some("UTC+09:00"));
    assert_eq!(at.number(0), Some(3.0 * 3_600_000.0));
    assert_eq!(at.clock().wall(3.0 * 3_600_000.0), 12.0 * 3_600_000.0);
    assert_eq!(["1970-01-01 12:00", "1970-01-01T03:00Z"].map(|text| at.parse_time(text)), [at.number(0); 2]);
}

#[test]
fn daylight_saving_is_followed_between_the_rows_and_kept_in_exports() {
    let berlin = table(BERLIN, "");
    let at = column(&berlin, "at");
    assert_eq!(at.clock().name(), Some("UTC+01:00/+02:00"));
    assert_eq!(at.parse_time("2024-04-01"), at.parse_time("2024-03-31T22:00Z"));
    assert_eq!(written(&berlin, 0..3), BERLIN.replace(' ', "T"));

    let santiago = "at,n\n2024-01-15T12:00:00-03:00,1\n2024-04-20T12:00:00-04:00,2\n2024-10-01T12:00:00-03:00,3\n";
    assert_eq!(load(santiago).warnings, [""; 0]);
    assert_eq!(written(&table(santiago, ""), 0..3), santiago);
}

#[test]
fn a_time_zone_can_be_chosen_for_instants_alone() {
    let tokyo = "time-zone = 'Asia/Tokyo'";
    assert_eq!(column(&table(BERLIN, tokyo), "at").text(1).unwrap(), "2024-07-01T07:00:00+09:00");
    let unix = table("at,n\n1704067200,1\n", &format!("{tokyo}\ntypes.at = 'time'"));
    assert_eq!(column(&unix, "at").text(0).unwrap(), "2024-01-01T09:00:00+09:00");

    let naive = load_with("x", "at,n\n2024-01-01 08:00,1\n", tokyo);
    assert_warns(&naive, &["`time-zone` changes nothing"]);
    assert_eq!(cells(naive), "at|n / 2024-01-01T08:00:00|1");
    assert_says(&refusal(BERLIN, "time-zone = 'Europe/Berln'"), &["did you mean \"Europe/Berlin\""]);
}

#[test]
fn offsets_from_many_places_are_shown_in_utc_and_exported_as_written() {
    // Enough rows to be read in parallel.
    let commits = format!("at,n\n{}", "2024-01-01T12:00:00+09:00,1\n2024-01-01T12:00:00-05:00,2\n".repeat(20_000));
    assert_warns(&load(&commits), &["\"at\"", "UTC", "`time-zone`"]);
    let commits_read = table(&commits, "");
    assert_eq!(column(&commits_read, "at").clock().name(), Some("UTC"));
    assert!(written(&commits_read, 0..40_000) == commits);
}

#[test]
fn a_time_without_an_offset_is_on_the_clock_of_its_column() {
    let loaded = load("at,n\n2024-01-01T12:00:00+09:00,1\n2024-01-02,2\n");
    assert_warns(&loaded, &["1 time without an offset", "UTC+09:00"]);
    assert_eq!(cells(loaded), "at|n / 2024-01-01T12:00:00+09:00|1 / 2024-01-02T00:00:00+09:00|2");
}

#[test]
fn quarters_are_times_that_keep_their_labels() {
    let sales = table("q,n\nQ1 2024,1\nQ3 2023,2\n,3\nQ1 2024,4\n", "");
    let quarters = column(&sales, "q");
    assert_eq!(quarters.number(1), quarters.parse_time("2023-07-01"));
    let periods = quarters.as_periods().unwrap();
    assert_eq!(periods.categories_in_order().unwrap(), ["Q3 2023", "Q1 2024"]);
    assert_eq!([periods.text(0), periods.text(2)], [Some("Q1 2024".to_owned()), None]);
    assert!(column(&table(BERLIN, ""), "at").as_periods().is_none());
}

#[test]
fn durations_and_times_of_day_are_seconds_with_a_unit() {
    for (name, values, unit, seconds) in [
        ("v", ["8:30", "23:15:30"], Unit::TimeOfDay, [30_600.0, 83_730.0]),
        ("v", ["12:05 AM", "1:00 pm"], Unit::TimeOfDay, [300.0, 46_800.0]),
        ("v", ["0 days 00:01:30", "-1 days +23:00:00"], Unit::Duration, [90.0, -3600.0]),
        ("v", ["\"1 day, 2:00:00\"", "0:00:01.500000"], Unit::Duration, [93_600.0, 1.5]),
        ("v", ["25:00:00", "01:00:00"], Unit::Duration, [90_000.0, 3600.0]),
        ("v", ["PT1M30S", "P1DT1H"], Unit::Duration, [90.0, 90_000.0]),
        ("v", ["1h 30m", "45m"], Unit::Duration, [5400.0, 2700.0]),
        ("v", ["59:30", "1:02:03"], Unit::Duration, [3570.0, 3723.0]),
        ("v", ["1:23.456", "1:21.5"], Unit::Duration, [83.456, 81.5]),
        ("duration", ["00:10:00", "02:00:00"], Unit::Duration, [600.0, 7200.0]),
        ("hours", ["37:30", "8:00"], Unit::Duration, [135_000.0, 28_800.0]),
    ] {
        let read = table(&format!("{name},n\n{},1\n{},2\n-,3\n", values[0], values[1]), "");
        let found = column(&read, name);
        assert_eq!((found.unit(), [found.number(0), found.number(1)]), (unit, seconds.map(Some)), "{values:?}");
    }
    assert_warns(&load("length,n\n3:45,1\n4:10,2\n"), &["\"length\"", "minutes and seconds"]);
    assert_eq!(written(&table("took,n\n1 days 02:00:00.25,1\n", ""), 0..1), "took,n\n26:00:00.25,1\n");
}

#[test]
fn what_only_resembles_a_duration_stays_as_written() {
    for (text, toml) in [
        ("v,n\n2:1,1\n0:3,2\n", ""),
        ("aspect ratio,n\n16:10,1\n21:10,2\n", ""),
        ("v,n\n5m,1\n20m,2\n", ""),
        ("v,n\n20s,1\n30s,2\n", ""),
        ("v,n\nP1D,1\nP2D,2\n", ""),
        ("v,n\n08:30,1\n09:00,2\n", "types.v = 'category'"),
    ] {
        assert_eq!(table(text, toml).columns()[0].kind(), ColumnKind::Category, "{text}");
    }
}

/// The first column's times as they are written back, and the year in which each starts.
fn labels_and_years(text: &str, toml: &str) -> Vec<(String, f64)> {
    let table = table(text, toml);
    let times = &table.columns()[0];
    assert_eq!(times.kind(), ColumnKind::Time, "{text}");
    let year = |row: usize| (1970.0 + times.number(row).unwrap() / (365.2425 * 86_400_000.0) + 0.01).floor();
    (0..table.rows()).map(|row| (times.text(row).unwrap(), year(row))).collect()
}

#[test]
fn a_year_and_the_next_is_a_season() {
    for (seasons, years) in [
        (["2009-10", "2010-11"], [2009.0, 2010.0]),
        (["2011-12", "2012-13"], [2011.0, 2012.0]),
        (["1999–00", "2000–01"], [1999.0, 2000.0]),
        (["2010/11", "2019/20"], [2010.0, 2019.0]),
        (["2010-2011", "2008-2009"], [2010.0, 2008.0]),
    ] {
        let read = labels_and_years(&format!("v,n\n{},1\n{},2\n", seasons[0], seasons[1]), "");
        assert_eq!(read, [0, 1].map(|row| (seasons[row].to_owned(), years[row])));
    }
    let both = "v,n\n2009-10,1\n2010-11,2\n";
    assert_warns(&load(both), &["\"2009-10\"", "seasons", "`types: v=time`"]);
    assert_eq!(cells(load_with("x", both, "types.v = 'time'")), "v|n / 2009-10-01|1 / 2010-11-01|2");
    let seasons = table(both, "");
    assert_eq!(column(&seasons, "v").parse_time("2010-11"), column(&seasons, "v").number(1));

    assert_eq!(cells(load("v,n\n2010-11,1\n2010-12,2\n")), "v|n / 2010-11-01|1 / 2010-12-01|2");
    assert_eq!(cells(load("month,n\n2009-10,1\n2010-11,2\n")), "month|n / 2009-10-01|1 / 2010-11-01|2");
    assert_eq!(table("v,n\n1990-1991,1\n1992-1995,2\n", "").columns()[0].kind(), ColumnKind::Category);
}

#[test]
fn six_or_eight_digits_are_dates_by_their_name_or_their_steps() {
    assert_eq!(cells(load("month,n\n202210,1\n202211,2\n")), "month|n / 2022-10-01|1 / 2022-11-01|2");
    let months = load("v,n\n202211,1\n202212,2\n202301,3\n");
    assert_warns(&months, &["read as dates", "`types: v=number`"]);
    assert_eq!(cells(months), "v|n / 2022-11-01|1 / 2022-12-01|2 / 2023-01-01|3");
    let days = "v,n\n20240130,1\n20240131,2\n20240201,3\n";
    assert_eq!(cells(load(days)), "v|n / 2024-01-30|1 / 2024-01-31|2 / 2024-02-01|3");
    assert_eq!(cells(load_with("x", days, "types.v = 'number'")), "v|n / 20240130|1 / 20240131|2 / 20240201|3");

    let open = "v,n\n202201,1\n202202,2\n202203,3\n";
    assert_warns(&load(open), &["could be dates", "`types: v=time`"]);
    assert_eq!(cells(load(open)), "v|n / 202201|1 / 202202|2 / 202203|3");
    assert_eq!(cells(load_with("x", open, "types.v = 'time'")), "v|n / 2022-01-01|1 / 2022-02-01|2 / 2022-03-01|3");
    assert_eq!(cells(load("month,n\n202212,1\n202213,2\n")), "month|n / 202212|1 / 202213|2");
}

#[test]
fn a_zone_may_be_named_after_a_time() {
    for (written, wanted) in [
        ("2019-02-22 10:00:16.000 America/Los_Angeles", "2019-02-22T10:00:16-08:00"),
        ("2019-07-22 10:00 America/Los_Angeles", "2019-07-22T10:00:00-07:00"),
        ("2024-10-27T02:30:00+01:00[Europe/Berlin]", "2024-10-27T02:30:00+01:00"),
        ("2024-01-31 08:00 JST", "2024-01-31T08:00:00+09:00"),
        ("7/31/2024 8:00 PM ET", "2024-07-31T20:00:00-04:00"),
        ("2024-01-31 08:00:00 +0800 CST", "2024-01-31T08:00:00+08:00"),
    ] {
        assert_eq!(cells(load(format!("at,n\n{written},1\n"))), format!("at|n / {wanted}|1"));
    }
    let flights = table("at,n\n2024-01-31 08:00 Europe/London,1\n2024-01-31 08:00 America/New_York,2\n", "");
    let [left, landed] = [0, 1].map(|row| column(&flights, "at").number(row).unwrap());
    assert_eq!(landed - left, 5.0 * 3_600_000.0);

    let unclear = "at,n\n2024-01-31 08:00 IST,1\n";
    assert_warns(&load(unclear), &["IST", "`time-zone`"]);
    assert_eq!(cells(load(unclear)), "at|n / 2024-01-31T08:00:00|1");
    let explained = load_with("x", unclear, "time-zone = 'Asia/Kolkata'");
    assert_eq!(explained.warnings, [""; 0]);
    assert_eq!(cells(explained), "at|n / 2024-01-31T08:00:00+05:30|1");
}
