//! No output replaces an input or another output, and streams are written as streams.

use std::fs::File;
use std::os::unix::fs::symlink;
use std::process::Stdio;

use crate::support::{Folder, assert_refusal};

const TOWNS: &str = "town,people\nA,20\nB,10\n";
const VALUES: &str = "label,value\nA,20\nB,10\n";
const CHART: &str = "chart towns.csv --view bar:town,people";
const STORY: &str = "version = 3\ndata.file = 'towns.csv'\n[[step]]\nview = 'bar:town,people'\n";

fn with_towns() -> Folder {
    let folder = Folder::new();
    folder.write("towns.csv", TOWNS);
    folder
}

fn appending(folder: &Folder, name: &str) -> File {
    File::options().append(true).open(folder.path(name)).unwrap()
}

#[test]
fn the_data_is_safe_under_any_name_and_from_any_flag() {
    let folder = with_towns();
    symlink("towns.csv", folder.path("soft.csv")).unwrap();
    symlink(".", folder.path("here")).unwrap();
    std::fs::hard_link(folder.path("towns.csv"), folder.path("hard.csv")).unwrap();
    for flag in ["--values", "--selected", "--save", "--bench"] {
        for name in ["towns.csv", "soft.csv", "hard.csv", "here/towns.csv"] {
            folder.refuses(&format!("{CHART} {flag} {name}"), 1, &[name, "the data", "another file"]);
        }
    }
    let mut printing = folder.command(&format!("{CHART} --values -"));
    let printed = printing.stdout(appending(&folder, "towns.csv")).output().unwrap();
    assert_refusal(&printed, 1, &["standard output is the data"]);
    assert_eq!(folder.text("towns.csv"), TOWNS);
}

#[test]
fn a_story_is_replaced_only_by_saving_it() {
    let folder = with_towns();
    folder.write("s.toml", STORY);
    for flag in ["--values", "--selected", "--bench"] {
        folder.refuses(&format!("play s.toml {flag} ./s.toml"), 1, &["s.toml is the story"]);
    }
    let mut scene = vizmorph::Scene::load(&vizmorph::spec::Spec::open(folder.path("s.toml")).unwrap()).unwrap();
    assert!(scene.save_values(folder.path("s.toml"), 1.0).is_err());
    assert!(scene.spec().save(folder.path("towns.csv")).is_err());
    assert_eq!([folder.text("s.toml"), folder.text("towns.csv")], [STORY, TOWNS]);

    folder.run("play s.toml --title Towns --save s.toml");
    assert!(folder.text("s.toml").contains("title = \"Towns\""));
}

#[test]
fn the_parts_of_a_table_are_safe_but_a_listed_folder_may_be_written_to() {
    let folder = Folder::new();
    let part = "table/year=2020/part-0.csv";
    folder.write(part, TOWNS);
    folder.refuses(&format!("chart table --view bar:town,people --values {part}"), 1, &["a part of the table"]);
    assert_eq!(folder.text(part), TOWNS);

    folder.write("files/notes.txt", "four");
    folder.write("files/sizes.csv", "old");
    folder.run("chart files --view treemap --values files/sizes.csv");
    assert!(folder.text("files/sizes.csv").contains("notes.txt,4"));
}

#[test]
fn the_file_on_standard_input_is_safe() {
    let folder = with_towns();
    for name in ["-", "/dev/stdin"] {
        let mut command = folder.command(&format!("chart {name} --view bar:town,people --values towns.csv"));
        let output = command.stdin(File::open(folder.path("towns.csv")).unwrap()).output().unwrap();
        assert_refusal(&output, 1, &["towns.csv is the", "another file"]);
    }
    assert_eq!(folder.text("towns.csv"), TOWNS);
}

#[test]
fn a_picture_is_safe_from_numbered_frames() {
    let folder = Folder::new();
    let frames = "--size 64x48 --fps 2 --duration 1 -o frames/";
    folder.run(&format!("transmogrify demo:icicle --to ring {frames}"));
    let first = folder.bytes("frames/frame-00000.png");
    folder.refuses(&format!("transmogrify frames/frame-00000.png --to circle {frames}"), 1, &["frame-00000.png is"]);
    assert_eq!(folder.bytes("frames/frame-00000.png"), first);
}

#[test]
fn two_outputs_cannot_share_a_file() {
    let folder = with_towns();
    symlink("x.png", folder.path("link.png")).unwrap();
    let pairs = [
        ("--values x.png --selected ./x.png", "--selected"),
        ("--values x.png --save link.png", "--save"),
        ("--values x.png -o x.png", "--values"),
        ("--values - -o -", "--values"),
        ("--values /dev/stdout --selected -", "--selected"),
    ];
    for (flags, first) in pairs {
        folder.refuses(&format!("{CHART} {flags}"), 2, &["written twice", first]);
    }
    assert_eq!(folder.list(""), ["link.png", "towns.csv"]);
    folder.run(&format!("{CHART} --values /dev/null --selected /dev/null"));
}

#[test]
fn standard_output_is_added_to_and_never_replaced() {
    let folder = with_towns();
    assert_eq!(folder.run(&format!("{CHART} --values -")).stdout, VALUES.as_bytes());
    assert_eq!(folder.run(&format!("{CHART} --selected -")).stdout, TOWNS.as_bytes());
    assert_eq!(folder.list(""), ["towns.csv"]);

    folder.write("log", "before\n");
    for name in ["-", "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"] {
        let mut command = folder.command(&format!("{CHART} --values {name}"));
        assert!(command.stdout(appending(&folder, "log")).status().unwrap().success());
    }
    assert_eq!(folder.text("log"), format!("before\n{}", VALUES.repeat(4)));
}

#[test]
fn a_reader_that_stops_early_costs_no_other_output() {
    let folder = Folder::new();
    folder.run("generate clusters --rows 20000 -o rows.csv");
    let mut command = folder.command("chart rows.csv --view bar:group --selected - --values counts.csv");
    let mut program = command.stdout(Stdio::piped()).spawn().unwrap();
    drop(program.stdout.take());
    assert!(program.wait().unwrap().success());
    assert_eq!(folder.text("counts.csv").lines().count(), 5);
}
