//! The canvas in the real window, with real TUIO packets, the mouse, the clipboard and the global key.

use std::net::UdpSocket;
use std::process::{Command, Stdio};

use vizmorph::spec::{CanvasSpec, Show, Spec};

use super::fit::{COLORS, extent, folder_with_pie, has_labelled_bars};
use super::folder_with_grid;
use super::screen::{ORANGE, Sign};
use super::tuio::{Place, Table, free_port};
use crate::support::display::{Display, Running, Window};
use crate::support::{Folder, assert_refusal, eventually, pixels_near};

/// Places in the palette.
const RING_BUTTON: Place = (1126.0, 102.0);
const KEEP_BUTTON: (u32, u32) = (1140, 465);
const OWN_BUTTON: (u32, u32) = (1240, 102);

pub fn saved(folder: &Folder, what: &str, check: impl Fn(&CanvasSpec) -> bool) -> CanvasSpec {
    eventually(what, || match Spec::open(folder.path("canvas.toml")).ok()?.show {
        Show::Transmogrify(canvas) => Some(canvas).filter(&check),
        _ => None,
    })
}

fn numbers(canvas: &CanvasSpec, shape: usize) -> Vec<f64> {
    canvas.shapes[shape].to_string().split([':', ',', '@', '=']).filter_map(|part| part.parse().ok()).collect()
}

/// Opens `grid.png`, which then fills the middle of the canvas.
pub fn open<'a>(folder: &Folder, display: &'a Display, flags: &str) -> Window<'a> {
    let command = folder.command(&format!("transmogrify grid.png {flags}"));
    let window = display.open(command);
    eventually("the picture", || is_grid(display, (300, 400)).then_some(()));
    window
}

pub fn is_grid(display: &Display, at: (u32, u32)) -> bool {
    let [red, green, blue, _] = display.screenshot(at.0 + 1, at.1 + 1)[at].0;
    blue == 0 && red.max(green) > 0
}

#[test]
fn tuio_fingers_trace_link_and_pinch() {
    let display = Display::start();
    for is_version_2 in [false, true] {
        let folder = folder_with_grid();
        let port = free_port();
        let window = open(&folder, &display, &format!("--tuio {port} --save canvas.toml"));
        let mut table = Table::new("127.0.0.1", port);
        table.is_version_2 = is_version_2;

        table.swipe(&[[(350.0, 100.0), (750.0, 200.0)]]);
        let traced = saved(&folder, "a trace", |canvas| canvas.shapes.len() == 1);
        let [_, x, y, end_x, end_y] = numbers(&traced, 0)[..] else { panic!("{} is not straight", traced.shapes[0]) };
        assert!(((end_y - y) / (end_x - x) - 0.25).abs() < 0.01);

        table.swipe(&[[RING_BUTTON, RING_BUTTON]]);
        let placed = saved(&folder, "a ring", |canvas| canvas.shapes.len() == 2);
        let zoom = 400.0 / (end_x - x);
        let [center_x, center_y, _, radius] = numbers(&placed, 1)[..] else { panic!("{}", placed.shapes[1]) };
        let center = ((350.0 + (center_x - x) * zoom) as f32, (100.0 + (center_y - y) * zoom) as f32);
        let beside = |by: f32| (center.0 + by, center.1 - 4.0);

        table.swipe(&[[(550.0, 150.0), beside(-70.0)]]);
        let linked = saved(&folder, "a link", |canvas| canvas.links.len() == 1);
        assert_eq!((linked.links[0].from, linked.links[0].to, &linked.shapes), (0, 1, &placed.shapes));
        eventually("the result", || is_grid(&display, (beside(105.0).0 as u32, center.1 as u32)).then_some(()));

        table.swipe(&[[beside(-100.0), beside(-50.0)], [beside(100.0), beside(50.0)]]);
        saved(&folder, "a pinch", |canvas| (numbers(canvas, 1)[3] / radius - 0.5).abs() < 0.01);
        table.swipe(&[[(400.0, 500.0), (700.0, 500.0)], [(400.0, 580.0), (700.0, 620.0)]]);
        saved(&folder, "a double trace", |canvas| {
            canvas.shapes.len() == 3 && canvas.shapes[2].to_string().starts_with("double")
        });
        assert!(window.quit().success());
    }
}

