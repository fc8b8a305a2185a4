//! A chart at one moment: the rows that are on show then, with the scales of the whole run.

use std::sync::Arc;

use rayon::prelude::*;

use super::blend::{Blend, mix};
use super::{Course, Now, Passage, Paths, Sketch, Sketcher, Timeline, tracks};
use crate::chart::parts::Part;
use crate::chart::{Chart, Whole};
use crate::data::Column;
use crate::marks::Shared;

impl Whole {
    /// Marks that are just coming or going are there in part if it `fades`. With a file row, it has only that one's mark.
    pub fn moment(self: &Arc<Self>, timeline: &Timeline, time: f64, fades: bool, only: Option<usize>) -> Chart {
        let whole = &self.chart;
        let now = if fades { timeline.now(time) } else { Now { fade: 0.0, ..timeline.now(time) } };
        let paths = match &timeline.course {
            Course::Paths(paths) => paths,
            Course::Events(events) => {
                let mut rows = match only {
                    Some(file_row) => Vec::from_iter(whole.row_of(file_row).map(|row| row as u32)),
                    None => events.rows[events.shown(time)].to_vec(),
                };
                rows.par_sort_unstable();
                return self.of_events(timeline, now, rows.into(), None);
            }
        };
        let contenders = timeline.contenders.as_deref().filter(|_| fades);
        let mut on_show = passages(paths, now, only, contenders);
        if let Some(pools) = &timeline.pools {
            let (file_rows, blends): (_, Vec<Blend>) = pools.blends(whole, paths, &on_show, now).into_iter().unzip();
            let blends: Arc<[Blend]> = blends.into();
            return gathered(timeline, self.part_of(blends.clone(), now), file_rows, |_, column| {
                let value = |blend: &Blend| {
                    let ends = blend.rows.map(|row| column.number(row? as usize));
                    mix(ends, now.between(blend.shares)).unwrap_or(f64::NAN)
                };
                column.holding(blends.par_iter().with_min_len(1 << 14).map(value).collect())
            });
        }
        on_show.retain(|(_, passage)| passage.presence > 0.0);
        let blends = tracks::blends(whole, paths, &on_show, &timeline.shown, now);
        let file_rows = on_show.iter().map(|(key, _)| paths.keys.first_rows[*key]).collect();
        gathered(timeline, self.part_of(blends.into(), now), file_rows, |index, column| {
            let is_longitude = timeline.longitude == Some(index);
            let value = |&(key, passage): &(usize, Passage)| {
                tracks::value(paths, column, is_longitude, now, key, passage).unwrap_or(f64::NAN)
            };
            column.holding(on_show.par_iter().with_min_len(1 << 14).map(value).collect())
        })
    }

    /// The sketch of a time, unless the events on show then are few.
    pub fn sketch(self: &Arc<Self>, timeline: &Timeline, sketcher: &Arc<Sketcher>, time: f64) -> Option<Chart> {
        let (rows, sketch) = sketcher.sketch(time)?;
        Some(self.of_events(timeline, timeline.now(time), rows, Some(sketch)))
    }

    fn of_events(self: &Arc<Self>, timeline: &Timeline, now: Now, rows: Shared<u32>, sketch: Option<Sketch>) -> Chart {
        let file_rows = rows.iter().map(|&row| self.chart.file_row(row as usize) as u32).collect();
        let part = Part { now: Some(now), sketch, ..Part::new(self.clone(), rows.clone()) };
        gathered(timeline, part, file_rows, |_, column| column.picked(&rows))
    }

    fn part_of(self: &Arc<Self>, blends: Arc<[Blend]>, now: Now) -> Part {
        let rows = blends.iter().map(Blend::row).collect();
        Part { now: Some(now), blends: Some(blends), ..Part::new(self.clone(), rows) }
    }
}

/// Those of the key of `only` one file row, or else of the `contenders`, or else of all the keys.
fn passages(paths: &Paths, now: Now, only: Option<usize>, contenders: Option<&[u32]>) -> Vec<(usize, Passage)> {
    let passage = |key: usize| Some((key, paths.passage(key, now)?));
    match (only, contenders) {
        (Some(file_row), _) => Vec::from_iter(paths.key_of(file_row).and_then(passage)),
        (_, Some(contenders)) => contenders.iter().filter_map(|&key| passage(key as usize)).collect(),
        _ => (0..paths.len()).into_par_iter().with_min_len(1 << 14).filter_map(passage).collect(),
    }
}

/// The chart of a part. It has only the columns that are shown, and those of `numbers` are made anew.
fn gathered(timeline: &Timeline, part: Part, file_rows: Vec<u32>, numbers: impl Fn(usize, &Column) -> Column) -> Chart {
    let whole = part.whole.clone();
    let table = whole.chart.table.mapped(|index, column| match column.as_numbers() {
        _ if !timeline.shown.contains(&index) => column.picked(&[]),
        Some(_) => numbers(index, column),
        None => column.picked(&part.rows),
    });
    whole.chart.part(part, table, file_rows)
}
