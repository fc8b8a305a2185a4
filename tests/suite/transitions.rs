//! Tracks, scores, paths and the commands that compare them.

use std::collections::BTreeMap;

use serde_json::Value;

use crate::support::{Folder, difference};

const DOTS: &str = "morph demo:cars --from scatter:Weight,MPG --to scatter:Acceleration,Horsepower --color Origin";

#[derive(serde::Deserialize, Clone, Debug)]
struct Line {
    frame: usize,
    time: f64,
    id: String,
    label: String,
    group: String,
    x: f64,
    y: f64,
    width: f64,
    height: f64,
    opacity: f64,
}

impl Line {
    fn apart(&self, other: &Self) -> f64 {
        (self.x - other.x).hypot(self.y - other.y)
    }
}

type Frame = BTreeMap<String, Line>;

fn tracks(folder: &Folder, line: &str) -> Vec<Frame> {
    let csv = folder.run(&format!("{line} --tracks -")).stdout;
    let mut frames = Vec::<Frame>::new();
    for line in csv::Reader::from_reader(&csv[..]).deserialize::<Line>().map(Result::unwrap) {
        frames.resize(line.frame + 1, Frame::new());
        assert!(frames[line.frame].insert(line.id.clone(), line).is_none(), "an id stands once in a frame");
    }
    frames
}

fn score(folder: &Folder, line: &str) -> Value {
    serde_json::from_slice(&folder.run(&format!("{line} --score -")).stdout).unwrap()
}

fn said(folder: &Folder, line: &str) -> String {
    String::from_utf8(folder.run(line).stderr).unwrap()
}

fn mean(values: impl Iterator<Item = f64>) -> f64 {
    let values = Vec::from_iter(values);
    values.iter().sum::<f64>() / values.len() as f64
}

#[test]
fn tracks_lie_where_the_marks_are_drawn() {
    let folder = Folder::new();
    folder.write("t.csv", "name,kind,a,b,c,d\nw,p,1,9,8,2\nx,p,4,1,1,7\ny,q,9,5,3,1\nz,r,6,8,9,9\n");
    let colors = [("w", [200, 0, 0]), ("x", [0, 160, 0]), ("y", [0, 0, 200]), ("z", [200, 0, 200])];
    let look = "--color name --colors w=#c80000,x=#00a000,y=#0000c8,z=#c800c8 --opacity 1 --bare --size 900x600";
    let morphs = [
        "--from scatter:a,b --to scatter:c,d --path wide --text-scale 2",
        "--from scatter:a,b --to scatter:c,d --path turn --stagger-by distance",
        "--from bar:name,a --to pie:name,a",
        "--from bar:kind,a --to bar:kind,b",
    ];
    for morph in morphs {
        let line = format!("morph t.csv {morph} {look} --fps 4 --duration 2");
        folder.run(&format!("{line} -o frames/"));
        let frames = tracks(&folder, &line);
        assert_eq!((frames.len(), frames[7].values().next().unwrap().time), (8, 2.0));
        for (frame, file) in frames.iter().zip(folder.list("frames")) {
            let image = folder.image(&format!("frames/{file}"));
            assert_eq!(frame.len(), 4);
            for (name, color) in colors {
                let own = frame.values().find(|line| line.group == name).unwrap();
                let pixels = crate::support::pixels_near(&image, color);
                let span = |of: fn(&(u32, u32)) -> u32| {
                    [pixels.iter().map(of).min().unwrap(), pixels.iter().map(of).max().unwrap() + 1]
                };
                let drawn = [span(|at| at.0), span(|at| at.1)].concat();
                let in_picture = |middle: f64, size: f64, most: f64| {
                    [middle - size / 2.0, middle + size / 2.0].map(|edge| edge.clamp(0.0, most))
                };
                let tracked = [in_picture(own.x, own.width, 900.0), in_picture(own.y, own.height, 600.0)].concat();
                // The tip of a wedge is too thin to have its full colour.
                let slack = if morph.contains("pie") { 9.0 } else { 3.0 };
                let is_near =
                    drawn.iter().zip(tracked).all(|(&drawn, tracked)| (f64::from(drawn) - tracked).abs() < slack);
                assert!(is_near, "{morph}, {file}: {drawn:?} and {own:?}");
            }
        }
    }
}

