//! A setting is the same thing as a flag, as a key of a story or a step, in the schema and in a message.

use serde_json::Value;
use vizmorph::data::{DataError, ReadOptions, read_bytes};
use vizmorph::spec::{Spec, View};
use vizmorph::{Error, Renderer, Scene, Viewport};

use crate::support::Folder;

fn keywords(command: &str) -> Vec<Value> {
    serde_json::from_str(&vizmorph::bindings::keywords(command)).unwrap()
}

#[test]
fn the_schema_has_every_setting_of_a_chart_in_a_step_too_with_its_doc_and_its_range() {
    let schema: Value = serde_json::from_slice(&Folder::new().run("schema").stdout).unwrap();
    let [chart, step] =
        ["ChartSpec", "Step"].map(|name| schema["definitions"][name]["properties"].as_object().unwrap());
    let of_stories = Vec::from_iter(chart.keys().filter(|key| !step.contains_key(*key)));
    assert_eq!(of_stories, ["columns", "key", "reduced", "brushes-in-utc"]);
    assert!(step.values().all(|setting| setting["description"].as_str().unwrap().len() > 10));
    assert_eq!((&step["trim"]["minimum"], &step["trim"]["maximum"]), (&0.0.into(), &49.9.into()));
    assert!(schema["definitions"]["View"]["examples"].as_array().unwrap().contains(&"treemap-sliced".into()));
}

#[test]
fn every_flag_of_a_setting_is_saved_in_a_story_and_read_back() {
    let mut tried = 0;
    for keyword in keywords("animate").iter().filter(|keyword| keyword["is_setting"] == true) {
        let name = keyword["name"].as_str().unwrap().replace('_', "-");
        let value = match (keyword["kind"].as_str().unwrap(), keyword["form"].as_str().unwrap()) {
            _ if ["format", "kind", "header-rows", "time", "parent-column", "path-column"].contains(&name.as_str()) => {
                continue;
            }
            _ if name.ends_with("-column") || name.starts_with("skip") => continue,
            _ if name == "opacity" => "0.5".into(),
            ("switch", _) => String::new(),
            ("integer" | "number", _) => "3".into(),
            (_, "COL" | "A,B,C") => "region".into(),
            (_, "COL=LO..HI") => "fertility=2..5".into(),
            (_, "COL=N") => "fertility=2".into(),
            (_, "WxH") => "300x200".into(),
            (_, "X,Y,TIMES") => "0.5,0.5,2".into(),
            (_, "NAME,NAME") => "Japan".into(),
            _ => match keyword["choices"].as_array().unwrap().last() {
                Some(choice) => choice.as_str().unwrap().into(),
                None => continue,
            },
        };
        if ["weight", "key", "log", "icons"].contains(&name.as_str()) {
            continue;
        }
        let folder = Folder::new();
        let saved = |flag: &str| {
            folder.run(&format!(
                "animate demo:gapminder --view scatter:fertility,life_expect --time year {flag} --save s.toml"
            ));
            Spec::open(folder.path("s.toml")).unwrap()
        };
        assert_ne!(saved(&format!("--{name} {value}")), saved(""), "--{name} {value}");
        tried += 1;
    }
    assert!(tried > 30, "{tried}");
}

#[test]
fn a_step_has_settings_that_once_needed_a_whole_chart() {
    let story = |step: &str, chart: &str| {
        let text = format!(
            "version = 3\ndata.file = 'demo:seattle-weather'\n{chart}\n[[step]]\nview = 'spiral:temp_max'\n{step}"
        );
        let mut scene = Scene::load(&text.parse().unwrap()).unwrap();
        scene.render(&mut Renderer::headless().unwrap(), Viewport::new(320, 200), 1.0).unwrap()
    };
    assert!(story("period = '90d'", "") == story("", "chart.period = '90d'"));
    assert!(story("period = '90d'", "") != story("", ""));
    assert!(story("period = ''", "chart.period = '90d'") == story("", ""));
}

#[test]
fn rows_are_followed_by_name() {
    let mut spec = Spec::chart("demo:cars", "scatter:Weight,MPG".parse::<View>().unwrap());
    spec.chart.highlight_names = vec!["plymouth satellite".into()];
    assert_eq!(Scene::load(&spec).unwrap().spec().chart.highlight, [2]);
    spec.chart.highlight_names = vec!["no such car".into()];
    assert!(matches!(Scene::load(&spec), Err(Error::Setting(cause)) if cause.contains("no such car")));
}

#[test]
fn the_library_names_keys_in_the_released_variants_and_the_command_line_names_flags() {
    let mut spec = Spec::chart("demo:cars", "bar:Origin".parse::<View>().unwrap());
    spec.chart.trim = Some(80.0);
    assert!(
        matches!(Scene::load(&spec), Err(Error::Setting(cause)) if cause.starts_with("`trim` must be from 0 to 49.9"))
    );
    (spec.chart.trim, spec.chart.color) = (None, Some("Colour".into()));
    assert!(matches!(Scene::load(&spec), Err(Error::Data(DataError::UnknownName { .. }))));
    let mut options = ReadOptions::default();
    options.time_columns = Some("a".into());
    let Err(DataError::InFile { cause, .. }) = read_bytes("a.csv", b"a,b\n1,2\n", &options) else { panic!() };
    assert!(matches!(*cause, DataError::Invalid(cause) if cause.starts_with("`time-columns` takes")));

    let folder = Folder::new();
    folder.write("a.csv", "it's --odd,n\n1,1\n2,2\nabout 3,3\n4,4\n5,5\n");
    let said = String::from_utf8(folder.run("inspect a.csv").stdout).unwrap();
    assert!(said.contains(r"--type 'it'\''s --odd=text' keeps every value"), "{said}");
}
