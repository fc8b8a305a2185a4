//! From a file to a talk, by real pointer and key events in the real window.

use std::cell::Cell;

use image::RgbaImage;
use vizmorph::spec::{Brush, Show, Spec, Step};
use vizmorph::{Renderer, Scene, Viewport};

use crate::support::display::{Display, Window};
use crate::support::{Folder, difference, eventually};

type Place = (u32, u32);

const CARS: &str = include_str!("../../datasets/cars.csv");
const ADD_STEP: Place = (1024, 746);
const BAR_CHART: Place = (1075, 85);
/// The toolbar lies so much higher once there is a strip.
const STRIP: u32 = 100;
const TALK: &str = "version = 2
[data]
file = 'cars.csv'
[[step]]
view = 'scatter:Weight,MPG'
[[step]]
view = 'bar:Origin'
duration = 1
[[step]]
view = 'pie:Origin'
duration = 1
";

/// Counts its actions, but for typing.
struct User {
    folder: Folder,
    display: Display,
    actions: Cell<u32>,
}

impl User {
    fn new() -> Self {
        let folder = Folder::new();
        folder.write("cars.csv", CARS);
        Self { folder, display: Display::start(), actions: Cell::new(0) }
    }

    fn start(&self, line: &str) -> Window<'_> {
        let mut command = self.folder.command(line);
        // So that a desktop's own file dialog stays out of it.
        command.env("DBUS_SESSION_BUS_ADDRESS", format!("unix:path={}", self.folder.path("no-bus").display()));
        let window = self.display.open(command);
        self.settle();
        window
    }

    /// Waits until the window has something on it, and has stood still for a moment.
    fn settle(&self) {
        let mut last = RgbaImage::new(1280, 772);
        eventually("the window to stand still", || {
            std::thread::sleep(std::time::Duration::from_millis(500));
            let now = self.display.screenshot(1280, 772);
            // A caret blinks.
            (difference(&std::mem::replace(&mut last, now), &last) < 0.005 && last[(2, 2)][0] > 0).then_some(())
        });
    }

    fn act(&self, line: &str) {
        self.actions.set(self.actions.get() + 1);
        self.display.xdotool(line);
        self.settle();
    }

    fn click(&self, (x, y): Place) {
        self.act(&format!("mousemove {x} {y} sleep 0.2 click 1"));
    }

    fn drag(&self, path: &[Place]) {
        let moves = Vec::from_iter(path.iter().map(|(x, y)| format!("mousemove {x} {y} sleep 0.1")));
        // A busy machine would hand the window the whole drag in one frame, which no hand does.
        for part in [format!("{} mousedown 1", moves[0]), moves[1..].join(" ")] {
            self.display.xdotool(&part);
            self.settle();
        }
        self.act("mouseup 1");
    }

    fn key(&self, key: &str) {
        self.act(&format!("key {key}"));
    }

    fn type_in(&self, word: &str) {
        self.display.xdotool(&format!("type {word}"));
        self.settle();
    }

    /// Opens one of the panel's pickers, and picks from it. Both count from the top.
    fn pick(&self, picker: u32, entry: u32) {
        self.click((1172, 240 + 42 * picker));
        self.click((1172, 287 + 42 * (picker + entry)));
    }

    /// A file of the one piece of unsaved work, once it is as wanted.
    fn kept(&self, file: &str, what: &str, check: impl Fn(&Spec) -> bool) -> Spec {
        eventually(what, || {
            let work = std::fs::read_dir(self.folder.path("config/vizmorph/unsaved")).ok()?.next()?.ok()?;
            Spec::open(work.path().join(file)).ok().filter(&check)
        })
    }

    /// A story at so many seconds, as it is presented on a screen of this size.
    fn slide(&self, story: &str, seconds: f64, (width, height): Place) -> RgbaImage {
        let mut scene = Scene::load(&Spec::open(self.folder.path(story)).unwrap()).unwrap();
        let viewport = Viewport::new(width, height).with_scale(Viewport::new(width, height).scale() * 1.25);
        scene.render(&mut Renderer::headless().unwrap(), viewport, seconds / scene.duration()).unwrap()
    }
}

fn steps(spec: &Spec) -> &[Step] {
    let Show::Story(story) = &spec.show else { panic!("{spec:?} is no story") };
    &story.steps
}

fn views(spec: &Spec) -> Vec<String> {
    steps(spec).iter().map(|step| step.view.to_string()).collect()
}

