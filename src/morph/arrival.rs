//! The way in from the chart that was on show before an edit or new data. It plays in real time, whatever the clock says.

use super::general::General;
use super::join::Join;
use super::leaf::Leaf;
use super::route::{Route, Stop};
use crate::chart::Chart;
use crate::data::RowMatch;
use crate::spec::{Easing, MorphSpec, Timing, pairs};
use crate::timing::{approach, lerp};

/// A long morph is hurried, since the next edit is waiting.
const LONGEST_SECONDS: f32 = 1.8;
const DESIGNED_SECONDS: f32 = 2.5;
/// More rows may be waiting, so new data is taken in quickly.
const NEW_DATA_SECONDS: f32 = 0.5;

pub(super) struct Arrival {
    /// A general one lacks its end, which is lent to it for each frame.
    way: Route,
    blends: [f32; 2],
    seconds: f32,
    progress: f32,
    /// Whether the data has changed, and not the chart.
    pub is_of_new_data: bool,
}

/// Takes a route, and leaves one that shows nothing.
pub(super) fn take(route: &mut Route) -> Route {
    let blank = Route::Leaf(Leaf::blank(&route.ends()[1].chart).into());
    std::mem::replace(route, blank)
}

impl Arrival {
    /// `None` if the rows of the two cannot be matched.
    pub fn new(from: Stop, to: &mut Route, chart: &Chart) -> Option<Self> {
        let [earlier, later] = [from.route.ends()[usize::from(from.blend > 0.5)], to.ends()[1]];
        let morph = MorphSpec::new(earlier.view.clone(), later.view.clone());
        let is_at_rest = from.route.leaves().len() == 1 && from.blend == pairs::blend_of(earlier.view.kind);
        let is_alike = earlier.chart.settings == later.chart.settings && earlier.run.is_none() && later.run.is_none();
        if is_at_rest
            && is_alike
            && pairs::is_designed(morph.from.kind, morph.to.kind)
            && let Ok((way @ Route::Leaf(_), blends)) = Route::plan([chart; 2], &morph)
        {
            return Some(Self { way, blends, seconds: DESIGNED_SECONDS, progress: 0.0, is_of_new_data: false });
        }
        if !earlier.chart.structure.has_rows_of(&later.chart.structure) {
            return None;
        }
        let mut general = General::new([from, Stop::new(take(to), 0.0)], &morph).ok()?;
        let seconds = general.seconds().min(LONGEST_SECONDS);
        *to = take(&mut general.stops[1].route);
        Some(Self {
            way: Route::General(general.into()),
            blends: [0.0, 1.0],
            seconds,
            progress: 0.0,
            is_of_new_data: false,
        })
    }

    /// From the same chart of older data. Everything moves at once, so that rows enter as their axes grow.
    pub fn of_new_data(from: Stop, to: &mut Route, rows: &RowMatch, easing: Easing) -> Self {
        let [earlier, later] = [from.route.ends()[1], to.ends()[1]];
        let morph = MorphSpec::new(earlier.view.clone(), later.view.clone());
        let morph = MorphSpec { timing: Timing::Basic, easing: Some(easing), ..morph };
        let [earlier_rows, later_rows] = [earlier, later].map(|leaf| leaf.chart.structure.table.rows());
        let twin = |row: usize| rows.place(row).filter(|&place| place < later_rows).map(|place| place as u32);
        let mut join = Join::of_twins((0..earlier_rows).map(twin), later_rows);
        join.is_update = true;
        let mut general = General::joined_by([from, Stop::new(take(to), 0.0)], &morph, Some(join));
        *to = take(&mut general.stops[1].route);
        let way = Route::General(general.into());
        Self { way, blends: [0.0, 1.0], seconds: NEW_DATA_SECONDS, progress: 0.0, is_of_new_data: true }
    }

    /// Says whether it is still under way.
    pub fn glide(&mut self, elapsed: f32) -> bool {
        approach(&mut self.progress, 1.0, elapsed / self.seconds);
        self.progress < 1.0
    }

    fn trade(&mut self, end: &mut Route, blend: f32) {
        if let Route::General(general) = &mut self.way {
            std::mem::swap(&mut general.stops[1].route, end);
            general.stops[1].blend = blend;
        }
    }

    /// Gives the way to a route at some blend, and the blend along that way.
    pub fn with<T>(&mut self, end: &mut Route, blend: f32, look: impl FnOnce(&mut Route, f32) -> T) -> T {
        self.trade(end, blend);
        let seen = look(&mut self.way, lerp(self.blends[0], self.blends[1], self.progress));
        self.trade(end, blend);
        seen
    }

    /// Where the rows are, for another arrival to start from.
    pub fn halted(mut self, end: &mut Route, blend: f32) -> Stop {
        self.trade(end, blend);
        Stop::new(self.way, lerp(self.blends[0], self.blends[1], self.progress))
    }
}
