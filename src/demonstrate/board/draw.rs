//! Puts a frame of the board together.

use glam::{Vec2, vec2};

use super::Explorer;
use super::circles::{Tableau, ring};
use super::hand::{Surface, Target};
use super::legend::Legends;
use super::page::{Page, tray};
use super::timeline::Phase;
use crate::demonstrate::evidence::Evidence;
use crate::demonstrate::handles::draw_readout;
use crate::guides::{Heading, beside};
use crate::layout::{Rect, count};
use crate::marks::{Align, Font, Frame, Label, Marks, Occupied, Piece, Runs, ShapeState, Sheet};
use crate::spec::{Board, BoardView, Gesture};
use crate::stage::Moment;
use crate::timing::{ease, stage};

/// A search that finds more rows than this marks an even sample of them.
const MOST_RINGS: usize = 300;
const MOST_NAMES: usize = 8;
const NAME: Font = Font::regular(11.5);

fn has_same_axes(a: &Board, b: &Board) -> bool {
    (a.view, &a.x, &a.y, a.sort) == (b.view, &b.x, &b.y, b.sort)
}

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
        let (to, morph) = next.unwrap_or((from.clone(), 0.0));
        let evidence =
            surface.as_ref().map_or_else(|| Evidence::of(board.shown.iter().flatten()), |own| own.evidence.clone());
        let tableau = Tableau { from: &from, evidence: &evidence, shown: phase.shown, to: &to, morph };

        let mut chart = Frame::clear(page.place.viewport);
        self.draw_chart(&tableau, &page, &mut chart);
        self.draw_marked(&tableau, phase.board, &mut chart);
        frame.append(chart, 1.0);
        if !page.is_bare && self.explore.chart_only {
            let mut sheet = Sheet::default();
            Legends::new(&self.stats, tableau.nearer(), &page).draw(None, tableau.nearer(), &page, &mut sheet);
            frame.push_sheet(page.side, sheet);
        } else if !page.is_bare {
            self.draw_margins(&tableau, &page, phase, surface.as_ref(), &mut frame);
        }
        if let Some(surface) = surface.filter(|_| morph == 0.0) {
            self.draw_tools(&surface, &mut frame);
        }
        self.circles.end_frame();
        self.thumbnails.end_frame();
        frame
    }

    fn draw_chart(&mut self, tableau: &Tableau, page: &Page, frame: &mut Frame) {
        let (pose, inks, clip) = (tableau.nearer(), &tableau.from.chart.inks, page.chart());
        // One chart's axes leave before the other's arrive.
        let presence = match has_same_axes(&tableau.from.board, &tableau.to.board) {
            true => 1.0,
            false => ease(stage((tableau.morph - 0.5).abs(), 0.1, 0.45)),
        };
        let mut layers = pose.layers();
        layers.flatten(inks);
        frame.append(layers.ground, presence);
        let (mut rows, mut moved) = (Frame::clear(frame.viewport), Frame::clear(frame.viewport));
        self.circles.draw_rest(tableau, &mut rows);
        // A table draws its own rows, which then take the place of the pieces.
        frame.append(rows, if layers.rows.is_some() { 1.0 - presence } else { 1.0 });
        layers.rows.into_iter().chain([layers.over]).for_each(|layer| frame.append(layer, presence));
        for (index, bar) in tableau.from.bars.iter().enumerate().filter(|_| tableau.morph < 0.5) {
            let Some(shift) = tableau.shift(bar) else { continue };
            let (rect, mut sheet) =
                (Rect::around(bar.rect.center() + Vec2::X * shift, bar.rect.size() / 2.0), Sheet::default());
            // What is left where it stood is its ghost.
            sheet.fill(bar.rect.grown(1.0, 1.0), inks.background.faded(0.6));
            sheet.outlined(rect.grown(1.0, 1.0), 3.0, inks.background.mix(inks.accent, 0.1).faded(0.9), inks.accent);
            if tableau.morph > 0.0 {
                // The circles have left it by now, and must not be covered.
                sheet = Sheet::default();
                sheet.shape(ShapeState::rounded(rect, 3.0, inks.accent.faded(0.1)));
            } else if !page.is_bare {
                draw_readout(
                    NAME.shortened(&bar.name, 160.0),
                    vec2(rect.center().x, rect.top - 12.0),
                    clip,
                    inks,
                    &mut sheet,
                );
            }
            let mut layer = Frame::clear(frame.viewport);
            layer.push_sheet(clip, sheet);
            moved.append(layer, stage(tableau.shown, 0.0, 0.15));
            if tableau.morph == 0.0 && !tableau.from.rows.is_dense() {
                self.circles.draw_bar(tableau, index, shift, &mut moved);
            }
        }
        frame.append(moved, presence);
        if !page.is_bare {
            let found = (!self.explore.search.trim().is_empty()).then(|| format!("{} found", count(self.found.len())));
            let note = Vec::from_iter([pose.chart.note()].into_iter().chain(found).chain(layers.remarks)).join("  ·  ");
            let mut sheet = Sheet::default();
            Heading { title: self.spec.look.title.as_deref(), legends: &[], viewport: frame.viewport }
                .draw(&note, inks, &mut sheet);
            frame.push_sheet(clip, sheet);
        }
    }

    /// The rows that were changed, found, followed or pointed at.
    fn draw_marked(&self, tableau: &Tableau, board: usize, frame: &mut Frame) {
        if tableau.nearer().board.view == BoardView::Table {
            return;
        }
        let (chart, inks, changed) = (&self.stats.chart, &self.stats.chart.inks, tableau.evidence.rows());
        let circles = |rows: &[usize]| Vec::from_iter(rows.iter().filter_map(|&row| tableau.circle(row)));
        let (strength, mut pieces) = (tableau.shown * (1.0 - ease(tableau.morph)), Vec::new());
        for (&row, circle) in tableau.evidence.places.keys().filter_map(|row| Some((row, tableau.circle(*row)?))) {
            let Some(home) = tableau.from.rows.of(row).last() else { continue };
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
        for (rows, opacity) in [(&earlier, 1.0 - tableau.morph), (&changed, tableau.shown)] {
            rings.extend(circles(rows).into_iter().flat_map(|circle| ring(circle, 0.6, 1, inks.text.faded(opacity))));
        }
        rings.extend(circles(&found).into_iter().flat_map(|circle| ring(circle, 4.0, 8, inks.text)));
        rings.extend(circles(&pointed).into_iter().flat_map(|circle| ring(circle, 1.5, 1, inks.accent)));
        for (circle, color) in
            chart.followed().into_iter().filter_map(|(row, color)| Some((tableau.circle(row)?, color)))
        {
            pieces.push(Piece { half_width: circle.half_width.max(4.5), color, ..circle });
        }
        for layer in [pieces, rings].into_iter().filter(|layer| !layer.is_empty()) {
            frame.push(frame.viewport.rect(), Marks::Pieces(Runs::still(layer).into()));
        }
        if !self.spec.look.bare {
            let found = found.iter().filter(|_| found.len() <= MOST_NAMES);
            self.draw_names(tableau, &Vec::from_iter(chart.pinned().into_iter().chain(found.copied())), frame);
        }
    }

    fn draw_names(&self, tableau: &Tableau, rows: &[usize], frame: &mut Frame) {
        let (chart, room) = (&self.stats.chart, frame.viewport.rect());
        let (mut occupied, mut sheet) = (Occupied::default(), Sheet::default());
        for circle in rows.iter().chain(&tableau.evidence.rows()).filter_map(|&row| tableau.circle(row)) {
            occupied.claim(Rect::around(circle.center, Vec2::splat(circle.half_width)), 1.0);
        }
        for (row, circle) in rows.iter().filter_map(|&row| Some((row, tableau.circle(row)?))) {
            let name = Label::new(
                NAME.shortened(&chart.name_of(row), 180.0),
                NAME,
                circle.center,
                Align::Middle,
                chart.inks.text,
            );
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
    fn draw_margins(
        &mut self,
        tableau: &Tableau,
        page: &Page,
        phase: Phase,
        surface: Option<&Surface>,
        frame: &mut Frame,
    ) {
        let (pose, mut sheet) = (tableau.nearer(), Sheet::default());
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
        // A preview has its own legends. The details keep their places meanwhile, since the pointer is among them.
        let legends = Legends::new(&self.stats, pose, page);
        let held = self.hand.grips.targets().find_map(|grip| match &grip.target {
            Target::Slider { slider, end, .. } => Some((slider.column.as_str(), *end, slider.ends[*end])),
            _ => None,
        });
        frame.push_sheet(viewport.rect(), sheet);
        let (details, mut sheet) = (self.details(page, legends.top, false).0, Sheet::default());
        self.draw_details(page, surface.map_or(&details, |surface| &surface.details), frame);
        sheet.fill(Rect { top: legends.top, left: side.left + 1.0, ..side }, tray(inks));
        legends.draw(held, pose, page, &mut sheet);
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
            let Some(Gesture::Move(_, place)) = grip.gesture else { continue };
            let value = |side: usize| {
                let axis = pose.scatter.axes[side].as_ref().filter(|axis| axis.scale.domain().is_some());
                axis.map_or(format!("{:.0}%", place[side] * 100.0), |axis| {
                    axis.format.brief(axis.value_at(axis.directed(place[side])))
                })
            };
            let at = pose.point(place.into()) - Vec2::Y * 30.0;
            draw_readout(
                format!("{}  ·  {}", value(0), value(1)),
                at.max(Vec2::splat(10.0)),
                page.chart(),
                inks,
                &mut sheet,
            );
        }
        frame.push_sheet(page.chart(), sheet);
    }
}
