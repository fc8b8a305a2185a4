//! Sliders that filter by the numbers that colour and size the circles. Each has two position handles, which people set
//! more exactly than they do an area or a shade. Categories are filtered by a tap in the legend, as in any chart.

use glam::{Vec2, vec2};

use super::page::Page;
use super::pose::Pose;
use crate::chart::{Axis, Legend};
use crate::demonstrate::column_stats::ColumnStats;
use crate::demonstrate::handles::{Handle, READOUT, draw_readout};
use crate::layout::Rect;
use crate::marks::{Align, Font, Label, Sheet};
use crate::spec::{Brush, Encoding};

const TITLE: Font = Font::bold(12.0);
const TITLE_HEIGHT: f32 = 26.0;
const SLIDER_HEIGHT: f32 = 43.0;

#[derive(Clone)]
pub(super) struct Slider {
    pub column: String,
    pub handle: Handle,
    /// The two ends of the filter, from 0 to 1.
    pub ends: [f32; 2],
    axis: Axis,
}

#[derive(Default)]
pub(super) struct Sliders {
    pub top: f32,
    titles: Vec<(String, Vec2)>,
    pub list: Vec<Slider>,
}

impl Slider {
    /// The column's brushes, once an end has been moved to a place.
    pub fn brushes(&self, end: usize, place: f32) -> Vec<Brush> {
        let [low, high] =
            if end == 0 { [place.min(self.ends[1]), self.ends[1]] } else { [self.ends[0], place.max(self.ends[0])] };
        let brush = Brush::range(&self.column, self.axis.value_at(low), self.axis.value_at(high));
        Vec::from_iter((low > 0.0 || high < 1.0).then_some(brush))
    }

    /// Which end a press takes hold of, and how far from its knob. Of two that meet, the side of the press decides.
    pub fn grasp(&self, at: Vec2) -> Option<(usize, Vec2)> {
        let end = usize::from(at.x > self.handle.knob(self.ends[0].midpoint(self.ends[1])).x);
        Some((end, self.handle.grasp(self.ends[end], at)?))
    }

    /// `held` is the end that is being dragged, and where it started.
    fn draw(&self, held: Option<(usize, f32)>, pose: &Pose, room: Rect, sheet: &mut Sheet) {
        let (inks, handle) = (&pose.chart.inks, self.handle);
        // The two ends share one track, and only the held one has a ghost.
        let last = held.map_or(1, |(end, _)| end);
        handle.draw(self.ends[last], held.map_or(self.ends[last], |(_, start)| start), inks.accent, inks, sheet);
        Handle::draw_knob(handle.knob(self.ends[1 - last]), inks, sheet);
        for (end, x, align) in [(0, room.left, Align::Start), (1, room.right, Align::End)] {
            let text =
                READOUT.shortened(&self.axis.format.brief(self.axis.value_at(self.ends[end])), room.width() / 2.2);
            let at = vec2(x, handle.origin.y + 20.0);
            match held {
                Some((own, _)) if own == end => draw_readout(text, at, room.grown(6.0, 0.0), inks, sheet),
                _ => sheet.label(Label::new(text, READOUT, at, align, inks.muted)),
            }
        }
    }
}

impl Sliders {
    /// Stacked up from the bottom of the side. One that would take too much of it is left out.
    pub fn new(stats: &ColumnStats, pose: &Pose, page: &Page) -> Self {
        let room = page.side.grown(-page.padding(), -page.padding() * 0.6);
        let mut all = Self { top: room.bottom, ..Self::default() };
        let ramp =
            stats.index(&pose.board.color).filter(|_| matches!(pose.chart.coloring.legend, Some(Legend::Ramp { .. })));
        let sizes = pose.scatter.sizes.as_ref().map(|sizes| sizes.axis.clone());
        for axis in sizes.into_iter().chain(ramp.and_then(|column| stats.chart.axis_of(column).ok())) {
            all.add_slider(stats, axis, room);
        }
        all
    }

    /// Makes room for a slider, and gives the top of what lies under its title.
    fn open(&mut self, title: String, height: f32, room: Rect) -> Option<f32> {
        let top = Some(self.top - height).filter(|top| top - TITLE_HEIGHT > room.top + room.height() * 0.25)?;
        self.top = top - TITLE_HEIGHT;
        self.titles.push((TITLE.shortened(&title, room.width()), vec2(room.left, top - 11.0)));
        Some(top)
    }

    fn add_slider(&mut self, stats: &ColumnStats, axis: Axis, room: Rect) {
        let column = stats.column(axis.column);
        let title = format!("Filter by {}", column.name());
        let Some(top) = column.range().and_then(|_| self.open(title, SLIDER_HEIGHT, room)) else { return };
        let extent = stats.chart.settings.brushes.iter().find_map(|brush| axis.extent(brush));
        let ends = extent.map_or([0.0, 1.0], |(low, high)| [axis.unit_of(low), axis.unit_of(high)]);
        let (origin, reach) = (vec2(room.left + 7.0, top + 12.0), (room.width() - 14.0).max(1.0));
        let handle = Handle { encoding: Encoding::PositionHorizontal, origin, reach };
        self.list.push(Slider { column: column.name().into(), handle, ends, axis });
    }

    /// `held` is a slider's column, the end that is being dragged, and where that started.
    pub fn draw(&self, held: Option<(&str, usize, f32)>, pose: &Pose, page: &Page, sheet: &mut Sheet) {
        let (inks, room) = (&pose.chart.inks, page.side.grown(-page.padding(), 0.0));
        for (title, at) in &self.titles {
            sheet.label(Label::new(title, TITLE, *at, Align::Start, inks.text));
        }
        for slider in &self.list {
            let held = held.filter(|(column, ..)| *column == slider.column).map(|(_, end, start)| (end, start));
            slider.draw(held, pose, room, sheet);
        }
    }
}
