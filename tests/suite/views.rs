//! The pictures of morphs between any two views. Their geometry is tested beside the code.

use image::RgbaImage;
use vizmorph::data::{Column, Synthetic, Table};
use vizmorph::spec::{Spec, View};
use vizmorph::{Compute, Renderer, Scene, Viewport};

use crate::support::display::Display;
use crate::support::{Folder, difference, pixels_near};

/// The name of every view, from the list that Python is given.
pub fn view_names() -> Vec<String> {
    let views: Vec<serde_json::Value> = serde_json::from_str(&vizmorph::bindings::views()).unwrap();
    views.iter().map(|view| view["name"].as_str().unwrap().to_owned()).collect()
}

fn spec(file: &str, from: &str, to: &str) -> Spec {
    Spec::morph(file, from.parse::<View>().unwrap(), to.parse::<View>().unwrap())
}

fn frames<const N: usize>(renderer: &mut Renderer, scene: &mut Scene, positions: [f64; N]) -> [RgbaImage; N] {
    positions.map(|at| scene.render(renderer, Viewport::new(480, 300), at).unwrap())
}

#[test]
fn every_view_is_left_and_reached_with_no_jump_and_with_the_followed_row_in_sight() {
    let names = view_names();
    // A node's degree is taken for the number of a country.
    let views = Vec::from_iter(names.iter().map(|name| match name.as_str() {
        "map" => "map:degree,clustering",
        "choropleth" => "choropleth:degree,clustering",
        name => name,
    }));
    let mut renderer = Renderer::headless().unwrap();
    let graph = Scene::load(&spec("demo:miserables", "table", "table")).unwrap();
    let scene = |from: &str, to: &str| {
        let mut spec = spec("demo:miserables", from, to);
        spec.chart.highlight = vec![11];
        graph.with_spec(&spec).unwrap()
    };
    let designed =
        [("node-link", "parallel"), ("parallel", "node-link"), ("hyperbox", "splom"), ("treemap", "sunburst")];
    for (from, to) in [1, 5]
        .into_iter()
        .flat_map(|skip| views.iter().copied().zip(views.iter().copied().cycle().skip(skip)))
        .chain(designed)
    {
        let [start, leaving, before, after, arriving, end] =
            frames(&mut renderer, &mut scene(from, to), [0.0, 0.001, 0.4999, 0.5001, 0.999, 1.0]);
        assert!([start.clone()] == frames(&mut renderer, &mut scene(from, from), [0.3]), "{from} to {to}");
        assert!([end.clone()] == frames(&mut renderer, &mut scene(to, to), [0.3]), "{from} to {to}");
        for (a, b) in [(&start, &leaving), (&before, &after), (&arriving, &end)] {
            assert!(difference(a, b) < 0.8, "{from} to {to} jumps by {}", difference(a, b));
        }
        // The legend's swatch is above this.
        assert!(pixels_near(&before, [0xf5, 0x7c, 0x00]).iter().any(|&(_, y)| y > 45), "{from} to {to}");
    }
}

#[test]
fn a_pie_and_bars_fill_their_shares_of_the_pixels() {
    let mut renderer = Renderer::headless().unwrap();
    for view in ["pie:Origin", "bar:Origin", "treemap-squarified:Origin"] {
        let mut spec = spec("demo:cars", view, view);
        (spec.look.bare, spec.chart.color) = (true, Some("Origin".into()));
        spec.look.palette = ["#ff0000", "#00ff00", "#0000ff"].map(|color| color.parse().unwrap()).into();
        let frame = Scene::load(&spec).unwrap().render(&mut renderer, Viewport::default(), 1.0).unwrap();
        let ink = |channel: usize| {
            frame.pixels().map(|pixel| f64::from(pixel[channel] - pixel.0[..3].iter().min().unwrap())).sum::<f64>()
        };
        for (channel, rows) in [73.0, 79.0, 254.0].into_iter().enumerate() {
            assert!((ink(channel) / (0..3).map(ink).sum::<f64>() - rows / 406.0).abs() < 0.01, "{view}");
        }
    }
}

#[test]
fn many_dots_morph_alike_on_both_back_ends_and_hand_over_to_any_view() {
    let rows = Scene::new(Synthetic::Clusters.table(80_000, 0).unwrap(), &spec("", "table", "table")).unwrap();
    let mut renderers = [Compute::Cpu, Compute::Gpu].map(|compute| Renderer::headless().unwrap().with_compute(compute));
    for to in ["scatter:mass,age", "parallel", "heatmap", "swarm", "bar", "hyperbox", "spiral", "sunburst"] {
        let mut scene = rows.with_spec(&spec("", "scatter:length,width", to)).unwrap();
        let [on_cpu, on_gpu] =
            renderers.each_mut().map(|renderer| frames(renderer, &mut scene, [0.0, 0.001, 0.5, 0.999, 1.0]));
        assert!(on_cpu.iter().zip(&on_gpu).all(|(painted, drawn)| difference(painted, drawn) < 0.5), "{to}");
        let [start, leaving, middle, arriving, end] = on_cpu;
        assert!(difference(&start, &leaving) < 0.5 && difference(&arriving, &end) < 0.5, "{to}");
        assert!(difference(&start, &middle) > 2.0 && difference(&middle, &end) > 2.0, "{to}");
    }
}

