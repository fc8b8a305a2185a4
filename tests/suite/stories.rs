//! Saved scenes.

use std::path::Path;

use vizmorph::spec::Spec;
use vizmorph::{Renderer, Scene, Viewport};

use crate::support::{Folder, difference};

#[test]
fn a_saved_scene_plays_the_same_after_its_folder_has_moved() {
    let folder = Folder::new();
    std::fs::create_dir(folder.path("here")).unwrap();
    folder.run("generate clusters --rows 300 -o here/data.csv");
    let flags = "--size 400x300 --theme dark --title 'A \"title\"' --color group --brush mass=30..70 --flip age --highlight 4 --seed 9";
    for scene in ["morph here/data.csv --from parallel --to table --timing basic", "pixelplex here/data.csv --sample 7"]
    {
        let drawn = folder.picture(&format!("{scene} {flags} --at 0.4 --save here/story.toml"));
        std::fs::rename(folder.path("here"), folder.path("there")).unwrap();
        assert!(folder.picture("play there/story.toml --at 0.4") == drawn, "{scene}");
        std::fs::rename(folder.path("there"), folder.path("here")).unwrap();
    }
}

#[test]
fn a_faulty_story_is_refused_with_its_line() {
    let folder = Folder::new();
    folder.write("a.toml", "version = 1\n[data]\nfile = 'demo:cars'\n[morph]\nfrom = 'table'\nto = 'paralel'\n");
    folder.refuses("play a.toml -o a.png", 1, &["a.toml", "line 6", "paralel"]);
    folder.write("b.toml", "version = 99\nnovelty = true\n");
    folder.refuses("play b.toml -o a.png", 1, &["version 99", "update"]);
}

const STEPS: &str = include_str!("../fixtures/stories/v1-steps.toml");

#[test]
fn every_stored_story_opens_whole_and_draws() {
    let folder = Folder::new();
    let mut stories = vec![];
    for name in ["stories", "tests/fixtures/stories"] {
        stories.extend(
            std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(name))
                .unwrap()
                .map(|entry| entry.unwrap().path()),
        );
    }
    stories.retain(|path| path.extension().is_some_and(|extension| extension == "toml"));
    assert!(stories.len() >= 9);
    let mut renderer = Renderer::headless().unwrap();
    for path in stories {
        let spec = Spec::open(&path).unwrap();
        spec.save(folder.path("again.toml")).unwrap();
        let (stored, again) =
            (std::fs::read_to_string(&path).unwrap().parse().unwrap(), folder.text("again.toml").parse().unwrap());
        assert_holds(&toml::Value::Table(again), &toml::Value::Table(stored), &path);
        let frame = Scene::load(&spec).unwrap().render(&mut renderer, Viewport::new(320, 240), 0.7).unwrap();
        assert!(frame.pixels().any(|pixel| pixel != frame.get_pixel(0, 0)), "{path:?}");
    }
}

/// Everything that was stored is there again, but for the version and paths, which count from the story's folder.
fn assert_holds(again: &toml::Value, stored: &toml::Value, path: &Path) {
    match stored {
        // A time that was a number is saved as text.
        toml::Value::Integer(number) if again.is_str() => assert_eq!(again.as_str(), Some(&*number.to_string())),
        toml::Value::Table(table) => {
            for (key, value) in table.iter().filter(|(key, _)| !["file", "version"].contains(&key.as_str())) {
                assert_holds(again.get(key).unwrap_or_else(|| panic!("{path:?} lost {key}")), value, path);
            }
        }
        toml::Value::Array(items) => {
            items.iter().enumerate().for_each(|(index, item)| assert_holds(&again[index], item, path))
        }
        toml::Value::Integer(whole) => {
            assert!(again == stored || again.as_float() == Some(*whole as f64), "{path:?}: {stored}")
        }
        _ => assert_eq!(again, stored, "{path:?}"),
    }
}

#[test]
fn steps_take_their_time_and_hold_on_the_plain_view() {
    let folder = Folder::new();
    folder.write("story.toml", STEPS);
    assert_eq!(Scene::load(&Spec::open(folder.path("story.toml")).unwrap()).unwrap().duration(), 10.0);
    let at = |position: f64| folder.picture(&format!("play story.toml --bare --size 320x240 --at {position}"));
    let plain = |view: &str, flags: &str| {
        folder.picture(&format!("morph demo:cars --from {view} --to {view} --bare --size 320x240 {flags}"))
    };
    assert!(at(0.05) == plain("scatter:Horsepower,MPG", "--highlight 3"));
    assert!(at(0.45) == plain("bar:Origin", "--color Origin --sort descending --highlight 8,20"));
    assert!(at(1.0) == plain("parallel:MPG,Weight,Year", "--highlight 3"));
    assert!(difference(&at(0.2), &at(0.05)) > 1.0 && difference(&at(0.2), &at(0.45)) > 1.0);

    let band = |position: f64| {
        image::imageops::crop_imm(&folder.picture(&format!("play story.toml --at {position}")), 0, 670, 1280, 50)
            .to_image()
    };
    assert!(difference(&band(0.05), &band(0.45)) > 0.5 && band(1.0).pixels().all(|pixel| pixel.0 == [255; 4]));
}

