//! Finding the table among titles, headers and notes.

use super::{assert_tables, assert_warns, cells, load, load_with};

#[test]
fn titles_and_details_above_the_header_are_skipped() {
    let wanted = "name|n / a|1 / b|2";
    assert_tables(&[
        ("Report\nname,n\na,1\nb,2\n", wanted),
        ("Report,\n,\nname,n\na,1\nb,2\n", wanted),
        ("Report, spring\n\nname,n\na,1\nb,2\n", wanted),
        ("Source:,Survey\nYear:,2020\nname,n\na,1\nb,2\n", wanted),
        ("Source,Survey\nYear,2020\n\nname,n\na,1\nb,2\n", wanted),
        ("# made, today\n# by: us\nname,n\na,1\nb,2\n", wanted),
        ("```csv\nname,n\na,1\nb,2\n```\n", wanted),
        (",,\n,name,n\n,a,1\n,b,2\n", wanted),
        ("Station,Nordau\nHeight,12\nday,low,high\n1,2,3\n2,4,5\n", "day|low|high / 1|2|3 / 2|4|5"),
        ("Staff list\n\nname,city\nAnn,Oslo\nBob,Rome\n", "name|city / Ann|Oslo / Bob|Rome"),
        ("Measured in spring\nx y\n1 2\n3 5\n", "x|y / 1|2 / 3|5"),
    ]);
    assert_warns(&load("Report\nby us\nname,n\na,1\nb,2\n"), &["lines 1-2", "`skip-rows`"]);
}

#[test]
fn a_header_is_told_from_data() {
    assert_tables(&[
        ("5,a\n7,b\n", "column 1|column 2 / 5|a / 7|b"),
        ("1,2,3\n4,5,6\n", "column 1|column 2|column 3 / 1|2|3 / 4|5|6"),
        ("NA,a\n7,b\n8,c\n", "column 1|column 2 / _|a / 7|b / 8|c"),
        ("red,big\nred,small\nblue,big\n", "column 1|column 2 / red|big / red|small / blue|big"),
        ("x\n1\n2\n", "x / 1 / 2"),
        ("sample,400,450,500\na,0.1,0.2,0.4\n", "sample|400|450|500 / a|0.1|0.2|0.4"),
        ("#YY MM wind\n#yr mo m/s\n2020 1 5\n2021 2 4\n", "YY|MM|wind / 2020|1|5 / 2021|2|4"),
        ("name,X\na,1\nb,2\n", "name|X / a|1 / b|2"),
        ("name,Na\na,1\nb,2\n", "name|Na / a|1 / b|2"),
        ("name,%\na,1\nb,2\n", "name|% / a|1 / b|2"),
        ("land,2019,2020\nA,5,6\nB,7,8\n", "land|2019|2020 / A|5|6 / B|7|8"),
        ("land,2019,2020\nA,1900,2100\nB,7,8\nC,9,9\n", "land|2019|2020 / A|1900|2100 / B|7|8 / C|9|9"),
        ("A,2019,2020\nB,2018,2021\n", "column 1|column 2|column 3 / A|2019|2020 / B|2018|2021"),
        ("land,1/22/20,1/23/20\nA,5,6\nB,7,8\n", "land|1/22/20|1/23/20 / A|5|6 / B|7|8"),
        ("0,1,2\n0.5,1.5,2.5\n3.5,4.5,5.5\n", "0|1|2 / 0.5|1.5|2.5 / 3.5|4.5|5.5"),
        (",value\n0,5\n1,6\n", "column 1|value / 0|5 / 1|6"),
        ("# x y\n1 5\n3 4\n", "x|y / 1|5 / 3|4"),
        ("#,name\n1,a\n2,b\n", "#|name / 1|a / 2|b"),
        ("colour,n\n#ff0000,1\n#00ff00,2\n", "colour|n / #ff0000|1 / #00ff00|2"),
        ("x y\n\"a\" 1 5\n\"b\" 3 4\n", "column 1|x|y / a|1|5 / b|3|4"),
        ("a,a,,a 2\n1,2,3,4\n", "a|a 2_|column 3|a 2 / 1|2|3|4"),
        ("a,b,\n1,2,\n3,4,\n", "a|b / 1|2 / 3|4"),
    ]);
}

