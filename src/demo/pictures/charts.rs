//! Charts of invented numbers.

use std::f64::consts::TAU;

use glam::{DVec2, dvec2};

use super::{COLORS, Drawing, GREY, INK, shares};
use crate::Color;
use crate::random::Draws;
use crate::shape::band::hand;

pub(crate) const ICICLE: DVec2 = dvec2(640.0, 260.0);
/// The radius.
pub(crate) const ROSE: f64 = 190.0;
pub(crate) const STACK: DVec2 = dvec2(560.0, 380.0);
pub(crate) const LEDGER_WIDTH: f64 = 330.0;
pub(crate) const ROW: f64 = 12.0;
pub(crate) const TIMELINE: DVec2 = dvec2(1440.0, 176.0);
const PAPER: &str = "#f5f6f9";
const RULE: &str = "#d9dde5";
const MONTHS: [&str; 12] = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

fn paler(color: &str, amount: f32) -> Color {
    color.parse::<Color>().unwrap_or_default().mix(Color::hex(0xffffff), amount)
}

pub(crate) fn icicle() -> String {
    const LEVELS: usize = 4;
    let (mut chart, height) = (Drawing::on(ICICLE, "#ffffff"), ICICLE.y / LEVELS as f64);
    chart.rect(DVec2::ZERO, dvec2(ICICLE.x, height - 0.75), "#566175");
    let branches = [("Homes", 0.3), ("Travel", 0.23), ("Food", 0.19), ("Goods", 0.16), ("Care", 0.12)];
    let (mut left, mut draws) = (0.0, Draws::new(4, 0));
    for ((name, share), color) in branches.into_iter().zip(COLORS) {
        let mut nodes = vec![(1, left, share * ICICLE.x)];
        while let Some((level, mut x, width)) = nodes.pop() {
            let fill = paler(color, 0.24 * (level - 1) as f32);
            chart.rect(dvec2(x, level as f64 * height) + 0.75, dvec2(width, height) - 1.5, fill);
            if level + 1 < LEVELS && (level == 1 || draws.uniform() < 0.8) {
                let weights: Vec<f64> = (0..2 + (width / 45.0) as usize).map(|_| 0.4 + draws.uniform()).collect();
                for part in weights.iter().map(|weight| width * weight / weights.iter().sum::<f64>()) {
                    nodes.push((level + 1, x, part));
                    x += part;
                }
            }
        }
        chart.text(name, dvec2(left + share * ICICLE.x / 2.0, 1.5 * height), 17.0, "middle", "#ffffff");
        left += share * ICICLE.x;
    }
    chart.finish()
}

pub(crate) fn rose() -> String {
    let center = DVec2::splat(ROSE);
    let arc =
        |start: f64, turns: f64, radius: f64| shares(120).map(move |at| center + hand(start + at * turns) * radius);
    let mut chart = Drawing::new(2.0 * center);
    chart.area(arc(0.0, 1.0, ROSE), PAPER);
    for radius in [50.0, 100.0, 150.0] {
        chart.line(arc(0.0, 1.0, radius), 1.0, RULE);
    }
    let totals = [96.0, 110.0, 88.0, 70.0, 58.0, 66.0, 84.0, 104.0, 118.0, 100.0, 82.0, 156.0];
    for (month, (name, total)) in MONTHS.into_iter().zip(totals).enumerate() {
        let (start, turns) = ((month as f64 + 0.04) / 12.0, 0.92 / 12.0);
        let layers = [1.0, 0.66 + 0.1 * (month as f64).sin(), 0.36 + 0.08 * (2.0 * month as f64).cos()];
        for (share, color) in layers.into_iter().zip(COLORS) {
            chart.area(arc(start, turns, share * total).chain([center]), color);
        }
        let middle = start + turns / 2.0;
        chart.turned_text(name, center + hand(middle) * (ROSE - 17.0), middle * TAU, 15.0);
    }
    chart.finish()
}

