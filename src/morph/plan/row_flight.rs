//! Moves each row by itself, where one end has rows as its marks or the two share no groups.
//!
//! The way has one leg or more. Along a leg every piece moves in a straight line or on a parabola, so the GPU needs
//! only its two ends and its bow.

use std::collections::HashSet;
use std::sync::OnceLock;

use glam::Vec2;

use super::crowd::Crowd;
use super::reprojection::Reprojection;
use super::schedule::{Demands, Load, Order, Schedule};
use super::{End, Request, paths, starting_order};
use crate::chart::Chart;
use crate::layout::Rect;
use crate::marks::{Frame, MOST_ROWS, Marks, Move, Pace, Piece, Pieces, Rows, Runs};
use crate::settings::Setting;
use crate::spec::{Cells, MarkKind, MorphSpec, Path, StaggerBy, ViewKind, pairs};
use crate::timing::{lerp, stage};
use crate::views::{Pairing, RowMarks};

/// About so many rows are looked at to tell what becomes of them all.
const SAMPLE: usize = 20_000;
/// Dots at the edge of a plot reach past it by about so many points.
const MARGIN: f32 = 6.0;

/// When a leg plays.
#[derive(Clone, Copy)]
pub(super) enum Span {
    Leave,
    /// Between these shares of the move.
    Travel([f32; 2]),
    Enter,
    /// Through the move, and through the first stage if rows leave, and the last if rows enter.
    Fates([bool; 2]),
}

pub(super) struct Leg {
    pairing: Pairing,
    span: Span,
    stagger: f32,
    /// Of each panel, if rows are cut off at the edges of panels, and otherwise of all.
    moves: OnceLock<Vec<Runs<Move>>>,
}

pub(super) struct RowFlight {
    legs: Vec<Leg>,
    /// How many times too many the pieces are to move one by one.
    crowding: f32,
    loads: [Load; 2],
    /// What rows are cut off at, if the axes take some past the edges.
    plots: Option<Reprojection>,
    /// The wide path is the longest, so it gets more of the time.
    is_hurried: bool,
    /// What was asked for, and makes no difference to these rows.
    pub idle: Vec<Setting>,
}

impl Leg {
    pub fn new(ends: [Rows; 2], span: Span, request: &Request) -> Self {
        let pairing = Pairing::new(ends, request.viewport.rect().width());
        Self { pairing, span, stagger: 0.0, moves: OnceLock::new() }
    }

    /// The legs that take its rows along a path.
    fn on_path(mut self, path: Path, crowd: &Crowd, request: &Request) -> Vec<Self> {
        let Some(between) = (path == Path::Turn).then(|| paths::between_turns(crowd, &self.pairing)).flatten() else {
            self.pairing.bows = paths::bows(crowd, path);
            return vec![self];
        };
        let [from, to] = self.pairing.ends.clone();
        let turn = |(ends, span): ([Rows; 2], [f32; 2])| {
            let mut leg = Self { stagger: self.stagger, ..Self::new(ends.clone(), Span::Travel(span), request) };
            leg.pairing.ranks.clone_from(&self.pairing.ranks);
            leg.pairing.bows = paths::bows(&crowd.between(ends), path);
            leg
        };
        [([from, between.clone()], [0.0, 0.5]), ([between, to], [0.5, 1.0])].map(turn).into()
    }

    /// Its start and its end, as shares of the morph.
    fn window(&self, schedule: &Schedule) -> [f32; 2] {
        let [start, end] = schedule.travel;
        match self.span {
            Span::Leave => [0.0, start],
            Span::Travel(shares) => shares.map(|share| lerp(start, end, share)),
            Span::Enter => [end, 1.0],
            Span::Fates([leave, enter]) => [if leave { 0.0 } else { start }, if enter { 1.0 } else { end }],
        }
    }
}

