//! What lies across a plot in the units of its axes: reference lines, bands and trends. They move as its ticks do.

use glam::{Vec2, vec2};

use super::grid::{Grid, Side};
use crate::chart::{AS_SHARES, Reference};
use crate::layout::Rect;
use crate::marks::{Align, Color, Font, Frame, Inks, Label, Marks, Occupied, Piece, Runs, Sheet, id_of};
use crate::timing::{Phase, lerp, stage};

const LABEL: Font = Font::regular(12.0);

/// A line or a band on one axis.
#[derive(Clone, Debug)]
pub(super) struct ReferenceMark {
    /// One that keeps its label from chart to chart is the same one, whatever its values.
    id: u64,
    /// Along its axis.
    span: [f32; 2],
    is_band: bool,
    label: String,
    opacity: f32,
}

#[derive(Clone, Debug)]
pub(crate) struct Curve {
    /// That of the colour's name.
    pub id: u64,
    pub points: Vec<Vec2>,
    pub color: Color,
}

impl Side {
    fn span_of(&self, reference: &Reference) -> Option<[f32; 2]> {
        let Some(stretch) = &self.stretch else {
            // A band takes in the whole of the groups at its ends.
            let pitch = self.ticks.get(..2).map_or(0.0, |pair| pair[1].at - pair[0].at) * f32::from(reference.is_band);
            let open = [self.ticks.first()?.at, self.ticks.last()?.at];
            let end = |end: usize| {
                if reference.ends[end].is_empty() { Some(open[end]) } else { self.place(&reference.ends[end]) }
            };
            let (from, to) = (end(0)?, end(1)?);
            return Some([from.min(to) - pitch.abs() / 2.0, from.max(to) + pitch.abs() / 2.0]);
        };
        let beyond = |end: usize| lerp(stretch.ends[1 - end], stretch.ends[end], 100.0);
        let end = |end: usize| {
            if reference.ends[end].is_empty() { Some(beyond(end)) } else { self.place(&reference.ends[end]) }
        };
        Some([end(0)?, end(1)?])
    }

    /// Its references on their way to another axis's. `amount` is how far its ticks have moved.
    pub(super) fn mixed_references(&self, other: &Self, phase: Phase, amount: f32) -> Vec<ReferenceMark> {
        let is_shared = self.is_shared_with(other);
        let mut marks = Vec::new();
        for (end, [own, far]) in [[self, other], [other, self]].into_iter().enumerate() {
            let gone = if end == 0 { amount } else { 1.0 - amount };
            for mark in &own.references {
                let twin = far.references.iter().find(|twin| twin.id == mark.id).filter(|_| is_shared);
                let carried = |at: f32| far.stretch.as_ref()?.place(own.stretch.as_ref()?.value_at(at));
                let carried = mark.span.map(|at| carried(at).filter(|_| is_shared).unwrap_or(at));
                let goal = twin.map_or(carried, |twin| twin.span);
                let presence = match twin {
                    Some(_) => f32::from(end == 1),
                    None if is_shared => 1.0 - stage(gone, 0.0, 0.6),
                    None => phase.presences()[end],
                };
                let span = [0, 1].map(|side| lerp(mark.span[side], goal[side], gone));
                marks.push(ReferenceMark { span, opacity: mark.opacity * presence, ..mark.clone() });
            }
        }
        marks.retain(|mark| mark.opacity > 0.0);
        marks
    }
}

impl Grid {
    /// Lays a reference on its axis. `None` if there is no such axis, and otherwise whether any of it is in view.
    pub fn refer_to(&mut self, reference: &Reference) -> Option<bool> {
        let has_title = |side: &Side, title: &str| {
            let remark = side.name.strip_prefix(title).filter(|&remark| remark != AS_SHARES);
            remark.is_some_and(|own| own.is_empty() || own.starts_with(", ") || own.starts_with(" ("))
        };
        let of_shares =
            || self.sides.iter().position(|side| reference.titles.is_empty() && side.name.ends_with(AS_SHARES));
        let titled = |title: &String| self.sides.iter().position(|side| has_title(side, title));
        let side = reference.titles.iter().find_map(titled).or_else(of_shares)?;
        let Some(span) = self.sides[side].span_of(reference) else { return Some(false) };
        let Reference { is_band, label, ends, .. } = reference.clone();
        let id = if label.is_empty() { id_of(ends) } else { id_of((&label, is_band)) };
        let mark = ReferenceMark { id, span, is_band, label, opacity: 1.0 };
        let is_in_view = self.rect_of(side, &mark).is_some();
        self.sides[side].references.push(mark);
        Some(is_in_view)
    }

