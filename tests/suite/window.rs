//! The real window. What it shows is compared with what the same spec exports.

use vizmorph::spec::{Brush, Show, Spec};

use crate::support::display::Display;
use crate::support::{Folder, difference, eventually, pixels_near};

const CARS: &str = "morph demo:cars --from table --to parallel";
/// In a 1280x720 plot of three columns.
const AXES: [u32; 3] = [84, 640, 1196];
const TITLE_Y: u32 = 62;

fn saved(folder: &Folder, what: &str, check: impl Fn(&Spec) -> bool) -> Spec {
    eventually(what, || Spec::open(folder.path("story.toml")).ok().filter(&check))
}

#[test]
fn a_morph_plays_to_its_end_and_back_and_scrubs() {
    let (folder, display) = (Folder::new(), Display::start());
    let [start, end] = [0, 1].map(|at| folder.picture(&format!("{CARS} --at {at}")));
    let window = display.open(folder.command(&format!("{CARS} --duration 1")));
    display.shows("the end", &end);
    display.xdotool("key r");
    display.shows("the start", &start);

    display.click((640, 746));
    eventually("a frame in between", || {
        let shown = display.screenshot(1280, 720);
        (difference(&shown, &start) > 3.0 && difference(&shown, &end) > 3.0).then_some(())
    });
    display.xdotool("key End key t");
    display.shows("the dark end", &folder.picture(&format!("{CARS} --theme dark")));
    assert!(window.quit().success());
}

#[test]
fn a_header_morphs_alone_and_a_click_pins_a_row() {
    let (folder, display) = (Folder::new(), Display::start());
    let window = display.open(folder.command(&format!("{CARS} --at 0 --save story.toml")));
    display.shows("the table", &folder.picture(&format!("{CARS} --at 0")));
    display.click((700, 144));
    saved(&folder, "a pinned row", |spec| spec.chart.highlight == [2]);

    display.click((690, TITLE_Y));
    let spec = saved(&folder, "one axis", |spec| matches!(&spec.show, Show::Morph(morph) if morph.axes.is_some()));
    assert!(matches!(spec.show, Show::Morph(morph) if morph.axes == Some(vec!["Horsepower".into()])));
    display.xdotool("mousemove 1699 1099");
    display.shows("the mixed state", &folder.picture("play story.toml"));
    assert!(window.quit().success());
}

#[test]
fn many_rows_are_brushed_reordered_and_saved() {
    let (folder, display) = (Folder::new(), Display::start());
    folder.run("generate particles --rows 200000 -o p.csv");
    let scene = "pixelplex p.csv --columns radius,angle,energy --at 0.5";
    let window = display.open(folder.command(&format!("{scene} --save story.toml --selected rows.csv")));
    display.shows("the chart", &folder.picture(scene));

    display.drag((AXES[1], 200), (AXES[1], 400));
    let spec = saved(&folder, "a brush", |spec| spec.chart.brushes.len() == 1);
    let Brush::Range { column, from, to, .. } = &spec.chart.brushes[0] else { panic!("{spec:?}") };
    assert!(column == "angle" && (2.8..3.2).contains(from) && (4.9..5.4).contains(to), "{spec:?}");

    display.drag((AXES[0], TITLE_Y), (AXES[2], TITLE_Y));
    saved(&folder, "a new order", |spec| spec.chart.columns == ["angle", "energy", "radius"]);
    display.xdotool("mousemove 1699 1099");
    display.shows("the edited chart", &folder.picture("play story.toml --at 0.5"));
    assert!(window.quit().success());

    let angle = |line: &str| line.split(',').nth(1).unwrap().parse::<f64>().unwrap();
    let brushed: Vec<f64> =
        folder.text("p.csv").lines().skip(1).map(angle).filter(|angle| (from..=to).contains(&angle)).collect();
    assert_eq!(folder.text("rows.csv").lines().skip(1).map(angle).collect::<Vec<_>>(), brushed);
}

#[test]
fn an_edit_is_undone_and_redone() {
    let (folder, display) = (Folder::new(), Display::start());
    let scene = "pixelplex demo:cars --columns MPG,Weight,Year --at 0";
    let window = display.open(folder.command(&format!("{scene} --save story.toml")));
    let plain = folder.picture(scene);
    display.shows("the chart", &plain);
    display.xdotool(&format!("mousemove {} {TITLE_Y} sleep 0.1 click 3", AXES[1]));
    saved(&folder, "a flip", |spec| spec.chart.flip == ["Weight"]);
    display.xdotool("key ctrl+z");
    saved(&folder, "the undo", |spec| spec.chart.flip.is_empty());
    display.shows("the chart again", &plain);
    display.xdotool("key ctrl+y");
    saved(&folder, "the redo", |spec| spec.chart.flip == ["Weight"]);
    assert!(window.quit().success());
}

