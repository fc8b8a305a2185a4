//! A small picture of every view, which no change may alter unnoticed.
//!
//! After a change that is meant, run the test with `VIZMORPH_UPDATE_REFERENCES=1`, and look at what it wrote.

use std::path::Path;

use vizmorph::spec::{Spec, View};
use vizmorph::{Renderer, Scene, Viewport};

use crate::support::difference;
use crate::views::view_names;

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
    let mut renderer = Renderer::headless().unwrap();
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/views");
    for name in &view_names() {
        let viewport = Viewport::new(240, 150).with_scale(0.5);
        let drawn = Scene::load(&spec(name)).unwrap().render(&mut renderer, viewport, 1.0).unwrap();
        let path = folder.join(format!("{name}.png"));
        if std::env::var_os("VIZMORPH_UPDATE_REFERENCES").is_some() {
            drawn.save(&path).unwrap();
        }
        let apart = difference(&drawn, &image::open(path).unwrap().into_rgba8());
        assert!(apart < 0.4, "{name} differs from its reference by {apart}");
    }
}
