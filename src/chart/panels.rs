//! Small multiples: how a column deals the rows out to panels.

use std::sync::Arc;

use super::parts::Part;
use super::{Binning, Chart, Groups, Whole};
use crate::layout::count;
use crate::marks::{Member, Shared};
use crate::{Error, Result};

const MOST_PANELS: usize = 64;

pub(crate) struct Panels {
    pub names: Vec<String>,
    /// In order.
    pub rows: Vec<Shared<u32>>,
    /// Each row's panel, and its place there. A row outside the column's domain has none.
    pub homes: Vec<Option<(u8, u32)>>,
}

impl Panels {
    /// `None` if the chart is not split. A moment has all the panels of its run, though some may be empty.
    pub fn of(chart: &Chart) -> Result<Option<Arc<Self>>> {
        let Some(name) = &chart.settings.split else { return Ok(None) };
        if let Some((part, all)) = chart.part.as_ref().and_then(|part| Some((part, part.whole.panels.as_ref()?))) {
            let mut rows = vec![Vec::new(); all.names.len()];
            for (row, home) in (0..).zip(part.rows.iter().map(|&row| all.homes[row as usize])) {
                home.into_iter().for_each(|(panel, _)| rows[usize::from(panel)].push(row));
            }
            return Ok(Some(Self::new(all.names.clone(), rows, chart.rows()).into()));
        }
        let mut groups = Groups::new(chart, chart.table.index_of(name)?, &Binning::default().usually(5))?.groups;
        groups.retain(|group| !group.rows.is_empty());
        if groups.len() > MOST_PANELS {
            let groups = count(groups.len());
            return Err(Error::setting(format!(
                "'{name}' has {groups} values, and a chart can be split into {MOST_PANELS} panels; filter it first"
            )));
        }
        let (names, rows) = groups.into_iter().map(|group| (group.name, group.rows.to_vec())).unzip();
        Ok(Some(Self::new(names, rows, chart.rows()).into()))
    }

    fn new(names: Vec<String>, rows: Vec<Vec<u32>>, count: usize) -> Self {
        let mut homes = vec![None; count];
        for (rows, panel) in rows.iter().zip(0..) {
            rows.iter().zip(0..).for_each(|(&row, place)| homes[row as usize] = Some((panel, place)));
        }
        Self { names, rows: rows.into_iter().map(Shared::from).collect(), homes }
    }

    /// The chart of each panel. `earlier` ones of the same layout give their tables and their axes.
    pub fn charts(self: &Arc<Self>, chart: &Chart, earlier: &[&Chart]) -> Vec<Chart> {
        let new_whole = || Whole::new(chart, Some(self.clone()), None);
        let whole = chart.part.as_ref().map_or_else(new_whole, |part| part.whole.clone());
        let column = chart.split_column().map_or("", |column| chart.column_at(column).name());
        let panel = |(index, rows): (usize, &Shared<u32>)| {
            let panel = Some((index, Member::new(column, &self.names[index])));
            let part = match &chart.part {
                Some(own) => {
                    let blends = own.blends.as_ref().map(|all| rows.iter().map(|&row| all[row as usize]).collect());
                    Part {
                        rows: rows.iter().map(|&row| own.rows[row as usize]).collect(),
                        panel,
                        blends,
                        ..own.clone()
                    }
                }
                None => Part { panel, ..Part::new(whole.clone(), rows.clone()) },
            };
            let mut panel = match earlier.get(index) {
                Some(earlier) => whole.chart.part_like(part, earlier),
                None => {
                    let file_rows = rows.iter().map(|&row| chart.file_row(row as usize) as u32).collect();
                    let table =
                        chart.table.mapped(|_, column| column.picked(if column.rows() > 0 { rows } else { &[] }));
                    whole.chart.part(part, table, file_rows)
                }
            };
            // A panel cannot be scrolled.
            panel.settings.fit_columns = true;
            panel
        };
        self.rows.iter().enumerate().map(panel).collect()
    }
}