#[test]
fn the_chart_follows_the_size_and_the_scale_factor() {
    let (folder, display) = (Folder::new(), Display::start());
    let window = display.open(folder.command(&format!("{CARS} --at 1")));
    display.shows("the chart", &folder.picture(CARS));
    display.xdotool(&format!("windowsize {0} 1 1 sleep 0.3 windowsize {0} 900 552", window.id));
    display.shows("the smaller chart", &folder.picture(&format!("{CARS} --size 900x500")));
    assert!(window.quit().success());

    let mut command = folder.command(&format!("{CARS} --at 1 --size 800x480"));
    command.env("WINIT_X11_SCALE_FACTOR", "2");
    let window = display.open(command);
    let points = vizmorph::Viewport::new(800, 480).scale();
    let mut scene = vizmorph::Scene::load(&Spec::morph(
        "demo:cars",
        vizmorph::spec::ViewKind::Table,
        vizmorph::spec::ViewKind::Parallel,
    ))
    .unwrap();
    let viewport = vizmorph::Viewport::new(1600, 960).with_scale(2.0 * points);
    display.shows(
        "the sharper chart",
        &scene.render(&mut vizmorph::Renderer::headless().unwrap(), viewport, 1.0).unwrap(),
    );
    assert!(window.quit().success());
}

#[test]
fn the_gallery_opens_a_scene_and_is_returned_to() {
    let (folder, display) = (Folder::new(), Display::start());
    let window = display.open(folder.command(""));
    // The first thumbnail follows a row in orange.
    eventually("a thumbnail", || {
        (!pixels_near(&display.screenshot(450, 400), [0xf5, 0x8c, 0x28]).is_empty()).then_some(())
    });
    display.click((200, 260));
    eventually("the scene", || window.title().contains("cars").then_some(()));
    display.xdotool("key g");
    eventually("the gallery", || (window.title() == "vizmorph").then_some(()));
    assert!(window.quit().success());
}

#[test]
fn the_window_also_works_on_gl() {
    let (folder, display) = (Folder::new(), Display::start());
    let mut command = folder.command(&format!("{CARS} --at 1"));
    command.env("WGPU_BACKEND", "gl");
    let window = display.open(command);
    let expected = folder.picture(CARS);
    eventually("the chart", || (difference(&display.screenshot(1280, 720), &expected) < 1.0).then_some(()));
    assert!(window.quit().success());
}

#[test]
fn a_playing_window_survives_being_hidden_and_resized() {
    let (folder, display) = (Folder::new(), Display::start());
    let window = display.open(folder.command("morph demo:clusters --from table --to parallel --duration 600"));
    for size in ["1 1", "2000 3", "5 900", "333 777", "1699 1099"] {
        display.xdotool(&format!(
            "windowsize {0} {size} sleep 0.2 windowunmap {0} sleep 0.1 windowmap --sync {0}",
            window.id
        ));
    }
    display.xdotool(&format!("windowsize {0} 1280 772 mousemove 1699 1099 windowfocus --sync {0} key End", window.id));
    display.shows("the end", &folder.picture("morph demo:clusters --from table --to parallel"));
    assert!(window.quit().success());
}

#[test]
fn a_window_whose_device_is_lost_opens_another_and_plays_on() {
    let (folder, display) = (Folder::new(), Display::start());
    for scene in ["morph demo:clusters --from table --to parallel", CARS] {
        let mut command = folder.command(&format!("{scene} --duration 600"));
        command.env("VIZMORPH_LOSE_DEVICE", "5").stderr(std::fs::File::create(folder.path("said")).unwrap());
        let window = display.open(command);
        eventually("the warning", || folder.text("said").contains("is being opened again").then_some(()));
        display.xdotool("sleep 0.5 key End");
        display.shows("the end", &folder.picture(scene));
        assert!(window.quit().success());
    }
}

#[test]
fn a_window_is_resized_while_another_thread_draws_its_thumbnails() {
    let (folder, display) = (Folder::new(), Display::start());
    let mut command = folder.command("");
    command.stderr(std::fs::File::create(folder.path("said")).unwrap());
    let window = display.open(command);
    for step in 0..150 {
        display.xdotool(&format!("windowsize {} {} 700 sleep 0.02", window.id, 900 + step % 2 * 100));
    }
    assert!(window.quit().success());
    assert!(!folder.text("said").contains(" failed"), "{}", folder.text("said"));
}
