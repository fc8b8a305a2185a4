//! Samples of a graph, in files and in the window.

use image::RgbaImage;
use serde_json::json;

use super::{GREEN, PLAIN, RED, frames, warned};
use crate::support::display::Display;
use crate::support::{Folder, difference, eventually, pixels_near};

/// Nodes at the corners of a square and in its middle. The edges are the square's sides.
fn square(has_edges: bool) -> Folder {
    let places = [(0, 0), (2, 0), (2, 2), (0, 2), (1, 1)];
    let nodes: Vec<_> =
        places.iter().enumerate().map(|(id, (x, y))| json!({"id": format!("n{id}"), "x": x, "y": y})).collect();
    let links = (0..4)
        .filter(|_| has_edges)
        .map(|id| json!({"source": format!("n{id}"), "target": format!("n{}", (id + 1) % 4)}));
    let folder = Folder::new();
    folder.write("square.json", json!({"nodes": nodes, "links": links.collect::<Vec<_>>()}).to_string());
    folder
}

/// Which of the four sides of a 200x200 picture are drawn in the colour of sampled edges.
fn sides(frame: &RgbaImage) -> [bool; 4] {
    let is_sampled = |at: (u32, u32)| frame[at][0] > frame[at][1].saturating_add(60);
    [0, 1, 2, 3].map(|side| {
        (0..30).any(|depth| is_sampled([(100, depth), (199 - depth, 100), (100, 199 - depth), (depth, 100)][side]))
    })
}

#[test]
fn each_method_draws_its_own_kind_of_sample_and_in_time_every_edge() {
    let folder = square(true);
    for (method, counts) in [
        ("edges --sample 2", [2, 2]),
        ("spanning-tree", [3, 3]),
        ("nodes --sample 2", [0, 1]),
        ("neighbours --sample 1", [0, 2]),
    ] {
        let line = format!(
            "pixelplex square.json {PLAIN} --method {method} --fade-in 0 --hang 1 --fade-out 0 --duration 60 --fps 1"
        );
        let samples: Vec<[bool; 4]> = frames(&folder, &line, 200, 200).iter().map(sides).collect();
        assert!(
            samples.iter().all(|sides| counts.contains(&sides.iter().filter(|&&side| side).count())),
            "{method}: {samples:?}"
        );
        assert!((0..4).all(|side| samples.iter().any(|sides| sides[side])), "{method}");
    }
}

#[test]
fn a_graph_with_no_edges_draws_its_nodes_with_a_warning() {
    for method in ["nodes", "edges", "neighbours", "spanning-tree"] {
        let picture =
            warned(&square(false), &format!("pixelplex square.json {PLAIN} --method {method}"), &["no edges"]);
        assert!(pixels_near(&picture, RED).is_empty() && !pixels_near(&picture, GREEN).is_empty(), "{method}");
    }
}

#[test]
fn growing_from_an_unknown_node_is_refused() {
    square(true).refuses("pixelplex square.json --grow-from n9 -o x.png", 1, &["\"n9\"", "\"n0\""]);
}

#[test]
fn in_the_window_a_node_is_named_on_hover_and_a_click_grows_the_sample_from_it() {
    let (folder, display) = (square(true), Display::start());
    let line = "pixelplex square.json --bare --size 600x400 --at 0";
    let still = folder.picture(line);
    let window = display.open(folder.command(&format!("{line} --save story.toml")));
    display.shows("the first frame", &still);

    display.xdotool("mousemove 300 200");
    let beside = |picture: &RgbaImage| image::imageops::crop_imm(picture, 316, 216, 80, 36).to_image();
    eventually("a name", || (difference(&beside(&display.screenshot(600, 400)), &beside(&still)) > 3.0).then_some(()));
    let story = || std::fs::read_to_string(folder.path("story.toml")).unwrap_or_default();
    display.click((300, 200));
    eventually("the node in the story", || story().contains("grow-from = \"n4\"").then_some(()));
    display.click((220, 200));
    eventually("the whole graph again", || {
        (story().contains("[pixelplex]") && !story().contains("grow-from")).then_some(())
    });
    assert!(window.quit().success());
}