#[test]
fn units_and_second_header_rows_are_not_data() {
    assert_tables(&[
        ("who,mass,height\n,kg,m\na,1,2\nb,3,4\n", "who|mass|height / a|1|2 / b|3|4"),
        ("geo,P1,P2\nArea,Total,Male\na,1,2\nb,3,4\n", "geo|P1|P2 / a|1|2 / b|3|4"),
        ("time,speed\ns,m/s\n1,2\n3,4\n", "time|speed / 1|2 / 3|4"),
        ("who,heat\ntext,°C\na,1\nb,3\n", "who|heat / a|1 / b|3"),
        (",Sales,,Costs,\nshop,Q1,Q2,Q1,Q2\na,1,2,3,4\n", "shop|Sales Q1|Sales Q2|Costs Q1|Costs Q2 / a|1|2|3|4"),
        ("shop,Sales,Sales\n,2019,2020\na,1,2\nb,3,4\n", "shop|2019|2020 / a|1|2 / b|3|4"),
        ("Who,,Size\nfirst,last,mass\na,b,1\nc,d,2\n", "first|last|mass / a|b|1 / c|d|2"),
        ("shop,low,high,low,high\na,1,2,3,4\n", "shop|low|high|low 2|high 2 / a|1|2|3|4"),
    ]);
}

#[test]
fn odd_first_and_last_rows_are_still_data() {
    assert_tables(&[
        ("who,n\na,pending\nb,2\nc,3\nd,4\ne,5\n", "who|n / a|_ / b|2 / c|3 / d|4 / e|5"),
        ("who,n,m\na,ill,ill\nb,2,3\nc,4,5\n", "who|n|m / a|ill|ill / b|2|3 / c|4|5"),
        ("who,n,m\na,,\nb,2,3\nc,,\n", "who|n|m / a|_|_ / b|2|3 / c|_|_"),
        ("n,m\nNA,NA\n1,2\n3,4\nNA,NA\n", "n|m / _|_ / 1|2 / 3|4 / _|_"),
        ("n,m\n1,2\n3,4\n5,\n", "n|m / 1|2 / 3|4 / 5|_"),
        ("who,n\na,1\n\nb,2\n", "who|n / a|1 / b|2"),
        ("who,n\na,1\nb,2\nIsle of Man and more,NA\n", "who|n / a|1 / b|2 / Isle of Man and more|_"),
        ("n,who\n1,a\n2,b\n,c\n", "n|who / 1|a / 2|b / _|c"),
    ]);
}

#[test]
fn notes_below_the_table_are_skipped() {
    let wanted = "year|n / 2001|1 / 2002|2";
    assert_tables(&[
        ("year,n\n2001,1\n2002,2\nSource: Survey, 2020\n", wanted),
        ("year,n\n2001,1\n2002,2\n,\n* estimated,\n", wanted),
        ("year,n\n2001,1\n2002,2\n\nFootnotes:\n1,Counted in May\n2,\"Rounded, of course\"\n", wanted),
        ("year,n\n2001,1\n2002,2\nTotal,3\n", wanted),
        ("year,n\n2001,1\n2002,2\n(2 rows)\n\x1a", wanted),
    ]);
    assert_warns(&load("who,n\na,1\nb,2\nTotal,3\n"), &["line 4", "totals", "`skip-footer`"]);
}

#[test]
fn every_guess_about_the_layout_can_be_overridden() {
    let text = "9,9\n10,20\n1,2\n3,4\n4,6\n";
    let given = "skip-rows = 1\nheader-rows = 1\nskip-footer = 1";
    assert_eq!(cells(load_with("x", text, given)), "10|20 / 1|2 / 3|4");
    assert_eq!(cells(load_with("x", "a,b\nc,d\n", "header-rows = 0")), "column 1|column 2 / a|b / c|d");
    assert_eq!(cells(load_with("x", "a,\nb,b\nc,d\n", "skip-rows = 0\nheader-rows = 2")), "a b|a b 2 / c|d");
    let flags: Vec<&str> = load(text).guesses.iter().map(|guess| guess.flag).collect();
    assert_eq!(
        flags,
        ["--encoding", "--format", "--delimiter", "--skip-rows", "--header-rows", "--skip-footer", "--kind"]
    );
}

#[test]
fn a_title_with_as_many_words_as_the_rows_does_not_decide_the_delimiter() {
    let towers = "tower|metres / old|31.5 / new|88";
    assert_tables(&[
        ("Our two towers\n\ntower | metres\nold | 31.5\nnew | 88\n", towers),
        ("Our towers\ntower, metres\nold, 31.5\nnew, 88\n", towers),
        ("Our towers\nAs built\n\ntower; metres\nold; 31,5\nnew; 88\n", towers),
        ("Our towers\nits name\tmetres\nold one\t31.5\n", "its name|metres / old one|31.5"),
        ("tower metres\nold 31,5\nnew 88,0\n", towers),
    ]);
}
