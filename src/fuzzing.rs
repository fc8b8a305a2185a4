//! Hands any bytes to one of our own parsers. A refusal is fine; a panic, or a result that makes no sense, is not.

use std::time::Instant;

use crate::app::Tracker;
use crate::data::{Dataset, Format, ReadOptions, read_bytes, write_csv};
use crate::shape::Band;
use crate::spec::{Brush, Shape, Spec, ViewKind};
use crate::{Scene, Viewport};

/// `parser` is the name of a folder in `fuzz/inputs`.
pub fn run(parser: &str, bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    match parser {
        "delimited" => file(Format::Csv, bytes),
        "gml" => file(Format::Gml, bytes),
        "shapes" => shape(&text),
        "brushes" => brushes(&text),
        "tuio" => tuio(bytes),
        _ => panic!("there is no parser called '{parser}'"),
    }
}

fn file(format: Format, bytes: &[u8]) {
    let options = ReadOptions { format: Some(format), ..ReadOptions::default() };
    match read_bytes("input", bytes, &options).map(|loaded| loaded.dataset) {
        Ok(Dataset::Table(table)) => assert!(write_csv(&table, 0..table.rows(), std::io::sink()).is_ok()),
        Ok(Dataset::Graph(graph)) => {
            assert!(graph.edges().as_flattened().iter().all(|&node| (node as usize) < graph.nodes().rows()));
        }
        _ => {}
    }
}

fn shape(text: &str) {
    let Ok(shape) = text.parse::<Shape>() else { return };
    assert!(Band::new(&shape).point(0.5, 0.5).is_finite());
}

/// Its lines are a brush, a filter and a domain.
fn brushes(text: &str) {
    thread_local! {
        static TABLE: Option<Scene> = {
            let csv = b"n,t,c,d\n1.5,2024-01-01T08:00+09:00,a=b,1:30:00\n-2,2024-06-01T08:00+09:00,c,0:00:05\n";
            let table = read_bytes("input.csv", csv, &ReadOptions::default()).ok();
            table.and_then(|table| Scene::new(table, &Spec::pixelplex("")).ok())
        };
    }
    let mut spec = Spec::morph("", ViewKind::Parallel, ViewKind::Scatter);
    let lists = [&mut spec.chart.brushes, &mut spec.chart.filters, &mut spec.chart.domains];
    for (list, line) in lists.into_iter().zip(text.lines()).filter(|(_, line)| !line.is_empty()) {
        list.push(Brush::Text(line.into()));
    }
    let scene = TABLE.with(|table| table.as_ref().map(|table| table.with_spec(&spec)));
    let Ok(mut scene) = scene.expect("the table is readable") else { return };
    assert!(scene.selected_rows().all(|row| row < 2));
    for position in [0.0, 1.0] {
        scene.frame(Viewport::default(), position);
    }
}

fn tuio(bytes: &[u8]) {
    let mut tracker = Tracker::default();
    for packet in bytes.split(|&byte| byte == b'|') {
        let touches = tracker.receive(packet, ([127, 0, 0, 1], 3333).into(), Instant::now());
        assert!(touches.iter().all(|touch| touch.at.is_finite()));
    }
}

#[test]
fn every_seed_and_every_finding_is_survived() {
    let entries = |folder: std::path::PathBuf| std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut replayed = 0;
    for folder in entries(concat!(env!("CARGO_MANIFEST_DIR"), "/fuzz/inputs").into()) {
        for input in entries(folder.clone()) {
            println!("{}", input.display());
            run(folder.file_name().unwrap().to_str().unwrap(), &std::fs::read(input).unwrap());
            replayed += 1;
        }
    }
    assert!(replayed >= 10);
}
