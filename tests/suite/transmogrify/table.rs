//! A table with nobody beside it: the kiosk, and fingers from other machines.

use super::folder_with_grid;
use super::screen::Sign;
use super::tuio::{Table, free_port};
use super::window::{is_grid, open, saved};
use crate::support::compositor::Compositor;
use crate::support::display::Display;
use crate::support::{Folder, difference, eventually};

const SAVE_BUTTON: (f32, f32) = (1100.0, 746.0);
const SCREEN_BUTTON: (f32, f32) = (1140.0, 365.0);
const TRACE: [(f32, f32); 2] = [(100.0, 200.0), (500.0, 300.0)];
/// Only 127.0.0.1 counts as this machine, so these stand for others.
const STRANGER: &str = "127.0.0.2";
const NAMED: &str = "127.0.0.3";

/// Taps Save, and then draws beside its dialog, which shows that the tap has been dealt with. Enter saves if it is open.
fn tries_to_save(folder: &Folder, display: &Display, table: &mut Table) {
    table.swipe(&[[SAVE_BUTTON; 2]]);
    table.swipe(&[[(100.0, 600.0), (300.0, 620.0)]]);
    saved(folder, "a second trace", |canvas| canvas.shapes.len() == 2);
    display.xdotool("sleep 0.3 key Return sleep 0.3");
}

#[test]
fn a_stranger_draws_but_cannot_save() {
    let folder = folder_with_grid();
    let display = Display::start();
    let port = free_port();
    let window = open(&folder, &display, &format!("--tuio {port} --save canvas.toml"));
    let mut stranger = Table::new(STRANGER, port);
    stranger.swipe(&[TRACE]);
    tries_to_save(&folder, &display, &mut stranger);
    assert!(window.quit().success() && !folder.path("grid-canvas.toml").exists());
}

#[test]
fn a_named_sender_saves_and_all_others_are_ignored() {
    let folder = folder_with_grid();
    let display = Display::start();
    let port = free_port();
    let _window = open(&folder, &display, &format!("--tuio {port} --tuio-sender {NAMED} --save canvas.toml"));
    for other in [STRANGER, "127.0.0.1"] {
        Table::new(other, port).swipe(&[[(100.0, 450.0), (500.0, 450.0)]]);
    }
    let mut named = Table::new(NAMED, port);
    named.swipe(&[TRACE]);
    tries_to_save(&folder, &display, &mut named);
    eventually("the file", || folder.path("grid-canvas.toml").exists().then_some(()));
    assert_eq!(folder.text("grid-canvas.toml").matches("trace:").count(), 2);
}

#[test]
fn a_kiosk_fills_the_screen_ignores_keys_that_lead_out_and_starts_over() {
    let folder = folder_with_grid();
    let display = Display::start();
    let mut window = open(&folder, &display, "--kiosk --idle 4");
    assert!(display.xdotool(&format!("getwindowgeometry {}", window.id)).contains("1700x1100"));
    let whole = || display.screenshot(1700, 1100);
    // Parking the pointer may have woken it, so it must rest for longer than its quiet spell.
    let start = eventually("the picture to rest", || {
        let before = whole();
        display.xdotool("sleep 6");
        (before == whole()).then_some(before)
    });
    eventually("a trace", || {
        display.drag((100, 200), (500, 300));
        (!is_grid(&display, (300, 250))).then_some(())
    });
    display.xdotool("key q ctrl+q g ctrl+s Return ctrl+o ctrl+c ctrl+v ctrl+shift+F12 F11 mousemove 1699 1099");
    eventually("the start", || (difference(&whole(), &start) < 0.01).then_some(()));
    assert_eq!(window.program.0.try_wait().unwrap(), None);
    assert_eq!(folder.list(""), ["grid.png"]);
}

#[test]
fn flags_that_make_no_sense_at_a_table_are_refused() {
    let folder = folder_with_grid();
    for (flags, said) in [
        ("grid.png --kiosk --save canvas.toml", "--save"),
        ("grid.png --kiosk -o out.png", "--output"),
        ("grid.png --kiosk --idle 0", "from 1 to"),
        ("grid.png --idle 5", "--kiosk"),
        ("--kiosk", "no picture"),
        ("grid.png --tuio-sender 127.0.0.1", "--tuio"),
        ("grid.png --tuio 3333 --tuio-sender 127.0.0.1:3333", "no port"),
    ] {
        folder.refuses(&format!("transmogrify {flags}"), 2, &[said]);
    }
}

#[test]
fn on_wayland_the_countdown_captures_while_the_window_is_hidden() {
    let folder = folder_with_grid();
    let compositor = Compositor::start();
    // There is no screenshot portal here, but an X program's window can be read.
    let display = Display::start();
    let sign = Sign::open(&display, "Sales board", 300);
    let port = free_port();
    let mut command = folder.command(&format!("transmogrify --window Sales --tuio {port} --save canvas.toml"));
    command.env("DISPLAY", &display.name);
    let _program = compositor.open(command);
    saved(&folder, "the first picture", |canvas| canvas.images.len() == 1);
    let foot = || image::imageops::crop_imm(&compositor.screenshot(), 0, 640, 1000, 70).to_image();
    let plain = eventually("the canvas", || Some(foot()).filter(|foot| foot[(0, 69)].0 == [255; 4]));

    Table::new("127.0.0.1", port).swipe(&[[SCREEN_BUTTON; 2]]);
    eventually("the countdown", || (foot() != plain).then_some(()));
    compositor.run("swaymsg workspace elsewhere");
    std::thread::sleep(std::time::Duration::from_secs(6));
    // A capture that had waited for the window to come back would find nothing.
    drop(sign);
    compositor.run("swaymsg workspace 1");
    saved(&folder, "the second picture", |canvas| canvas.images.len() == 2);
}
