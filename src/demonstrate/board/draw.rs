//! Puts a frame of the board together.

use glam::{Vec2, vec2};

use super::Explorer;
use super::chart::ChartFrame;
use super::circles::{Demonstrated, ring};
use super::hand::{Surface, Target};
use super::page::{Page, tray};
use super::pose::Pose;
use super::sliders::Sliders;
use super::timeline::Phase;
use crate::demonstrate::evidence::Evidence;
use crate::demonstrate::handles::draw_readout;
use crate::guides::beside;
use crate::layout::{Rect, count};
use crate::marks::{Align, Font, Frame, Label, Marks, Occupied, Piece, Runs, Sheet};
use crate::spec::{BoardView, Gesture};
use crate::stage::Moment;
use crate::timing::{ease, stage};

/// A search that finds more rows than this marks an even sample of them.
const MOST_RINGS: usize = 300;
const MOST_NAMES: usize = 8;
const NAME: Font = Font::regular(11.5);

impl Explorer {
    pub(super) fn draw(&mut self, at: Moment) -> Frame {
        let (page, last) = (self.page(at.viewport), self.explore.path.len() - 1);
        let mut frame = Frame::new(at.viewport, self.stats.chart.inks.background);
        let phase = match self.hand.grips.is_empty() {
            true => self.timeline().at(at.seconds),
            false => Phase { board: last, shown: 1.0, morph: 0.0 },
        };
        let surface = if phase.board == last { self.surface(page) } else { None };
        let board = self.explore.path[phase.board].clone();
        let next = match phase.board == last {
            true => self.preview.clone(),
            false => Some((self.explore.path[phase.board + 1].plain(), phase.morph)),
        };
        let Some(from) = self.pose(&board, &page) else { return frame };
        let next =
            next.filter(|&(_, morph)| morph > 0.0).and_then(|(next, morph)| Some((self.pose(&next, &page)?, morph)));
        let evidence =
            surface.as_ref().map_or_else(|| Evidence::of(board.shown.iter().flatten()), |own| own.evidence.clone());
        let from = Demonstrated { pose: &from, evidence: &evidence, shown: phase.shown };
        let found = (!self.explore.search.trim().is_empty()).then(|| format!("{} found", count(self.found.len())));
        let Some(chart) = self.chart_frame(from, next, found.as_deref()) else { return frame };

        frame.append(chart.frame.clone(), 1.0);
        let mut over = Frame::clear(page.viewport_of_chart);
        draw_dragged_bars(&chart, &page, &mut over);
        self.draw_marked(&chart, phase.board, &mut over);
        // A magnified chart is cut off at its heading.
        let top = if self.spec.chart.zoom.is_some() { chart.nearer().body.top } else { page.chart().top };
        frame.append(over.clipped(Rect { top, ..page.chart() }), 1.0);
        if !page.is_bare && !self.explore.chart_only {
            self.draw_margins(chart.nearer(), &page, phase, surface.as_ref(), &mut frame);
        }
        if let Some(surface) = surface.filter(|_| chart.morph.is_none()) {
            self.draw_tools(&surface, &mut frame);
        }
        self.thumbnails.end_frame();
        frame
    }

