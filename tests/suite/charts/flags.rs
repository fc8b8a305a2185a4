//! The chart flags, on the command line and in stories.

use crate::support::{Folder, difference};

const SHOPS: &str =
    "shop,profit,day\nA,50,2024-01-01\nA,-30,2024-01-02\nB,20,2024-01-02\nB,-45,2024-01-03\nC,10,2024-01-03\n";

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("shops.csv", SHOPS);
    folder
}

#[test]
fn values_are_written_for_the_nearer_end() {
    let folder = folder();
    let values = |flags: &str| {
        folder.run(&format!(
            "morph shops.csv --from scatter:day,profit --to bar:shop,mean(profit) --values v.csv {flags}"
        ));
        folder.text("v.csv")
    };
    assert_eq!(values("--categories shop=C|B"), "label,value\nC,10\nB,-12.5\nA,10\n");
    assert_eq!(
        values("--at 0 --label shop --filter shop=B|C --domain profit=0..30"),
        "label,x,y,row\nB,2024-01-02,20,2\nC,2024-01-03,10,4\n"
    );
}

#[test]
fn what_would_leave_nothing_to_see_is_refused_with_the_cause() {
    let folder = folder();
    for (flags, said) in [
        ("--filter profit=100..", "leaves no rows"),
        ("--filter shop=C --filter profit=..0", "filters together"),
        ("--domain profit=5..5", "domain of 'profit' is empty"),
        ("--domain profit=100..200", "holds no rows"),
        ("--bins 1000000", "5000"),
        ("--bin-width 0.00001", "bins of 'profit'"),
        ("--to bar:shop,mode(profit)", "no aggregate called 'mode'"),
    ] {
        let to = if flags.contains("--to") { "" } else { "--to bar:profit" };
        let output = folder.command(&format!("morph shops.csv --from table {to} {flags} -o a.png")).output().unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(matches!(output.status.code(), Some(1 | 2)) && message.contains(said), "{flags}: {message}");
    }
}

#[test]
fn a_flag_changes_the_picture_or_is_named_in_a_warning() {
    let folder = Folder::new();
    let flags = [
        "--log Weight",
        "--flip Weight",
        "--domain Weight=2000..3000",
        "--trim 5",
        "--bin-width 700",
        "--split Origin",
    ];
    let flags =
        [&flags[..], &["--bars percent", "--sort descending", "--brush Origin=Japan", "--filter Origin=USA"]].concat();
    let views = [
        "scatter:Weight,MPG",
        "bar:Weight",
        "pie:Weight",
        "line:Weight,MPG",
        "parallel:Weight,MPG",
        "treemap:Origin,Weight",
        "heatmap:Weight,MPG",
        "swarm:Weight,Origin",
    ];
    let morphs = views.map(|view| format!("morph demo:cars --color Origin --from {view} --to {view}"));
    let others =
        ["pixelplex demo:cars --columns Weight,MPG", "explore demo:cars --view scatter:Weight,MPG"].map(String::from);
    for scene in morphs.iter().chain(&others) {
        let plain = folder.picture(&format!("{scene} --size 320x240"));
        for flag in flags.iter().filter(|flag| scene.starts_with("morph") || !flag.starts_with("--sort")) {
            let said = folder.run(&format!("{scene} {flag} --size 320x240 -o a.png")).stderr;
            let is_named = String::from_utf8_lossy(&said).contains(flag.split(' ').next().unwrap());
            assert!(is_named != (folder.image("a.png") != plain), "{scene} {flag}: {}", String::from_utf8_lossy(&said));
        }
    }
}

#[test]
fn a_brush_changes_the_sampled_map_treemap_and_graph() {
    let folder = Folder::new();
    let square = |id: u8, a: u8| {
        let ring = format!("[[{id},0],[{id}.9,0],[{id}.9,1],[{id},1],[{id},0]]");
        format!(
            r#"{{"type":"Feature","properties":{{"a":{a},"b":5}},"geometry":{{"type":"Polygon","coordinates":[{ring}]}}}}"#
        )
    };
    folder.write(
        "map.geojson",
        format!(r#"{{"type":"FeatureCollection","features":[{},{}]}}"#, square(1, 3), square(2, 9)),
    );
    for (scene, brush) in [("map.geojson", "a=..4"), ("demo:flare", "size=..3000"), ("demo:miserables", "group=1..2")] {
        let picture = |flags: &str| folder.picture(&format!("pixelplex {scene} --bare --size 320x240 {flags}"));
        assert!(difference(&picture(""), &picture(&format!("--brush {brush}"))) > 0.5, "{scene}");
    }
}

#[test]
fn a_step_filters_and_bins_for_itself_alone() {
    let folder = Folder::new();
    folder.write("story.toml", include_str!("../../fixtures/stories/v2-steps.toml"));
    let values = |line: &str| {
        folder.run(&format!("{line} --values v.csv"));
        folder.text("v.csv")
    };
    let shared = "morph demo:cars --color Origin --domain MPG=10..40 --categories Origin=USA|Japan|Europe";
    let first = "scatter:Horsepower,MPG,Weight";
    let first = format!("{shared} --from {first} --to {first} --filter Cylinders=4..8 --trim 1 --log Horsepower");
    assert_eq!(values("play story.toml --at 0"), values(&first));
    let second = format!("{shared} --from bar:MPG --to bar:MPG --bin-width 5 --bars percent");
    assert_eq!(values("play story.toml --at 0.5"), values(&second));
}

#[test]
fn a_version_1_story_selects_the_same_instants_though_times_are_now_local() {
    let folder = Folder::new();
    folder.write("tokyo.csv", "when,n\n2024-05-01T03:00:00+09:00,1\n2024-05-01T12:00:00+09:00,2\n");
    let selected = |version: u32| {
        let chart = "chart.brushes = ['when=2024-05-01T02:00..2024-05-01T04:00']";
        folder.write("story.toml", format!("version = {version}\ndata.file = 'tokyo.csv'\n{chart}\n[pixelplex]\n"));
        folder.run("play story.toml --save again.toml");
        folder.run("play again.toml --selected rows.csv");
        folder.text("rows.csv")
    };
    assert_eq!(selected(1), "when,n\n2024-05-01T12:00:00+09:00,2\n");
    assert_eq!(selected(2), "when,n\n2024-05-01T03:00:00+09:00,1\n");
}