#[test]
fn an_id_is_a_rows_number_or_a_groups_key_all_the_way() {
    let folder = Folder::new();
    let ids = |line: &str| {
        let frames = tracks(&folder, &format!("{line} --fps 3"));
        assert!(frames.iter().all(|frame| frame.keys().eq(frames[0].keys())), "{line}");
        frames[0].clone()
    };
    assert_eq!(
        Vec::from_iter(ids("morph demo:cars --from bar:Origin --to pie:Origin").into_keys()),
        ["Europe", "Japan", "USA"]
    );
    assert!(ids("morph demo:cars --from bar:Origin --to bar:Cylinders").contains_key("Japan / 4"));
    let cars = ids("morph demo:cars --from scatter:Weight,Acceleration --to bar:Origin --filter Origin=Japan");
    assert_eq!((cars.len(), &*cars["20"].label), (79, "toyota corona mark ii"));
    assert_eq!(ids("animate demo:gapminder --view scatter:fertility,life_expect --time year --key country").len(), 62);
    let story = tracks(&folder, "play demo:tour --fps 2");
    assert!(story.iter().all(|frame| !frame.is_empty()));

    folder.write("kept.csv", "old");
    folder.refuses("pixelplex demo:cars --tracks kept.csv", 1, &["only a morph, a story or an animation"]);
    folder.refuses(&format!("{DOTS} --fps 0.1 --score kept.csv"), 1, &["--fps"]);
    assert_eq!((folder.list("."), folder.text("kept.csv")), (vec!["kept.csv".to_owned()], "old".into()));
}

#[test]
fn scores_equal_those_that_are_worked_out_from_the_tracks() {
    let folder = Folder::new();
    let line = format!("{DOTS} --fps 5 --duration 2 --path bundled");
    let (frames, scores) = (tracks(&folder, &line), score(&folder, &line));
    let pairs = |frame: &Frame| {
        let all = Vec::from_iter(frame.values().cloned());
        Vec::from_iter(
            all.iter().map(|own| (own.clone(), Vec::from_iter(all.iter().filter(|other| other.id != own.id).cloned()))),
        )
    };
    let by_mark = |of: &dyn Fn(&Line, &[Line]) -> f64| {
        mean(frames.iter().map(|frame| mean(pairs(frame).iter().map(|(own, others)| of(own, others)))))
    };
    let occlusion = by_mark(&|own, others| {
        others.iter().filter(|other| own.apart(other) < (own.width + other.width) / 2.0).count() as f64
    });
    let crowding =
        by_mark(&|own, others| 1.0 / others.iter().map(|other| own.apart(other)).fold(f64::MAX, f64::min).max(1.0));
    let deformation = mean(frames.windows(2).map(|two| {
        let stayers = Vec::from_iter(two[0].values().filter_map(|own| Some((own, two[1].get(&own.id)?))));
        let mates = stayers.iter().flat_map(|a| stayers.iter().map(move |b| (a, b)));
        let mates = mates.filter(|(a, b)| a.0.id != b.0.id && a.0.group == b.0.group);
        mean(mates.map(|(a, b)| (a.0.apart(b.0) - a.1.apart(b.1)).abs()))
    }));
    let step = |two: &[Frame]| Vec::from_iter(two[0].values().filter_map(|own| Some(own.apart(two[1].get(&own.id)?))));
    let mut steps = Vec::from_iter(frames.windows(2).flat_map(step));
    steps.sort_by(f64::total_cmp);
    let ink = Vec::from_iter(
        frames.iter().map(|frame| frame.values().map(|own| own.width * own.height * own.opacity).sum::<f64>()),
    );
    let wanted = [
        ("occlusion", occlusion),
        ("crowding", crowding),
        ("deformation", deformation),
        ("path_length", steps.iter().sum::<f64>() / frames[5].len() as f64),
        ("peak_speed", steps[steps.len() * 95 / 100] * 9.0 / 2.0),
        ("least_ink", ink.iter().copied().fold(f64::MAX, f64::min) / ink[0].min(ink[9])),
    ];
    for (name, wanted) in wanted {
        assert!(
            (scores[name].as_f64().unwrap() / wanted - 1.0).abs() < 0.005,
            "{name}: {}, not {wanted}",
            scores[name]
        );
    }
    assert_eq!(
        (&scores["sampled"], &scores["data"]["rows"], &scores["spec"]["morph"]["path"]),
        (&false.into(), &406.into(), &"bundled".into())
    );
}

#[test]
fn a_sample_says_so_and_estimates_the_scores_of_all_the_marks() {
    let folder = Folder::new();
    folder.run("generate particles --rows 12000 -o p.csv");
    let line = "morph p.csv --from scatter:radius,angle --to scatter:velocity,energy --fps 1 --duration 3";
    assert!(said(&folder, &format!("{line} --score s.json")).contains("seeded sample"));
    let scores: Value = serde_json::from_str(&folder.text("s.json")).unwrap();
    let all = Vec::from_iter(tracks(&folder, line).swap_remove(1).into_values());
    let near = |own: &Line| {
        all.iter().filter(|other| (own.x - other.x).abs() < own.width && own.apart(other) < own.width).count() - 1
    };
    let exact = mean(all.iter().map(|own| near(own) as f64));
    assert!(all.len() == 12_000 && scores["sampled"] == true && scores["marks_scored"].as_u64() < Some(5500));
    assert!((scores["by_frame"][1]["occlusion"].as_f64().unwrap() / exact - 1.0).abs() < 0.12, "{exact}");
}