#[test]
fn a_port_that_is_taken_is_reported() {
    let (folder, display, taken) = (folder_with_grid(), Display::start(), UdpSocket::bind("127.0.0.1:0").unwrap());
    let mut command = folder.command(&format!("transmogrify grid.png --tuio {}", taken.local_addr().unwrap().port()));
    assert_refusal(
        &command.env("DISPLAY", &display.name).output().unwrap(),
        1,
        &["cannot listen for TUIO on 127.0.0.1"],
    );
}

#[test]
fn the_mouse_traces_keeps_a_shape_zooms_and_undoes() {
    let (folder, display) = (folder_with_grid(), Display::start());
    let window = open(&folder, &display, "--save canvas.toml");
    display.drag((100, 200), (500, 300));
    let traced = saved(&folder, "a trace", |canvas| canvas.shapes.len() == 1);
    display.click(KEEP_BUTTON);
    eventually("a kept shape", || {
        std::fs::read_to_string(folder.path("config/vizmorph/shapes.toml")).ok().filter(|text| text.contains("trace"))
    });
    display.xdotool("key ctrl+z");
    saved(&folder, "the undo", |canvas| canvas.shapes.is_empty());
    display.xdotool("key ctrl+y mousemove 800 400 sleep 0.1 click 4");
    saved(&folder, "a zoom", |canvas| {
        canvas.shapes == traced.shapes && canvas.view.unwrap()[2] < traced.view.unwrap()[2] / 1.1
    });
    assert!(window.quit().success());

    let window = open(&folder, &display, "--save canvas.toml");
    display.click(OWN_BUTTON);
    saved(&folder, "the kept shape", |canvas| {
        canvas.shapes.len() == 1 && canvas.shapes[0].to_string().starts_with("trace")
    });
    assert!(window.quit().success());
}

#[test]
fn a_whole_transmogrifier_is_kept_and_laid_down_again() {
    let (folder, display) = (folder_with_grid(), Display::start());
    let window = open(&folder, &display, "--save canvas.toml");
    display.drag((100, 200), (500, 300));
    saved(&folder, "a trace", |canvas| canvas.shapes.len() == 1);
    display.click((KEEP_BUTTON.0, KEEP_BUTTON.1 - 41));
    saved(&folder, "its straight copy", |canvas| canvas.links.len() == 1);
    display.click(KEEP_BUTTON);
    eventually("a kept transmogrifier", || {
        let text = std::fs::read_to_string(folder.path("config/vizmorph/shapes.toml")).ok();
        text.filter(|text| text.contains("[[transmogrifiers]]"))
    });
    assert!(window.quit().success());

    let window = open(&folder, &display, "--save canvas.toml");
    display.click(OWN_BUTTON);
    saved(&folder, "both shapes, linked", |canvas| {
        canvas.links.len() == 1 && canvas.shapes[canvas.links[0].from].to_string().starts_with("trace")
    });
    assert!(window.quit().success());
}

#[test]
fn a_result_is_copied_and_pasted_and_the_global_key_captures() {
    let (folder, display) = (folder_with_grid(), Display::start());
    let sign = Sign::open(&display, "Sales board", 300);
    let window = open(&folder, &display, "--to circle:60,60,60 --at 1 --save canvas.toml");
    display.xdotool("key ctrl+c sleep 0.3 key ctrl+v");
    saved(&folder, "a pasted picture", |canvas| canvas.images.len() == 2);

    let other = display.xdotool("search --name Sales");
    display.xdotool(&format!("windowfocus {other} key ctrl+shift+F12"));
    saved(&folder, "a captured picture", |canvas| canvas.images.len() == 3);
    drop(sign);
    display.xdotool(&format!("windowfocus {}", window.id));
    assert!(window.quit().success());
    assert!(pixels_near(&folder.picture("play canvas.toml"), ORANGE).iter().any(|&(x, y)| x > 500 && y > 500));
}

#[test]
fn a_picture_whose_path_is_pasted_in_the_gallery_gets_a_canvas() {
    let (folder, display) = (folder_with_grid(), Display::start());
    let window = display.open(folder.command(""));
    eventually("the gallery", || (display.screenshot(9, 9)[(4, 4)][0] == 255).then_some(()));
    display.click((280, 82));
    folder.write("path", "grid.png");
    let mut xclip = Command::new("xclip");
    xclip.args(["-quiet", "-selection", "clipboard"]).arg(folder.path("path")).env("DISPLAY", &display.name);
    let _owner = Running(xclip.stderr(Stdio::null()).spawn().expect("xclip is installed"));
    display.xdotool("sleep 1 key ctrl+v sleep 0.5 key Return");
    eventually("the canvas", || {
        (window.title().starts_with("grid.png") && is_grid(&display, (300, 400))).then_some(())
    });
    assert!(window.quit().success());
}