#[test]
fn a_talk_is_made_saved_reopened_presented_and_exported_in_thirty_actions() {
    let user = User::new();
    let window = user.start("");
    user.click((280, 82));
    user.type_in("cars.csv");
    user.key("Return");
    user.pick(0, 4);
    user.pick(1, 6);
    user.click((1022, 697));
    user.type_in("All");
    user.click(ADD_STEP);

    user.click((152, 697 - STRIP));
    user.drag(&[(20, 60), (480, 60), (480, 300), (300, 500), (20, 500)]);
    user.click((1030, 545));
    user.click((1022, 697 - STRIP));
    user.type_in("Weak");
    user.click(ADD_STEP);

    user.click(BAR_CHART);
    user.pick(1, 1);
    user.click((1022, 697 - STRIP));
    user.type_in("Means");
    user.click(ADD_STEP);
    user.key("ctrl+s");
    user.type_in("q3");
    user.key("Return");

    let talk = Spec::open(user.folder.path("q3.toml")).unwrap();
    assert_eq!(
        views(&talk),
        ["scatter:Horsepower,Acceleration", "scatter:Horsepower,Acceleration", "bar:Origin,mean(MPG)"]
    );
    assert_eq!(
        Vec::from_iter(steps(&talk).iter().map(|step| step.caption.as_deref().unwrap())),
        ["All", "Weak", "Means"]
    );
    assert!(steps(&talk)[0].filters.is_none() && steps(&talk)[1].filters == steps(&talk)[2].filters);
    let Some([Brush::Region { outline, .. }]) = steps(&talk)[2].filters.as_deref() else { panic!("{talk:?}") };
    // The lasso is convex and runs clockwise, so what it holds is on the right of every side.
    let holds = |x: f64, y: f64| {
        let mut sides = outline.iter().zip(outline.iter().cycle().skip(1));
        sides.all(|(a, b)| (b[0] - a[0]) * (y - a[1]) < (b[1] - a[1]) * (x - a[0]))
    };
    let number = |line: &str, field: usize| line.split(',').nth(field).unwrap().parse::<f64>().ok();
    let is_kept = |line: &&str| number(line, 4).zip(number(line, 6)).is_some_and(|(x, y)| holds(x, y));
    let american = Vec::from_iter(
        CARS.lines().filter(|line| line.ends_with("USA")).filter(is_kept).filter_map(|line| number(line, 1)),
    );
    let bars = Scene::load(&talk).unwrap().values(1.0).unwrap();
    let mean = american.iter().sum::<f64>() / american.len() as f64;
    assert!((100..200).contains(&american.len()) && (bars.columns()[1].number(2).unwrap() - mean).abs() < 1e-9);

    user.key("g");
    user.click((125, 124));
    eventually("the story", || window.title().starts_with("q3.toml").then_some(()));
    user.display.xdotool("mousemove 1699 1099");
    for (key, seconds) in [("F5", 0.0), ("Next", 3.6), ("space", 8.2)] {
        user.key(key);
        user.display.shows("the next step", &user.slide("q3.toml", seconds, (1280, 772)));
    }
    user.key("Escape");
    user.key("ctrl+s");
    user.click((711, 320));
    user.key("Return");
    assert!(user.actions.get() <= 30, "{} actions", user.actions.get());

    // Neither the gallery nor quitting cuts the export short.
    user.display.xdotool("key g sleep 0.5");
    assert!(window.quit().success());
    let mut probe = std::process::Command::new("ffprobe");
    probe.args("-v error -show_entries stream=width,nb_frames -of csv=p=0".split(' ')).arg(user.folder.path("q3.mp4"));
    assert_eq!(String::from_utf8_lossy(&probe.output().unwrap().stdout).trim(), "1280,261");
    assert!(user.folder.list("config/vizmorph/unsaved").is_empty());
}

#[test]
fn a_presenter_zooms_goes_on_and_comes_back_and_the_story_is_unchanged() {
    let user = User::new();
    user.folder.write("talk.toml", TALK);
    let window = user.start("play talk.toml --present");
    let [first, second] = [0.0, 3.0].map(|seconds| user.slide("talk.toml", seconds, (1700, 1100)));
    user.display.shows("the first step", &first);
    user.act("mousemove 600 500 click 4 click 4 mousemove 1699 1099");
    assert!(difference(&user.display.screenshot(1700, 1100), &first) > 0.5);
    user.click((1699, 1099));
    user.display.shows("the second step", &second);
    user.key("Prior");
    user.display.shows("the first step as it was", &first);
    assert!(window.quit().success());
    assert!(!user.folder.path("config/vizmorph/unsaved").exists());
}

#[test]
fn steps_are_moved_doubled_and_deleted_and_outlast_a_kill() {
    let user = User::new();
    user.folder.write("talk.toml", TALK);
    let mut window = user.start("open talk.toml");
    user.key("End");
    user.drag(&[(70, 660), (200, 660), (400, 660)]);
    user.click((1100, 646));
    user.click((70, 660));
    user.click((1185, 646));
    let wanted = ["pie:Origin", "scatter:Weight,MPG", "scatter:Weight,MPG"];
    user.kept("steps.toml", "the steps", |talk| views(talk) == wanted);
    window.program.0.kill().unwrap();
    window.program.0.wait().unwrap();

    let window = user.start("");
    user.click((410, 166));
    eventually("the work", || window.title().starts_with("talk.toml").then_some(()));
    user.key("ctrl+s");
    user.key("Return");
    assert_eq!(views(&Spec::open(user.folder.path("talk.toml")).unwrap()), wanted);
    assert!(window.quit().success());
    assert!(user.folder.list("config/vizmorph/unsaved").is_empty());
}

