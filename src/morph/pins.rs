//! What stays with the rows as they go from figure to figure: the marks of followed rows, and notes.

use glam::Vec2;

use super::leaf::Leaf;
use super::route::Route;
use crate::chart::{Chart, Scope, row_named};
use crate::guides::Callout;
use crate::layout::Rect;
use crate::marks::{Color, Frame, Inks, Viewport};
use crate::spec::{Anchor, Note};
use crate::timing::{ease, stage};
use crate::views::Layers;
use crate::{Error, Result};

/// The followed rows of both ends, the most important first, as the route counts them. One that is `hovered` is among
/// them.
pub(super) fn followed(route: &Route, blend: f32, hovered: Option<usize>) -> Vec<(usize, Color)> {
    let ends = route.ends();
    let inks = &ends[1].chart.inks;
    let [before, after] = [0, 1].map(|end| {
        let pinned = ends[end].chart.settings.highlight.iter().enumerate();
        let marks = |row: usize| ends[end].run.as_ref().map_or(vec![row], |run| run.marks_of(row));
        let colored = |(index, &row): (usize, &usize)| {
            marks(row).into_iter().map(move |row| (route.identity(end, row), inks.followed(index)))
        };
        Vec::from_iter(pinned.flat_map(colored))
    });
    let amount = ease(blend);
    let color_in = |rows: &[(usize, Color)], row: usize| rows.iter().find(|own| own.0 == row).map(|own| own.1);
    let arriving = after
        .iter()
        .map(|&(row, color)| (row, color_in(&before, row).map_or(color.faded(amount), |was| was.mix(color, amount))));
    let leaving = before
        .iter()
        .filter(|own| color_in(&after, own.0).is_none())
        .map(|&(row, color)| (row, color.faded(1.0 - amount)));
    let mut rows = Vec::from_iter(arriving.chain(leaving).filter(|(_, color)| !color.is_invisible()));
    if let Some(row) = hovered {
        let own = rows.iter().position(|&(pinned, _)| pinned == row).map(|at| rows.remove(at).1);
        rows.insert(0, (row, own.unwrap_or(inks.text)));
    }
    rows
}

/// A viewport, and the revisions of the two charts in it.
type Layouts = (Viewport, [u64; 2]);

/// A note of one end of a route, or of both.
pub(super) struct Pin {
    pub note: Note,
    /// What it last pointed at, and where it was drawn.
    pub card: Option<(Vec2, Rect)>,
    /// At each end, the offset that keeps it clear of labels if the usual one does not. With what they were found for.
    clearances: Option<(Layouts, [Option<Vec2>; 2])>,
    ends: [bool; 2],
    /// As the route counts it.
    row: Option<usize>,
}

/// The notes of both ends. Those of the last are refused if they point at nothing.
pub(super) fn pins(route: &mut Route) -> Result<Vec<Pin>> {
    let notes = route.ends().map(|leaf| leaf.view.overrides.notes.clone());
    let mut pins = Vec::new();
    for (end, note) in [1, 0].into_iter().flat_map(|end| notes[end].iter().map(move |note| (end, note))) {
        let ends = notes.each_ref().map(|own| own.contains(note));
        if end == 0 && ends[1] {
            continue;
        }
        let row = file_row(&note.anchor, &route.ends()[end].chart).map(|row| route.identity(end, row));
        let refusal = match &note.anchor {
            Anchor::Row(number) => row.is_none().then(|| format!("there is no row {number}")),
            Anchor::Named(name) => row.is_none().then(|| format!("no row is called '{name}'")),
            _ if end == 0
                || [0.0, 0.5, 1.0]
                    .into_iter()
                    .any(|at| located(route, 1, &note.anchor, Viewport::default(), at).is_some()) =>
            {
                None
            }
            Anchor::Bar(label) => Some(format!("this view has no bar or wedge called '{label}'")),
            Anchor::Place([x, y]) => Some(format!("this view has no axes that reach {x}, {y}")),
        };
        if let Some(cause) = refusal {
            return Err(Error::setting(format!("the note '{}' points at nothing: {cause}", note.text)));
        }
        pins.push(Pin { note: note.clone(), card: None, clearances: None, ends, row });
    }
    Ok(pins)
}

fn file_row(anchor: &Anchor, chart: &Chart) -> Option<usize> {
    let table = &chart.structure.table;
    match anchor {
        Anchor::Row(row) => Some(*row).filter(|&row| row < table.rows()),
        Anchor::Named(name) => row_named(table, chart.label, &chart.key, name),
        _ => None,
    }
}

