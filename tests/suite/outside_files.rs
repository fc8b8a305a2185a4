//! A story from someone else names no file outside its folder without a word.

use std::os::unix::fs::symlink;

use crate::support::{Folder, pixels_near};

const PAY: &str = "name,pay\nAda,7\nBo,5\n";
const RED: [u8; 3] = [255, 0, 0];
const STEP: &str = "[[step]]\nview = 'bar:name,pay'\n";

/// `private` holds a table and a red photo. The story goes into `theirs`, which has a table of its own.
fn beside_private_files() -> Folder {
    let folder = Folder::new();
    folder.write("private/pay.csv", PAY);
    image::RgbImage::from_pixel(40, 30, image::Rgb(RED)).save(folder.path("private/photo.png")).unwrap();
    folder.write("theirs/data/own.csv", PAY);
    folder
}

/// The files that are warned of as this story is played, from the top of the folder.
fn named(folder: &Folder, story: &str) -> Vec<String> {
    folder.write("theirs/s.toml", format!("version = 3\n{story}"));
    let said = String::from_utf8(folder.run("play theirs/s.toml --save copy.toml").stderr).unwrap();
    let start = format!("warning: theirs/s.toml reads {}/", folder.path("").canonicalize().unwrap().display());
    let file = |line: &str| Some(line.strip_prefix(&start)?.split_once(", which is outside its folder")?.0.to_owned());
    said.lines().filter_map(file).collect()
}

#[test]
fn every_file_outside_is_named_and_none_inside() {
    let folder = beside_private_files();
    symlink("../private/pay.csv", folder.path("theirs/link.csv")).unwrap();
    symlink("../private", folder.path("theirs/door")).unwrap();
    folder.write("theirs/parts/part-0.csv", PAY);
    symlink("../../private/pay.csv", folder.path("theirs/parts/part-1.csv")).unwrap();
    let whole = folder.path("private/pay.csv");
    for file in ["../private/pay.csv", whole.to_str().unwrap(), "link.csv", "door/pay.csv", "parts"] {
        assert_eq!(named(&folder, &format!("data.file = '{file}'\n{STEP}")), ["private/pay.csv"], "{file}");
    }
    for file in ["data/own.csv", "../theirs/data/own.csv"] {
        assert_eq!(named(&folder, &format!("data.file = '{file}'\n{STEP}")), [""; 0], "{file}");
    }

    let of_step = format!("data.file = 'data/own.csv'\n{STEP}{STEP}cut = true\ndata.file = '../private/pay.csv'");
    assert_eq!(named(&folder, &of_step), ["private/pay.csv"]);
    folder.write("theirs/edges.csv", "source,target\nAda,Bo\n");
    let of_nodes = "data.file = 'edges.csv'\ndata.read.nodes = '../private/pay.csv'\n[[step]]\nview = 'table'";
    assert_eq!(named(&folder, of_nodes), ["private/pay.csv"]);
    assert_eq!(named(&folder, "data.file = '../private'\n[[step]]\nview = 'treemap'"), ["private"]);
}

#[test]
fn a_picture_that_cannot_be_seen_is_named_by_both_commands() {
    let folder = beside_private_files();
    let canvas = "[[transmogrify.images]]\nfile = '../private/photo.png'\nopacity = 0";
    assert_eq!(named(&folder, canvas), ["private/photo.png"]);
    let said = String::from_utf8(folder.run("transmogrify theirs/s.toml --save copy.toml").stderr).unwrap();
    assert!(said.contains("private/photo.png, which is outside its folder"), "{said}");
}

#[test]
fn a_table_in_a_folder_cannot_name_pictures_outside_it_for_thumbnails() {
    let folder = beside_private_files();
    std::fs::create_dir_all(folder.path("theirs/parts/_own")).unwrap();
    std::fs::copy(folder.path("private/photo.png"), folder.path("theirs/parts/_own/photo.png")).unwrap();
    let red_pixels = |picture: &str| {
        folder.write("theirs/parts/part-0.csv", format!("path,size\n{picture},10\n{picture}.txt,10\nb/a.txt,10\n"));
        let scene = "pixelplex theirs/parts --path-column path --view treemap --min-size 1000 --size 320x240";
        // The files take turns.
        let red_at = |at: &f64| pixels_near(&folder.picture(&format!("{scene} --at {at}")), RED).len();
        [0.1, 0.3, 0.5, 0.7].iter().map(red_at).sum::<usize>()
    };
    assert!(red_pixels("_own/photo.png") > 100);
    assert_eq!(red_pixels("../../private/photo.png"), 0);
}

#[cfg(feature = "app")]
#[test]
fn the_window_asks_before_it_reads_them() {
    use crate::support::display::Display;
    use crate::support::eventually;

    let (folder, display) = (beside_private_files(), Display::start());
    folder.write("theirs/s.toml", format!("version = 3\ndata.file = '../private/pay.csv'\n{STEP}"));
    let is_asking = || {
        let screen = display.screenshot(1280, 772);
        (screen[(2, 2)][0] > 0 && screen[(640, 386)] != screen[(2, 2)]).then_some(())
    };

    let mut window = display.open(folder.command("play theirs/s.toml --selected rows.csv"));
    eventually("the question", is_asking);
    display.xdotool("key Escape");
    assert_eq!(eventually("the refusal", || window.program.0.try_wait().unwrap()).code(), Some(1));
    assert!(!folder.path("rows.csv").exists());

    let window = display.open(folder.command("play theirs/s.toml --selected rows.csv"));
    eventually("the question", is_asking);
    display.xdotool("key o");
    eventually("the story", || (window.title() == "s.toml - vizmorph").then_some(()));
    assert!(window.quit().success());
    assert_eq!(folder.text("rows.csv"), PAY);
}
