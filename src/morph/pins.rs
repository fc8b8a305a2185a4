//! What stays with the rows as they go from figure to figure: the marks of followed rows, and notes.

use glam::Vec2;

use super::leaf::Leaf;
use super::route::Route;
use crate::chart::{Chart, Scope, row_named};
use crate::guides::draw_callout;
use crate::layout::Rect;
use crate::marks::{Color, Frame, Viewport};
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

/// A note of one end of a route, or of both.
pub(super) struct Pin {
    pub note: Note,
    /// Where it was last drawn.
    pub card: Option<Rect>,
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
        pins.push(Pin { note: note.clone(), card: None, ends, row });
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

pub(super) fn draw_notes(pins: &mut [Pin], route: &mut Route, blend: f32, frame: &mut Frame) {
    let viewport = frame.viewport;
    let inks = route.ends()[1].chart.inks.clone();
    let mut taken = Vec::new();
    for Pin { note, card, ends, row } in pins {
        let presences = [1.0 - stage(blend, 0.0, 0.3), stage(blend, 0.7, 1.0)];
        let mut opacity = if *ends == [true; 2] { 1.0 } else { presences[usize::from(ends[1])] };
        let at = match *row {
            _ if opacity == 0.0 => None,
            Some(row) => {
                let pieces = Vec::from_iter(route.rows(viewport, blend).of(row));
                opacity *= pieces.iter().map(|piece| stage(piece.color.opacity(), 0.0, 0.06)).fold(0.0, f32::max);
                pieces.get(pieces.len() / 2).map(|piece| piece.center)
            }
            None => match [0, 1].map(|end| located(route, end, &note.anchor, viewport, blend)) {
                [Some(from), Some(to)] => {
                    Some(from.lerp(to, if let Route::General(own) = route { own.travel(viewport, blend) } else { 0.0 }))
                }
                [from, to] => {
                    opacity = opacity.min(presences[usize::from(to.is_some())]);
                    from.or(to)
                }
            },
        };
        at.into_iter().for_each(|at| draw_callout(&note.text, at, opacity, &inks, &mut taken, frame));
        *card = at.and(taken.last().copied());
    }
}
