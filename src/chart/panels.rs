//! Small multiples. Each panel is a chart of some of the rows, with the scales and colours of all of them.

use std::any::{Any, TypeId};
use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use super::{Binning, Chart, Groups, totals};
use crate::layout::count;
use crate::marks::{Shared, unique_id};
use crate::{Error, Result};

const MOST_PANELS: usize = 64;

/// How the rows are dealt out.
pub(crate) struct Panels {
    pub names: Vec<String>,
    /// In order.
    pub rows: Vec<Shared<u32>>,
    /// Each row's panel, and its place there. A row outside the column's domain has none.
    pub homes: Vec<Option<(u8, u32)>>,
}

/// The chart that the panels are parts of.
pub(crate) struct Whole {
    chart: Chart,
    panels: Arc<Panels>,
    shared: Mutex<HashMap<TypeId, Arc<dyn Any + Send + Sync>>>,
}

#[derive(Clone)]
pub(super) struct Panel {
    whole: Arc<Whole>,
    index: usize,
}

impl Panels {
    pub fn new(chart: &Chart, name: &str) -> Result<Self> {
        let mut groups = Groups::new(chart, chart.table.index_of(name)?, &Binning::default().usually(5))?.groups;
        groups.retain(|group| !group.rows.is_empty());
        if groups.len() > MOST_PANELS {
            let groups = count(groups.len());
            return Err(Error::setting(format!(
                "'{name}' has {groups} values, and a chart can be split into {MOST_PANELS} panels; filter it first"
            )));
        }
        let mut homes = vec![None; chart.rows()];
        for (group, panel) in groups.iter().zip(0..) {
            group.rows.iter().zip(0..).for_each(|(&row, place)| homes[row as usize] = Some((panel, place)));
        }
        let (names, rows) = groups.into_iter().map(|group| (group.name, group.rows.into())).unzip();
        Ok(Self { names, rows, homes })
    }

    /// These rows of the whole, by panel.
    pub fn deal(&self, rows: &[u32]) -> Vec<Vec<u32>> {
        let mut dealt = vec![Vec::new(); self.rows.len()];
        for (row, (panel, _)) in rows.iter().filter_map(|&row| Some((row, self.homes[row as usize]?))) {
            dealt[usize::from(panel)].push(row);
        }
        dealt
    }
}

impl Whole {
    pub fn new(chart: &Chart, panels: &Arc<Panels>) -> Arc<Self> {
        Arc::new(Self { chart: chart.clone(), panels: panels.clone(), shared: Mutex::default() })
    }

    /// One panel's chart. An `earlier` one of the same layout gives its table and its axes.
    pub fn panel(self: &Arc<Self>, index: usize, earlier: Option<&Chart>) -> Chart {
        let rows = &self.panels.rows[index];
        let mut chart = self.chart.clone();
        if let Some(earlier) = earlier {
            chart.table = earlier.table.clone();
            chart.axes = earlier.axes.clone();
            chart.subset = earlier.subset.clone();
        } else {
            chart.table = self.chart.table.of_rows(rows).into();
            chart.axes = self.chart.axes.iter().map(|axis| axis.of_rows(rows)).collect();
            chart.subset.rows = Some(rows.iter().map(|&row| self.chart.file_row(row as usize) as u32).collect());
        }
        chart.selection = chart.selection.map(|selection| selection.of_rows(rows));
        chart.weights = chart.weights.map(|weights| weights.of_rows(rows));
        chart.coloring = chart.coloring.of_rows(rows);
        chart.totals = totals(rows.len(), chart.weights.as_ref(), chart.selection.as_ref());
        // A panel cannot be scrolled.
        chart.settings.fit_columns = true;
        chart.revision = unique_id();
        chart.panel = Some(Panel { whole: self.clone(), index });
        chart
    }
}

impl Chart {
    pub fn is_panel(&self) -> bool {
        self.panel.is_some()
    }

    /// The chart that it is a panel of, or else itself.
    pub fn whole(&self) -> &Self {
        self.panel.as_ref().map_or(self, |panel| &panel.whole.chart)
    }

    pub fn panel_count(&self) -> usize {
        self.panel.as_ref().map_or(1, |panel| panel.whole.panels.rows.len())
    }

    /// Its rows among those of the whole, if it is a panel.
    pub fn panel_rows(&self) -> Option<&Shared<u32>> {
        self.panel.as_ref().map(|panel| &panel.whole.panels.rows[panel.index])
    }

    /// Something that all the panels must agree on. It is made from the whole chart, once for each type.
    pub fn across_panels<T: Any + Send + Sync>(
        &self,
        make: impl FnOnce(&Self, Option<&Panels>) -> Result<T>,
    ) -> Result<Arc<T>> {
        let Some(Panel { whole, .. }) = &self.panel else { return make(self, None).map(Arc::new) };
        let shared = || whole.shared.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = shared().get(&TypeId::of::<T>()).and_then(|known| known.clone().downcast().ok()) {
            return Ok(known);
        }
        let made = Arc::new(make(&whole.chart, Some(&whole.panels))?);
        shared().insert(TypeId::of::<T>(), made.clone());
        Ok(made)
    }
}