/// How many of a sample of the rows leave, stay and enter, and whether any that stays moves.
fn census([from, to]: &[Rows; 2]) -> ([usize; 3], bool) {
    let count = from.count.max(to.count);
    let mut fates = [0; 3];
    let mut moves = false;
    // An odd step does not fall in with rows that alternate.
    for row in (0..count).step_by((count / SAMPLE) | 1) {
        match [from, to].map(|rows| rows.of(row).next()) {
            [Some(_), None] => fates[0] += 1,
            [Some(from), Some(to)] => {
                fates[1] += 1;
                moves |= from.center.distance(to.center) > 1.0;
            }
            [None, Some(_)] => fates[2] += 1,
            [None, None] => {}
        }
    }
    (fates, moves)
}

/// The rows of one end, and also those that only the other end has, where this end's axes would put them. Those are
/// invisible, unless a zoom has only pushed them out of the plot.
fn with_absent(ends: &[Rows; 2], end: usize, through: &Reprojection, is_zoom: bool) -> Rows {
    let own = ends[end].clone();
    let far = ends[1 - end].clone();
    let through = through.clone();
    let is_line = own.parts > 1;
    Rows::new(own.count.max(far.count), own.parts, own.crowding, move |row, part| {
        let Some(piece) = own.piece(row, part) else {
            let (piece, outside) = through.piece(1 - end, far.piece(row, part)?);
            // A dot just outside would still show in the margin, and then vanish at once.
            let is_seen = is_zoom && outside > if is_line { 0.0 } else { MARGIN + piece.half_width };
            return Some(piece.faded(is_seen.into()));
        };
        // A line that the plot cuts short is whole at the other end.
        let is_cut = is_zoom && is_line && through.is_at_edge(end, &piece);
        let whole = || far.piece(row, part).filter(|whole| !through.is_at_edge(1 - end, whole));
        Some(is_cut.then(whole).flatten().map_or(piece, |whole| through.piece(1 - end, whole).0))
    })
}

/// Each row as a dot: at its point of a line chart, or in the middle of its cell. A filter may have `kept` only some.
fn as_dots(rows: &Rows, kind: ViewKind, kept: usize, is_crowded: bool) -> Rows {
    let rows = rows.clone();
    let [least, greatest] = if is_crowded { [1.0, 1.0] } else { [1.8, 3.6] };
    Rows::new(rows.count, 1, kept as f32 / MOST_ROWS as f32, move |row, _| {
        let piece = rows.piece(row, rows.parts - 1)?;
        let radius = match kind {
            ViewKind::Line => piece.half_width.max(least),
            _ if piece.reach == Vec2::ZERO => piece.half_width,
            _ if piece.area() == 0.0 => return None,
            _ => (0.4 * piece.area().sqrt()).clamp(1.0, greatest),
        };
        Some(Piece::dot(piece.center, radius, piece.color))
    })
}

/// Whether the rows of one end become dots before they travel. Segments would fly as a tangle of sticks, and cells as
/// a heap of bricks.
fn travels_as_dots(end: usize, request: &Request) -> bool {
    use ViewKind::*;
    let [own, other] = [end, 1 - end].map(|end| request.leaves[end].view.kind);
    match request.leaves[end].chart.settings.cells.unwrap_or(Cells::Auto) {
        Cells::Off if pairs::is_grouped(own) => true,
        _ if !request.is_staged() => false,
        _ if !pairs::is_grouped(own) => own == Line && other != Line,
        Cells::On => false,
        // Counted dots fill a cell as they are.
        _ => request.rows_on_show() <= MOST_ROWS && other.declared().marks == MarkKind::Dots,
    }
}

/// Dots keep their spread, since they then hide each other less. Counted dots hide nothing, and go straight.
/// The scores that this rests on are in `docs/transitions.md`.
fn usual_path(request: &Request, crowding: f32) -> Path {
    let are_dots = request.kinds().iter().all(|kind| kind.declared().marks == MarkKind::Dots);
    if request.is_staged() && are_dots && crowding <= 1.0 { Path::Spread } else { Path::Straight }
}