#[test]
fn every_path_has_the_same_ends_keeps_within_them_and_is_the_same_in_shaders() {
    let folder = Folder::new();
    let of_path = |path: &str| tracks(&folder, &format!("{DOTS} --path {path} --fps 5 --duration 5"));
    let straight = of_path("straight");
    let ends = || [&straight[0], &straight[24]].into_iter().flat_map(Frame::values);
    let holds = |of: fn(&Line) -> f64, own: &Line| {
        ends().any(|end| of(end) <= of(own) + 0.01) && ends().any(|end| of(end) >= of(own) - 0.01)
    };
    let deviation = |frame: &Frame| {
        let center = mean(frame.values().map(|own| own.x));
        mean(frame.values().map(|own| (own.x - center).powi(2))).sqrt()
    };
    for path in ["spread", "wide", "turn", "bundled"] {
        let frames = of_path(path);
        let gap = |frame: usize| mean(frames[frame].values().map(|own| own.apart(&straight[frame][&own.id])));
        assert!(gap(0) == 0.0 && gap(24) == 0.0 && gap(12) > 20.0, "{path}");
        assert!(
            frames.iter().flat_map(Frame::values).all(|own| holds(|own| own.x, own) && holds(|own| own.y, own)),
            "{path}"
        );
        if path == "spread" {
            let wanted = deviation(&frames[0]).midpoint(deviation(&frames[24]));
            assert!(deviation(&frames[12]) > 0.9 * wanted && deviation(&straight[12]) < 0.6 * wanted);
        }
    }
    folder.run("generate particles --rows 80000 -o p.csv");
    let many = |more: &str| {
        folder.picture(&format!(
            "morph p.csv --from scatter:radius,angle --to scatter:velocity,energy --at 0.45 --size 480x320 {more}"
        ))
    };
    let on_cpu = many("--path wide --stagger-by value --compute cpu");
    assert!(difference(&on_cpu, &many("--path wide --stagger-by value --compute gpu")) < 0.05);
    assert!(difference(&on_cpu, &many("--stagger-by value --compute cpu")) > 2.0);
}

#[test]
fn marks_start_in_the_order_that_is_asked_for() {
    let folder = Folder::new();
    type Key = fn(&Line, &Line) -> f64;
    let keys: [(&str, Key); 3] = [
        ("value", |_, end| end.y),
        ("distance", |start, end| start.apart(end)),
        ("group", |start, _| f64::from(start.group.as_bytes()[0])),
    ];
    for (by, key) in keys {
        let frames = tracks(&folder, &format!("{DOTS} --path straight --stagger-by {by} --fps 1 --duration 3"));
        let gone = |start: &Line| {
            let end = frames[2].get(&start.id).filter(|end| start.apart(end) > 20.0)?;
            Some((key(start, end), start.apart(&frames[1][&start.id]) / start.apart(end)))
        };
        let mut gone = Vec::from_iter(frames[0].values().filter_map(gone));
        gone.sort_by(|a, b| a.0.total_cmp(&b.0));
        assert!(
            gone.windows(2).all(|two| two[0].1 >= two[1].1 - 0.01) && gone[0].1 > gone[gone.len() - 1].1 + 0.5,
            "{by}"
        );
    }
}

#[test]
fn a_way_to_move_works_on_designed_pairs_or_says_that_it_does_not() {
    let folder = Folder::new();
    for (pair, flag) in [
        ("demo:cars --from table --to parallel", "--stagger-by value"),
        ("demo:miserables --from node-link --to parallel", "--path spread"),
        ("demo:miserables --from node-link --to parallel", "--path shortest"),
        ("demo:cars --from bar:Origin --to pie:Origin", "--stagger-by value"),
    ] {
        let line = format!("morph {pair} --at 0.5 --size 480x320");
        assert!(!said(&folder, &format!("{line} {flag} -o own.png")).contains("no effect"), "{pair} {flag}");
        assert!(difference(&folder.image("own.png"), &folder.picture(&line)) > 0.2, "{pair} {flag}");
    }
    for idle in [
        "--from bar:Origin --to pie:Origin --path spread",
        "--from scatter:Weight,MPG --to scatter:Year,Horsepower --path bundled",
        "--from scatter:Weight,MPG --to scatter:Year,Horsepower --path vertical",
        "--from scatter:Weight,MPG --to scatter:Year,Horsepower --stagger-by group",
        "--from bar:Origin --to bar:Origin --timing auto",
    ] {
        assert!(said(&folder, &format!("morph demo:cars {idle} --values v.csv")).contains("no effect"), "{idle}");
    }
}