    /// The rows that were changed, found, followed or pointed at.
    fn draw_marked(&self, drawn: &ChartFrame, board: usize, frame: &mut Frame) {
        if drawn.nearer().board.view == BoardView::Table {
            return;
        }
        let (chart, inks, changed) = (&self.stats.chart, &self.stats.chart.inks, drawn.from.evidence.rows());
        let circles = |rows: &[usize]| Vec::from_iter(rows.iter().filter_map(|&row| drawn.circle(row)));
        let (strength, mut pieces) = (drawn.from.shown * (1.0 - ease(drawn.progress())), Vec::new());
        for (&row, circle) in drawn.from.evidence.places.keys().filter_map(|row| Some((row, drawn.circle(*row)?))) {
            let Some(home) = drawn.from.pose.rows.of(row).last() else { continue };
            pieces.push(Piece::segment(home.center, circle.center, 1.0, inks.muted.faded(0.35 * strength)));
            pieces.push(Piece::dot(home.center, home.half_width.clamp(2.0, 5.0), inks.context.faded(0.7 * strength)));
        }
        let found = Vec::from_iter(self.found.iter().copied().step_by(self.found.len().div_ceil(MOST_RINGS).max(1)));
        let pointed = Vec::from_iter(self.hand.hovered.into_iter().chain(self.hand.selected));
        for circle in circles(&changed) {
            let edge = Piece { half_width: circle.half_width + 1.2, color: inks.background.faded(strength), ..circle };
            pieces.extend([edge, circle]);
        }
        let mut rings = Vec::new();
        // The rows that led to this chart keep their rings, so that they can be followed into it.
        let earlier =
            board.checked_sub(1).map(|before| Evidence::of(self.explore.path[before].shown.iter().flatten()).rows());
        let earlier = Vec::from_iter(earlier.into_iter().flatten().filter(|row| !changed.contains(row)));
        for (rows, opacity) in [(&earlier, 1.0 - drawn.progress()), (&changed, drawn.from.shown)] {
            rings.extend(circles(rows).into_iter().flat_map(|circle| ring(circle, 0.6, 1, inks.text.faded(opacity))));
        }
        rings.extend(circles(&found).into_iter().flat_map(|circle| ring(circle, 4.0, 8, inks.text)));
        rings.extend(circles(&pointed).into_iter().flat_map(|circle| ring(circle, 1.5, 1, inks.accent)));
        for layer in [pieces, rings].into_iter().filter(|layer| !layer.is_empty()) {
            frame.push(frame.viewport.rect(), Marks::Pieces(Runs::still(layer).into()));
        }
        if !self.spec.look.bare {
            let found = found.iter().filter(|_| found.len() <= MOST_NAMES);
            self.draw_names(drawn, &Vec::from_iter(chart.pinned().into_iter().chain(found.copied())), frame);
        }
    }

    fn draw_names(&self, drawn: &ChartFrame, rows: &[usize], frame: &mut Frame) {
        let (chart, room) = (&self.stats.chart, frame.viewport.rect());
        let (mut occupied, mut sheet) = (Occupied::default(), Sheet::default());
        for circle in rows.iter().chain(&drawn.from.evidence.rows()).filter_map(|&row| drawn.circle(row)) {
            occupied.claim(Rect::around(circle.center, Vec2::splat(circle.half_width)), 1.0);
        }
        for (row, circle) in rows.iter().filter_map(|&row| Some((row, drawn.circle(row)?))) {
            let text = NAME.shortened(&chart.name_of(row), 180.0);
            let name = Label::new(text, NAME, circle.center, Align::Middle, chart.inks.text);
            let fits = |label: &Label| {
                let rect = label.rect().grown(2.5, 0.5);
                occupied.clearance(rect) == 1.0 && rect.left > room.left && rect.right < room.right
            };
            if let Some(label) = beside(name, circle.half_width + 10.0, fits) {
                occupied.claim(label.rect(), 1.0);
                sheet.backed_label(label, chart.inks.background.faded(0.85));
            }
        }
        frame.push_sheet(room, sheet);
    }

