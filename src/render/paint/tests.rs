//! What is painted against what the shaders draw.

use crate::data::Synthetic;
use crate::spec::{Brush, Spec, View};
use crate::transmogrify::examples::EXAMPLES;
use crate::{Compute, Renderer, Scene, Viewport};

#[test]
fn painting_and_the_shaders_give_the_same_picture() {
    let mut renderers = [Compute::Cpu, Compute::Gpu].map(|compute| Renderer::headless().unwrap().with_compute(compute));
    let spec = |file: &str, from: &str, to: &str| {
        Spec::morph(file, from.parse::<View>().unwrap(), to.parse::<View>().unwrap())
    };
    let mut scenes = Vec::from(
        [
            ("cars", "table", "parallel"),
            ("cars", "scatter:Weight,MPG,Horsepower", "pie"),
            ("cars", "bar:Name", "hyperbox"),
            ("flare", "sunburst-full", "treemap"),
            ("seattle-weather", "linear", "spiral"),
            ("miserables", "node-link", "parallel"),
        ]
        .map(|(file, from, to)| Scene::load(&spec(&format!("demo:{file}"), from, to)).unwrap()),
    );
    for color in ["group", "mass"] {
        let mut dense = spec("", "parallel", "hyperbox");
        dense.chart.color = Some(color.into());
        dense.chart.brushes = vec![Brush::range("age", 20.0, 60.0)];
        scenes.push(Scene::new(Synthetic::Clusters.table(30_000, 0).unwrap(), &dense).unwrap());
    }
    scenes.extend(EXAMPLES.iter().map(|example| Scene::load(&example.spec()).unwrap()));
    for scene in &mut scenes {
        for (position, scale) in [(0.0, 1.0), (0.4, 0.7), (1.0, 2.0)] {
            let viewport = Viewport::new(640, 400).with_scale(scale);
            let [painted, drawn] = renderers.each_mut().map(|own| scene.render(own, viewport, position).unwrap());
            let apart = painted.iter().zip(drawn.iter()).map(|(a, b)| u32::from(a.abs_diff(*b)));
            let mean = f64::from(apart.clone().sum::<u32>()) / painted.len() as f64;
            let far_off = apart.filter(|&apart| apart > 48).count();
            assert!(mean < 0.6 && far_off < 600, "{:?} at {position}: {mean}, {far_off}", scene.spec().show);
        }
    }
}