impl RowFlight {
    pub fn new(ends: &[End; 2], request: &Request, axes: Option<&Reprojection>) -> Self {
        let kinds = request.kinds();
        let mut rows = ends.each_ref().map(|end| end.rows.clone());
        let retracts = [0, 1].map(|end| travels_as_dots(end, request));
        let is_crowded = Pairing::new(rows.clone(), 1.0).crowding(request.rows_on_show()) > 1.0;
        let mut outer_legs = [None, None];
        for end in (0..2).filter(|&end| retracts[end]) {
            let mut keyframes =
                [rows[end].clone(), as_dots(&rows[end], kinds[end], request.rows_on_show(), is_crowded)];
            rows[end] = keyframes[1].clone();
            keyframes.rotate_left(end);
            let hides_cells =
                pairs::is_grouped(kinds[end]) && request.leaves[end].chart.settings.cells == Some(Cells::Off);
            // Marks that are too many or too large to move fade in over their dots.
            let fades = hides_cells || is_crowded;
            outer_legs[end] = (!fades).then(|| Leg::new(keyframes, [Span::Leave, Span::Enter][end], request));
        }

        let ([leaving, staying, entering], moves) = census(&rows);
        let is_same_view = request.is_same_view();
        let is_zoom = is_same_view && request.is_zoom();
        // With few rows that stay, the plot would be all but empty between the stages.
        let has_fates = request.is_staged()
            && request.stagger().is_none()
            && request.morph.path != Some(Path::Turn)
            && !is_zoom
            && retracts == [false; 2]
            && (is_same_view || request.has_other_rows())
            && moves
            && 3 * staying >= leaving.min(entering).max(1);
        let fates = [leaving, entering].map(|count| has_fates && count > 0);
        let crowding = Pairing::new(rows.clone(), 1.0).crowding(request.rows_on_show());
        let axes = axes.filter(|_| is_same_view && rows[0].parts == rows[1].parts && leaving + entering > 0);
        let axes = axes.filter(|_| fates == [false; 2]);
        // Counted dots cannot be cut off panel by panel.
        let plots = axes.filter(|axes| crowding <= 1.0 || axes.panel_count() == 1).cloned();
        if let Some(axes) = axes {
            rows = [0, 1].map(|end| with_absent(&rows, end, axes, is_zoom && plots.is_some()));
        }

        let crowd = Crowd::new(rows.clone(), ends, request);
        let mut main = Leg::new(rows, Span::Fates(fates), request);
        let stages = 1.0 + f32::from(fates[0]) + f32::from(fates[1]);
        if stages > 1.0 {
            main.pairing.stayers = Some(f32::from(fates[0]) / (stages - 1.0));
            main.stagger = 1.0 - 1.0 / stages;
        } else {
            main.stagger = request.stagger().unwrap_or(0.0);
        }
        let mut idle = Vec::new();
        match request.morph.stagger_by {
            None | Some(StaggerBy::None) => {}
            Some(StaggerBy::Group | StaggerBy::Cluster) if !crowd.has_groups() => {
                main.stagger = request.morph.stagger.unwrap_or(0.0) as f32;
                idle.push(MorphSpec::stagger_by);
            }
            Some(by) => {
                // The cells of a bar lie at heights that are not their values.
                let value_end = usize::from(!pairs::is_grouped(kinds[1]) || pairs::is_grouped(kinds[0]));
                main.pairing.ranks = Some(starting_order::of_rows(&crowd, by, value_end));
            }
        }
        let main = main.on_path(request.morph.path.unwrap_or(usual_path(request, crowding)), &crowd, request);
        let is_straight = main.iter().all(|leg| leg.pairing.bows.is_none());
        if is_straight && request.morph.path.is_some_and(|path| path != Path::Straight) {
            idle.push(MorphSpec::path);
        }
        let is_hurried = !is_straight && request.morph.path == Some(Path::Wide);
        let load = |end: usize| match () {
            () if fates[end] => Load::Rows,
            () if retracts[end] || kinds[end] == ViewKind::Table => Load::Marks,
            () if crowding > 1.0 || !ends[end].layers.is_exact => Load::Guides,
            () => Load::Nothing,
        };
        let [first, last] = outer_legs;
        let legs = first.into_iter().chain(main).chain(last).collect();
        Self { legs, crowding, loads: [0, 1].map(load), plots, is_hurried, idle }
    }

    /// Along legs that were laid out elsewhere.
    pub fn along(legs: Vec<Leg>, request: &Request) -> Self {
        let crowding = legs.iter().map(|leg| leg.pairing.crowding(request.rows_on_show())).fold(0.0, f32::max);
        Self { legs, crowding, loads: [Load::Guides; 2], plots: None, is_hurried: false, idle: Vec::new() }
    }