    /// The part of the plot that a reference covers, if it is in view.
    fn rect_of(&self, side: usize, mark: &ReferenceMark) -> Option<Rect> {
        let [low, high] = [mark.span[0].min(mark.span[1]), mark.span[0].max(mark.span[1])];
        let own = [Rect { left: low, right: high, ..self.edge }, Rect { top: low, bottom: high, ..self.edge }][side];
        (own.distance(&self.edge) < 0.5).then(|| own.intersection(&self.edge))
    }

    /// Its curves on their way to another grid's.
    pub(super) fn mixed_curves(&self, other: &Self, phase: Phase) -> Vec<Curve> {
        let is_shared = self.shared_axes(other) == [true; 2];
        let twin = |own: &Curve, others: &[Curve]| {
            others
                .iter()
                .find(|other| is_shared && other.id == own.id && other.points.len() == own.points.len())
                .cloned()
        };
        let [leaving, entering] = phase.presences();
        let earlier = self.curves.iter().map(|own| match twin(own, &other.curves) {
            Some(twin) => {
                let moved = |(from, to): (&Vec2, Vec2)| from + (to - from) * Vec2::from(phase.travel);
                let color = own.color.mix(twin.color, phase.mean_travel());
                Curve { points: own.points.iter().zip(twin.points).map(moved).collect(), color, id: own.id }
            }
            None => Curve { color: own.color.faded(leaving), ..own.clone() },
        });
        let new = other.curves.iter().filter(|own| twin(own, &self.curves).is_none());
        earlier.chain(new.map(|own| Curve { color: own.color.faded(entering), ..own.clone() })).collect()
    }

    /// Bands lie `under` the marks. Lines, trends and the labels of all lie `over` them.
    pub fn draw_overlays(&self, inks: &Inks, under: &mut Frame, over: &mut Frame) {
        self.draw_curves(inks, over);
        let (mut bands, mut lines, mut occupied) = (Sheet::default(), Sheet::default(), Occupied::default());
        for (side, own) in self.sides.iter().enumerate() {
            for (mark, rect) in own.references.iter().filter_map(|mark| Some((mark, self.rect_of(side, mark)?))) {
                let opacity = mark.opacity * self.opacity;
                if mark.is_band {
                    bands.fill(rect.map(|edge| under.viewport.snap(edge)), inks.muted.faded(0.15 * opacity));
                } else {
                    let rule = over.viewport.rule(vec2(rect.left, rect.top), vec2(rect.right, rect.bottom), 1.3);
                    lines.fill(rule, inks.text.faded(0.8 * opacity));
                }
                let mut label = self.label_of(mark, side, rect, inks.text.faded(opacity));
                while occupied.clearance(label.rect()) < 0.5 && label.anchor.y < self.edge.bottom {
                    label.anchor.y += 15.0;
                }
                occupied.claim(label.rect().grown(4.0, 0.0), opacity);
                lines.backed_label(label, inks.background.faded(if mark.is_band { 0.0 } else { 0.75 * opacity }));
            }
        }
        under.push_sheet(self.clip, bands);
        over.push_sheet(self.clip, lines);
    }

    fn label_of(&self, mark: &ReferenceMark, side: usize, rect: Rect, ink: Color) -> Label {
        let (at, align) = match (side, mark.is_band) {
            (0, true) => (vec2(rect.center().x, rect.top + 10.0), Align::Middle),
            (0, false) => (vec2(rect.left + 6.0, rect.top + 10.0), Align::Start),
            (_, true) => (vec2(rect.left + 6.0, rect.top + 10.0), Align::Start),
            (_, false) => (vec2(rect.left + 6.0, rect.top - 10.0), Align::Start),
        };
        let text = LABEL.shortened(&mark.label, self.edge.width());
        Label::new(text, LABEL, at, align, ink).kept_within(self.edge.left, self.edge.right)
    }

    /// Each on an edge in the colour of the background, which sets it off from its own marks.
    fn draw_curves(&self, inks: &Inks, frame: &mut Frame) {
        let mut pieces = Vec::new();
        for Curve { points, color, .. } in &self.curves {
            let color = color.faded(self.opacity);
            for (width, ink) in [(4.6, inks.background.faded(color.opacity().powi(3))), (2.4, color)] {
                let steps = points.windows(2).filter_map(|ends| self.edge.clip(ends[0].as_dvec2(), ends[1].as_dvec2()));
                pieces.extend(steps.map(|[from, to]| Piece::segment(from, to, width, ink)));
            }
        }
        if !pieces.is_empty() {
            frame.push(self.clip, Marks::Pieces(Runs::in_order(pieces).into()));
        }
    }
}
