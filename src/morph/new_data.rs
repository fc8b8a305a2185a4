//! How a morph on show takes in new data: it morphs from the older chart, or draws new rows over itself.

use std::sync::Arc;

use super::arrival::{self, Arrival};
use super::newcomers::{Newcomers, Plot};
use super::pair::Pair;
use super::route::Stop;
use crate::data::{RowMatch, Table};
use crate::spec::{Easing, ViewKind};
use crate::stage::Moment;

impl Pair {
    /// Lets its rows come from where they were in the same morph of older data, which is of no more use afterwards.
    pub fn morph_from_older_data(&mut self, earlier: &mut Self, seconds: f64, rows: &RowMatch, easing: Easing) {
        // A table's text would fade away for every morph.
        if earlier.view(seconds).kind == ViewKind::Table {
            return;
        }
        let blend = earlier.blend(seconds);
        let from = Stop::new(arrival::take(&mut earlier.route), blend);
        self.arrival = Some(Arrival::of_new_data(from, &mut self.route, rows, easing));
    }

    /// Whether it is still on its way from another chart, or from older data.
    pub fn is_morphing_in(&self) -> bool {
        self.arrival.is_some()
    }

    /// Whether all its figures are of the story's own data.
    pub fn is_of_one_file(&self) -> bool {
        self.route.leaves().iter().all(|leaf| leaf.view.overrides.data.is_none())
    }

    /// Acts on its newcomers, if the figure on show is at rest and can draw any.
    fn with_newcomers<T>(&mut self, at: Moment, act: impl FnOnce(&mut Newcomers, &Plot) -> T) -> Option<T> {
        let kind = self.view(at.seconds).kind;
        let blend = self.blend(at.seconds);
        let can_draw = self.arrival.is_none() && self.is_of_one_file();
        let (leaf, blend) = self.route.leaf_at(at.viewport, blend).filter(|_| can_draw)?;
        Some(act(&mut self.newcomers, &Plot::of(leaf, kind, at.viewport, blend)?))
    }

    /// Draws these appended rows over its chart from now on, as far as it can. It has been given the first of them before.
    pub fn draw_newcomers(&mut self, batches: &[Arc<Table>], at: Moment) {
        let fresh = batches.get(self.newcomers.batch_count()..).unwrap_or_default();
        if !fresh.is_empty() {
            self.with_newcomers(at, |newcomers, plot| fresh.iter().all(|rows| newcomers.add(rows, plot)));
        }
    }

    /// How many batches of appended rows it shows just as a new chart would.
    pub fn newcomers_in_place(&mut self, at: Moment) -> usize {
        let count = self.newcomers.batch_count();
        let are_in_place = count > 0 && self.with_newcomers(at, |own, plot| own.are_in_place(plot)) == Some(true);
        if are_in_place { count } else { 0 }
    }

    /// Whether so many rows are drawn over its chart that they should become a part of it.
    pub fn has_many_newcomers(&mut self, at: Moment) -> bool {
        self.with_newcomers(at, |newcomers, plot| newcomers.are_many(plot)) == Some(true)
    }

    pub fn forget_newcomers(&mut self) {
        self.newcomers = Newcomers::default();
    }

    /// Gets them ready for a frame. Says whether there are any to draw.
    pub(super) fn place_newcomers(&mut self, at: Moment) -> bool {
        self.newcomers.batch_count() > 0 && self.with_newcomers(at, Newcomers::follow).is_some()
    }
}
