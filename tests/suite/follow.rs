//! `--follow`, with files that grow while the real program runs.

use std::fs::File;
use std::io::Write;
use std::process::Stdio;

use crate::support::display::{Display, Running};
use crate::support::{Folder, eventually};

const BARS: &str = "--view bar:town,sold";

fn append(folder: &Folder, name: &str, bytes: &[u8]) {
    File::options().append(true).open(folder.path(name)).unwrap().write_all(bytes).unwrap();
}

fn has_values(folder: &Folder, lines: &str) {
    let wanted = format!("label,value\n{lines}");
    eventually(&wanted, || std::fs::read_to_string(folder.path("v.csv")).ok().filter(|text| *text == wanted));
}

#[test]
fn half_a_line_waits_and_neither_a_bad_row_nor_an_emptied_file_loses_any_other() {
    let folder = Folder::new();
    folder.write("log.csv", "town,sold\nAby,1\nBy,2\nBy,1");
    let mut command = folder.command(&format!("chart log.csv {BARS} --follow --values v.csv"));
    let _program = Running(command.stderr(File::create(folder.path("said.txt")).unwrap()).spawn().unwrap());
    has_values(&folder, "Aby,1\nBy,2\n");
    append(&folder, "log.csv", b"0\n\"Two\nlin");
    has_values(&folder, "Aby,1\nBy,12\n");
    append(&folder, "log.csv", b"es\",3\nZ\xc3");
    has_values(&folder, "Aby,1\nBy,12\n\"Two\nlines\",3\n");
    append(&folder, "log.csv", b"\xbcrich,4\nBy,1,1,1\nAby,5\n");
    has_values(&folder, "Aby,6\nBy,12\n\"Two\nlines\",3\nZürich,4\n");
    folder.write("log.csv", "town,sold\nAby,100\n");
    has_values(&folder, "Aby,106\nBy,12\n\"Two\nlines\",3\nZürich,4\n");
    let said = folder.text("said.txt");
    assert!(said.contains("\"By,1,1,1\"") && said.contains("log.csv was emptied or replaced"), "{said}");
    assert_eq!(said.lines().count(), 2, "{said}");
}

#[test]
fn a_pipe_is_followed_to_its_end_and_a_window_drops_its_old_rows() {
    let folder = Folder::new();
    let line = "animate - --view scatter:t,v --time t --window 3 --follow --selected kept.csv -o chart.svg";
    let mut program = Running(folder.command(line).stdin(Stdio::piped()).spawn().unwrap());
    let mut pipe = program.0.stdin.take().unwrap();
    writeln!(pipe, r#"{{"t": 1, "v": 10}}"#).unwrap();
    eventually("the first still", || folder.path("chart.svg").exists().then_some(()));
    (2..9).for_each(|time| writeln!(pipe, r#"{{"v": {}, "t": {time}}}"#, 10 * time).unwrap());
    write!(pipe, r#"{{"t": 9, "v": 90}}"#).unwrap();
    drop(pipe);
    assert!(program.0.wait().unwrap().success());
    assert_eq!(folder.text("kept.csv"), "t,v\n7,70\n8,80\n9,90\n");
    assert!(folder.text("chart.svg").contains("3 rows in the last 3"));
}

#[test]
fn what_cannot_be_followed_is_refused() {
    let folder = Folder::new();
    folder.write("log.csv", "town,sold\nAby,1\n");
    folder.write("one.json", "{\n\"town\": [\"Aby\"], \"sold\": [1]}\n");
    folder.write("list.json", "[{\"town\": \"Aby\", \"sold\": 1}]\n");
    folder.refuses(&format!("chart log.csv {BARS} --follow -o a.mp4"), 2, &["--follow", "a.mp4", ".png"]);
    folder.refuses(&format!("chart log.csv {BARS} --follow --tracks t.csv"), 2, &["--follow", "--tracks"]);
    folder.refuses("chart demo:cars --view bar:Origin --follow -o a.png", 2, &["--follow", "demo:cars is built in"]);
    for file in ["one.json", "list.json"] {
        folder.refuses(&format!("chart {file} {BARS} --follow -o a.png"), 1, &[file, "cannot be followed"]);
    }
    folder.refuses(&format!("chart - {BARS} --follow -o a.png"), 1, &["standard input", "empty"]);
}

#[test]
fn a_story_that_follows_its_file_is_exported_once_and_says_so() {
    let folder = Folder::new();
    folder.write("log.csv", "town,sold\nAby,1\n");
    folder.run(&format!("chart log.csv {BARS} --follow --save story.toml"));
    let said = String::from_utf8(folder.run("play story.toml --values v.csv").stderr).unwrap();
    assert!(said.contains("the rows that it has now; --follow"), "{said}");
    assert_eq!(folder.text("v.csv"), "label,value\nAby,1\n");
}

#[cfg(feature = "app")]
#[test]
fn a_window_morphs_to_the_chart_of_all_the_rows() {
    let (folder, display) = (Folder::new(), Display::start());
    let chart = format!("chart log.csv {BARS}");
    folder.write("log.csv", "town,sold\nAby,1\nBy,2\n");
    let window = display.open(folder.command(&format!("{chart} --follow")));
    display.shows("the first rows", &folder.picture(&chart));
    append(&folder, "log.csv", b"Aby,8\nCy,4\n");
    display.shows("all the rows", &folder.picture(&chart));
    assert!(window.quit().success());
}
