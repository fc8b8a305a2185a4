//! Dots through time, where too many are on show to lay out each moment as a chart of its own.
//!
//! Every row's dot is worked out once. A frame then takes a stretch of them, or for each key, a place between two.

use std::ops::Range;
use std::sync::Arc;

use glam::{Affine2, vec2};
use rayon::prelude::*;

use super::dot_cloud::{BATCH, DotCloud, compact, ink_of, is_large};
use super::dot_palette::DotPalette;
use crate::chart::{Chart, Course, Now, Passage, Timeline};
use crate::layout::Rect;
use crate::marks::{DotDensity, Frame, MOST_ROWS, Pace, Piece, Rows, Runs};
use crate::random::hash;
use crate::stage::Memo;

#[derive(Clone, Copy)]
struct Dot {
    place: u32,
    amount: u16,
    class: u8,
    /// Then it is drawn as its piece. So is one that is about to pass the edge of a map.
    is_large: bool,
}

pub(crate) struct DotFlow {
    timeline: Arc<Timeline>,
    /// Of all the chart's rows, whatever their times.
    rows: Rows,
    /// In the timeline's order.
    dots: Vec<Dot>,
    is_sized: bool,
    palette: DotPalette,
    area: Rect,
    ink: f32,
    /// Of the context and of the others, when the most are on show.
    totals: [f32; 2],
    /// Stretches of events, which mostly outlast a frame.
    stretches: Memo<Range<usize>, Batch>,
}

/// Some dots, how many are in view and how many of those are estimates, and the large ones among them.
type Batch = (DotDensity, [usize; 2], Vec<Piece>);

impl DotFlow {
    pub fn new(chart: &Chart, rows: &Rows, timeline: Arc<Timeline>, area: Rect) -> Self {
        let palette = DotPalette::new([chart; 2], [rows; 2]);
        let sample = (0..rows.count).step_by(rows.count / 4093 + 1).filter_map(|row| rows.piece(row, 0));
        let inks: Vec<f32> = sample.filter(|piece| !is_large(piece)).map(|piece| ink_of(&piece)).collect();
        let ink = (inks.iter().sum::<f32>() / inks.len() as f32).max(1e-9);
        let usual = DotDensity::USUAL_AMOUNT as f32;
        let dot = |palette: &mut DotPalette, &row: &u32| match rows.piece(row as usize, 0) {
            Some(piece) => Dot {
                place: compact(piece.center, area),
                amount: ((ink_of(&piece) / ink * usual + 0.5) as u16).max(1),
                class: palette.class_of(piece.color, f32::from(hash(0, row.into()) as u16) / 65536.0),
                is_large: is_large(&piece),
            },
            None => Dot { place: 0, amount: usual as u16, class: DotDensity::ABSENT, is_large: false },
        };
        let mut dots: Vec<Dot> =
            timeline.order().par_iter().with_min_len(BATCH).map_with(palette.clone(), dot).collect();
        for stop in (1..dots.len()).take_while(|_| timeline.is_on_globe()) {
            let [from, to] = [stop - 1, stop]
                .map(|own| vec2(f32::from(dots[own].place as u16), f32::from((dots[own].place >> 16) as u16)));
            let is_one_key = timeline.paths().is_some_and(|paths| paths.is_one_key(chart, [stop - 1, stop]));
            dots[stop - 1].is_large |=
                is_one_key && timeline.leaves_map(chart, stop - 1, (to - from) / 65536.0 * area.size());
        }
        let count = |is_wanted: fn(u8) -> bool| dots.iter().filter(|dot| is_wanted(dot.class)).count() as f32;
        let totals = [count(|class| class == DotDensity::CONTEXT), count(|class| class > DotDensity::CONTEXT)];
        Self {
            totals: totals.map(|total| total * chart.rows_on_show() as f32 / dots.len() as f32),
            is_sized: dots.iter().any(|dot| dot.amount != usual as u16),
            stretches: Memo::default(),
            rows: rows.clone(),
            timeline,
            dots,
            palette,
            area,
            ink,
        }
    }

    pub fn is_of(&self, rows: &Rows) -> bool {
        self.rows.id() == rows.id()
    }