    /// The gallery, the details and the recommendations. There is a `surface` only at the end of the path.
    fn draw_margins(&mut self, pose: &Pose, page: &Page, phase: Phase, surface: Option<&Surface>, frame: &mut Frame) {
        let mut sheet = Sheet::default();
        let (inks, Page { gallery, side, viewport, .. }) = (&pose.chart.inks, *page);
        // Recommendations wait for the demonstration that they answer.
        let surface = surface.filter(|_| phase.shown == 1.0 || self.board().shown.is_empty());
        match surface {
            Some(_) => self.draw_reasons(page, &mut sheet),
            None => self.draw_caption(page, phase.board + usize::from(phase.morph > 0.0), &mut sheet),
        }
        sheet.fill(side, tray(inks));
        sheet.fill(viewport.rule(vec2(0.0, gallery.top), vec2(gallery.right, gallery.top), 1.0), inks.rule);
        sheet.fill(viewport.rule(vec2(side.left, 0.0), vec2(side.left, side.bottom), 1.0), inks.rule);
        // A preview has its own sliders. The details keep their places meanwhile, since the pointer is among them.
        let sliders = Sliders::new(&self.stats, pose, page);
        let held = self.hand.grips.targets().find_map(|grip| match &grip.target {
            Target::Slider { slider, end, .. } => Some((slider.column.as_str(), *end, slider.ends[*end])),
            _ => None,
        });
        frame.push_sheet(viewport.rect(), sheet);
        let (details, mut sheet) = (self.details(page, sliders.top, false).0, Sheet::default());
        self.draw_details(page, surface.map_or(&details, |surface| &surface.details), frame);
        sheet.fill(Rect { top: sliders.top, left: side.left + 1.0, ..side }, tray(inks));
        sliders.draw(held, pose, page, &mut sheet);
        frame.push_sheet(side, sheet);
        if let Some(Surface { slots, .. }) = surface {
            let evidence = Evidence::of(self.board().shown.iter().flatten());
            let is_stacking = self.board().view == BoardView::Scatter;
            let marked = if is_stacking { evidence.stacks().concat() } else { evidence.places.into_keys().collect() };
            self.draw_slots(slots, &marked, frame);
        }
    }

    fn draw_tools(&self, Surface { page, pose, tools, .. }: &Surface, frame: &mut Frame) {
        let (inks, mut sheet, grips) = (&pose.chart.inks, Sheet::default(), || self.hand.grips.targets());
        let start =
            grips().find_map(|grip| if let Target::Sizer { start, .. } = grip.target { Some(start) } else { None });
        tools.iter().for_each(|tools| tools.draw(start, page.chart(), inks, &mut sheet));
        for grip in grips() {
            let Some(Gesture::Move(row, place)) = grip.gesture else { continue };
            let value = |side: usize| {
                let axis = pose.scatter.axes[side].as_ref().filter(|axis| axis.scale.domain().is_some());
                axis.map_or(format!("{:.0}%", place[side] * 100.0), |axis| {
                    axis.format.brief(axis.value_at(axis.directed(place[side])))
                })
            };
            let at = pose.point(row, place.into()) - Vec2::Y * 30.0;
            let values = format!("{}  ·  {}", value(0), value(1));
            draw_readout(values, at.max(Vec2::splat(10.0)), page.chart(), inks, &mut sheet);
        }
        frame.push_sheet(page.chart(), sheet);
    }
}

/// Each over the bars that it passes, with its circles and its name.
fn draw_dragged_bars(chart: &ChartFrame, page: &Page, frame: &mut Frame) {
    let ChartFrame { from, morph: None, .. } = chart else { return };
    let inks = &from.pose.chart.inks;
    for (bar, rect) in from.pose.bars.iter().filter_map(|bar| Some((bar, from.changed_bar(bar)?))) {
        let mut sheet = Sheet::default();
        // What is left where it stood is its ghost.
        sheet.fill(bar.rect.grown(1.0, 1.0), inks.background.faded(0.6));
        sheet.outlined(rect.grown(1.0, 1.0), 3.0, inks.background.mix(inks.accent, 0.1).faded(0.9), inks.accent);
        if !page.is_bare {
            let above = vec2(rect.center().x, rect.top - 12.0);
            draw_readout(NAME.shortened(&bar.name, 160.0), above, page.chart(), inks, &mut sheet);
        }
        frame.push_faded_sheet(sheet, stage(from.shown, 0.0, 0.15));
        let circles = bar.rows.iter().filter(|_| from.pose.has_circles).filter_map(|&row| from.circle(row as usize));
        frame.push(page.chart(), Marks::Pieces(Runs::still(circles).into()));
    }
}
