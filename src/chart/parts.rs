//! Parts of a chart: its panels and its moments. Each is a chart of some rows, with the scales and colours of all.

use std::any::{Any, TypeId};
use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use super::time::{Blend, Now, Sketch};
use super::{Chart, Panels, Timeline, Weights, totals};
use crate::Result;
use crate::data::Table;
use crate::marks::{Member, Shared, unique_id};

/// The chart that others are parts of.
pub(crate) struct Whole {
    pub chart: Chart,
    pub(super) panels: Option<Arc<Panels>>,
    /// With the span of it that is played.
    run: Option<(Arc<Timeline>, [f64; 2])>,
    /// By their types, and then by a number of their own.
    shared: Mutex<HashMap<(TypeId, usize), Arc<dyn Any + Send + Sync>>>,
}

#[derive(Clone)]
pub(super) struct Part {
    pub whole: Arc<Whole>,
    /// Among those of the whole.
    pub rows: Shared<u32>,
    /// Its place among the panels, and what its rows have in common, if it is a panel.
    pub panel: Option<(usize, Member)>,
    pub now: Option<Now>,
    /// If its rows are on their way to others, so that its numbers are its own: what each is made of.
    pub blends: Option<Arc<[Blend]>>,
    /// If its rows are only a few of the events on show.
    pub sketch: Option<Sketch>,
}

impl Part {
    pub fn new(whole: Arc<Whole>, rows: Shared<u32>) -> Self {
        Self { whole, rows, panel: None, now: None, blends: None, sketch: None }
    }
}

impl Whole {
    pub fn new(chart: &Chart, panels: Option<Arc<Panels>>, run: Option<(Arc<Timeline>, [f64; 2])>) -> Arc<Self> {
        Arc::new(Self { chart: chart.clone(), panels, run, shared: Mutex::default() })
    }

    /// The same, for a chart that has changed in all but its layout.
    pub fn of_changed(&self, chart: &Chart) -> Arc<Self> {
        Self::new(chart, self.panels.clone(), self.run.clone())
    }
}

impl Chart {
    pub(super) fn part(&self, part: Part, table: Table, file_rows: Vec<u32>) -> Self {
        let mut chart = self.clone();
        chart.table = table.into();
        chart.subset.rows = Some(file_rows.into());
        chart.part = Some(part.clone());
        let is_gathered = |axis: &super::Axis| chart.column(axis).rows() == chart.rows();
        chart.axes =
            self.axes.iter().map(|axis| if is_gathered(axis) { axis.of_part(&chart) } else { axis.clone() }).collect();
        self.part_like(part, &chart)
    }

    /// With the table and the axes of another.
    pub(super) fn part_like(&self, part: Part, other: &Self) -> Self {
        let rows = &part.rows;
        let mut chart = self.clone();
        chart.table = other.table.clone();
        chart.axes = other.axes.clone();
        chart.subset = other.subset.clone();
        chart.selection = chart.selection.map(|selection| selection.of_rows(rows));
        chart.weights = chart.weights.map(|weights| {
            let own = part.blends.is_some().then(|| Weights::new(weights.column, other.column_at(weights.column)).ok());
            own.flatten().unwrap_or_else(|| weights.of_rows(rows))
        });
        let ramped = self.color_column().filter(|_| part.blends.is_some()).map(|column| other.column_at(column));
        chart.coloring =
            ramped.and_then(|column| self.coloring.of_numbers(column)).unwrap_or_else(|| self.coloring.of_rows(rows));
        chart.totals = totals(rows.len(), chart.weights.as_ref(), chart.selection.as_ref());
        chart.revision = unique_id();
        chart.part = Some(part);
        chart
    }

    pub fn is_part(&self) -> bool {
        self.part.is_some()
    }

    pub fn is_panel(&self) -> bool {
        self.panel_index().is_some()
    }

    pub fn panel_index(&self) -> Option<usize> {
        Some(self.part.as_ref()?.panel.as_ref()?.0)
    }

    /// The group of the split column that it is the panel of.
    pub fn panel_member(&self) -> Option<Member> {
        Some(self.part.as_ref()?.panel.as_ref()?.1.clone())
    }

    /// That of its run, if it is a moment.
    pub(super) fn timeline(&self) -> Option<&Timeline> {
        Some(&self.part.as_ref()?.whole.run.as_ref()?.0)
    }

    /// Its time, if it is a moment.
    pub fn now(&self) -> Option<f64> {
        Some(self.part.as_ref()?.now?.time)
    }

    /// The chart that it is a part of, or else itself.
    pub fn whole(&self) -> &Self {
        self.part.as_ref().map_or(self, |part| &part.whole.chart)
    }

    pub fn panel_count(&self) -> usize {
        self.part.as_ref().and_then(|part| part.whole.panels.as_ref()).map_or(1, |panels| panels.rows.len())
    }

    /// Its rows among those of the whole, if it is a part.
    pub fn whole_rows(&self) -> Option<&Shared<u32>> {
        self.part.as_ref().map(|part| &part.rows)
    }

    /// The most rows that all the panels show at once. Marks are styled for so many, so that they do not change.
    pub fn rows_on_show(&self) -> usize {
        let whole = self.whole();
        whole.most_shown.unwrap_or(if whole.cells().is_some() { whole.totals[0] as usize } else { whole.rows() })
    }

