//! The kinds of table that people animate, from the command line.

use crate::support::{Folder, pixels_near};

/// What `animate` makes of a table: the values without their header, what it says, and the picture as SVG.
fn animate(table: &str, flags: &str) -> [String; 3] {
    let folder = Folder::new();
    folder.write("a.csv", table.replace(' ', "\n"));
    let said = folder.run(&format!("animate a.csv {flags} --values v.csv -o a.svg")).stderr;
    let values = Vec::from_iter(folder.text("v.csv").lines().skip(1).map(str::to_owned)).join(" ");
    [values, String::from_utf8_lossy(&said).into_owned(), folder.text("a.svg")]
}

#[track_caller]
fn assert_values(table: &str, flags: &str, wanted: &str) {
    assert_eq!(animate(table, flags)[0], wanted, "{flags}");
}

#[test]
fn levels_are_not_added_up_for_want_of_a_tidy_key() {
    let tidy = "land,year,n A,2000,1 B,2000,2 A,2010,3 B,2010,4 A,2020,6 B,2020,5";
    let race = "--time year --view bar:land,n --top 2";
    for flaw in ["", " A,,7 A,,8", " B,2000,2", " ,2000,1 ,2010,1"] {
        assert_values(&format!("{tidy}{flaw}"), race, "A,6,0 B,5,0");
    }
    let by_two = "land,sex,year,n A,f,2000,1 A,m,2000,2 B,f,2000,3 A,m,2010,4 B,f,2010,5 A,f,2010,6";
    let [values, said, _] = animate(by_two, race);
    assert!(values == "A,10,0 B,5,0" && said.contains("'land,sex'"), "{values} {said}");
    // Each seat comes back, but not with one holder, who would be given the votes of the year between.
    let seats = "seat,side,who,year,n A,l,Ann,2000,1 A,r,Bo,2000,8 B,l,Cy,2000,3 B,r,Di,2000,4 A,l,Ed,2010,5 B,r,Fay,2010,6 \
        B,l,Gus,2010,2 A,l,Hal,2020,1 A,r,Ida,2020,8 B,l,Jo,2020,3 B,r,Kim,2020,4";
    assert_values(seats, "--time year --view bar:who,n --top 2 --at 0.5", "Fay,6,0 Ed,5,0");
    let keyless = "land,year,n A,2000,1 A,2000,2 A,2000,3 B,2000,9 A,2010,4 A,2010,5 B,2010,6 B,2010,1 B,2010,1";
    assert_values(keyless, race, "A,9,0 B,8,0");
    let wide = "part,land,2000,2001 ,A,1,2 ,A,3,4 x,B,5,5 ,B,,0";
    assert_values(wide, "--time-columns 2000..2001 --view bar:land,value", "A,6,0 B,5,0");
}

#[test]
fn a_log_adds_up_and_the_chart_says_so() {
    let log = "day,shop,n 2024-01-01,A,1 2024-01-01,A,2 2024-01-01,A,2 2024-01-02,B,4 2024-01-04,A,8 2024-01-05,B,1 2024-01-05,B,1";
    let [values, _, picture] = animate(log, "--time day --view bar:shop,n");
    assert!(values == "A,13 B,6" && picture.contains("Running total"), "{values}");
}

#[test]
fn weights_are_not_interpolated_apart_from_their_values() {
    let table = "g,t,v,w a,0,10,10 a,1,100,1";
    assert_values(table, "--time t --key g --weight w --view bar:g,v --at 0.5", "a,100,0");
}

#[test]
fn a_window_follows_the_calendar() {
    let counts = |times: &str, flags: &str| {
        let rows = String::from_iter(times.split(' ').map(|time| format!(" {time},a")));
        animate(&format!("t,g{rows}"), &format!("--time t --view bar:g {flags}"))[0].clone()
    };
    assert_eq!(counts("2023-01-01 2023-02-01 2023-03-01", "--window 1mo"), "a,1");
    assert_eq!(counts("2023-01-31 2023-02-28", "--window 1mo"), "a,1");
    assert_eq!(counts("2023-01-31 2023-02-28 2023-03-31", "--window 1mo --at 0.98"), "a,1");
    assert_eq!(counts("2021-01-01 2022-01-01 2023-01-01", "--window 1y"), "a,1");
    assert_eq!(counts("2021 2022 2023", "--window 2y"), "a,2");
    assert_eq!(counts("0.1 0.2 0.3", "--window 0.1"), "a,1");
    // The first of these days has 23 hours.
    assert_eq!(counts("2024-03-31T00:00 2024-04-01T00:00", "--window 1d --time-zone Europe/Berlin"), "a,1");
}

