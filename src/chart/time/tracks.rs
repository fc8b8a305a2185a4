//! Keys as one mark each, such as a dot or a line across axes. Its numbers move from each of its rows to the next.

use std::collections::HashMap;

use glam::Vec2;
use rayon::prelude::*;

use super::blend::Blend;
use super::paths::{Passage, Paths, runs};
use super::when::Now;
use crate::chart::keys::key_name;
use crate::chart::{Chart, Keys};
use crate::data::Column;
use crate::spec::{ChartSpec, Gaps};
use crate::{Error, Result};

/// Paths with one row at each stop. A row needs a value in the `placing` columns, and the view shows `columns`.
pub(super) fn paths(chart: &Chart, keys: Keys, times: &[f64], [placing, columns]: [&[usize]; 2]) -> Result<Paths> {
    let placing = placing.iter().map(|&column| chart.column_at(column));
    let gapped = Vec::from_iter(placing.filter(|column| column.range().is_some() && column.missing() > 0));
    let is_placed = |row: usize| gapped.iter().all(|column| column.number(row).is_some());
    // A place cannot be zero.
    let gaps = chart.settings.gaps.map_or(Gaps::Bridge, |own| if own == Gaps::Zero { Gaps::Drop } else { own });
    let paths_of = |keys: Keys| Paths::new(&runs(chart, &keys, times, is_placed), keys, times, gaps);
    let paths = paths_of(keys);
    if paths.rows_a_stop() == 1.0 {
        return Ok(paths);
    }
    let (branches, repeated) = branches(chart, &paths, columns)?;
    let mut paths = paths_of(paths.keys.and(branches));
    paths.repeats = repeated.into_iter().map(|file_row| paths.keys.of_rows[file_row]).collect();
    paths.repeats.sort_unstable();
    Ok(paths)
}

/// A key that is there twice at once is several marks: one for each colour and panel, and one for each repeated row.
/// Gives each file row's branch of its key, and the file rows that are repeats.
fn branches(chart: &Chart, paths: &Paths, columns: &[usize]) -> Result<(Vec<u32>, Vec<usize>)> {
    let color = chart.color_column().filter(|_| !chart.coloring.is_ramp());
    let kinds = Keys::of(&chart.table, &Vec::from_iter(color.into_iter().chain(chart.split_column()))).of_rows;
    let looks = Keys::of(&chart.table, columns).of_rows;
    let mut branches = vec![0; chart.structure.table.rows()];
    let (mut repeated, mut clashes) = (Vec::new(), Vec::new());
    for key in (0..paths.len()).filter(|&key| paths.stops(key).any(|stop| paths.rows_at(stop).len() > 1)) {
        let is_blank = key_name(&chart.structure.table, &chart.key, paths.keys.first_rows[key] as usize).is_none();
        let mut numbers = HashMap::new();
        for stop in paths.stops(key) {
            let mut seen = HashMap::<u32, (u32, usize)>::new();
            for &row in paths.rows_at(stop) {
                let (kind, file_row) = (kinds[row as usize], chart.file_row(row as usize));
                let &mut (first, earlier) = seen.entry(kind).and_modify(|own| own.1 += 1).or_insert((row, 0));
                let next = numbers.len() as u32;
                branches[file_row] = *numbers.entry((kind, earlier)).or_insert(next);
                repeated.extend((earlier > 0).then_some(file_row));
                clashes.extend((!is_blank && looks[first as usize] != looks[row as usize]).then_some([first, row]));
            }
        }
    }
    match clashes.first().filter(|_| clashes.len() > paths.rows.len() / 20) {
        Some(&rows) => Err(twice_at_once(chart, rows)),
        None => Ok((branches, repeated)),
    }
}

fn twice_at_once(chart: &Chart, rows: [u32; 2]) -> Error {
    let cells = |columns: &[usize]| key_name(&chart.table, columns, rows[0] as usize).unwrap_or_default();
    let (value, time) = (cells(&chart.key), cells(chart.time_column().as_slice()));
    let name = chart.settings.key.as_deref().unwrap_or_default();
    let [first, second] = rows.map(|row| chart.file_row(row as usize));
    Error::setting(message![
        format!("rows {first} and {second} both have the {name} '{value}' at {time}"),
        ", and this view has one mark for each key";
        "filter one out, add a column as in ", ChartSpec::key.with_value(format!("{name},COL")),
        ", or use a view that aggregates, such as bar"
    ])
}

/// The keys that are there, each as the blend of its two rows.
pub(super) fn blends(
    chart: &Chart,
    paths: &Paths,
    on_show: &[(usize, Passage)],
    shown: &[usize],
    now: Now,
) -> Vec<Blend> {
    let fills_blanks = matches!(paths.gaps, Gaps::Bridge | Gaps::Hold);
    let shown = shown.iter().map(|&column| chart.column_at(column));
    let gapped = Vec::from_iter(shown.filter(|own| fills_blanks && own.range().is_some() && own.missing() > 0));
    let blend = |&(key, passage): &(usize, Passage)| {
        let rows = [passage.stop, passage.next()].map(|stop| paths.rows[stop]);
        let is_filled = |column: &&Column| {
            rows.iter().any(|&row| column.number(row as usize).is_none())
                && value(paths, column, false, now, key, passage).is_some()
        };
        let doubt = if gapped.iter().any(is_filled) { 1.0 } else { passage.doubt(now) };
        Blend { presence: passage.presence, doubt, ..Blend::of(rows.map(Some)) }
    };
    on_show.par_iter().with_min_len(1 << 14).map(blend).collect()
}

/// A key's number in a column, on the straight way between its stops. A blank is a gap in that column alone.
#[inline]
pub(super) fn value(
    paths: &Paths,
    column: &Column,
    is_longitude: bool,
    now: Now,
    key: usize,
    passage: Passage,
) -> Option<f64> {
    let value = |stop: usize| column.number(paths.rows[stop] as usize);
    let between = |before: f64, after: f64, share: f64| match after - before {
        0.0 => before,
        step if is_longitude && step.abs() > 180.0 => {
            let west = if column.range().is_some_and(|(_, max)| max > 180.0) { 0.0 } else { -180.0 };
            (before + short_way(step) * share - west).rem_euclid(360.0) + west
        }
        _ => before * (1.0 - share) + after * share,
    };
    let [before, after] = [passage.stop, passage.next()].map(value);
    if let Some((before, after)) = before.zip(after) {
        return Some(between(before, after, passage.share));
    }
    let stops = paths.stops(key);
    let known = |stop: usize| Some((paths.times[stop], value(stop)?));
    let last = || (stops.start..=passage.stop).rev().find_map(known);
    match paths.gaps {
        Gaps::Bridge => {
            let [(start, before), (end, after)] = [last()?, (passage.stop + 1..stops.end).find_map(known)?];
            (now.time >= start).then(|| between(before, after, (now.time - start) / (end - start)))
        }
        Gaps::Hold => last().map(|(_, held)| between(held, after.unwrap_or(held), passage.share)),
        Gaps::Drop | Gaps::Zero => None,
    }
}

/// A difference of longitudes, the short way round the world.
fn short_way(degrees: f64) -> f64 {
    (degrees + 180.0).rem_euclid(360.0) - 180.0
}

/// Whether a step between two longitudes leaves the map by one side and comes back by the other. On the screen it then
/// goes far, and against its heading.
pub(super) fn leaves_map([from, to]: [f64; 2], on_screen: Vec2) -> bool {
    let is_far = on_screen.x.abs() > 60.0_f32.max(2.0 * on_screen.y.abs());
    is_far && short_way(to - from) * f64::from(on_screen.x) < 0.0
}
