//! Delimiters, quotes and long files.

use std::fmt::Write;

use vizmorph::data::ColumnKind;

use super::{assert_says, assert_tables, assert_warns, cells, column, load, load_with, refusal};

#[test]
fn the_delimiter_is_found_even_where_values_hold_another() {
    assert_tables(&[
        ("a;b\n1,5;2,5\n3,5;4,5\n", "a|b / 1.5|2.5 / 3.5|4.5"),
        ("1,5;2,5\n3,5;4,5\n", "column 1|column 2 / 1.5|2.5 / 3.5|4.5"),
        ("n,tags\n1,a;b\n2,c;d\n", "n|tags / 1|a;b / 2|c;d"),
        ("who\twhere\nLee, A\tOslo\nRay, B\tRome\n", "who|where / Lee, A|Oslo / Ray, B|Rome"),
        ("full name,city\nAnn Lee,Oslo\nBob Ray,Rome\n", "full name|city / Ann Lee|Oslo / Bob Ray|Rome"),
        ("a|b\n1|2\n", "a|b / 1|2"),
        ("sep=:\na:b\n1:2\n", "a|b / 1|2"),
        ("a, b\n1, \"x, y\"\n2, z\n", "a|b / 1|x, y / 2|z"),
        ("  x   y\n  1   2.5\n 10\t3\n", "x|y / 1|2.5 / 10|3"),
        ("city       size\nNew York   8\nOslo       1\nSan Jose   2\n", "city|size / New York|8 / Oslo|1 / San Jose|2"),
        ("a\tb\n1\t2\n3 4\n5\t6\n", "a|b / 1|2 / 3|4 / 5|6"),
        ("| a | b |\n|---|---|\n| 1 | x |\n| 2 | y |\n", "a|b / 1|x / 2|y"),
        ("[m],[s]\n1,2\n", "[m]|[s] / 1|2"),
        ("BMI,age\n21,30\n", "BMI|age / 21|30"),
    ]);
}

#[test]
fn a_single_column_is_not_split() {
    assert_tables(&[
        ("height\n1,5\n2,25\n", "height / 1.5 / 2.25"),
        ("name\nAnn Lee\nBob Ray\nCy\n", "name / Ann Lee / Bob Ray / Cy"),
        ("road\nRoute 66\nRoute 12\n", "road / Route 66 / Route 12"),
        ("start time\n2024-01-01 10:00\n2024-01-02 11:00\n", "start time / 2024-01-01T10:00:00 / 2024-01-02T11:00:00"),
        ("body mass\n3\n4\n5\n", "body mass / 3 / 4 / 5"),
        ("3\n4\n5", "column 1 / 3 / 4 / 5"),
    ]);
}

#[test]
fn quoted_fields_keep_their_delimiters_quotes_and_line_breaks() {
    assert_tables(&[
        ("a,b\n1,\"ha \"\"ha\"\" ha\"\n3,4", "a|b / 1|ha \"ha\" ha / 3|4"),
        ("a,b,c\r\n1,2,3\r\n\"Once\r\nmore\",5,6\r\n7,8,9", "a|b|c / 1|2|3 / Once\r\nmore|5|6 / 7|8|9"),
        ("a,b,c\r1,\"\",\"\"\r2,3,4", "a|b|c / 1|_|_ / 2|3|4"),
        ("\"two\nlines\",b\n1,2\n", "two lines|b / 1|2"),
    ]);
}

#[test]
fn a_stray_quote_swallows_no_rows() {
    assert_tables(&[
        ("item,n\n5\" disk,1\n3\" disk,2\n", "item|n / 5\" disk|1 / 3\" disk|2"),
        ("item,n\n\"open,1\nnext,2\n\"fine\",3\n", "item|n / \"open|1 / next|2 / fine|3"),
        ("item,n\nfirst,1\n\"open,2\nlast,3\n", "item|n / first|1 / \"open|2 / last|3"),
        ("item,n\n\"Big\" Al,1\nBo,2\n", "item|n / \"Big\" Al|1 / Bo|2"),
        ("item,n\n\"say \\\"hi\\\", ok\",1\nBo,2\nCy,3\n", "item|n / say \"hi\", ok|1 / Bo|2 / Cy|3"),
    ]);
    assert_warns(&load("item,n\nfirst,1\n\"open,2\nlast,3\n"), &["line 3", "quote"]);
    assert_warns(&load("a,b,c\nw,x,0\ny,\",1\nz,\",2\n"), &["lines 3-4", "quote"]);
}

#[test]
fn uneven_rows_are_reported_by_line() {
    let loaded = load("a,b,c\n1,2,3\n4,5\n\n6,7,8,9\n# paused\na,b,c\n10,11,12\n13,14,15\n");
    assert_warns(&loaded, &["line 3", "fewer"]);
    assert_warns(&loaded, &["line 5", "more fields"]);
    assert_eq!(loaded.skipped.iter().map(|run| run.first).collect::<Vec<_>>(), [4, 5, 6, 7]);
    assert_eq!(cells(loaded), "a|b|c / 1|2|3 / 4|5|_ / 10|11|12 / 13|14|15");
    assert_warns(&load("a,b,c\n1,2,3\n4,5,6\n7,8"), &["line 4", "truncated"]);
}

/// More rows than one batch of the parallel reader holds.
const MANY: usize = 150_000;

