//! Flags, messages and exit statuses.

use crate::support::{Folder, assert_refusal};

const CARS: &str = "morph demo:cars --from table --to parallel";

#[test]
fn a_wrong_call_exits_2_and_says_what_is_right() {
    let folder = Folder::new();
    folder.refuses("morph demo:cars --from table --to paralel -o a.png", 2, &["paralel", "parallel"]);
    folder.refuses(&format!("{CARS} -o a.jpeg"), 2, &["a.jpeg", ".png"]);
    folder.refuses(&format!("{CARS} -o a.png --at 1.5"), 2, &["from 0 to 1"]);
    folder.refuses(&format!("{CARS} -o a.gif --strip 3"), 2, &[".png"]);
    folder.refuses(&format!("{CARS} -o a.png --size 0x10"), 2, &["size"]);
    folder.refuses(&format!("{CARS} -o a.gif --fps NaN"), 2, &["fps"]);
    folder.refuses(&format!("{CARS} -o a.png --palette reddish"), 2, &["#rrggbb"]);
    folder.refuses("pixelplex demo:cars -o a.png --fade-in 0 --hang 0 --fade-out 0", 2, &["hang"]);
    assert!(folder.list("").is_empty());
}

#[test]
fn a_still_chart_is_the_end_of_a_morph_to_it() {
    let folder = Folder::new();
    let flags = "--color Origin --sort descending --size 400x300";
    let still = folder.picture(&format!("chart demo:cars --view bar:Cylinders {flags} --at 0.3"));
    assert!(still == folder.picture(&format!("morph demo:cars --from pie:Origin --to bar:Cylinders {flags}")));
    folder.run("chart demo:cars --view bar:Origin --values bars.csv");
    assert_eq!(folder.text("bars.csv"), "label,value\nEurope,73\nJapan,79\nUSA,254\n");
}

#[test]
fn bad_input_exits_1_and_names_the_cause() {
    let folder = Folder::new();
    let refuses = |flags: &str, said: &[&str]| folder.refuses(&format!("{CARS} -o a.png {flags}"), 1, said);
    refuses("--color origine", &["origine", "Origin"]);
    refuses("--columns MPG,MPG", &["MPG", "twice"]);
    refuses("--highlight 406", &["406", "405"]);
    refuses("--brush MPG=30..20", &["MPG", "low end"]);
    refuses("--brush MPG=fast..", &["MPG", "fast"]);
    refuses("--brush Origin=Japon", &["Japon", "Japan"]);
    refuses("--log Origin", &["Origin", "log"]);
    refuses("--weight Name", &["Name", "numbers"]);
    refuses("--size 60000x100", &["60000", "--size"]);
    folder.refuses("pixelplex absent.csv -o a.png", 1, &["absent.csv"]);
    folder.refuses(&format!("{CARS} -o absent/a.png"), 1, &["absent/a.png", "folder"]);
    assert!(folder.list("").is_empty());
}

#[test]
fn what_is_missing_comes_with_its_remedy() {
    let folder = Folder::new();
    folder.refuses(CARS, 1, &["display", "-o"]);
    folder.refuses("", 1, &["display", "-o"]);
    let without = |line: &str, name: &str, value: &str| folder.command(line).env(name, value).output().unwrap();
    assert_refusal(&without(&format!("{CARS} -o a.mp4"), "PATH", ""), 1, &["ffmpeg", "apt-get install ffmpeg"]);
    assert_refusal(&without("doctor --verify", "WGPU_BACKEND", "noop"), 1, &["adapter", "mesa-vulkan-drivers"]);
    assert!(folder.list("").is_empty());
}

#[test]
fn doctor_draws_a_frame() {
    let said = String::from_utf8(Folder::new().run("doctor").stdout).unwrap();
    assert!(said.contains("a test frame was drawn") && said.contains("writes .mp4"), "{said}");
}

#[test]
fn generated_data_depends_only_on_its_seed() {
    let folder = Folder::new();
    for (name, flags) in [("a.csv", "--rows 70000"), ("b.csv", "--rows 10"), ("c.csv", "--rows 10 --seed 1")] {
        folder.run(&format!("generate particles {flags} -o {name}"));
    }
    assert!(folder.text("a.csv").starts_with(&folder.text("b.csv")));
    assert_ne!(folder.text("b.csv"), folder.text("c.csv"));
    let read: serde_json::Value = serde_json::from_slice(&folder.run("inspect a.csv --json").stdout).unwrap();
    assert_eq!((read["rows"].as_u64(), read["columns"].as_array().map(Vec::len)), (Some(70_000), Some(6)));
}

