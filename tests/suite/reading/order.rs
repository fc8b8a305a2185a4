//! Categories whose order means something.

use super::{cells, column, load, load_with};

/// The order found for labels, which are given and returned with `|` between them.
fn order_with(labels: &str, toml: &str) -> Option<String> {
    let rows: String = labels.split('|').map(|label| format!("{label}\t1\n")).collect();
    let table = load_with("x.tsv", format!("v\tn\n{rows}"), toml).into_table().unwrap();
    let read: Vec<String> = (0..table.rows()).filter_map(|row| column(&table, "v").text(row)).collect();
    assert_eq!(read.join("|"), labels, "each row keeps its label");
    column(&table, "v").categories_in_order().map(|names| names.join("|"))
}

fn order(labels: &str) -> Option<String> {
    order_with(labels, "")
}

#[test]
fn labels_are_put_in_the_order_of_their_meaning() {
    for wanted in [
        "Jan|Feb|Mar|Sept.|Dec",
        "Januar|März|Mai|Oktober|Total",
        "Mon|Tue|Thursday|Sun",
        "Nov-99|Dec-99|Jan-00|Nov-23|Jan-24",
        "Nov '23|Dec '23|Jan '24",
        "Nov 23|Dec 23|Jan 24|Feb 24",
        "28-Jan|3-Feb|14-Feb|1-May",
        "Q1|Q2|Q3|Q4",
        "3Q23|4Q23|1Q24",
        "FY23 Q4|FY24 Q1|FY24 Q2",
        "H2 2022|H1 2023|H2 2023",
        "2023-W52|2024-W01|2024-W10",
        "Week 1|Week 2|Week 10",
        "<5|5-9|10-14|20-64|65+|Unknown",
        "Under 1 year|1 to 4 years|10 to 14 years|85 years and over",
        "< 6 months|6-11 months|1-2 years|> 2 years",
        "Less than $10,000|$10,000 to $49,999|$50-75k|$100k - $1M|$1M or more",
        "0|1|2–3|10 or more",
        "below -10|-10 to -5|-5 to 0|0 to 5",
        "(-inf, 0]|(0, 2.5]|(2.5, 10]|(10, inf]",
        "1-9 employees|10-249 employees|1 000+ employees",
    ] {
        let reversed: Vec<&str> = wanted.rsplit('|').collect();
        assert_eq!(order(&reversed.join("|")).as_deref(), Some(wanted));
    }
}

#[test]
fn a_file_that_runs_through_a_season_or_a_week_keeps_its_start() {
    for labels in ["Nov|Dec|Jan|Feb", "Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec|Jan|Feb|Mar", "Sun|Mon|Tue"] {
        assert_eq!(order(labels).as_deref(), Some(labels));
    }
}

#[test]
fn many_periods_that_never_repeat_are_still_categories() {
    let months: Vec<String> =
        (20..25).flat_map(|year| ["Jan", "Apr", "Jul", "Oct"].map(|month| format!("{month}-{year}"))).collect();
    let reversed: Vec<&str> = months.iter().rev().map(String::as_str).collect();
    assert_eq!(order(&reversed.join("|")), Some(months.join("|")));
}

#[test]
fn names_scores_and_mixed_things_have_no_order() {
    for labels in ["May|Anna|June", "2-1|0-3|1-1", "M1|M6|M4", "Store 2|Store 1", "1-5 km|6-9 kg", "5 b|5 a|5 c"] {
        assert_eq!(order(labels), None, "{labels}");
    }
    assert_eq!(order_with("Feb|Jan", "types.v = 'text'"), None);
    assert_eq!(order_with("10|9|100", "types.v = 'category'").as_deref(), Some("9|10|100"));
}

#[test]
fn two_spellings_of_an_accent_are_one_value_and_one_name() {
    let text = "cafe\u{301},n\nRen\u{e9},1\nRene\u{301},2\n";
    assert_eq!(cells(load(text)), "caf\u{e9}|n / Ren\u{e9}|1 / Ren\u{e9}|2");
    let table = load_with("x", text, "types.\"cafe\u{301}\" = 'text'").into_table().unwrap();
    assert_eq!(table.index_of("cafe\u{301}").unwrap(), 0);
    let records = "[{\"cafe\u{301}\": 1}, {\"caf\u{e9}\": 2}]";
    assert_eq!(cells(load(records)), "caf\u{e9} / 1 / 2");
    let graph = "graph [ node [ id \"e\u{301}\" ] edge [ source \"\u{e9}\" target \"e\u{301}\" ] ]";
    assert_eq!(cells(load(graph)), "id|degree / \u{e9}|2");
}