fn long_file(header: &str, row: impl Fn(usize) -> String) -> String {
    (0..MANY).fold(format!("{header}\n"), |mut text, index| {
        writeln!(text, "{}", row(index)).unwrap();
        text
    })
}

#[test]
fn line_breaks_inside_quotes_survive_being_read_in_parallel() {
    let text = long_file("n,note", |index| format!("{index},\"first\n{},\"\"second\"\"\nthird line\"", index % 7));
    let table = load(text).into_table().unwrap();
    assert!(table.rows() == MANY && (0..MANY).all(|row| column(&table, "n").number(row) == Some(row as f64)));
    assert_eq!(
        column(&table, "note").text(MANY - 1).unwrap(),
        format!("first\n{},\"second\"\nthird line", (MANY - 1) % 7)
    );
}

#[test]
fn a_long_file_of_numbers_is_exact_whatever_its_odd_lines_hold() {
    let line = |index: usize| match index % 1000 {
        7 => format!("NA,\"{index}\""),
        8 => format!("1e3, {index}\r"),
        9 => format!("-{index}.125,{index}\r"),
        _ => format!("{},{index}", index as f64 / 7.0),
    };
    let loaded =
        load(long_file("a,n", |index| if index == 70_000 { format!("1,2,3\n{}", line(index)) } else { line(index) }));
    assert_warns(&loaded, &["line 70002", "more fields"]);
    let table = loaded.into_table().unwrap();
    assert_eq!(table.rows(), MANY);
    for index in 0..MANY {
        let wanted = line(index).split(',').next().unwrap().parse::<f64>().ok();
        assert_eq!(column(&table, "a").text(index), wanted.map(|value| value.to_string()));
        assert_eq!(column(&table, "n").text(index), Some(index.to_string()));
    }
}

#[test]
fn a_type_is_decided_from_the_whole_column() {
    let text = long_file("code;late;amount;day", |index| match index {
        ..100_000 => "1.50;;1.234;03/04/2030".to_owned(),
        _ => "A7;2,5;1.234,5;03/25/2030".to_owned(),
    });
    let table = load(text).into_table().unwrap();
    assert_eq!(column(&table, "code").text(0).unwrap(), "1.50");
    assert_eq!(column(&table, "late").kind(), ColumnKind::Number);
    assert_eq!(column(&table, "amount").range(), Some((1234.0, 1234.5)));
    assert_eq!(column(&table, "day").text(0).unwrap(), "2030-03-04");
}

#[test]
fn faults_deep_in_a_long_file_are_found_on_their_lines() {
    let text = long_file("n,name", |index| match index {
        90_000 => "1,2,3".to_owned(),
        100_000 => "1,\"open".to_owned(),
        _ => format!("{index},a name that makes the file longer"),
    });
    let loaded = load([text.as_bytes(), b"7,Zo\xeb und B\xe4rbel gr\xfc\xdfen\n\nSource: made up\n"].concat());
    assert_warns(&loaded, &["line 90002", "more fields"]);
    assert_warns(&loaded, &["line 100002", "quote"]);
    assert_warns(&loaded, &[&format!("line {}", MANY + 4), "below"]);
    let table = loaded.into_table().unwrap();
    assert_eq!(
        (table.rows(), column(&table, "name").text(MANY - 1).unwrap().as_str()),
        (MANY, "Zoë und Bärbel grüßen")
    );
}

#[test]
fn two_thousand_columns_are_read_and_far_more_are_refused() {
    let file = |width: usize| {
        let line = |prefix: &str| (0..width).map(|at| format!("{prefix}{at}")).collect::<Vec<_>>().join(",");
        format!("{}\n{}\n{}\n", line("c"), line("1"), line("2"))
    };
    assert_eq!(load(file(2000)).into_table().unwrap().columns().len(), 2000);
    assert_says(&refusal(file(20_001), ""), &["sample", "limit of 20000 columns"]);
}

#[test]
fn the_delimiter_can_be_given() {
    assert_eq!(cells(load_with("x", "a:b,c\n1:2,5\n", "delimiter = ':'")), "a|b,c / 1|2.5");
}

#[test]
fn sparks_backslashes_escape_quotes_and_leave_other_files_alone() {
    assert_tables(&[
        ("item,n\n\"5\\\", red\",1\n\"ends \\\"\",2\nCy,3\n", r#"item|n / 5", red|1 / ends "|2 / Cy|3"#),
        ("item,n\n\"\\\"a\\\",\\\"b\\\"\",1\n\"C:\\\\x, y\\\\\",2\n", r#"item|n / "a","b"|1 / C:\x, y\|2"#),
        ("item,n\n\"two \\\"\nlines\\\" here\",1\nBo,2\nCy,3\n", "item|n / two \"\nlines\" here|1 / Bo|2 / Cy|3"),
        ("place,n\n\"C:\\dir\\\",1\n\"\\\\host\\a, b\",2\n", r"place|n / C:\dir\|1 / \\host\a, b|2"),
    ]);
    // The first backslash comes long after the rows that are looked at first.
    let late = load(format!("item,n\n{}\"5\\\", red\",2\n{0}", "plain,1\n".repeat(100_000)));
    assert_eq!(late.warnings, [""; 0]);
    let late = late.into_table().unwrap();
    assert_eq!((late.rows(), late.columns()[0].text(100_000).unwrap().as_str()), (200_001, "5\", red"));
}
