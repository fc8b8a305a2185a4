use vizmorph::spec::{Board, Show, Spec};

use crate::support::display::Display;
use crate::support::{Folder, eventually, pixels_near};

const RED: [u8; 3] = [0xff, 0, 0];

fn saved_path(folder: &Folder, what: &str, check: impl Fn(&[Board]) -> bool) {
    eventually(what, || match Spec::open(folder.path("story.toml")).ok()?.show {
        Show::Explore(explore) => check(&explore.path).then_some(()),
        _ => None,
    });
}

#[test]
fn a_demonstrated_circle_is_drawn_where_it_was_put_and_plays_the_same_when_saved() {
    let folder = Folder::new();
    let drawn =
        folder.picture("explore demo:cars --paint 3=#f00 --move 3=0.25,0.75 --bare --size 400x400 --save s.toml");
    let red = pixels_near(&drawn, RED);
    assert!(red.len() > 30 && red.iter().all(|&(x, y)| x.abs_diff(100) < 8 && y.abs_diff(100) < 8), "{red:?}");
    assert!(folder.picture("play s.toml") == drawn);
    assert!(pixels_near(&folder.picture("play s.toml --at 0"), RED).is_empty());
}

#[test]
fn the_trials_of_the_handles_are_written_as_csv() {
    let folder = Folder::new();
    folder.write("s.toml", include_str!("../../fixtures/stories/v1-handles.toml"));
    folder.run("play s.toml --selected trials.csv");
    assert_eq!(
        Vec::from_iter(folder.text("trials.csv").lines()),
        ["encoding,target,response,error,seconds,target_re_entries,direction_changes", "angle,150,141,6,1.5,1,3"]
    );
}

#[test]
fn in_the_window_a_circle_is_dragged_an_axis_accepted_and_that_undone() {
    let (folder, display) = (Folder::new(), Display::start());
    let window = display.open(folder.command("explore demo:cars --paint 8=#f00 --at 1 --save story.toml"));
    let red = eventually("a red circle", || {
        let red = pixels_near(&display.screenshot(700, 560), RED);
        red.get(red.len() / 2).copied()
    });
    display.drag(red, (660, 300));
    saved_path(&folder, "a move", |path| path[0].shown.len() == 2);
    // Edits that follow each other closely are undone as one.
    display.xdotool("sleep 0.4");
    display.click((60, 505));
    saved_path(&folder, "an axis", |path| path.len() == 2 && path[1].x.is_some() && path[1].y.is_none());
    display.xdotool("key ctrl+z");
    saved_path(&folder, "the undo", |path| path.len() == 1 && path[0].shown.len() == 2);
    assert!(window.quit().success());
}
