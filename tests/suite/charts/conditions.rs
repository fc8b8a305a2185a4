//! Saying which rows: comparisons, quoted names and values, and parts of dates.

use proptest::prelude::*;
use vizmorph::data::Column;
use vizmorph::spec::{Brush, Spec};

use super::{numbers, scene, seeded, values};
use crate::support::Folder;

const DEPARTURES: &str = "when,delay,to\n2030-12-31 06:10,5,Oslo\n2031-03-04 06:50,15,Rome\n2031-03-04 07:05,180,Oslo\n\
    2031-04-13 07:30,200,\n2031-08-11 23:00,179,Lima\n";
const GENRES: &str =
    "genre,v\nAction|Comedy,1\nDrama|War,2\nAction,4\nComedy,8\nDrama,16\n\"12\"\" pipe\",32\n0..9,64\n";
const HEADERS: &str = "g,Sales,\"Sales\n(net)\",\"Price, net\",age,age=0 share,p<0.05,hour(g)\n\
    p,100,1,1,1,5,0,7\nq,200,2,2,2,6,1,8\np,100,4,5,3,7,1,9\n";

fn folder(table: &str) -> Folder {
    let folder = Folder::new();
    folder.write("t.csv", table);
    folder
}

/// Demands these lines of `--values`, joined by spaces, from each view with its flags.
#[track_caller]
fn assert_values(table: &str, cases: &[(&str, &str)]) {
    let folder = folder(table);
    for (flags, expected) in cases {
        folder.run(&format!("chart t.csv --values v.csv --view {flags}"));
        assert_eq!(Vec::from_iter(folder.text("v.csv").lines().skip(1)).join(" "), *expected, "{flags}");
    }
}

