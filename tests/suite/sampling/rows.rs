//! Sampling in the views that any chart has, with their panels, their zoom and their lasso.

use vizmorph::player::{Event, Player, Tool};
use vizmorph::spec::{PixelplexView, Show, Spec};
use vizmorph::{Renderer, Scene, Viewport};

use super::{BLUE, GREEN, PLAIN, RED, frames};
use crate::support::{Folder, pixels_near};

#[test]
fn a_sampled_dot_lies_where_the_scatterplot_has_it_and_each_has_its_turn() {
    let folder = Folder::new();
    folder.write("a.csv", "x,y,kind\n0,0,a\n3,9,b\n10,4,c\n");
    let flags = format!("a.csv --view scatter:x,y --color kind --domain x=-2..12 --domain y=-2..12 {PLAIN}");
    let plain = folder.picture(&format!("chart {flags} --size 200x200"));
    let sampled = frames(&folder, &format!("pixelplex {flags} --sample 1 --fps 4 --duration 16"), 200, 200);
    for color in [RED, GREEN, BLUE] {
        let is_at_home = |&(x, y): &(u32, u32)| {
            let is_tinted = |pixel: &image::Rgba<u8>| (0..3).all(|own| (pixel[own] == 255) == (color[own] == 255));
            plain.enumerate_pixels().any(|(a, b, pixel)| is_tinted(pixel) && a.abs_diff(x).max(b.abs_diff(y)) < 6)
        };
        let seen = Vec::from_iter(sampled.iter().map(|frame| pixels_near(frame, color)));
        assert!(
            seen.iter().any(|pixels| pixels.is_empty()) && seen.iter().any(|pixels| pixels.len() > 10),
            "{color:?}"
        );
        assert!(seen.iter().flatten().step_by(7).all(is_at_home), "{color:?}");
    }
}

#[test]
fn a_sampled_line_chart_shows_whole_lines_in_turn() {
    let folder = Folder::new();
    let rows = (0..30).map(|row| format!("{},{},{}\n", row / 3, row % 3, ["a", "b", "c"][row % 3]));
    folder.write("a.csv", format!("t,v,kind\n{}", String::from_iter(rows)));
    let line = format!("pixelplex a.csv --view line:t,v --color kind --domain v=-1..3 {PLAIN} --fps 4 --duration 16");
    let sampled = frames(&folder, &line, 200, 100);
    for color in [RED, GREEN, BLUE] {
        // A line behind the sample is far paler than this.
        let is_strong = |pixel: &image::Rgba<u8>| (0..3).all(|own| pixel[own].abs_diff(color[own]) < 90);
        let width =
            |frame: &image::RgbaImage| (0..200).filter(|&x| (0..100).any(|y| is_strong(&frame[(x, y)]))).count();
        let widths = Vec::from_iter(sampled.iter().map(width));
        assert!(widths.contains(&0) && widths.iter().any(|&width| width > 170), "{color:?}: {widths:?}");
    }
}

#[test]
fn every_sampled_view_splits_zooms_and_selects() {
    let views = [
        ("cars", PixelplexView::Parallel, "Origin"),
        ("cars", PixelplexView::Scatter, "Origin"),
        ("miserables", PixelplexView::Graph, "group"),
        ("flare", PixelplexView::Treemap, ""),
        ("provinces", PixelplexView::Map, ""),
    ];
    let mut renderer = Renderer::headless().unwrap();
    for (data, view, split) in views {
        let mut spec = Spec::pixelplex(format!("demo:{data}"));
        let Show::Pixelplex(sampling) = &mut spec.show else { unreachable!() };
        sampling.view = view;
        if view == PixelplexView::Scatter {
            sampling.channels = vec!["Weight".into(), "Horsepower".into()];
        }
        let mut draw =
            |spec: &Spec| Scene::load(spec).unwrap().render(&mut renderer, Viewport::new(480, 300), 0.5).unwrap();
        let whole = draw(&spec);

        let mut player = Player::new(Scene::load(&spec).unwrap());
        let mut act = |tool: Tool, events: &[Event]| {
            player.set_tool(tool);
            events.iter().for_each(|&event| player.input(event));
            player.advance(0.0).unwrap();
            (player.scene().spec(), player.selection().map(|rows| rows.len()), player.scene().table().unwrap().rows())
        };
        let (zoomed, ..) = act(Tool::Pan, &[Event::Zoom([640.0, 400.0], 2.0)]);
        assert!(draw(&zoomed) != whole, "{view:?}");
        let (_, selected, rows) = act(Tool::Box, &[Event::Press(1, [500.0, 300.0]), Event::Release(1, [800.0, 450.0])]);
        assert!(selected.is_some_and(|selected| (1..rows).contains(&selected)), "{view:?}: {selected:?} of {rows}");

        let last = Scene::load(&spec).unwrap().table().unwrap().columns().last().unwrap().name().to_owned();
        spec.chart.split = Some(if split.is_empty() { last } else { split.into() });
        assert!(draw(&spec) != whole, "{view:?}");
        assert!(!Scene::load(&spec).unwrap().warnings().concat().contains("split"), "{view:?}");
    }
}
