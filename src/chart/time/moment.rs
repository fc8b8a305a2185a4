//! A chart at one moment: the rows that are on show then, with the scales of the whole run.

use std::sync::Arc;

use rayon::prelude::*;

use super::{Course, Passage, Paths, Timeline};
use crate::chart::parts::Part;
use crate::chart::{Chart, Whole};
use crate::data::Column;

impl Whole {
    /// Marks that are just coming or going are there in part if it `fades`. With a file row, it has only that one's mark.
    pub fn moment(self: &Arc<Self>, timeline: &Timeline, now: f64, fades: bool, only: Option<usize>) -> Chart {
        let whole = &self.chart;
        let is_between = timeline.paths().is_some();
        let part = |rows| Part { whole: self.clone(), rows, panel: None, now: Some(now), is_between };
        let is_shown = |column: usize| timeline.shown.contains(&column);
        match &timeline.course {
            Course::Events(events) => {
                let mut rows = match only {
                    Some(file_row) => Vec::from_iter(whole.row_of(file_row).map(|row| row as u32)),
                    None => events.rows[events.shown(now)].to_vec(),
                };
                rows.par_sort_unstable();
                let file_rows = rows.iter().map(|&row| whole.file_row(row as usize) as u32).collect();
                let table =
                    whole.table.mapped(|index, column| column.picked(if is_shown(index) { &rows } else { &[] }));
                whole.part(part(rows.into()), table, file_rows)
            }
            Course::Paths(paths) => {
                let fade = if fades { timeline.when.fade() } else { 0.0 };
                let keys = only.map_or(0..paths.len(), |row| paths.key_of(row).map_or(0..0, |key| key..key + 1));
                let passage = |key: usize| Some((key, paths.passage(key, now, fade)?));
                let on_show: Vec<(usize, Passage)> =
                    match timeline.contenders.as_ref().filter(|_| fades && only.is_none()) {
                        Some(contenders) => contenders.iter().filter_map(|&key| passage(key as usize)).collect(),
                        None => keys.into_par_iter().with_min_len(1 << 14).filter_map(passage).collect(),
                    };
                let rows: Vec<u32> = on_show.iter().map(|(_, passage)| paths.rows[passage.stop]).collect();
                let table = whole.table.mapped(|index, column| match column.as_numbers() {
                    _ if !is_shown(index) => column.picked(&[]),
                    Some(_) => between(whole, paths, index, now, &on_show),
                    None => column.picked(&rows),
                });
                let file_rows = on_show.iter().map(|(key, _)| paths.identities[*key]).collect();
                let mut chart = whole.part(part(rows.into()), table, file_rows);
                let counts = Vec::from_iter(on_show.iter().map(|(_, passage)| paths.count(*passage)));
                chart.counts = counts.iter().any(|&count| count != 1.0).then(|| counts.into());
                chart
            }
        }
    }
}

fn between(chart: &Chart, paths: &Paths, column: usize, now: f64, on_show: &[(usize, Passage)]) -> Column {
    let value = paths.values(chart, column, now);
    let values =
        on_show.par_iter().with_min_len(1 << 14).map(|&(key, passage)| value(key, passage).unwrap_or(f64::NAN));
    chart.column_at(column).holding(values.collect())
}