#[test]
fn a_skipped_time_is_filled_as_asked_and_is_marked() {
    let table = "k,t,v A,0,10 A,2,30 B,0,5 B,1,5 B,2,5 C,0,1";
    let race = "--time t --key k --view bar:k,v --top 3 --at 0.5";
    for (gaps, wanted) in [("bridge", "A,20,1 B,5,0"), ("hold", "A,10,1 B,5,0 C,1,1"), ("zero", "B,5,0 A,0,1")] {
        let [values, said, picture] = animate(table, &format!("{race} --gaps {gaps}"));
        assert_eq!(values, wanted);
        let count = if gaps == "hold" { "3 values that keys skip" } else { "1 value that keys skip" };
        assert!(said.contains(count) && picture.contains(">≈") && picture.contains("estimated"), "{said}");
    }
    let [values, _, picture] = animate(table, &format!("{race} --gaps drop"));
    assert!(values == "B,5,0" && !picture.contains('≈'), "{values}");
    assert_values(table, "--time t --key k --view scatter:v,v --at 0.5", "A,20,20,0,1 B,5,5,3,0");
}

#[test]
fn a_race_for_the_least_has_the_smallest_first() {
    let [values, _, picture] =
        animate("k,t,v A,0,3 B,0,2 C,0,1 A,1,1 B,1,2 C,1,3", "--time t --view bar:k,v --top 2 --sort ascending");
    assert!(values == "A,1,0 B,2,0" && picture.contains("the smallest 2 of 3"), "{values}");
}

#[test]
fn a_ship_and_its_trail_take_the_short_way_round_the_world() {
    let map = "--time t --key k --view map:lon,lat";
    assert_values("k,t,lon,lat A,0,170,0 A,1,-170,0", &format!("{map} --at 0.75"), "A,-175,0,0,0");
    assert_values("k,t,lon,lat A,0,358,0 A,1,2,0", &format!("{map} --at 0.75"), "A,1,0,0,0");

    let folder = Folder::new();
    folder.write("a.csv", "k,t,lon,lat\nA,0,160,0\nA,1,175,0\nA,2,-175,0\nA,3,-160,0\n");
    let world = "--domain lon=-180..180 --domain lat=-60..60 --projection cylindrical --size 720x300 --bare";
    let picture = folder.picture(&format!("animate a.csv {map} {world} --highlight 0 --trails"));
    let ground = picture.get_pixel(360, 10).0;
    let plain = pixels_near(&picture, [ground[0], ground[1], ground[2]]);
    let inked =
        |columns: std::ops::Range<u32>| columns.len() * 300 - plain.iter().filter(|at| columns.contains(&at.0)).count();
    assert!(inked(0..60) > 20 && inked(660..720) > 20 && inked(80..640) == 0);
}

#[test]
fn lines_have_the_names_of_their_keys_and_a_curve_has_the_rows_of_its_time() {
    let [values, _, picture] = animate("k,t,v Ash,0,1 Elm,0,2 Ash,1,3 Elm,1,4", "--time t --view line:t,v");
    assert_eq!(values, "0,0,1,Ash 1,1,3,Ash 0,0,2,Elm 1,1,4,Elm");
    assert!(picture.contains(">Ash<") && picture.contains(">Elm<"));
    let ages = "age,t,n 10,0,1 20,0,2 10,1,3 20,1,6";
    assert_values(ages, "--time t --view line:age,n --at 0.5", "10,10,2,0 20,20,4,0");
    assert_values(ages, "--time t --view line:age,n --cumulative --at 0.5", "10,10,1 20,20,2");
}

#[test]
fn only_the_dots_in_view_are_said_to_be_on_show() {
    let table = "k,t,x,y A,0,1,1 B,0,2,2 C,0,9,9 A,1,1,2 B,1,2,1 C,1,9,8";
    assert!(animate(table, "--time t --view scatter:x,y --domain x=0..5")[2].contains("2 on show"));
    assert!(!animate(table, "--time t --view bar:k,x --top 2")[2].contains("on show"));
}