#[test]
fn auto_hides_a_quarter_less_than_straight_lines_and_says_what_it_plays() {
    let folder = Folder::new();
    for pair in [
        "demo:cars --from scatter:MPG,Displacement --to scatter:Horsepower,Weight",
        "demo:penguins --from 'scatter:Beak Depth (mm),Flipper Length (mm)' --to 'scatter:Beak Length (mm),Body Mass (g)'",
        "demo:seattle-weather --from scatter:temp_max,temp_min --to scatter:precipitation,wind",
    ] {
        let occlusion = |more: &str| score(&folder, &format!("morph {pair} {more}"))["occlusion"].as_f64().unwrap();
        let note = said(&folder, &format!("morph {pair} --timing auto --values v.csv"));
        let chosen = note.split_once("to scatter, ").unwrap().1.split_once(':').unwrap().0;
        assert_eq!(occlusion("--timing auto"), occlusion(chosen), "{note}");
        assert!(occlusion("--timing auto") < 0.75 * occlusion("--path straight"), "{note}");
    }
}

#[test]
fn compare_measures_each_combination_at_one_length() {
    let folder = Folder::new();
    folder.run(&format!("{DOTS} --size 480x320 --fps 5 --title </script>x --save s.toml --values v.csv"));
    folder.run("compare s.toml --vary path=straight,spread --vary timing=basic,staged --repeats 2 -o r.json");
    let report: Value = serde_json::from_str(&folder.text("r.json")).unwrap();
    assert!(report["adapter"].is_string() && report["vizmorph"].is_string() && report["data"]["rows"] == 406);
    let variants = report["variants"].as_array().unwrap();
    assert_eq!((variants.len(), &variants[2]["name"]), (4, &"path=spread, timing=basic".into()));
    for own in variants {
        let flags =
            format!("--path {} --timing {}", own["settings"]["path"], own["settings"]["timing"]).replace('"', "");
        let alone = score(&folder, &format!("{DOTS} --size 480x320 --fps 5 --title </script>x --duration 2.2 {flags}"));
        assert_eq!(own["scores"]["by_frame"], alone["by_frame"]);
        assert_eq!(own["repeats"][1]["frame_times_ms"].as_array().unwrap().len(), 11);
    }
    folder.run("compare s.toml --vary stagger=0,0.5 --repeats 1 -o r.html");
    assert!(!folder.text("r.html").contains("</script>x"));

    folder.write("steps.toml", "version = 3\n[data]\nfile = 'demo:cars'\n[[step]]\nview = 'scatter:Weight,MPG'\n[[step]]\nview = 'bar:Origin'\n");
    let table = String::from_utf8(
        folder.run("compare steps.toml --vary stagger_by=none,value --fps 2 --repeats 1 -o steps.json").stdout,
    )
    .unwrap();
    assert!(table.contains("stagger-by=value") && table.contains("occlusion"));
    let steps: Value = serde_json::from_str(&folder.text("steps.json")).unwrap();
    assert_ne!(steps["variants"][0]["scores"], steps["variants"][1]["scores"]);

    let many = Vec::from_iter((0..101).map(|seed| seed.to_string())).join(",");
    for command in ["compare", "study"] {
        let refuses = |vary: &str, status, said: &[&str]| {
            folder.refuses(&format!("{command} s.toml {vary} -o no.html"), status, said)
        };
        refuses("--vary pathh=a,b", 2, &["pathh", "did you mean path"]);
        refuses("--vary path=straight,wiggly", 2, &["wiggly"]);
        refuses("--vary path", 2, &["no values"]);
        refuses(&format!("--vary seed={many} --vary path=turn,wide"), 2, &["202", "200"]);
        refuses("--vary color=Origin,Nope", 1, &["color=Nope"]);
    }
    folder.refuses("compare steps.toml --vary to=bar,pie -o no.html", 1, &["no `to`"]);
    assert!(!folder.path("no.html").exists());
}

#[test]
fn bench_fails_on_a_worse_score() {
    let folder = Folder::new();
    folder.run("bench colored-1k --frames 2 -o old.json");
    let mut old: Value = serde_json::from_str(&folder.text("old.json")).unwrap();
    let again = "bench colored-1k --frames 3 --baseline old.json --threshold 100000";
    folder.run(again);
    let occlusion = &mut old["scenes"]["colored-1k"]["scores"]["occlusion"];
    *occlusion = (occlusion.as_f64().unwrap() * 0.8).into();
    folder.write("old.json", old.to_string());
    folder.refuses(again, 1, &["occlusion of colored-1k"]);
    folder.run(&format!("{again} --score-threshold 30"));
}