    /// The most that are laid out for a moment of its run, which may be far fewer.
    pub fn rows_in_a_moment(&self) -> usize {
        self.timeline().and_then(|timeline| timeline.contenders.as_ref()).map_or(self.rows_on_show(), Vec::len)
    }

    /// The rows on show as a share of all.
    pub fn share_on_show(&self) -> f32 {
        (self.rows_on_show() as f32 / self.whole().rows() as f32).min(1.0)
    }

    pub fn style_for(&mut self, timeline: &Timeline) {
        self.most_shown = Some(timeline.most_shown());
        self.revision = unique_id();
    }

    /// Something that all the parts must agree on. It is made from the whole chart, once for each type.
    pub fn across_parts<T: Any + Send + Sync>(
        &self,
        make: impl FnOnce(&Self, Option<&Panels>) -> Result<T>,
    ) -> Result<Arc<T>> {
        self.across_parts_by(0, make)
    }

    /// The same, once for each type and number.
    pub fn across_parts_by<T: Any + Send + Sync>(
        &self,
        number: usize,
        make: impl FnOnce(&Self, Option<&Panels>) -> Result<T>,
    ) -> Result<Arc<T>> {
        let Some(Part { whole, .. }) = &self.part else { return make(self, None).map(Arc::new) };
        let shared = || whole.shared.lock().unwrap_or_else(PoisonError::into_inner);
        let key = (TypeId::of::<T>(), number);
        if let Some(known) = shared().get(&key).and_then(|known| known.clone().downcast().ok()) {
            return Ok(known);
        }
        let made = Arc::new(make(&whole.chart, whole.panels.as_deref())?);
        shared().insert(key, made.clone());
        Ok(made)
    }

    /// Like `across_parts`, for what also depends on a `key`, such as the frame. Only the last one of each type is kept.
    pub fn across_parts_for<K: PartialEq + Send + Sync + 'static, T: Send + Sync + 'static>(
        &self,
        key: K,
        make: impl FnOnce(&Self) -> T,
    ) -> Arc<T> {
        let Some(Part { whole, .. }) = &self.part else { return make(self).into() };
        let shared = || whole.shared.lock().unwrap_or_else(PoisonError::into_inner);
        let slot = (TypeId::of::<(K, Arc<T>)>(), 0);
        let known = shared().get(&slot).and_then(|known| known.clone().downcast::<(K, Arc<T>)>().ok());
        if let Some(known) = known.filter(|known| known.0 == key) {
            return known.1.clone();
        }
        let made = Arc::new(make(&whole.chart));
        shared().insert(slot, Arc::new((key, made.clone())));
        made
    }

    /// Every panel at enough moments to find what a scale must hold. A chart that is no part has only itself.
    pub fn siblings(&self) -> Box<dyn Iterator<Item = Self> + '_> {
        /// About so many rows are looked at.
        const BUDGET: usize = 6_000_000;
        let Some(Part { whole, .. }) = &self.part else { return Box::new([self.clone()].into_iter()) };
        let Some((timeline, _)) = &whole.run else {
            return Box::new(whole.panels.iter().flat_map(|panels| panels.charts(&whole.chart, &[])));
        };
        let times = timeline.when.samples(timeline.when.span(), (BUDGET / self.rows_on_show()).clamp(3, 1500));
        Box::new(times.into_iter().map(|now| whole.moment(timeline, now, false, None)).flat_map(Self::into_panels))
    }

    /// The chart of each panel, or just itself if it is not split.
    pub fn into_panels(self) -> Vec<Self> {
        let panels = Panels::of(&self).ok().flatten();
        panels.map(|panels| panels.charts(&self, &[])).unwrap_or_else(|| vec![self])
    }

    /// At most so many moments from across all the times, as they are played. A chart with no time has none.
    pub fn sampled_moments(&self, most: usize) -> impl Iterator<Item = Self> + '_ {
        let run = self.part.as_ref().and_then(|part| Some((&part.whole, &part.whole.run.as_ref()?.0)));
        run.into_iter().flat_map(move |(whole, timeline)| {
            let times = timeline.when.samples(timeline.when.span(), most);
            times.into_iter().map(move |now| whole.moment(timeline, now, true, None))
        })
    }

    /// If it is a moment of a run that is playing: how far through that it is.
    pub fn progress(&self) -> Option<f64> {
        let (_, [from, to]) = self.part.as_ref()?.whole.run.as_ref()?;
        Some((self.now()? - from) / (to - from)).filter(|progress| progress.is_finite())
    }

    /// All the panels of its run, so far through it.
    pub fn at_progress(&self, progress: f64) -> Option<Self> {
        let whole = &self.part.as_ref()?.whole;
        let (timeline, span) = whole.run.as_ref()?;
        Some(whole.moment(timeline, timeline.when.at(*span, progress), true, None))
    }

    /// The file row that stands for a file row's mark. Through time that is the first of its key.
    pub fn identity(&self, file_row: usize) -> usize {
        self.timeline().and_then(Timeline::paths).map_or(file_row, |paths| paths.identity(file_row))
    }
}
