//! Legends that filter. Categories are tapped. Numbers have two position handles, which people set more exactly
//! than they do an area or a shade.

use glam::{Vec2, vec2};

use super::offers::{CHIP, CHIP_HEIGHT};
use super::page::Page;
use super::pose::Pose;
use crate::chart::{Axis, Legend};
use crate::demonstrate::column_stats::ColumnStats;
use crate::demonstrate::handles::{Handle, READOUT, draw_readout};
use crate::layout::Rect;
use crate::marks::{Align, Color, Font, Label, Ramp, ShapeState, Sheet};
use crate::spec::{Brush, Encoding};

const TITLE: Font = Font::bold(12.0);
const TITLE_HEIGHT: f32 = 26.0;
const SLIDER_HEIGHT: f32 = 64.0;

pub(super) struct Swatch {
    pub rect: Rect,
    pub name: String,
    color: Color,
    /// What selects its rows. Missing values have nothing.
    brush: Option<Brush>,
    is_shown: bool,
}

#[derive(Clone)]
pub(super) struct Slider {
    pub column: String,
    pub handle: Handle,
    /// The two ends of the filter, from 0 to 1.
    pub ends: [f32; 2],
    axis: Axis,
    /// `None` stands for size.
    ramp: Option<Ramp>,
}

#[derive(Default)]
pub(super) struct Legends {
    pub top: f32,
    titles: Vec<(String, Vec2)>,
    pub swatches: Vec<Swatch>,
    pub sliders: Vec<Slider>,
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
        let shade =
            |unit: f32, color: Color| if (self.ends[0]..=self.ends[1]).contains(&unit) { color } else { inks.rule };
        let steps = if self.ramp.is_some() { 48 } else { 5 };
        for unit in (0..steps).map(|step| (step as f32 + 0.5) / steps as f32) {
            let at = handle.knob(unit) - Vec2::Y * 18.0;
            let half = vec2(handle.reach / steps as f32 / 2.0 + 0.5, 5.0);
            sheet.shape(match &self.ramp {
                Some(ramp) => ShapeState::rounded(Rect::around(at, half), 0.0, shade(unit, ramp.at(unit))),
                None => {
                    let sized = pose.scatter.sized(&pose.chart, pose.place.viewport);
                    let radius = sized.map_or(pose.radius, |(sizes, largest)| sizes.radius_at(unit, largest));
                    ShapeState::dot(at, radius.min(14.0), shade(unit, inks.context))
                }
            });
        }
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

impl Legends {
    /// Stacked up from the bottom of the side. One that would take too much of it is left out.
    pub fn new(stats: &ColumnStats, pose: &Pose, page: &Page) -> Self {
        let room = page.side.grown(-page.padding(), -page.padding() * 0.6);
        let mut legends = Self { top: room.bottom, ..Self::default() };
        if let Some(sizes) = pose.scatter.sizes.as_ref() {
            legends.add_slider(stats, sizes.axis.clone(), None, room);
        }
        match (&pose.chart.coloring.legend, stats.index(&pose.board.color)) {
            (Some(Legend::Swatches { entries, .. }), Some(column)) => {
                legends.add_swatches(stats, column, entries, room)
            }
            (Some(Legend::Ramp { ramp, .. }), Some(column)) => {
                stats
                    .chart
                    .axis_of(column)
                    .into_iter()
                    .for_each(|axis| legends.add_slider(stats, axis, Some(*ramp), room));
            }
            _ => {}
        }
        legends
    }

    /// Makes room for a legend, and gives the top of what lies under its title.
    fn open(&mut self, title: String, height: f32, room: Rect) -> Option<f32> {
        let top = Some(self.top - height).filter(|top| top - TITLE_HEIGHT > room.top + room.height() * 0.25)?;
        self.top = top - TITLE_HEIGHT;
        self.titles.push((TITLE.shortened(&title, room.width()), vec2(room.left, top - 11.0)));
        Some(top)
    }

    fn add_slider(&mut self, stats: &ColumnStats, axis: Axis, ramp: Option<Ramp>, room: Rect) {
        let column = stats.column(axis.column);
        let title = format!("{}: {}", if ramp.is_some() { "Colour" } else { "Size" }, column.name());
        let Some(top) = column.range().and_then(|_| self.open(title, SLIDER_HEIGHT, room)) else { return };
        let extent = stats.chart.settings.brushes.iter().find_map(|brush| axis.extent(brush));
        let ends = extent.map_or([0.0, 1.0], |(low, high)| [axis.unit_of(low), axis.unit_of(high)]);
        let (origin, reach) = (vec2(room.left + 7.0, top + 33.0), (room.width() - 14.0).max(1.0));
        let handle = Handle { encoding: Encoding::PositionHorizontal, origin, reach };
        self.sliders.push(Slider { column: column.name().into(), handle, ends, axis, ramp });
    }

