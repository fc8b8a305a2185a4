//! Every frame of every pair of views is a chart: it has marks, its text can be read, and its axes are true.

use std::collections::HashMap;

use super::pair::Pair;
use super::route::Route;
use super::story_tests::pieces;
use super::tests::{pair_with, random_graph};
use crate::guides::gap;
use crate::marks::{Frame, Label, Marks, Piece, Viewport};
use crate::spec::pairs::{blends, is_grouped};
use crate::spec::{ChartSpec, MarkKind, Timing, ViewKind};
use crate::stage::Stage;
use crate::views::Layers;

const FRAMES: u8 = 24;

fn layers_at(morph: &mut Pair, position: f64) -> Layers {
    let blend = morph.blend(morph.at(position).seconds);
    morph.route.layers(Viewport::default(), blend, 1.0)
}

/// The opacity of the most opaque mark that lies in the frame.
fn strongest_mark(rows: &Frame) -> f32 {
    let is_in_frame = |piece: &&Piece| piece.area() > 0.5 && rows.viewport.rect().contains(piece.center);
    let of_layer = |(_, marks): &(_, Marks)| match marks {
        Marks::Strands(own) if !own.instances.is_empty() => own.opacity,
        Marks::Shapes(own) if !own.instances.is_empty() => own.opacity,
        Marks::Polygons(own) => {
            (0..own.list.len()).map(|index| own.color_of(index).opacity() * own.opacity).fold(0.0, f32::max)
        }
        Marks::Track(own) if !own.runs.0.is_empty() => own.opacity,
        _ => 0.0,
    };
    let of_pieces = pieces(rows).iter().filter(is_in_frame).map(|piece| piece.color.opacity()).fold(0.0, f32::max);
    rows.layers.iter().map(of_layer).fold(of_pieces, f32::max)
}

/// The first readable label that reaches out of the frame, unless its own clip hides all of it.
pub(super) fn text_outside(frame: &Frame) -> Option<&Label> {
    let room = frame.viewport.rect().grown(0.6, 0.6);
    let is_cut = |label: &&Label| {
        let inside = label.corners().map(|corner| room.contains(corner));
        inside.contains(&true) && inside.contains(&false)
    };
    frame.labels().find(is_cut)
}

/// The first two readable labels that lie on each other. The same text twice in one place is one label.
pub(super) fn overprinted(frame: &Frame) -> Option<[&str; 2]> {
    let labels = Vec::from_iter(frame.labels().map(|label| (label, label.corners())));
    let pairs = labels.iter().enumerate().flat_map(|(index, a)| labels[..index].iter().map(move |b| (a, b)));
    let mut apart = pairs.filter(|((a, _), (b, _))| a.text != b.text || a.anchor.distance(b.anchor) > 0.5);
    apart.find(|((_, a), (_, b))| gap(a, b) < -0.5).map(|((a, _), (b, _))| [&*a.text, &*b.text])
}

/// By side and name, the values and the places of the ticks that can be read.
fn readable_axes(layers: &Layers) -> HashMap<(usize, String), Vec<(f64, f32)>> {
    let sides = layers.grids.iter().flat_map(|grid| [0, 1].map(|side| (side, grid.readable_ticks(side))));
    sides
        .filter(|(_, (_, ticks))| !ticks.is_empty())
        .map(|(side, (name, ticks))| ((side, name.into()), ticks))
        .collect()
}

/// An axis that only one end has may be read only while every mark is still where that end has it, among `rest`.
fn marks_wait(now: &Layers, rest: &[Piece]) -> bool {
    let drawn = now.rows.as_ref().map(pieces).unwrap_or_default();
    let mut seen = drawn.iter().filter(|piece| piece.color.opacity() > 0.3 && piece.area() > 0.5);
    seen.all(|piece| rest.iter().any(|own| own.distance(piece.center) < 1.0))
}

/// For each row, how much farther it lies from its value on a moving axis than at an end, where a bin may hold it.
fn lags(morph: &mut Pair, position: f64, axis: &(usize, String)) -> Vec<f32> {
    let Ok(column) = morph.chart.table.index_of(&axis.1) else { return Vec::new() };
    let errors = [0.0, position, 1.0].map(|at| {
        let ticks = readable_axes(&layers_at(morph, at)).remove(axis).unwrap_or_default();
        let (first, last) = (*ticks.first()?, *ticks.last()?);
        let rows = morph.rows_at(at);
        let error = |row: usize| {
            let share = (morph.chart.column_at(column).number(row)? - first.0) / (last.0 - first.0);
            Some((rows.of(row).last()?.center[axis.0] - first.1 - (last.1 - first.1) * share as f32).abs())
        };
        (first.0 != last.0).then(|| Vec::from_iter((0..rows.count).map(error)))
    });
    let [Some(start), Some(now), Some(end)] = errors else { return Vec::new() };
    (0..now.len()).filter_map(|row| Some(now[row]? - start[row]?.max(end[row]?))).collect()
}

