//! Directories as treemaps.

use image::{Rgb, RgbImage};

use super::{BLUE, GREEN, PLAIN, RED, frames, warned};
use crate::support::{Folder, pixels_near};

/// One large file of type `a`, and a folder as large of 999 small `b` files and one `c`.
fn disk() -> Folder {
    let folder = Folder::new();
    std::fs::create_dir_all(folder.path("disk/crowd")).unwrap();
    folder.write("disk/big.a", [0; 10_000]);
    (0..1000)
        .for_each(|file| folder.write(&format!("disk/crowd/{file}.{}", if file == 500 { 'c' } else { 'b' }), [0; 10]));
    folder
}

#[test]
fn the_crowded_half_moves_and_shows_even_its_one_odd_file_at_a_readable_size() {
    let folder = disk();
    for settings in ["--tiling squarified", "--tiling slice-and-dice --animation ticker", "--tiling cushion"] {
        let frames =
            frames(&folder, &format!("pixelplex disk {PLAIN} {settings} --rate 2 --duration 100 --fps 3"), 160, 80);
        let is_still = |x: u32| frames.iter().all(|frame| (0..80).all(|y| frame[(x, y)] == frames[0][(x, y)]));
        assert!((0..80).all(is_still) && !is_still(120), "{settings}");
        assert!(!pixels_near(&frames[0], RED).is_empty() && !pixels_near(&frames[0], GREEN).is_empty(), "{settings}");
        assert!(frames.iter().any(|frame| pixels_near(frame, BLUE).len() > 200), "{settings}");
    }
}

#[test]
fn with_no_minimum_size_nothing_moves_and_areas_follow_sizes() {
    let frames = frames(&disk(), &format!("pixelplex disk {PLAIN} --min-size 0 --duration 2 --fps 1"), 160, 80);
    assert!(frames[0] == frames[1]);
    assert!(pixels_near(&frames[0], RED).len().abs_diff(80 * 80) < 400);
}

#[test]
fn image_files_show_their_picture_and_a_broken_one_its_colour() {
    let folder = Folder::new();
    std::fs::create_dir(folder.path("album")).unwrap();
    let halves = RgbImage::from_fn(40, 30, |_, y| Rgb(if y < 15 { [255, 0, 255] } else { [0, 255, 255] }));
    (0..3).for_each(|file| halves.save(folder.path(&format!("album/{file}.png"))).unwrap());
    folder.write("album/broken.png", vec![7; folder.bytes("album/0.png").len()]);
    let line = format!("pixelplex album {PLAIN} --min-size 500 --fade-in 0 --fade-out 0");
    let picture = warned(&folder, &line, &[]);
    let (upper, lower) = (pixels_near(&picture, [255, 0, 255]), pixels_near(&picture, [0, 255, 255]));
    assert!(upper.len() > 600 && lower.len() > 600 && upper[0].1 < lower[0].1, "{} {}", upper.len(), lower.len());
    assert!(pixels_near(&picture, RED).len() > 700);
}

#[test]
fn empty_files_still_take_turns_with_a_warning() {
    let folder = Folder::new();
    std::fs::create_dir(folder.path("empty")).unwrap();
    (0..20).for_each(|file| folder.write(&format!("empty/{file}.a"), ""));
    let picture = warned(&folder, &format!("pixelplex empty {PLAIN}"), &["add up to zero"]);
    assert!(pixels_near(&picture, RED).len() > 3000);
}
