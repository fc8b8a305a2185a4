//! Where the axes stand in one frame, and where rows meet them.

use glam::{Vec2, vec2};

use crate::chart::{Axis, Chart, Scope};
use crate::guides::{Plane, Stretch, TITLE};
use crate::layout::{Rect, least_by};
use crate::marks::{End, Span, Viewport};
use crate::timing::{ease, lerp};

/// Axes closer than this have no room for level titles. They scroll, or their titles slant.
const TIGHTEST_GAP: f32 = 46.0;
const SCROLLING_GAP: f32 = 100.0;
const TITLE_LINE: f32 = 15.0;
/// Above an axis, for its greatest value.
const HEADROOM: f32 = 23.0;

/// Where the rows of a table lie. In f64, since a million rows are taller than f32 can measure.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct RowBand {
    /// The upper edge of the first row.
    pub top: f64,
    pub pitch: f64,
}

impl RowBand {
    pub fn y(&self, row: usize) -> f32 {
        (self.top + (row as f64 + 0.5) * self.pitch) as f32
    }
}

/// One column, which may be an axis, a column of a table, or on its way between the two.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Slot {
    /// Its index among the chart's axes.
    pub axis: usize,
    /// Where it stands when it is not dragged.
    pub home: f32,
    pub x: f32,
    /// The width that its labels may take.
    pub room: f32,
    /// How far the axis has appeared.
    pub open: f32,
    /// How far values have slid from their rows to their places, eased.
    pub slide: f32,
    /// Lines stop this far from `x`, clear of a table's text.
    pub clearing: f32,
    /// The heights of the scale's 0 and of its 1.
    pub ends: [f32; 2],
}

impl Slot {
    pub fn y_of(&self, unit: f32) -> f32 {
        lerp(self.ends[0], self.ends[1], unit)
    }

    pub fn unit_at(&self, y: f32) -> f32 {
        let unit = (y - self.ends[0]) / (self.ends[1] - self.ends[0]);
        if unit.is_nan() { 0.5 } else { unit.clamp(0.0, 1.0) }
    }
}

/// The room between two neighbours.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Gap {
    pub left: Slot,
    pub right: Slot,
    /// Where lines start and end.
    pub from: f32,
    pub to: f32,
    pub opacity: f32,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Scrollbar {
    pub track: Rect,
    pub is_upright: bool,
    /// The share of the content that is in view.
    pub shown: f32,
    /// From 0 to 1.
    pub position: f32,
    /// How far the content can move, in points, and the setting's value at that end.
    pub travel: f64,
    pub last: f64,
    pub opacity: f32,
}

impl Scrollbar {
    /// The part of a vector that lies along the bar.
    pub fn along(&self, vector: Vec2) -> f32 {
        if self.is_upright { vector.y } else { vector.x }
    }

    /// How far the thumb can move.
    pub fn play(&self) -> f32 {
        let length = self.along(self.track.size());
        (length - (length * self.shown).max(44.0)).max(1.0)
    }

    pub fn thumb(&self) -> Rect {
        let direction = if self.is_upright { Vec2::Y } else { Vec2::X };
        let center = self.track.center() + direction * self.play() * (self.position - 0.5);
        Rect::around(center, (self.track.size() - direction * self.play()) / 2.0)
    }
}

#[derive(Clone)]
pub(crate) struct Plot {
    pub viewport: Viewport,
    /// All that may be drawn on.
    pub frame: Rect,
    /// All but the margins and the heading.
    pub body: Rect,
    /// Where rows may be drawn.
    pub clip: Rect,
    /// The band of the titles.
    pub header: Rect,
    /// The ends of the axes.
    pub top: f32,
    pub bottom: f32,
    /// In the order of the chart's axes.
    pub slots: Vec<Slot>,
    /// How far titles have turned from level to slanted.
    pub slant: f32,
    /// Where a table's rows are now, and where they are once all of them fit.
    pub rows: RowBand,
    pub packed: RowBand,
    /// How far a table has been compressed.
    pub squeeze: f32,
    pub scrollbars: Vec<Scrollbar>,
    row_count: usize,
}