/// What is wrong with the frames of one morph. `checked` counts the axes that wait, and the rows on axes that move.
fn faults(morph: &mut Pair, is_table: bool, checked: &mut [usize; 2]) -> Vec<String> {
    let is_planned = matches!(morph.route, Route::General(_));
    let axes_at_rest = [0.0, 1.0].map(|at| readable_axes(&layers_at(morph, at)));
    let marks_at_rest = [0.0, 1.0].map(|at| {
        let rows = morph.rows_at(at);
        let drawn = layers_at(morph, at).rows.as_ref().map(pieces).unwrap_or_default();
        Vec::from_iter((0..rows.count).flat_map(|row| rows.of(row)).chain(drawn))
    });
    let is_clear_at_rest = [0.0, 1.0].iter().all(|&at| overprinted(&morph.frame(morph.at(at))).is_none());
    // Between two views of groups, a row may lie anywhere in its bin.
    let are_grouped = morph.route.ends().iter().all(|leaf| is_grouped(leaf.view.kind));
    // The rows of an area chart are stacked, and so do not lie at their own values.
    let is_stacked = morph.route.ends().iter().any(|leaf| leaf.view.kind.declared().marks == MarkKind::Areas);
    let widest_mark = marks_at_rest.iter().flatten().map(|piece| 2.0 * piece.reach.x.abs()).fold(1.0, f32::max);
    let mut faults = Vec::new();
    for position in (1..FRAMES).map(|frame| f64::from(frame) / f64::from(FRAMES)) {
        let mut report = |fault: String| faults.push(format!("at {position:.2}, {fault}"));
        let frame = morph.frame(morph.at(position));
        let now = layers_at(morph, position);
        // The marks of a table are its numbers.
        let numbers = frame.labels().filter(|label| label.text.ends_with(|last: char| last.is_ascii_digit())).count();
        let shows_table = is_table && numbers >= morph.chart.rows().min(12);
        if now.rows.as_ref().map_or(0.0, strongest_mark) < 0.1 && !shows_table {
            report("the plot is empty".into());
        }
        if let Some(label) = text_outside(&frame) {
            report(format!("'{}' leaves the frame", label.text));
        }
        if !is_planned {
            let [from, to] = morph.route.ends().map(|leaf| leaf.view.kind);
            assert!(from == to || blends(from, to).is_some());
            continue;
        }
        if let Some(texts) = overprinted(&frame).filter(|_| is_clear_at_rest) {
            report(format!("{texts:?} overprint"));
        }
        for axis in readable_axes(&now).keys() {
            let ends = axes_at_rest.each_ref().map(|axes| axes.contains_key(axis));
            let is_true = if ends == [true; 2] {
                let lags = if is_stacked && axis.0 == 1 { Vec::new() } else { lags(morph, position, axis) };
                checked[1] += lags.len();
                lags.iter().all(|&lag| lag < if are_grouped && axis.0 == 0 { widest_mark } else { 1.0 })
            } else {
                checked[0] += 1;
                marks_wait(&now, &marks_at_rest[usize::from(ends[1])])
            };
            if !is_true {
                report(format!("the marks disagree with {axis:?}"));
            }
        }
    }
    faults
}

#[test]
fn every_frame_of_every_pair_has_marks_readable_text_and_true_axes() {
    let chosen =
        ["scatter:mass,heat", "scatter:mass,speed", "swarm:mass", "bar:mass", "line:when,heat", "bar:kind,heat"];
    let views = Vec::from_iter(ViewKind::ALL.map(ViewKind::name).into_iter().chain(chosen));
    let mut checked = [0; 2];
    let mut found = Vec::new();
    for (seed, (from, to)) in (0..).zip(views.iter().flat_map(|from| views.iter().map(move |to| (from, to)))) {
        let mut morph = pair_with(&random_graph(seed), from, to, Timing::Staged, ChartSpec::default()).unwrap();
        let faults = faults(&mut morph, [*from, *to].contains(&"table"), &mut checked);
        found.extend(faults.first().map(|fault| format!("{from} to {to}: {fault}")));
    }
    assert!(found.is_empty(), "{}", found.join("\n"));
    assert!(checked[0] > 1000 && checked[1] > 5000, "{checked:?}");
}
