//! Invented data for the gallery and the benchmarks, as large as the real cases that the views are made for.

use std::fmt::Write;

use glam::{DVec2, dvec2};
use serde_json::json;

use super::Make;
use crate::random::{Draws, hash};

pub(super) const FILES: [(&str, Make); 4] = [
    ("provinces.geojson", || island(22)),
    ("districts.geojson", || island(92)),
    ("files.csv", || files(100_000)),
    ("links.txt", || links(9664, 16_150)),
];

/// An island of regions that shrink towards three cities, with the speakers of five languages in each.
fn island(columns: i64) -> String {
    const CITIES: [DVec2; 3] = [dvec2(-0.45, 0.1), dvec2(0.15, -0.22), dvec2(0.55, 0.18)];
    let (rows, step) = (columns * 3 / 5, 2.0 / columns as f64);
    // Neighbours agree on their border, because each point depends only on its place in a finer lattice.
    let point = |x: i64, y: i64| {
        let wobble = |seed: u64, x: i64, y: i64| {
            let mut draws = Draws::new(seed, hash(x as u64, y as u64));
            dvec2(draws.uniform(), draws.uniform()) - 0.5
        };
        let (cell, within) = ([x / 4, y / 4], dvec2((x % 4) as f64, (y % 4) as f64) / 4.0);
        let along =
            |down: i64| wobble(1, cell[0], cell[1] + down).lerp(wobble(1, cell[0] + 1, cell[1] + down), within.x);
        let lattice = dvec2((x - 2 * columns) as f64, (y - 2 * rows) as f64) / 4.0;
        let at = (lattice + along(0).lerp(along(1), within.y) * 0.7 + wobble(2, x, y) * 0.13) * step;
        let at = at + dvec2((at.y * 5.0).sin(), (at.x * 4.0).sin()) * 0.05;
        CITIES.iter().fold(at, |at, &city| at.lerp(city, 0.65 * (-at.distance_squared(city) / 0.05).exp()))
    };
    let feature = |(x, y): (i64, i64)| {
        let middle = dvec2((2 * x + 1 - columns) as f64 / columns as f64, (2 * y + 1 - rows) as f64 / rows as f64);
        let angle = middle.to_angle();
        if middle.length() > 0.9 + 0.09 * (3.0 * angle + 1.0).sin() + 0.06 * (7.0 * angle).sin() {
            return None;
        }
        let sides = (0..=16).map(|at| [(at, 0), (4, at - 4), (12 - at, 4), (0, 16 - at)][(at as usize / 4).min(3)]);
        let ring: Vec<[f64; 2]> = sides.map(|(across, up)| point(4 * x + across, 4 * y + up).into()).collect();
        let (at, mut draws) = (point(4 * x + 2, 4 * y + 2), Draws::new(3, hash(x as u64, y as u64)));
        let near = |place: DVec2, reach: f64| (-at.distance_squared(place) / reach).exp();
        let urban: f64 = CITIES.iter().map(|&city| near(city, 0.008)).sum();
        let [common, western, upland, coastal, migrant] = [
            0.5,
            0.02 + 3.0 * near(dvec2(-0.85, -0.15), 0.07) + 0.4 * urban,
            0.01 + 2.0 * near(dvec2(0.05, 0.4), 0.04) + 0.2 * urban,
            0.01 + 2.5 * near(dvec2(0.75, -0.3), 0.06) + 0.3 * urban,
            0.005 + 0.5 * urban,
        ]
        .map(|share: f64| (share * 4000.0 * (0.3 * draws.normal()).exp()).round());
        let properties = json!({
            "name": format!("Region {}-{}", x + 1, y + 1),
            "Common": common, "Western": western, "Upland": upland, "Coastal": coastal, "Other languages": migrant,
        });
        let geometry = json!({"type": "Polygon", "coordinates": [ring]});
        Some(json!({"type": "Feature", "properties": properties, "geometry": geometry}))
    };
    let features: Vec<_> = (0..rows).flat_map(|y| (0..columns).map(move |x| (x, y))).filter_map(feature).collect();
    json!({"type": "FeatureCollection", "features": features}).to_string()
}

/// A disk with a few large films and a great many small files.
fn files(count: usize) -> String {
    // A top folder, the name of those inside it, of their files, two endings, a typical size and number of files.
    let kinds = [
        ("films", "season", "episode", ["mp4", "mp4"], 9e8, 0.3),
        ("music", "album", "track", ["mp3", "flac"], 6e6, 25.0),
        ("photos", "trip", "img", ["jpg", "png"], 1.5e6, 130.0),
        ("papers", "topic", "draft", ["pdf", "csv"], 9e5, 60.0),
        ("code", "project", "module", ["rs", "csv"], 1.2e5, 260.0),
    ];
    let (mut text, mut written) = ("path,bytes\n".to_owned(), 0);
    for (folder, (top, inner, stem, endings, size, usual)) in (0..).zip(kinds.into_iter().cycle()) {
        let mut draws = Draws::new(5, folder);
        let files = ((usual * (1.3 * draws.normal()).exp()) as usize).min(count - written);
        let (shelf, scale, mix) =
            ((draws.uniform().powi(2) * 6.0) as u32 + 1, (0.5 * draws.normal()).exp(), draws.uniform().powi(3));
        for file in 1..=files {
            let (ending, size) =
                (endings[usize::from(draws.uniform() < mix)], size * scale * (0.8 * draws.normal()).exp());
            writeln!(text, "{top}/shelf {shelf}/{inner} {}/{stem}{file}.{ending},{size:.0}", folder / 5 + 1).ok();
        }
        written += files;
        if written == count {
            break;
        }
    }
    text
}

/// Pages that link mostly within their own topic, and mostly to popular pages. A third have no links.
fn links(nodes: usize, edges: u64) -> String {
    const TOPICS: usize = 60;
    let mut text: String =
        (0..nodes).map(|node| format!("n {node} page {}.{}\n", node % TOPICS + 1, node / TOPICS + 1)).collect();
    let ranks = (nodes * 2 / 3 / TOPICS) as f64;
    for mut draws in (0..edges).map(|edge| Draws::new(6, edge)) {
        let topic = (draws.uniform() * TOPICS as f64) as usize;
        let other = if draws.uniform() < 0.88 { topic } else { (draws.uniform().powi(3) * TOPICS as f64) as usize };
        let [from, to] = [(topic, 1), (other, 5)]
            .map(|(topic, skew)| topic + TOPICS * (draws.uniform().powi(skew) * ranks) as usize);
        writeln!(text, "e {from} {to}").ok();
    }
    text
}