/// The y of the top of so many layers, at a share of the time.
pub(crate) fn stack_top(layers: usize, at: f64) -> f64 {
    let wave = |layer: usize| {
        let (mean, swing, waves, phase) = [
            (62.0, 30.0, 1.3, 4.0),
            (52.0, 28.0, 2.1, 1.0),
            (44.0, 16.0, 0.9, 4.4),
            (34.0, 14.0, 2.7, 0.0),
            (24.0, 9.0, 1.6, 2.0),
        ][layer];
        mean + swing * (waves * at * TAU + phase).sin()
    };
    STACK.y - 30.0 - (0..layers).map(wave).sum::<f64>()
}

pub(crate) fn stack() -> String {
    let mut chart = Drawing::on(STACK, PAPER);
    for layers in (1..=5).rev() {
        let edge = |layers| shares(140).map(move |at| dvec2(at * STACK.x, stack_top(layers, at)));
        let color = paler(COLORS[[0, 5, 1, 2, 3][layers - 1]], if layers == 3 { 0.0 } else { 0.35 });
        chart.area(edge(layers).chain(edge(0).rev()), color);
    }
    for year in 1..8 {
        let x = f64::from(year) * STACK.x / 8.0;
        chart.line([dvec2(x, 0.0), dvec2(x, STACK.y - 30.0)], 0.8, "#ffffff");
        chart.text(2016 + year, dvec2(x, STACK.y - 15.0), 13.0, "middle", GREY);
    }
    chart.finish()
}

pub(crate) fn ledger() -> String {
    const ROWS: usize = 48;
    let mut chart = Drawing::on(dvec2(LEDGER_WIDTH, ROW * (ROWS + 1) as f64), PAPER);
    chart.rect(DVec2::ZERO, dvec2(LEDGER_WIDTH, ROW), "#566175");
    chart.text("Shop", dvec2(4.0, ROW / 2.0), 8.0, "start", "#ffffff");
    for (column, (name, color)) in ["Sales", "Visits", "Returns"].into_iter().zip(COLORS).enumerate() {
        let left = 54.0 + 92.0 * column as f64;
        chart.text(name, dvec2(left + 22.0, ROW / 2.0), 8.0, "start", "#ffffff");
        for row in 0..ROWS {
            let (mut draws, rank) = (Draws::new(column as u64, row as u64), 1.0 - row as f64 / ROWS as f64);
            let value =
                [0.1 + 0.9 * rank * rank, 0.15 + 0.55 * rank + 0.3 * draws.uniform(), 0.1 + 0.8 * draws.uniform()]
                    [column];
            let top = ROW * (row + 1) as f64;
            chart.rect(dvec2(left + 22.0, top + 1.5), dvec2(66.0 * value, ROW - 3.0), color);
            chart.text((value * 900.0).round(), dvec2(left + 18.0, top + ROW / 2.0), 8.0, "end", INK);
            if column == 0 {
                chart.text(format!("Shop {}", row + 1), dvec2(4.0, top + ROW / 2.0), 8.0, "start", INK);
            }
        }
    }
    chart.finish()
}

pub(crate) fn timeline() -> String {
    const SPAN: usize = 36;
    let (mut chart, month_width) = (Drawing::on(TIMELINE, PAPER), TIMELINE.x / SPAN as f64);
    for month in 0..SPAN {
        let x = month as f64 * month_width;
        chart.line([dvec2(x, 24.0), dvec2(x, TIMELINE.y)], 0.8, RULE);
        let name = if month % 12 == 0 { (2022 + month / 12).to_string() } else { MONTHS[month % 12].into() };
        chart.text(name, dvec2(x + month_width / 2.0, 13.0), 11.0, "middle", INK);
    }
    for (lane, (name, color)) in ["Plan", "Draw", "Build", "Test", "Ship"].into_iter().zip(COLORS).enumerate() {
        let (mut draws, top) = (Draws::new(9, lane as u64), 30.0 + 29.0 * lane as f64);
        let mut x = 60.0 * draws.uniform();
        for task in 1.. {
            let width = 62.0 + 110.0 * draws.uniform();
            if x + width > TIMELINE.x {
                break;
            }
            chart.rect(dvec2(x, top), dvec2(width, 22.0), paler(color, 0.4));
            chart.text(format!("{name} {task}"), dvec2(x + 6.0, top + 11.0), 11.0, "start", INK);
            x += width + 12.0 + 70.0 * draws.uniform();
        }
    }
    chart.finish()
}
