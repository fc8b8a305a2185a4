//! Sampled maps, treemaps and graphs.

mod graph;
mod map;
mod rows;
mod time;
mod treemap;

use image::RgbaImage;

use crate::support::Folder;

const RED: [u8; 3] = [255, 0, 0];
const GREEN: [u8; 3] = [0, 255, 0];
const BLUE: [u8; 3] = [0, 0, 255];
/// Marks alone, in those three colours.
const PLAIN: &str = "--bare --palette #ff0000,#00ff00,#0000ff";

/// Every frame of an export.
fn frames(folder: &Folder, line: &str, width: u32, height: u32) -> Vec<RgbaImage> {
    let raw = folder.run(&format!("{line} --size {width}x{height} -o -")).stdout;
    let frames = raw.chunks((width * height * 4) as usize);
    frames.map(|frame| RgbaImage::from_raw(width, height, frame.to_vec()).unwrap()).collect()
}

/// Draws a small picture, and demands that the warnings say all of these things.
#[track_caller]
fn warned(folder: &Folder, line: &str, said: &[&str]) -> RgbaImage {
    let warnings = String::from_utf8(folder.run(&format!("{line} --size 320x240 -o warned.png")).stderr).unwrap();
    assert!(said.iter().all(|part| warnings.contains(part)), "wanted {said:?} in: {warnings}");
    folder.image("warned.png")
}

#[test]
fn the_view_that_suits_the_data_is_chosen_and_named() {
    let folder = Folder::new();
    for (data, view) in [("provinces", "map"), ("flare", "treemap"), ("miserables", "graph")] {
        let chosen = warned(&folder, &format!("pixelplex demo:{data}"), &[&format!("showing a {view}")]);
        assert!(chosen == warned(&folder, &format!("pixelplex demo:{data} --view {view}"), &[]), "{view}");
    }
}

#[test]
fn a_view_of_the_wrong_kind_of_data_says_what_it_needs() {
    for (view, needs) in [("map", "--regions"), ("treemap", "--group-by"), ("graph", "--source-column")] {
        Folder::new().refuses(&format!("pixelplex demo:cars --view {view} -o x.png"), 1, &[needs]);
    }
    Folder::new().refuses("pixelplex demo:provinces --rate 0 -o x.png", 2, &["rate must be"]);
}

#[test]
fn every_view_draws_in_a_frame_with_no_room() {
    for data in ["provinces", "flare", "miserables"] {
        assert_eq!(Folder::new().picture(&format!("pixelplex demo:{data} --size 3x2")).dimensions(), (3, 2));
    }
}