impl Plot {
    /// Plain parallel coordinates.
    pub fn new(scope: Scope) -> Self {
        let chart = scope.chart;
        let is_bare = chart.look.bare;
        let viewport = scope.place.viewport;
        let body = scope.place.body;
        let frame = scope.frame();
        let count = chart.axes.len() as f32;
        let gaps = (count - 1.0).max(1.0);

        let mut edge = if is_bare { 0.0 } else { (body.width() / count / 2.0).clamp(14.0, 56.0) };
        let is_tight = !is_bare && count > 2.0 && (body.width() - 2.0 * edge) / gaps < TIGHTEST_GAP;
        let (slants, scrolls) = (is_tight && chart.settings.fit_columns, is_tight && !chart.settings.fit_columns);
        let longest = chart.axes.iter().map(|axis| TITLE.width(chart.name_of_axis(axis)));
        let slanted_height =
            if slants { (longest.fold(30.0, f32::max) * 0.87 + 6.0).min(body.height() * 0.22) } else { 0.0 };
        edge = if scrolls { SCROLLING_GAP / 2.0 } else { edge };
        // Slanted titles lean to the right.
        let width = body.width() - 2.0 * edge - slanted_height * 0.4;
        let gap = if scrolls { SCROLLING_GAP } else { width.max(1.0) / gaps };
        let travel = if scrolls { (gap * gaps - width).max(0.0) } else { 0.0 };
        let first =
            if count == 1.0 { body.center().x } else { body.left + edge - travel * chart.settings.scroll as f32 };
        let room = if count == 1.0 { body.width() } else { gap.min(2.0 * edge + 2.0 * (body.left - frame.left) - 8.0) };

        let wraps = chart.axes.iter().any(|axis| TITLE.width(chart.name_of_axis(axis)) > room.min(110.0) - 16.0);
        let header_height = (TITLE_LINE * if wraps { 2.0 } else { 1.0 }).max(slanted_height);
        let header = Rect { bottom: body.top + header_height + 4.0, ..body };
        let has_footnote = |axis: &Axis| {
            axis.data().missing() + axis.outside > 0 || axis.is_log() || axis.data().clock().name().is_some()
        };
        let has_footnotes = chart.whole().axes.iter().any(has_footnote);
        let footroom = 18.0 + if has_footnotes { 14.0 } else { 0.0 } + if scrolls { 6.0 } else { 0.0 };
        let (top, bottom) = if is_bare {
            (body.top, body.bottom)
        } else {
            (viewport.snap(header.bottom + HEADROOM), viewport.snap(body.bottom - footroom))
        };
        let bottom = bottom.max(top + 1.0 / viewport.scale());

        let slots = chart.axes.iter().enumerate().map(|(index, axis)| {
            let turn = ease(axis.turn);
            let ends = [lerp(bottom, top, turn), lerp(top, bottom, turn)];
            let home = first + gap * index as f32;
            Slot { axis: index, home, x: 0.0, room, open: 1.0, slide: 1.0, clearing: 0.0, ends }
        });
        let packed = RowBand { top: top.into(), pitch: f64::from(bottom - top) / chart.rows() as f64 };
        let clip = if is_bare { body } else { Rect { top: top - 12.0, bottom: body.bottom, ..frame } };
        let mut plot = Self {
            viewport,
            frame,
            body,
            clip,
            header,
            top,
            bottom,
            slots: slots.collect(),
            slant: slants.into(),
            rows: packed,
            packed,
            squeeze: 1.0,
            scrollbars: Vec::new(),
            row_count: chart.rows(),
        };
        plot.scroll_sideways(chart, travel, 1.0);
        plot.settle(chart);
        plot
    }

    /// Sets the bar for columns that are `travel` points wider than the body.
    pub fn scroll_sideways(&mut self, chart: &Chart, travel: f32, opacity: f32) {
        self.scrollbars.retain(|bar| bar.is_upright);
        let y = self.body.bottom.midpoint(self.frame.bottom) - 1.0;
        self.scrollbars.extend((travel > 0.5 && !chart.look.bare).then(|| Scrollbar {
            track: Rect { top: y - 3.5, bottom: y + 3.5, ..self.body },
            is_upright: false,
            shown: self.body.width() / (self.body.width() + travel),
            position: chart.settings.scroll as f32,
            travel: travel.into(),
            last: 1.0,
            opacity,
        }));
    }