#[test]
fn the_studys_presets_have_its_lengths() {
    let folder = Folder::new();
    let frames = |flags: &str| {
        folder
            .run(&format!(
                "morph demo:miserables --from node-link --to parallel:degree,PageRank --size 4x4 --fps 25 -o - {flags}"
            ))
            .stdout
            .len()
            / 64
    };
    // 77 nodes in 11 clusters.
    assert_eq!([frames("--timing basic"), frames("--stagger-by none"), frames("")], [75, 175, 175 + 38 + 100]);
}

#[test]
fn a_view_picked_in_the_window_is_morphed_to() {
    let (folder, display) = (Folder::new(), Display::start());
    let window = display.open(folder.command("morph demo:cars --from scatter --to bar --at 0.6 --duration 1"));
    display.shows("the morph", &folder.picture("morph demo:cars --from scatter --to bar --at 0.6"));
    display.xdotool("key c");
    display.shows("the panel", &folder.picture("morph demo:cars --from scatter --to bar --at 0.6 --size 950x674"));
    display.click((1235, 145));
    display.shows("a table", &folder.picture("morph demo:cars --from table --to table --size 950x674"));
    assert!(window.quit().success());
}

#[test]
fn one_row_more_than_are_drawn_one_by_one_looks_the_same() {
    let mut renderer = Renderer::headless().unwrap();
    for (view, most) in [("scatter:length,width", 60_000), ("parallel:length,width,mass", 2000)] {
        let mut spec = spec("", view, view);
        (spec.look.bare, spec.chart.color) = (true, Some("group".into()));
        let [drawn, counted] = [most, most + 1].map(|rows| {
            let mut scene = Scene::new(Synthetic::Clusters.table(rows, 0).unwrap(), &spec).unwrap();
            image::imageops::thumbnail(&scene.render(&mut renderer, Viewport::default(), 1.0).unwrap(), 80, 45)
        });
        let blank = RgbaImage::from_pixel(80, 45, image::Rgba([255; 4]));
        let (apart, ink) = (difference(&drawn, &counted), difference(&drawn, &blank));
        assert!(apart < ink / 4.0, "{view}: {apart} of {ink}");
    }
}

#[test]
fn the_sweep_times_every_pair_with_a_view_and_draws_them() {
    let folder = Folder::new();
    let said = folder.run("bench --sweep demo:penguins --views swarm --frames 2 -o sweep.json").stdout;
    let report: serde_json::Value = serde_json::from_str(&folder.text("sweep.json")).unwrap();
    // Plain and in colour, with all the others but the node-link diagram and the two maps, which penguins cannot give.
    assert_eq!(report["sweep"].as_array().unwrap().len(), 2 * (view_names().len() - 4));
    assert!(String::from_utf8_lossy(&said).contains("swarm") && folder.image("sweep.png").width() > 300);
}

#[test]
fn the_quick_sweep_times_every_setting() {
    let folder = Folder::new();
    folder.run("bench --sweep --quick --rows 500 --views bar --size 320x200 --frames 2 -o sweep.json");
    let report: serde_json::Value = serde_json::from_str(&folder.text("sweep.json")).unwrap();
    let cases = report["sweep"].as_array().unwrap();
    let settings = Vec::from_iter(cases.iter().map(|case| case["with"].as_str().unwrap()));
    assert_eq!(settings, ["plain", "trim", "domain", "brush", "filter", "split", "size", "time"]);
    assert!(cases.iter().all(|case| case["stall_ms"].as_f64() >= case["p95"].as_f64()));
    folder.refuses("bench --sweep demo:cars --with trim", 2, &["--with is for generated tables"]);
}

#[test]
fn dense_dots_of_whole_numbers_show_no_plaid() {
    // Every pair of whole numbers is as common as any other.
    let whole = |divisor: u32| (0..360_000).map(|row| f64::from(row / divisor % 300)).collect();
    let table = Table::new(vec![Column::numbers("x", whole(1)), Column::numbers("y", whole(300))]).unwrap();
    let mut spec = spec("", "scatter:x,y", "scatter:x,y");
    spec.look.bare = true;
    let [frame] = frames(&mut Renderer::headless().unwrap(), &mut Scene::new(table, &spec).unwrap(), [1.0]);
    let column = |x: u32| (50..250).map(|y| f64::from(frame[(x, y)][0])).sum::<f64>() / 200.0;
    let means = Vec::from_iter((50..430).map(column));
    let roughness = means.windows(2).map(|pair| (pair[1] - pair[0]).abs()).sum::<f64>() / means.len() as f64;
    assert!(roughness < 3.0 && means[0] < 230.0, "{roughness}");
}

#[test]
fn the_manuals_gallery_has_every_view() {
    let page = include_str!("../../docs/gallery.md");
    for name in view_names() {
        assert!(
            page.contains(&format!("](pictures/gallery/{name}.png)")),
            "run scripts/gallery with an entry for {name}"
        );
    }
}