/// Where a bar or a place is in the figure at one end. `blend` counts if that is the only figure.
pub(super) fn located(route: &mut Route, end: usize, anchor: &Anchor, viewport: Viewport, blend: f32) -> Option<Vec2> {
    let blend = if let Route::General(_) = route { end as f32 } else { blend };
    let (leaf, blend): (&mut Leaf, _) = route.leaf_at(viewport, blend)?;
    let place = leaf.place(viewport, blend);
    let (chart, figure) = leaf.shown();
    figure.locate(anchor, Scope { chart, place }).or_else(|| {
        let Anchor::Place(values) = anchor else { return None };
        let mut layers = Layers::new(viewport, 1.0);
        figure.draw(Scope { chart, place }, 1.0, &mut layers);
        // A bare picture has no axes, and shows no notes.
        layers.grids.iter().find_map(|grid| grid.point(values)).or(chart.look.bare.then_some(Vec2::ZERO))
    })
}

impl Pin {
    /// What it points at by now, and its opacity.
    fn point(&self, route: &mut Route, viewport: Viewport, blend: f32) -> Option<(Vec2, f32)> {
        let presences = [1.0 - stage(blend, 0.0, 0.3), stage(blend, 0.7, 1.0)];
        let opacity = if self.ends == [true; 2] { 1.0 } else { presences[usize::from(self.ends[1])] };
        if opacity == 0.0 {
            return None;
        }
        if let Some(row) = self.row {
            let pieces = Vec::from_iter(route.rows(viewport, blend).of(row));
            let presence = pieces.iter().map(|piece| stage(piece.color.opacity(), 0.0, 0.06)).fold(0.0, f32::max);
            return Some((pieces.get(pieces.len() / 2)?.center, opacity * presence));
        }
        match [0, 1].map(|end| located(route, end, &self.note.anchor, viewport, blend)) {
            [Some(from), Some(to)] => {
                let travel = if let Route::General(own) = route { own.travel(viewport, blend) } else { 0.0 };
                Some((from.lerp(to, travel), opacity))
            }
            [from, to] => Some((from.or(to)?, opacity.min(presences[usize::from(to.is_some())]))),
        }
    }
}

/// Finds a place clear of labels for each note that has no offset of its own. It does so at rest, so that none jumps.
pub(super) fn keep_clear(pins: &mut [Pin], route: &mut Route, viewport: Viewport) {
    let key = (viewport, route.ends().map(|leaf| leaf.chart.revision));
    if pins.iter().all(|pin| pin.clearances.is_some_and(|(known, _)| known == key)) {
        return;
    }
    let mut offsets = vec![[None; 2]; pins.len()];
    for end in 0..2 {
        // Anything but the general way has one figure, and rests at that figure's own blend.
        let blend = match route {
            Route::Leaf(leaf) if !leaf.is_playing() => crate::spec::pairs::blend_of(leaf.view.kind),
            _ => end as f32,
        };
        let mut layers = route.layers(viewport, blend, 1.0);
        layers.flatten(&route.ends()[end].chart.inks);
        let body = route.ends()[end].own_body(viewport);
        let margins = [Rect { bottom: body.top, ..viewport.rect() }, Rect { top: body.bottom, ..viewport.rect() }];
        let labels = layers.ground.labels().chain(layers.over.labels()).map(|label| Rect::holding(label.corners()));
        let mut taken = Vec::from_iter(labels.chain(margins));
        for (pin, offsets) in pins.iter().zip(&mut offsets) {
            let Some((at, _)) = pin.point(route, viewport, blend) else { continue };
            let callout = Callout::new(&pin.note.text, viewport.rect());
            offsets[end] =
                pin.note.offset.map(|own| glam::DVec2::from(own).as_vec2()).or(callout.clear_offset(at, &taken));
            taken.push(callout.card(at, offsets[end].unwrap_or(callout.usual_offset(at))));
        }
    }
    for (pin, mut offsets) in pins.iter_mut().zip(offsets) {
        (0..2).filter(|&end| !pin.ends[end]).for_each(|end| offsets[end] = offsets[1 - end]);
        pin.clearances = Some((key, offsets));
    }
}

pub(super) fn draw_notes(pins: &mut [Pin], route: &mut Route, blend: f32, inks: &Inks, frame: &mut Frame) {
    let viewport = frame.viewport;
    let mut taken = Vec::new();
    for pin in pins {
        pin.card = pin.point(route, viewport, blend).and_then(|(at, opacity)| {
            let callout = Callout::new(&pin.note.text, viewport.rect());
            let [from, to] = pin.clearances?.1.map(|own| own.unwrap_or(callout.usual_offset(at)));
            callout.draw([at, from.lerp(to, ease(blend))], opacity, inks, &mut taken, frame);
            Some((at, *taken.last()?))
        });
    }
}