#[test]
fn comparisons_are_exact_and_intersect_with_everything() {
    assert_values(
        DEPARTURES,
        &[
            ("bar:to,delay --filter 'delay >= 180'", "Oslo,180 missing,200"),
            ("bar:to,delay --filter delay>180", "missing,200"),
            ("bar:to,delay --filter delay>5 --filter delay<180", "Lima,179 Rome,15"),
            ("bar:to,delay --filter delay=..15|200 --filter delay>5", "Rome,15 missing,200"),
            ("bar:to,delay --filter delay==15", "Rome,15"),
            ("bar:to,delay --filter to!=Oslo|Rome", "Lima,179 missing,200"),
            (r#"bar:to,delay --filter to!=Oslo|Rome|"""#, "Lima,179"),
            (r#"bar:to,delay --filter to="""#, "missing,200"),
            ("bar:to,delay --filter to!=Oslo --filter to!=Lima --filter delay!=190..", "Rome,15"),
            ("bar:to,delay --filter when<2031", "Oslo,5"),
            ("bar:to,delay --filter when>2031-04-13T07:30", "Lima,179"),
            ("bar:to,delay --categories to=Rome|Oslo|Lima --filter to<=Oslo", "Rome,15 Oslo,185"),
            ("bar:to,delay --brush delay>5 --brush to!=Rome", "Lima,179,179 Oslo,185,180 Rome,15,0 missing,200,200"),
        ],
    );
}

#[test]
fn any_value_can_be_quoted_and_one_that_matches_as_written_wins() {
    assert_values(
        GENRES,
        &[
            (r#"bar:genre,v --filter genre="Action|Comedy"|Drama"#, "Action|Comedy,1 Drama,16"),
            (r#"bar:genre,v --filter genre="Action"|"Comedy""#, "Action,4 Comedy,8"),
            ("bar:genre,v --filter genre=Action|Comedy", "Action|Comedy,1"),
            (r#"bar:genre,v --filter 'genre="12"" pipe"|0..9'"#, r#"0..9,64 "12"" pipe",32"#),
            (r#"bar:genre,v --filter v<8 --filter genre!="Drama|War"|Action"#, "Action|Comedy,1"),
            (
                r#"bar:genre,v --filter v<8 --categories genre="Drama|War"|Action"#,
                "Drama|War,2 Action,4 Action|Comedy,1",
            ),
        ],
    );
}

#[test]
fn any_column_can_be_named() {
    assert_values(
        HEADERS,
        &[
            ("'bar:g,Sales\n(net)'", "p,5 q,2"),
            ("'bar:g,mean(\"Sales\n(net)\")'", "p,2.5 q,2"),
            ("'bar:g,Sales (net)'", "p,5 q,2"),
            (r#"'bar:g,mean("Price, net")'"#, "p,3 q,2"),
            (r#"'bar:g,"max(Price, net)"' --color '"g"'"#, "p,5 q,2"),
            (r#"bar:g --filter '"age=0 share"=6..7'"#, "p,1 q,1"),
            (r#"bar:g --filter '"age=0 share">6'"#, "p,1"),
            ("bar:g,Sales --filter p<0.05=1", "p,100 q,200"),
            ("bar:g,Sales --filter p<0.05<1", "p,100"),
            ("bar:g,hour(g)", "p,16 q,8"),
        ],
    );
}

#[test]
fn parts_of_dates_are_columns_in_calendar_order() {
    assert_values(
        DEPARTURES,
        &[
            ("bar:year(when)", "2030,1 2031,4"),
            ("bar:quarter(when)", "Q1,2 Q2,1 Q3,1 Q4,1"),
            ("bar:month(when),delay", "Mar,195 Apr,200 Aug,179 Dec,5"),
            ("bar:day(when)", "4,2 11,1 13,1 31,1"),
            ("bar:weekday(when),delay", "Mon,179 Tue,200 Sun,200"),
            (r#"bar:HOUR("when"),delay --filter delay>=180"#, "7,380"),
            ("bar:to,max(hour(when))", "Lima,23 Oslo,7 Rome,6 missing,7"),
            ("bar:to --filter weekday(when)=Sat|Sunday", "missing,1"),
            ("bar:to --filter month(when)>=6 --filter hour(when)!=23", "Oslo,1"),
            ("bar:to --filter month(when)=Feb..Mar", "Oslo,1 Rome,1"),
            ("bar:to --filter to=Oslo --color year(when)", "Oslo,1,2030 Oslo,1,2031"),
        ],
    );
}

#[test]
fn a_part_of_a_date_is_on_the_clock_of_its_column() {
    let table = "when\n2024-01-01T00:30+09:00\n2024-01-01T23:30+09:00\n";
    assert_values(
        table,
        &[
            ("bar:hour(when)", "0,1 23,1"),
            ("bar:year(when)", "2024,2"),
            ("bar:year(when) --time-zone America/New_York", "2023,1 2024,1"),
        ],
    );
}

#[test]
fn parts_of_dates_serve_in_animations_and_steps_and_are_not_written_with_the_rows() {
    let folder = folder(DEPARTURES);
    folder.run("animate t.csv --view bar:hour(when),delay --time month(when) --cumulative --values v.csv");
    assert_eq!(
        folder.text("v.csv").lines().map(|line| line.split(',').nth(1).unwrap()).collect::<Vec<_>>(),
        ["value", "20", "380", "179"]
    );

    let steps = "[[step]]\nview = 'table'\n[[step]]\nview = 'pie:year(when)'\nfilters = ['hour(when)<7']\n";
    folder.write("story.toml", format!("version = 3\ndata.file = 't.csv'\n{steps}"));
    folder.run("play story.toml --values v.csv");
    assert_eq!(folder.text("v.csv"), "label,value,percent\n2030,1,50\n2031,1,50\n");

    folder.run("chart t.csv --view bar:hour(when) --brush month(when)=Aug --selected s.csv --values v.csv");
    assert_eq!(folder.text("s.csv"), "when,delay,to\n2031-08-11T23:00:00,179,Lima\n");
}

#[test]
fn a_scene_takes_a_part_of_a_date_that_it_was_not_built_with() {
    let times = Column::times("when", (0..48).map(|hour| f64::from(hour) * 3.6e6).collect());
    let mut scene = scene(vec![times], "bar:day(when)", |_| ());
    let mut spec: Spec = scene.spec();
    spec.chart.filters = vec![Brush::Text("hour(when)<5".into())];
    scene.set_spec(&spec).unwrap();
    assert_eq!(numbers(&scene.values(1.0).unwrap(), "value"), [Some(5.0); 2]);
}

#[test]
fn a_condition_that_cannot_hold_is_refused_with_the_cause() {
    let folder = folder(DEPARTURES);
    for (flags, said) in [
        ("bar:to --filter to!=Osol", "no value 'Osol'; the nearest is 'Oslo'"),
        ("bar:to --filter to>Oslo", "categories that have no order"),
        ("bar:to --filter delay>=", "needs a number, not ''"),
        ("bar:to --filter dealy>5", r#"did you mean "delay"?"#),
        ("bar:to --filter delay>200", "leaves no rows"),
        ("bar:to --filter delay", "names no column"),
        ("bar:to --filter month(when)=Nov..Feb", "put the low end first"),
        ("bar:to --filter month(when)=13", "no value '13'"),
        ("bar:delay --domain delay>5", "is a comparison"),
        ("bar:hour(delay)", "needs a column of dates"),
        ("bar:hour(wehn)", r#"did you mean "when"?"#),
        ("bar:week(when)", "no date part called 'week'"),
    ] {
        let output = folder.command(&format!("chart t.csv --values v.csv --view {flags}")).output().unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(matches!(output.status.code(), Some(1 | 2)) && message.contains(said), "{flags}: {message}");
    }
}

#[test]
fn the_largest_of_too_many_groups_stay_in_the_order_of_their_names() {
    let names = Vec::from_iter((0..500).map(|row| format!("n{row}")));
    let sizes = Column::numbers("v", (0..500).map(|row| f64::from(row * 37 % 500 + 1)).collect());
    for view in ["bar:name,v", "pie:name,v"] {
        let shown = values(vec![Column::categories("name", names.iter().map(Some)), sizes.clone()], view, |_| ());
        let labels = (0..shown.rows() - 1).map(|row| shown.columns()[0].text(row).unwrap()[1..].parse::<u32>());
        let rows: Vec<u32> = labels.collect::<Result<_, _>>().unwrap();
        assert!(rows.is_sorted() && rows.len() > 5, "{rows:?}");
        assert!(rows.iter().all(|row| row * 37 % 500 >= 500 - rows.len() as u32), "{rows:?}");
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn comparisons_select_the_rows_that_they_do_in_whole_numbers(
        digits in prop::collection::vec(prop::option::weighted(0.9, -20..20_i32), 30..90),
        conditions in prop::collection::vec((0..5_usize, -20..20_i32), 1..4),
        exponent in prop::sample::select(vec![-12, -2, -1, 0, 9]),
    ) {
        let value = |digits: &Option<i32>| digits.map_or(f64::NAN, |own| format!("{own}e{exponent}").parse().unwrap());
        let text = |&(sign, bound): &(usize, i32)| format!("v{}{bound}e{exponent}", ["<", "<=", ">", ">=", "!="][sign]);
        let passes = |&row: &usize| {
            conditions.iter().all(|&(sign, bound)| {
                digits[row].map_or(sign == 4, |own| [own < bound, own <= bound, own > bound, own >= bound, own != bound][sign])
            })
        };
        let column = Column::numbers("v", digits.iter().map(value).collect());
        let scene = scene(vec![column], "bar:v", |spec| {
            spec.chart.brushes = conditions.iter().map(text).map(Brush::Text).collect();
        });
        prop_assert_eq!(Vec::from_iter(scene.selected_rows()), Vec::from_iter((0..digits.len()).filter(passes)));
    }

    #[test]
    fn every_hour_and_day_has_a_bar_with_its_rows(seconds in prop::collection::vec(-2_000_000_000..2_000_000_000_i64, 1..200)) {
        let column = Column::times("t", seconds.iter().map(|&second| second as f64 * 1e3).collect());
        // The first of January 1970 was a Thursday.
        for (view, length, shift, count) in [("bar:hour(t)", 3600, 0, 24), ("bar:weekday(t)", 86_400, 3, 7)] {
            let rows = |part| seconds.iter().filter(|own| (own.div_euclid(length) + shift).rem_euclid(count) == part).count();
            let truth = (0..count).map(rows).filter(|&rows| rows > 0).map(|rows| Some(rows as f64));
            prop_assert_eq!(numbers(&values(vec![column.clone()], view, |_| ()), "value"), Vec::from_iter(truth));
        }
    }
}