    pub fn is_dense(&self) -> bool {
        self.crowding > 1.0
    }

    pub fn demands(&self) -> Demands {
        let moving = self.legs.iter().filter(|leg| matches!(leg.span, Span::Travel(_) | Span::Fates(_))).count();
        Demands {
            loads: self.loads,
            travel: 0.3 + 0.7 * moving as f32,
            order: Order::Together,
            hands_over: false,
            is_hurried: self.is_hurried,
        }
    }

    /// The leg that is playing, how far it has gone before easing, and its pace.
    fn leg_at(&self, schedule: &Schedule, blend: f32) -> (&Leg, f32, Pace) {
        let index = self.legs.iter().rposition(|leg| leg.window(schedule)[0] <= blend).unwrap_or(0);
        let leg = &self.legs[index];
        let [start, end] = leg.window(schedule);
        (leg, stage(blend, start, end), Pace { stagger: leg.stagger, easing: schedule.easing })
    }

    pub fn rows(&self, schedule: &Schedule, blend: f32) -> Rows {
        let (leg, progress, pace) = self.leg_at(schedule, blend);
        let pairing = leg.pairing.clone();
        let plots = self.plots.clone();
        let travel = schedule.phase(blend).travel;
        let count = pairing.ends[0].count;
        Rows::new(count, pairing.parts(), self.crowding, move |row, part| {
            let step = pairing.movement(row, part, pairing.departure(row))?;
            let piece = step.at(pace.at(progress, step.rank));
            let Some(plots) = &plots else { return Some(piece) };
            let plot = plots.plot(plots.panel_of(&step.from, &step.to), travel);
            let outside = plot.distance(&Rect::around(piece.center, piece.reach.abs()));
            Some(piece.faded(1.0 - stage(outside, 0.0, MARGIN)))
        })
    }

    /// `order` gives the rows of both ends from back to front.
    pub fn draw(
        &self,
        (schedule, blend): (&Schedule, f32),
        charts: [&Chart; 2],
        order: impl FnOnce() -> [Vec<usize>; 2],
        counted: &mut RowMarks,
        frame: &mut Frame,
    ) {
        let (leg, progress, pace) = self.leg_at(schedule, blend);
        let whole = frame.viewport.rect();
        let travel = schedule.phase(blend).travel;
        let clip =
            |panel: usize| self.plots.as_ref().map_or(whole, |plots| plots.plot(panel, travel).grown(MARGIN, MARGIN));
        if self.is_dense() {
            let mut dots = Frame::clear(frame.viewport);
            let pairing = |leg: &Leg| Pairing { leaves_frame: self.plots.is_some(), ..leg.pairing.clone() };
            // Or playback would stall where the next leg starts.
            self.legs.iter().for_each(|leg| counted.keep_ready(charts, &pairing(leg), frame.viewport));
            counted.draw_moving(charts, &pairing(leg), self.crowding, (progress, pace), &mut dots);
            return frame.append(dots.clipped(clip(0)), 1.0);
        }
        for (panel, runs) in leg.moves.get_or_init(|| self.moves(&leg.pairing, order())).iter().enumerate() {
            frame.push(clip(panel), Marks::Pieces(Pieces { progress, pace, ..runs.clone().into() }));
        }
    }

    /// Rows that leave lie behind the others.
    fn moves(&self, pairing: &Pairing, [from, to]: [Vec<usize>; 2]) -> Vec<Runs<Move>> {
        let staying: HashSet<usize> = to.iter().copied().collect();
        let mut panels = vec![Vec::new(); self.plots.as_ref().map_or(1, Reprojection::panel_count)];
        for row in from.into_iter().filter(|row| !staying.contains(row)).chain(to) {
            let departure = pairing.departure(row);
            for step in (0..pairing.parts()).filter_map(|part| pairing.movement(row, part, departure)) {
                panels[self.plots.as_ref().map_or(0, |plots| plots.panel_of(&step.from, &step.to))].push(step);
            }
        }
        panels.into_iter().map(Runs::moving).collect()
    }
}