#[test]
fn brushes_unite_on_a_column_and_intersect_across_columns() {
    let folder = Folder::new();
    let lines = [
        "n,kind,day,gain",
        "1,a,2024-01-01,1.00000001",
        "2,b,2024-01-02,1.00000002",
        "3,a,2024-01-03,",
        "4,c,2024-01-04,1.00000003",
        "5,b,2024-01-05,1.00000001",
        "6,a,2024-01-06,1.00000001",
    ];
    folder.write("t.csv", lines.join("\n"));
    let selected = |flags: &str| {
        folder.run(&format!("pixelplex t.csv --selected rows.csv {flags}"));
        folder
            .text("rows.csv")
            .lines()
            .map(|line| lines.iter().position(|own| *own == line).unwrap())
            .collect::<Vec<_>>()
    };
    assert_eq!(selected("--brush n=1..2 --brush n=4..5"), [0, 1, 2, 4, 5]);
    assert_eq!(selected("--brush n=..4 --brush kind=a|c"), [0, 1, 3, 4]);
    assert_eq!(selected("--brush day=2024-01-02..2024-01-03"), [0, 2, 3]);
    assert_eq!(selected("--brush gain=1.00000002.."), [0, 2, 4]);
    assert_eq!(selected("--brush n=9..10"), [0]);
    folder.refuses("pixelplex t.csv --selected ./t.csv --brush n=1", 1, &["t.csv", "another file"]);
    assert_eq!(folder.text("t.csv"), lines.join("\n"));
}

#[test]
fn a_bench_report_keeps_the_fields_of_its_version() {
    let folder = Folder::new();
    folder.run(&format!("{CARS} --timing basic --size 320x240 --fps 4 --bench report.json"));
    let report: serde_json::Value = serde_json::from_str(&folder.text("report.json")).unwrap();
    let fixture: serde_json::Value = serde_json::from_str(include_str!("../fixtures/reports/v1.json")).unwrap();
    for (name, value) in fixture.as_object().unwrap() {
        assert_eq!(std::mem::discriminant(value), std::mem::discriminant(&report[name]), "{name}");
    }
    assert_eq!((&report["version"], &report["frames"]), (&fixture["version"], &12.into()));
    let times = ["p50", "p95", "p99", "max"].map(|name| report["frame_ms"][name].as_f64().unwrap());
    assert!(times[0] > 0.0 && times.is_sorted(), "{times:?}");
}

#[test]
fn bench_writes_a_plot_and_fails_only_past_its_threshold() {
    let (folder, slow) = (Folder::new(), include_str!("../fixtures/reports/v1-run.json"));
    folder.write("slow.json", slow);
    let table =
        String::from_utf8(folder.run("bench morph-406 --frames 5 --baseline slow.json -o now.json").stdout).unwrap();
    assert!(table.contains("morph-406") && table.contains("9000.0"), "{table}");
    let plot = folder.image("now.png");
    assert!(plot.pixels().any(|pixel| pixel[2] > pixel[0].saturating_add(80)));

    folder.write("quick.json", slow.replace("9000.0", "0.001"));
    folder.refuses("bench morph-406 --frames 5 --baseline quick.json", 1, &["slower", "morph-406"]);
    folder.refuses("bench morph-406 --baseline now.json -o now.json", 2, &["overwrite"]);
    folder.refuses("bench dots --baseline now.json", 1, &["none of the scenes"]);
    folder.refuses("bench --baseline now.png", 1, &["now.png"]);
}

#[test]
fn completions_know_the_commands_and_every_command_has_help() {
    let folder = Folder::new();
    let script = String::from_utf8(folder.run("completions bash").stdout).unwrap();
    for command in "morph pixelplex play inspect generate bench".split(' ') {
        assert!(
            script.contains(command)
                && String::from_utf8(folder.run(&format!("{command} --help")).stdout).unwrap().contains("Usage")
        );
    }
}

#[test]
fn columns_that_are_left_out_are_named_only_if_none_were_chosen() {
    let folder = Folder::new();
    let said = |axes: &str| folder.run(&format!("morph demo:cars --from bar:Origin --to {axes} -o a.png")).stderr;
    assert!(String::from_utf8(said("parallel")).unwrap().contains("not drawn as axes: Name"));
    assert_eq!(said("parallel:MPG,Weight"), b"");
}

#[test]
fn geojson_of_points_is_a_table_of_places() {
    let folder = Folder::new();
    let point = |x: i32| format!(r#"{{"type":"Feature","geometry":{{"type":"Point","coordinates":[{x},{x}]}}}}"#);
    folder.write("a.geojson", format!(r#"{{"type":"FeatureCollection","features":[{},{}]}}"#, point(1), point(9)));
    assert_eq!(folder.picture("pixelplex a.geojson"), folder.picture("pixelplex a.geojson --view parallel"));
    assert!(!String::from_utf8(folder.run("inspect a.geojson").stderr).unwrap().contains("polygon"));
}