#[test]
fn a_faulty_step_is_named_with_its_line() {
    let folder = Folder::new();
    let line = STEPS.lines().position(|line| line.contains("bar:Origin")).unwrap();
    folder.write("story.toml", STEPS.replace("bar:Origin", "bar:Orign"));
    folder.refuses("play story.toml -o a.png", 1, &["step 2", &format!("line {line}"), "Orign", "Origin"]);
    folder.write("story.toml", STEPS.replace("easing = \"out\"", "esing = \"out\""));
    folder.refuses("play story.toml -o a.png", 1, &["line", "esing", "easing"]);
}

#[test]
fn a_story_is_read_in_utf16_or_with_a_warning_in_a_code_page() {
    let story =
        "version = 1\n[data]\nfile = 'demo:cars'\n[[step]]\nview = 'pie'\ncaption = 'Où sont-elles fabriquées ?'\n";
    let folder = Folder::new();
    let wide: Vec<u8> = format!("\u{feff}{story}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for (bytes, warns) in [(wide, false), (encoding_rs::WINDOWS_1252.encode(story).0.into_owned(), true)] {
        folder.write("story.toml", bytes);
        let said = String::from_utf8(folder.run("play story.toml --save again.toml").stderr).unwrap();
        assert!(folder.text("again.toml").contains("Où sont-elles fabriquées ?"));
        assert_eq!(said.contains("windows-1252") && said.contains("save it as UTF-8"), warns, "{said}");
    }
}

#[test]
fn a_pasted_story_keeps_its_meaning_and_its_line_numbers() {
    let head = "version = 3\n[data]\nfile = \"demo:cars\"\n";
    let step = "[[step]]\nview = \"pie\"\ncaption = \"A\u{a0}“big” one\"\n";
    let wanted = format!("{head}{step}").parse::<Spec>().unwrap().to_story().unwrap();
    assert!(wanted.contains("A\u{a0}“big” one"));
    for pasted in [
        format!("```toml\n{head}{step}```\n"),
        format!("{head}{step}```").replace('\n', "\r\n"),
        format!("Try this:\n\n```\n{head}```\nAnd a step:\n```\n{step}```\nThen:\n```sh\nvizmorph play a.toml\n```"),
        format!("{head}\u{a0}\u{a0}{step}").replace(" = ", "\u{a0}=\u{a0}"),
        format!("{head}{step}").replace("\"pie\"", "“pie”"),
    ] {
        assert_eq!(pasted.parse::<Spec>().unwrap().to_story().unwrap(), wanted, "{pasted}");
    }
    let error = format!("Try this:\n```toml\n{head}{step}esing = 1\n```").parse::<Spec>().unwrap_err().to_string();
    assert!(error.contains("line 9") && error.contains("esing"), "{error}");
}

#[test]
fn a_step_with_its_own_file_clears_and_replaces_settings_whose_columns_that_file_lacks() {
    let folder = Folder::new();
    folder.write("a.csv", "town,coast,people,homes\nA,y,10,2\nB,n,20,3\n");
    folder.write("b.csv", "town,land,people\nA,x,1\nB,z,2\n");
    folder.write("c.csv", "town,coast,people\nA,n,5\nB,y,6\n");
    let values = |chart: &str, steps: &str| {
        let first = "[[step]]\nview = 'bar:town,people'\n";
        let steps = steps.replace("STEP ", &format!("{first}data.file = "));
        folder.write(
            "s.toml",
            format!("version = 3\ndata.file = 'a.csv'\n[chart]\nkey = 'town'\n{chart}\n{first}{steps}"),
        );
        String::from_utf8(folder.run("play s.toml --values -").stdout).unwrap()
    };
    let plain = "label,value\nA,1\nB,2\n";
    assert_eq!(values("color = 'coast'", "STEP 'b.csv'\ncolor = ''"), plain);
    assert_eq!(values("weight = 'homes'", "STEP 'b.csv'\nweight = ''"), plain);
    assert_eq!(values("split = 'coast'", "STEP 'b.csv'\nsplit = ''"), plain);
    assert_eq!(values("filters = ['coast=y']", "STEP 'b.csv'\nfilters = []"), plain);
    assert_eq!(values("brushes = ['coast=y']", "STEP 'b.csv'\nbrushes = []"), plain);
    assert_eq!(values("color = 'coast'", "STEP 'b.csv'\n[step.chart]\nkey = 'town'"), plain);
    assert_eq!(values("color = 'coast'", "STEP 'b.csv'\ncolor = 'land'"), plain);
    // Another step of the same file keeps the story's setting.
    assert_eq!(values("filters = ['coast=y']", "STEP 'c.csv'\nfilters = []\nSTEP 'c.csv'"), "label,value\nB,6\n");
}