    fn add_swatches(&mut self, stats: &ColumnStats, column: usize, entries: &[(String, Color)], room: Rect) {
        let (name, grouping, brushes) = (stats.name(column), stats.grouping(column), &stats.chart.settings.brushes);
        let (mut swatches, mut corner) = (Vec::new(), vec2(room.left, 0.0));
        let group_of = |entry: &String| grouping.names.iter().position(|own| own == entry);
        for (entry, color) in entries {
            let width = (CHIP.width(entry) + 32.0).min(room.width());
            if corner.x + width > room.right + 0.5 {
                corner = vec2(room.left, corner.y + CHIP_HEIGHT + 4.0);
            }
            let row = group_of(entry).and_then(|group| grouping.members[group].first()).map(|&row| row as usize);
            let row = row.filter(|&row| stats.value(column, row).is_some());
            let number = row.and_then(|row| stats.column(column).number(row));
            let keeps = |brush: &&Brush| match brush {
                Brush::Range { from, to, .. } => number.is_some_and(|number| (*from..=*to).contains(&number)),
                Brush::Values { values, .. } => values.contains(entry),
                _ => false,
            };
            let own: Vec<&Brush> = brushes.iter().filter(|brush| brush.column() == Some(name)).collect();
            swatches.push(Swatch {
                rect: Rect::new(corner.x, corner.y, corner.x + width, corner.y + CHIP_HEIGHT),
                name: entry.clone(),
                color: *color,
                brush: row.map(|_| number.map_or(Brush::values(name, [entry]), |only| Brush::range(name, only, only))),
                is_shown: own.is_empty() || own.iter().any(keeps),
            });
            corner.x += width + 4.0;
        }
        let Some(top) = self.open(format!("Colour: {name}"), corner.y + CHIP_HEIGHT + 4.0, room) else { return };
        for Swatch { rect, .. } in &mut swatches {
            (rect.top, rect.bottom) = (rect.top + top, rect.bottom + top);
        }
        self.swatches = swatches;
    }

    pub fn swatch_at(&self, at: Vec2) -> Option<usize> {
        self.swatches.iter().position(|swatch| swatch.brush.is_some() && swatch.rect.contains(at))
    }

    /// The colour column's brushes after a tap. The first tap keeps that value alone, and later ones add or remove.
    pub fn toggled(&self, tapped: usize) -> Vec<Brush> {
        let is_filtered = self.swatches.iter().any(|swatch| !swatch.is_shown);
        let kept =
            self.swatches.iter().enumerate().filter(|(index, own)| (is_filtered && own.is_shown) != (*index == tapped));
        let brushes: Vec<Brush> = kept.filter_map(|(_, swatch)| swatch.brush.clone()).collect();
        if brushes.len() == self.swatches.len() { Vec::new() } else { brushes }
    }

    /// `held` is a slider's column, the end that is being dragged, and where that started.
    pub fn draw(&self, held: Option<(&str, usize, f32)>, pose: &Pose, page: &Page, sheet: &mut Sheet) {
        let (inks, room) = (&pose.chart.inks, page.side.grown(-page.padding(), 0.0));
        for (title, at) in &self.titles {
            sheet.label(Label::new(title, TITLE, *at, Align::Start, inks.text));
        }
        for Swatch { rect, name, color, is_shown, .. } in &self.swatches {
            let (strength, at) = (if *is_shown { 1.0 } else { 0.35 }, vec2(rect.left + 13.0, rect.center().y));
            sheet.shape(ShapeState::rounded(*rect, CHIP_HEIGHT / 2.0, inks.background.faded(strength)));
            sheet.shape(ShapeState::dot(at, 5.5, color.faded(strength)));
            let name = CHIP.shortened(name, rect.width() - 30.0);
            sheet.label(Label::new(name, CHIP, at + Vec2::X * 10.0, Align::Start, inks.text.faded(strength + 0.1)));
        }
        for slider in &self.sliders {
            let held = held.filter(|(column, ..)| *column == slider.column).map(|(_, end, start)| (end, start));
            slider.draw(held, pose, room, sheet);
        }
    }
}