#[test]
fn a_story_and_its_data_are_read_again_and_a_faulty_one_changes_nothing() {
    let user = User::new();
    user.folder.write("talk.toml", TALK);
    let window = user.start("play talk.toml --at 0");
    let shows = |what: &str| user.display.shows(what, &user.folder.picture("play talk.toml --at 0"));
    shows("the story");
    user.folder.write("talk.toml", "version = 2\n[[step");
    std::thread::sleep(std::time::Duration::from_secs(2));
    user.folder.write("talk.toml", TALK.replace("Weight,MPG", "MPG,Horsepower"));
    shows("the new story");
    user.folder.write("cars.csv", Vec::from_iter(CARS.lines().take(60)).join("\n"));
    shows("the new data");
    assert!(window.quit().success());
}

#[test]
fn a_file_is_browsed_for_without_a_portal_and_a_selection_is_not_left_unasked() {
    let user = User::new();
    let window = user.start("");
    user.click((280, 82));
    user.type_in("car");
    user.key("Return");
    user.type_in("s.csv");
    user.key("Return");
    eventually("the corrected path", || window.title().starts_with("cars.csv").then_some(()));
    user.click((260, 697));
    user.type_in("volvo");
    user.kept("chart.toml", "the search", |spec| spec.chart.brushes == [Brush::search("volvo")]);
    user.key("Return");
    user.key("ctrl+s");
    user.click((877, 320));
    user.key("Return");
    let rows = eventually("the rows", || std::fs::read_to_string(user.folder.path("cars-chart.csv")).ok());
    assert_eq!(rows.lines().count(), 1 + CARS.matches("volvo").count());
    user.key("g");
    assert!(window.title().starts_with("cars.csv"));
    user.key("d");
    assert!(window.title() == "vizmorph" && user.folder.list("config/vizmorph/unsaved").is_empty());

    user.click((80, 82));
    user.click((640, 560));
    user.type_in("cars-chart.csv");
    user.key("Return");
    eventually("the file", || window.title().starts_with("cars-chart.csv").then_some(()));
    assert!(window.quit().success());
}

#[test]
fn a_filter_is_typed_corrected_edited_and_removed() {
    let user = User::new();
    let window = user.start("open cars.csv");
    let has_filters = |texts: &[&str]| {
        let wanted = Vec::from_iter(texts.iter().map(|&text| Brush::Text(text.into())));
        user.kept("chart.toml", "the filters", |spec| spec.chart.filters == wanted)
    };
    user.click((400, 697));
    user.type_in("Origin!=US");
    user.key("Return");
    user.type_in("A");
    user.key("Return");
    has_filters(&["Origin!=USA"]);

    for (text, key) in [("MPG>=30", "Return"), ("MPG<9", "Escape")] {
        user.click((520, 697));
        user.type_in(text);
        user.key(key);
    }
    let kept = Scene::load(&has_filters(&["MPG>=30"])).unwrap().selected_rows().count();
    let is_frugal = |line: &&str| line.split(',').nth(1).unwrap().parse::<f64>().is_ok_and(|own| own >= 30.0);
    assert_eq!(kept, CARS.lines().filter(is_frugal).count());

    user.click((585, 697));
    eventually("the chart as it was opened", || user.folder.list("config/vizmorph/unsaved").is_empty().then_some(()));
    assert!(window.quit().success());
}

#[test]
fn a_chart_is_dressed_and_the_next_step_cuts_to_another_file() {
    let user = User::new();
    user.folder.write("pets.csv", "pet,legs\ncat,4\nhen,2\n");
    let window = user.start("open cars.csv");
    let fill_in = |field: Place, text: &str| {
        user.click(field);
        user.key("ctrl+a");
        user.type_in(text);
        user.key("Return");
    };
    // Look, and then the end of the panel.
    user.click((992, 588));
    user.act("click --repeat 40 5");
    user.click((969, 349));
    fill_in((1150, 73), "1.25");
    fill_in((1150, 157), "Weight=3000#Heavy");
    user.click(ADD_STEP);
    user.act("mousemove 1000 300 click --repeat 40 4");
    fill_in((1150, 492), "pets.csv");
    user.kept("chart.toml", "the other file", |spec| spec.source.file.ends_with("pets.csv"));
    user.click(ADD_STEP);
    user.key("ctrl+s");
    user.type_in("both");
    user.key("Return");

    let talk = Spec::open(user.folder.path("both.toml")).unwrap();
    let [cars, pets] = steps(&talk) else { panic!("{talk:?}") };
    assert_eq!((talk.look.text_scale, cars.duration), (Some(1.25), Some(2.0)));
    assert_eq!(cars.rules, Some(vec!["Weight=3000#Heavy".into()]));
    assert!(pets.cut && pets.rules.is_none() && Scene::load(&talk).is_ok());
    assert!(window.quit().success());
}