    /// Gives how many rows are on show, and how many of those are drawn as estimates.
    pub fn draw(&mut self, chart: &Chart, time: f64, frame: &mut Frame) -> [usize; 2] {
        let now = self.timeline.now(time);
        let batches: Vec<Batch> = match &self.timeline.clone().course {
            Course::Events(events) => {
                let shown = events.shown(time);
                let firsts = (shown.start / BATCH..shown.end.div_ceil(BATCH)).map(|batch| batch * BATCH);
                let still = |stop| (stop, Passage::at(stop));
                let mut kept = std::mem::take(&mut self.stretches);
                let stretches = firsts.map(|first| first.max(shown.start)..shown.end.min(first + BATCH));
                let batches =
                    stretches.map(|own| kept.get(own.clone(), || self.batch(chart, now, own.map(still)))).collect();
                kept.sweep();
                self.stretches = kept;
                batches
            }
            Course::Paths(paths) => {
                let keys = |first: usize| first..paths.len().min(first + BATCH);
                let batch =
                    |first| self.batch(chart, now, keys(first).filter_map(|key| Some((key, paths.passage(key, now)?))));
                (0..paths.len()).into_par_iter().step_by(BATCH).map(batch).collect()
            }
        };
        let large = Runs::still(batches.iter().flat_map(|(.., large)| large.iter().copied()));
        let densities = batches.iter().map(|(dots, ..)| dots.clone()).filter(|dots| !dots.looks.is_empty()).collect();
        let cloud = DotCloud::of(densities, large, self.palette.clone(), self.area, self.ink, self.totals);
        cloud.draw(chart, chart.rows_on_show() as f32 / MOST_ROWS as f32, (0.0, Pace::default()), frame);
        [0, 1].map(|kind| batches.iter().map(|(_, counts, _)| counts[kind]).sum())
    }

    /// Each passage comes with a number of its own, which decides when in a fade its dot is seen.
    fn batch(&self, chart: &Chart, now: Now, passages: impl Iterator<Item = (usize, Passage)>) -> Batch {
        let (mut places, mut looks) = (Vec::with_capacity(BATCH), Vec::with_capacity(BATCH));
        let (mut amounts, mut large, mut rows) = (Vec::new(), Vec::new(), [0; 2]);
        for (key, passage @ Passage { stop, share, presence, .. }) in passages {
            let (mut from, mut to) = (self.dots[stop], self.dots[passage.next()]);
            let strength = self.timeline.strength(presence, passage.doubt(now));
            if presence == 1.0 && from.class.max(to.class) != DotDensity::ABSENT {
                rows = [rows[0] + 1, rows[1] + usize::from(strength < 1.0)];
            }
            if from.is_large | to.is_large {
                large.extend(passage.piece(chart, &self.timeline, &self.rows, now));
                continue;
            }
            if from.class != to.class || strength < 1.0 {
                let chance = f32::from(hash(1, key as u64) as u16) / 65536.0;
                let nearer = if chance < share as f32 { to } else { from };
                // A dot that has no place at one end fades where it stands.
                if from.class.min(to.class) == DotDensity::ABSENT {
                    (from, to) = (nearer, nearer);
                }
                from.class = if chance < strength { nearer.class } else { DotDensity::ABSENT };
            }
            let weight = (share * 16384.0) as i32;
            let between =
                |from: u16, to: u16| (i32::from(from) + (((i32::from(to) - i32::from(from)) * weight) >> 14)) as u16;
            places.push(DotDensity::halves(
                [0, 16].map(|shift| between((from.place >> shift) as u16, (to.place >> shift) as u16)),
            ));
            looks.push(DotDensity::look([from.class; 2], 0, 0));
            amounts.extend(self.is_sized.then(|| DotDensity::halves([between(from.amount, to.amount); 2])));
        }
        let amounts = self.is_sized.then(|| amounts.into());
        let placement = Affine2::from_scale(self.area.size());
        (DotDensity::still(places.into(), looks.into(), amounts, placement), rows, large)
    }
}

impl Passage {
    /// Its piece, between those that `rows` has for its two stops.
    pub fn piece(self, chart: &Chart, timeline: &Timeline, rows: &Rows, now: Now) -> Option<Piece> {
        let share = self.share as f32;
        let [from, to] = [self.stop, self.next()].map(|stop| rows.piece(timeline.order()[stop] as usize, 0));
        let between =
            match (from, to) {
                (Some(from), Some(to)) if timeline.leaves_map(chart, self.stop, to.center - from.center) => {
                    if share < 0.5 { from } else { to }
                }
                (Some(from), Some(to)) => from.mix(to, share),
                (Some(from), None) => from.faded(1.0 - share),
                (None, to) => to?.faded(share),
            };
        (self.presence > 0.0).then(|| between.faded(timeline.strength(self.presence, self.doubt(now))))
    }
}