#[test]
fn leaving_unsaved_work_asks_first() {
    let (folder, display) = (folder_with_grid(), Display::start());
    let mut window = open(&folder, &display, "");
    let is_asking = || display.screenshot(9, 9)[(4, 4)][0] < 230;
    let ask = |key: &str| {
        display.xdotool(&format!("key {key}"));
        eventually("the question", || is_asking().then_some(()));
    };
    display.drag((100, 200), (500, 300));
    eventually("a trace", || (!is_grid(&display, (300, 250))).then_some(()));
    ask("g");
    display.xdotool("key Escape");
    eventually("the canvas again", || (!is_asking()).then_some(()));
    ask("q");
    display.xdotool("key s");
    eventually("the dialog", || (!is_asking() && !is_grid(&display, (400, 386))).then_some(()));
    display.xdotool("key Return");
    assert!(eventually("the program to end", || window.program.0.try_wait().unwrap()).success());
    assert!(folder.text("grid-canvas.toml").contains("trace:"));
}

#[test]
fn shortcuts_work_on_a_cyrillic_layout() {
    let folder = folder_with_grid();
    let display = Display::start();
    // The server takes on the layout of the keyboard that was last used.
    display.xdotool("key shift");
    assert!(Command::new("setxkbmap").args(["-display", &display.name, "ru"]).status().unwrap().success());
    let _window = open(&folder, &display, "--to circle:60,60,60 --at 1 --save canvas.toml");
    display.xdotool("key ctrl+Cyrillic_es sleep 0.3 key ctrl+Cyrillic_em");
    saved(&folder, "a pasted picture", |canvas| canvas.images.len() == 2);
    display.xdotool("key ctrl+Cyrillic_ya");
    saved(&folder, "the undo", |canvas| canvas.images.len() == 1);
}

#[test]
fn unsaved_work_is_kept_when_the_system_ends_the_window() {
    let folder = folder_with_grid();
    let display = Display::start();
    let mut window = open(&folder, &display, "");
    display.drag((100, 200), (500, 300));
    eventually("a trace", || (!is_grid(&display, (300, 250))).then_some(()));
    display.xdotool(&format!("sleep 1 windowclose {}", window.id));
    eventually("the program to end", || window.program.0.try_wait().unwrap());
    let kept = &folder.list("config/vizmorph/unsaved")[0];
    assert!(folder.text(&format!("config/vizmorph/unsaved/{kept}/chart.toml")).contains("trace:"));
}

#[test]
fn two_taps_turn_a_pie_into_labelled_bars_and_a_third_opens_its_numbers() {
    let (folder, display, port) = (folder_with_pie(), Display::start(), free_port());
    let window = display.open(folder.command(&format!("transmogrify pie.png --tuio {port} --save canvas.toml")));
    let canvas = || display.screenshot(1090, 720);
    let mut table = Table::new("127.0.0.1", port);
    let mut tap = |at: Place| table.swipe(&[[at, at]]);
    // A chip is the only thing that is dark for 60 pixels on end.
    let first_chip = || {
        let image = canvas();
        let is_chip =
            |&(x, y): &(u32, u32)| (0..60).all(|along| image[(x + along, y)].0[..3].iter().all(|&own| own < 60));
        (0..1030).flat_map(|x| (60..720).map(move |y| (x, y))).find(is_chip).map(|(x, y)| (x as f32 + 20.0, y as f32))
    };
    let pie = eventually("the picture", || Some(pixels_near(&canvas(), COLORS[0])).filter(|own| own.len() > 80_000));
    let [left, top, right, bottom] = extent(&pie);
    tap((left.midpoint(right) as f32, (top + 0.7 * (bottom - top)) as f32));
    tap(eventually("the offers", first_chip));
    saved(&folder, "the bars", |canvas| canvas.links.len() == 1);
    eventually("labelled bars", || {
        has_labelled_bars(&image::imageops::crop_imm(&canvas(), 700, 0, 390, 720).to_image()).then_some(())
    });

    tap(eventually("the offer of its numbers", first_chip));
    eventually("the workspace", || window.title().starts_with("estimates-1.csv").then_some(()));
    assert!(
        folder.text("config/vizmorph/estimates/estimates-1.csv").starts_with("part,color,percent\nPart 1,#e67828,")
    );
    eventually("the picture's colours", || (pixels_near(&canvas(), COLORS[2]).len() > 20_000).then_some(()));
}
