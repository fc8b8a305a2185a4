//! The real window under a Wayland compositor.

use crate::support::compositor::Compositor;
use crate::support::{Folder, eventually};

#[test]
fn a_morph_plays_takes_keys_and_follows_its_output() {
    let folder = Folder::new();
    let compositor = Compositor::start();
    let scene = "morph demo:cars --from table --to parallel";
    let mut program = compositor.open(folder.command(&format!("{scene} --duration 1 --selected rows.csv")));
    compositor.shows("the end", &folder.picture(scene), || ());
    compositor.shows("the start", &folder.picture(&format!("{scene} --at 0")), || compositor.press("-k Home"));
    compositor.run("swaymsg output HEADLESS-1 mode 900x552");
    compositor.shows("the smaller chart", &folder.picture(&format!("{scene} --at 0 --size 900x500")), || ());

    std::fs::remove_file(folder.path("rows.csv")).unwrap();
    compositor.run("swaymsg kill");
    assert!(eventually("the program to end", || program.0.try_wait().unwrap()).success());
    assert_eq!(folder.text("rows.csv").lines().count(), 407);
}

#[test]
fn the_window_draws_a_title_bar_where_the_compositor_does_not() {
    let folder = Folder::new();
    let compositor = Compositor::start();
    let _program = compositor.open(folder.command("morph demo:cars --from table --to parallel --at 1 --size 600x300"));
    // The screen behind is grey, the chart is white, and the bar between them has dark letters on it.
    eventually("a title", || {
        compositor.run("swaymsg floating enable, border csd, resize set 600 352, move position center");
        let shown = compositor.screenshot();
        let top = (0..shown.height()).find(|&y| shown[(500, y)][0] > 250)?;
        let bar = image::imageops::crop_imm(&shown, 560, top.checked_sub(30)?, 160, 24).to_image();
        let count = |levels: std::ops::Range<u8>| bar.pixels().filter(|pixel| levels.contains(&pixel[0])).count();
        (count(200..250) > 2500 && count(0..180) > 100).then_some(())
    });
}
