//! A sketch looks like the moment that it stands for, and has the same text.

use image::RgbaImage;

use super::leaf::Leaf;
use crate::chart::Chart;
use crate::data::{Column, Graph, Inputs, Table};
use crate::files::Loader;
use crate::marks::{Frame, Viewport};
use crate::random::Draws;
use crate::spec::{Brush, Spec, View};
use crate::{Compute, Renderer};

const ROWS: usize = 200_000;

/// Events that are not in the order of their times, and whose values drift as time goes on.
fn events() -> Table {
    let drawn = |seed: u64, draw: &dyn Fn(&mut Draws, f64) -> f64| -> Vec<f64> {
        let time = |row: u64| Draws::new(0, row).uniform();
        (0..ROWS as u64).map(|row| draw(&mut Draws::new(seed, row), time(row))).collect()
    };
    let kinds = drawn(1, &|draws, time| draws.uniform() * (2.0 + 2.0 * time));
    let gapped =
        |draws: &mut Draws, time: f64| if draws.uniform() < 0.02 { f64::NAN } else { draws.normal() + 3.0 * time };
    let columns = vec![
        Column::numbers("time", drawn(0, &|_, time| time * 1000.0)),
        Column::numbers("day", drawn(0, &|_, time| (time * 300.0).floor())),
        Column::numbers("a", drawn(2, &|draws, _| draws.uniform())),
        Column::numbers("b", drawn(3, &gapped)),
        Column::numbers("c", drawn(4, &|draws, time| (0.5 * draws.normal() + time).exp())),
        Column::numbers("hour", drawn(5, &|draws, _| (draws.uniform() * 24.0).floor())),
        Column::numbers("wave", drawn(6, &|draws, time| (time * 40.0).sin() + 0.02 * draws.normal())),
        Column::categories("kind", kinds.into_iter().map(|kind| Some(["w", "x", "y", "z"][kind as usize]))),
        Column::numbers("x", (0..ROWS).map(|row| (row % 500) as f64).collect()),
        Column::numbers("y", (0..ROWS).map(|row| (row / 500) as f64).collect()),
    ];
    Table::new(columns).unwrap()
}

fn picture(leaf: &mut Leaf, position: f32, presence: f32, renderer: &mut Renderer) -> (RgbaImage, Vec<String>) {
    let viewport = Viewport::new(960, 540);
    let mut layers = leaf.layers(viewport, position, presence);
    layers.flatten(&leaf.chart.inks);
    let mut frame = Frame::new(viewport, leaf.chart.inks.background);
    [layers.ground].into_iter().chain(layers.rows).chain([layers.over]).for_each(|layer| frame.append(layer, 1.0));
    let mut texts = Vec::from_iter(frame.labels().map(|label| label.text.to_string()).chain([layers.caption.note]));
    // The names of lines that end close together may change places.
    texts.sort();
    (renderer.start_image(&frame).unwrap().finish().unwrap(), texts)
}

/// How much two pictures differ, as a share of their ink. They are compared in blocks, since dots are placed by chance.
fn difference(a: &RgbaImage, b: &RgbaImage) -> f64 {
    let [a, b] = [a, b].map(|image| image::imageops::thumbnail(image, 80, 45).into_raw());
    let apart: f64 = a.iter().zip(&b).map(|(a, b)| f64::from(a.abs_diff(*b))).sum();
    apart / b.iter().map(|&channel| f64::from(255 - channel)).sum::<f64>()
}

#[test]
fn a_sketch_has_the_picture_and_the_numbers_of_its_moment() {
    let table = events();
    let links = (0..ROWS as u32 - 1003).flat_map(|row| [[row, row + 1], [row, row + 1003]]).collect();
    let (graph, table) = (Inputs::Graph(Graph::new(table.clone(), links).into()), Inputs::Table(table.into()));
    let mut renderer = Renderer::headless().unwrap().with_compute(Compute::Cpu);
    let mut faults = Vec::new();
    for (view, time, setting) in [
        ("bar:hour,b", "time", "window"),
        ("bar:a,mean(b)", "time", "brush"),
        ("pie:hour,c", "time", "brush"),
        ("heatmap:a,hour,mean(b)", "time", "window"),
        ("heatmap:kind,a,median(b)", "time", "brush"),
        ("box:c,hour", "time", "window"),
        ("box:b", "time", "brush"),
        ("area:a,c", "time", ""),
        ("area:day,count", "day", ""),
        ("stream:hour,c", "time", "window"),
        ("line:hour,max(b)", "time", "window"),
        ("line:time,wave", "time", ""),
        ("line:a,b", "time", "window"),
        ("linear:a,c", "time", ""),
        ("spiral:time,wave", "time", "window"),
        ("swarm:b,kind", "time", "window"),
        ("splom:a,b,c", "time", "window"),
        ("hyperbox:a,b,c", "time", "brush"),
        ("parallel:a,b,c", "time", "window"),
        ("parallel:a,b,c", "time", "trim"),
        ("table:a,b,c", "time", "window"),
        ("node-link", "time", "window"),
    ] {
        let mut spec = Spec::animate("", view.parse::<View>().unwrap(), time);
        spec.chart.color = Some("kind".into());
        spec.chart.window = (setting == "window").then(|| "450".into());
        spec.chart.cumulative = setting != "window";
        spec.chart.brushes.extend((setting == "brush").then(|| Brush::range("a", 0.2, 0.7)));
        spec.chart.trim = (setting == "trim").then_some(1.0);
        let inputs = if view == "node-link" { &graph } else { &table };
        let chart = Chart::for_any_view(inputs, &spec, &Loader::default()).unwrap();
        let mut played: View = view.parse().unwrap();
        played.overrides.time = Some("..".into());
        let mut leaf = Leaf::still(&chart, &played, None).unwrap();
        // It goes back as well as on, since some views keep counts from frame to frame.
        for position in [0.9, 0.7] {
            let (sketch, sketch_texts) = picture(&mut leaf, position, 1.0, &mut renderer);
            assert!(leaf.run.as_ref().unwrap().sketch(&*leaf.figure).is_some(), "{view} has no sketch");
            // Rows that are about to leave for another figure are laid out in full.
            let (moment, moment_texts) = picture(&mut leaf, position, 1.0_f32.next_down(), &mut renderer);
            let difference = difference(&sketch, &moment);
            if difference > 0.1 || sketch_texts != moment_texts {
                let other = sketch_texts.iter().zip(&moment_texts).find(|(a, b)| a != b);
                faults.push(format!("{view} {setting} at {position}: {difference:.3} of the ink, and {other:?}"));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}