    /// Stands each slot at its home, or where it has been dragged.
    pub fn settle(&mut self, chart: &Chart) {
        for (slot, axis) in self.slots.iter_mut().zip(&chart.axes) {
            // A bare picture keeps its gaps exactly equal.
            slot.x = if chart.look.bare { slot.home + axis.nudge } else { self.viewport.snap(slot.home + axis.nudge) };
        }
    }

    pub fn height(&self) -> f32 {
        self.bottom - self.top
    }

    /// The axis that is nearest to a place.
    pub fn plane(&self, at: Vec2, chart: &Chart) -> Option<Plane> {
        let slot = least_by(self.slots.iter().filter(|slot| slot.slide == 1.0), |slot| (slot.x - at.x).abs())?;
        let axis = &chart.axes[slot.axis];
        Some(Plane { area: self.frame, stretches: [None, Stretch::laid(&axis.scale, axis.data(), slot.ends)] })
    }

    pub fn visible_slots(&self) -> impl Iterator<Item = &Slot> {
        self.slots.iter().filter(|slot| slot.x + slot.room > self.frame.left && slot.x - slot.room < self.frame.right)
    }

    /// The gaps in view, from left to right. A lone axis has one across itself, so that its rows are short dashes.
    pub fn gaps(&self) -> Vec<Gap> {
        let frame = self.frame;
        if let [only] = self.slots[..] {
            let reach = if self.body == frame { frame.width() / 2.0 } else { 28.0 };
            return vec![Gap { left: only, right: only, from: only.x - reach, to: only.x + reach, opacity: only.open }];
        }
        let mut slots = self.slots.clone();
        slots.sort_by(|a, b| a.x.total_cmp(&b.x));
        let gaps = slots.windows(2).map(|pair| {
            let (left, right) = (pair[0], pair[1]);
            // Lines fade as two axes close up, and so do not vanish at once.
            let narrowest = (self.body.width() / slots.len() as f32 / 4.0).min(4.0);
            let opacity = left.open.max(right.open) * ((right.x - left.x) / narrowest).min(1.0);
            Gap { left, right, from: left.x + left.clearing, to: right.x - right.clearing, opacity }
        });
        gaps.filter(|gap| gap.from < gap.to && gap.to > frame.left && gap.from < frame.right).collect()
    }

    /// How lines cross a gap, if the table's rows lie in `band`.
    pub fn span(&self, gap: &Gap, band: RowBand) -> Span {
        let end = |slot: &Slot, x: f32| End {
            x,
            offset: lerp(band.top as f32, slot.ends[0], slot.slide),
            per_value: (slot.ends[1] - slot.ends[0]) * slot.slide,
            per_order: (band.pitch * self.row_count as f64) as f32 * (1.0 - slot.slide),
        };
        Span { left: end(&gap.left, gap.from), right: end(&gap.right, gap.to) }
    }

    /// What a gap's lines are cut off at: the ends of its axes, if some lines run past them.
    pub fn clip_of(&self, chart: &Chart, gap: &Gap) -> Rect {
        let is_zoomed = [gap.left, gap.right].iter().any(|slot| chart.axes[slot.axis].outside > 0 && slot.slide > 0.0);
        if is_zoomed { Rect { top: self.top - 1.0, bottom: self.bottom + 1.0, ..self.clip } } else { self.clip }
    }

    /// What can be seen of a row's line across a gap. One that leaves an axis's range keeps its slope.
    pub fn segment(&self, chart: &Chart, gap: &Gap, row: usize) -> Option<[Vec2; 2]> {
        if let Some((left, right)) = self.point(chart, &gap.left, row).zip(self.point(chart, &gap.right, row)) {
            return Some([left.with_x(gap.from), right.with_x(gap.to)]);
        }
        let end = |slot: &Slot, x: f32| {
            let unit = chart.axes[slot.axis].extended_unit(row)?;
            Some(vec2(x, lerp(self.rows.y(row), slot.y_of(unit), slot.slide)).as_dvec2())
        };
        self.clip_of(chart, gap).clip(end(&gap.left, gap.from)?, end(&gap.right, gap.to)?)
    }

    /// Where a row's value is in a slot. `None` if it has no place there.
    pub fn point(&self, chart: &Chart, slot: &Slot, row: usize) -> Option<Vec2> {
        let unit = chart.axes[slot.axis].unit(row)?;
        Some(vec2(slot.x, lerp(self.rows.y(row), slot.y_of(unit), slot.slide)))
    }
}
