//! A small picture of every view, which no change may alter unnoticed.
//!
//! After a change that is meant, run the test with `VIZMORPH_UPDATE_REFERENCES=1`, and look at what it wrote.

use std::path::Path;

use image::RgbaImage;
use vizmorph::spec::{Spec, View};
use vizmorph::{Renderer, Scene, Viewport};

use crate::views::view_names;

/// Of 255. It allows for rounding, which varies with the CPU's vector instructions.
const TOLERANCE: f64 = 2.0;

/// The greatest mean difference in any block of 5x5 pixels. A mean over the whole picture would hide a lost label.
fn worst_block(a: &RgbaImage, b: &RgbaImage) -> f64 {
    assert_eq!(a.dimensions(), b.dimensions());
    let mut sums = vec![0.0; (a.width() * a.height() / 25) as usize];
    for (x, y, pixel) in a.enumerate_pixels() {
        let apart = (0..4).map(|channel| pixel[channel].abs_diff(b[(x, y)][channel])).max().unwrap();
        sums[(y / 5 * (a.width() / 5) + x / 5) as usize] += f64::from(apart) / 25.0;
    }
    sums.into_iter().fold(0.0, f64::max)
}

fn spec(name: &str) -> Spec {
    let (file, columns, color) = match name {
        "node-link" => ("demo:miserables", "", None),
        "linear" | "spiral" | "line" => ("demo:seattle-weather", ":temp_max", None),
        "heatmap" => ("demo:cars", ":Weight,MPG", None),
        "area" | "stream" => ("demo:gapminder", ":year,pop", Some("region")),
        "choropleth" => ("demo:gapminder", ":country,mean(fertility)", None),
        "swarm" | "box" => ("demo:cars", ":Weight,Origin", Some("Origin")),
        "map" => ("demo:zipcodes", "", Some("zone")),
        "bar" | "pie" | "donut" => ("demo:cars", ":Cylinders", Some("Origin")),
        _ if name.starts_with("sunburst") || name.starts_with("treemap") => ("demo:flare", "", None),
        _ => ("demo:cars", ":Weight,MPG,Horsepower", Some("Origin")),
    };
    let view: View = format!("{name}{columns}").parse().unwrap();
    let mut spec = Spec::morph(file, view.clone(), view);
    spec.chart.color = color.map(String::from);
    spec
}

#[test]
fn every_view_looks_like_its_reference() {
    let mut renderer = Renderer::without_adapter();
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/views");
    for name in &view_names() {
        let viewport = Viewport::new(240, 150).with_scale(0.5);
        let drawn = Scene::load(&spec(name)).unwrap().render(&mut renderer, viewport, 1.0).unwrap();
        let path = folder.join(format!("{name}.png"));
        if std::env::var_os("VIZMORPH_UPDATE_REFERENCES").is_some() {
            drawn.save(&path).unwrap();
        }
        let reference = image::open(path).unwrap().into_rgba8();
        let apart = worst_block(&drawn, &reference);
        assert!(apart < TOLERANCE, "{name} differs from its reference by {apart}");

        let mut beheaded = reference.clone();
        beheaded.pixels_mut().take(18 * 240).for_each(|pixel| *pixel = reference[(0, 0)]);
        assert!(worst_block(&drawn, &beheaded) > TOLERANCE, "{name} would pass without its top rows");
    }
}
