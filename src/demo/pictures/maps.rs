//! An invented bicycle ride: its map, and two graphs of it.

use std::f64::consts::TAU;

use glam::{DVec2, dvec2};

use super::{COLORS, Drawing, GREY, shares};
use crate::random::Draws;
use crate::shape::curve::curve_through;
use crate::shape::{Band, Form, Shape};

const MAP: DVec2 = dvec2(560.0, 420.0);
pub(crate) const GRAPH: DVec2 = dvec2(720.0, 200.0);
/// The height of a graph's plot, which stands on the bottom edge.
pub(crate) const PLOT: f64 = 140.0;
const WAYPOINTS: [[f64; 2]; 8] = [
    [50.0, 365.0],
    [75.0, 240.0],
    [105.0, 110.0],
    [215.0, 85.0],
    [275.0, 195.0],
    [345.0, 300.0],
    [460.0, 255.0],
    [500.0, 70.0],
];
/// Each with its share of the way.
const TOWNS: [(&str, f64); 5] = [("Alder", 0.05), ("Brook", 0.24), ("Crag", 0.43), ("Dale", 0.68), ("Elm", 0.94)];
/// Each a centre, a radius and a height in metres.
const HILLS: [([f64; 2], f64, f64); 3] =
    [([215.0, 120.0], 125.0, 620.0), ([500.0, 190.0], 95.0, 380.0), ([120.0, 300.0], 70.0, 160.0)];

pub(crate) fn route(width: f64) -> Shape {
    Form::Bezier { width, path: curve_through(&WAYPOINTS.map(DVec2::from)) }.into()
}

fn height(at: DVec2) -> f64 {
    let hill = |&(center, radius, height): &([f64; 2], f64, f64)| {
        height * (-2.0 * at.distance_squared(center.into()) / (radius * radius)).exp()
    };
    60.0 + HILLS.iter().map(hill).sum::<f64>()
}

/// A wobbly circle.
fn blob(center: DVec2, radius: f64, seed: u64) -> impl Iterator<Item = DVec2> {
    let mut draws = Draws::new(seed, 0);
    let phases = [2.0, 3.0, 5.0].map(|waves| (waves, draws.uniform() * TAU));
    shares(72).map(move |share| {
        let wobble: f64 = phases.iter().map(|(waves, phase)| (waves * share * TAU + phase).sin() * 0.18 / waves).sum();
        center + DVec2::from_angle(share * TAU) * radius * (1.0 + wobble)
    })
}

pub(crate) fn map() -> String {
    let (mut map, route) = (Drawing::on(MAP, "#e9efdc"), Band::new(&route(10.0)));
    for (level, color) in ["#dde6c6", "#d5d9ad", "#d3c999", "#cbb487", "#bd9e77"].into_iter().enumerate() {
        for (seed, (center, radius, height)) in (0..).zip(HILLS) {
            let depth = (height / (70.0 + 115.0 * level as f64)).ln();
            if depth > 0.0 {
                map.area(blob(center.into(), radius * (depth / 2.0).sqrt(), seed), color);
            }
        }
    }
    let river = shares(80).map(|at| dvec2(385.0 + 22.0 * (at * 11.0).sin() - 130.0 * at * at, at * MAP.y));
    map.line(river, 4.0, "#9cc7e6");
    map.area(blob(dvec2(368.0, 232.0), 36.0, 7), "#9cc7e6");
    for (seed, (_, share)) in (0..).zip(TOWNS) {
        let ([left, town, right], mut draws) = (route.rib(share), Draws::new(seed, 1));
        let across = (right - left).normalize();
        let street = shares(24).map(|at| town + across * 260.0 * (at - 0.5) + across.perp() * 9.0 * (at * TAU).sin());
        map.line(street, 1.8, "#ffffff");
        for _ in 0..16 {
            let house = town - across * (7.0 + 18.0 * draws.uniform()) + across.perp() * 9.0 * draws.normal();
            map.rect(house - 2.0, DVec2::splat(4.0), "#9a938b");
        }
    }
    for (width, color) in [(6.0, "#ffffff"), (3.2, "#c2378f")] {
        map.line(shares(240).map(|u| route.point(u, 0.5)), width, color);
    }
    for (name, share) in TOWNS {
        // Names follow the road, so that they are level once it is straight.
        let [left, town, right] = route.rib(share);
        map.turned_text(name, town + (right - left).normalize() * 22.0, (left - right).perp().to_angle(), 15.0);
    }
    map.finish()
}

/// `value` gives a share of the plot's height for a share of the way.
fn graph(title: &str, color: &str, value: impl Fn(&Band, f64) -> f64) -> String {
    let (mut graph, route) = (Drawing::new(GRAPH), Band::new(&route(10.0)));
    let top = shares(240).map(|u| dvec2(u * GRAPH.x, GRAPH.y - PLOT * value(&route, u)));
    graph.area(top.chain([GRAPH, dvec2(0.0, GRAPH.y)]), color);
    graph.text(title, dvec2(0.0, 10.0), 16.0, "start", GREY);
    for (name, share) in TOWNS {
        graph.text(name, dvec2(share * GRAPH.x, 40.0), 14.0, "middle", GREY);
        graph.line([50.0, 57.0].map(|y| dvec2(share * GRAPH.x, y)), 1.0, GREY);
    }
    graph.finish()
}

pub(crate) fn heights() -> String {
    graph("Height along the ride, up to 600 m", COLORS[0], |route, u| height(route.point(u, 0.5)) / 640.0)
}

pub(crate) fn pulse() -> String {
    graph("Heart rate along the ride", "#f57c00", |route, u| {
        let climb = height(route.point(u, 0.5)) - height(route.point((u - 0.04).max(0.0), 0.5));
        0.48 + 0.42 * (climb / 90.0).tanh() + 0.04 * (u * 90.0).sin()
    })
}
