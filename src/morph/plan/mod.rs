//! The planner. It compares the two ends of a morph, and decides what moves and when.
//!
//! The coarsest things that both charts share are what moves: whole marks, blocks of them (`mark_flight`), or else rows
//! (`row_flight`). Axes and text go with them (`guide_flight`, `label_flight`). Each of these says what it has to take
//! away before the move and to bring after it, and a `Schedule` gives time to the stages that have work.

mod bands;
mod blocks;
mod crossings;
mod crowd;
mod guide_flight;
mod label_flight;
mod length;
mod links;
mod mark_flight;
mod outline_flight;
mod passengers;
mod paths;
mod reprojection;
mod row_flight;
mod schedule;
mod starting_order;
mod swing;

use std::sync::Arc;

use self::guide_flight::GuideFlight;
use self::label_flight::{Instant, LabelFlight};
pub(super) use self::length::seconds;
pub(super) use self::mark_flight::MOST_BLOCKS;
use self::mark_flight::MarkFlight;
use self::reprojection::Reprojection;
use self::row_flight::RowFlight;
use self::schedule::Schedule;
use self::swing::Swing;
use super::join::Join;
use super::leaf::Leaf;
use crate::chart::Chart;
use crate::marks::{Frame, Rows, Viewport};
use crate::settings::Setting;
use crate::spec::{MorphSpec, Path, StaggerBy, Timing, ViewKind};
use crate::timing::stage;
use crate::tracking::Tracked;
use crate::views::{AxisLine, Caption, Layers, MarkSet, RowMarks, shows_cells};

/// The share of a morph in which a change of caption that it has interrupted is finished.
const CATCHING_UP: f32 = 0.1;
/// For a morph that says which marks start first, and not by how much.
const USUAL_STAGGER: f32 = 0.4;

/// One end of a morph, at rest.
pub(super) struct End {
    /// By the rows of the morph, which are the file rows of its second chart.
    pub rows: Rows,
    pub marks: Vec<Arc<MarkSet>>,
    pub axes: Vec<AxisLine>,
    pub layers: Layers,
}

/// What a morph is asked to do.
pub(super) struct Request<'a> {
    pub leaves: [&'a Leaf; 2],
    pub morph: &'a MorphSpec,
    pub join: Option<&'a Join>,
    pub viewport: Viewport,
}

impl Request<'_> {
    fn is_staged(&self) -> bool {
        self.morph.timing == Timing::Staged
    }

    fn stagger(&self) -> Option<f32> {
        match self.morph.stagger_by {
            None => self.morph.stagger.map(|stagger| stagger as f32),
            Some(StaggerBy::None) => None,
            Some(_) => Some(self.morph.stagger.map_or(USUAL_STAGGER, |stagger| stagger as f32)),
        }
    }

    fn wants_groups(&self) -> bool {
        self.morph.path == Some(Path::Bundled)
            || matches!(self.morph.stagger_by, Some(StaggerBy::Group | StaggerBy::Cluster))
    }

    fn kinds(&self) -> [ViewKind; 2] {
        self.leaves.map(|leaf| leaf.view.kind)
    }

    fn is_same_view(&self) -> bool {
        let [from, to] = self.leaves.map(|leaf| (leaf.view.kind, &leaf.view.columns));
        from == to
    }

    fn is_update(&self) -> bool {
        self.join.is_some_and(|join| join.is_update)
    }

    fn is_zoom(&self) -> bool {
        let [from, to] = self.leaves.map(|leaf| (&leaf.chart.settings.domains, leaf.chart.settings.trim));
        from != to
    }

    fn has_other_rows(&self) -> bool {
        let [from, to] = self.leaves.map(|leaf| (&leaf.chart.settings.filters, &leaf.view.overrides.time));
        from != to || self.join.is_some()
    }

    fn rows_on_show(&self) -> usize {
        self.leaves[0].chart.rows_on_show().max(self.leaves[1].chart.rows_on_show())
    }
}

enum Flight {
    /// With the axes of a zoom, if marks leave past the edge of one plot.
    Marks(Arc<MarkFlight>, Option<Reprojection>),
    Rows(RowFlight),
}

pub(super) struct Plan {
    flight: Flight,
    guides: GuideFlight,
    labels: LabelFlight,
    swing: Option<Swing>,
    schedule: Schedule,
    captions: [Caption; 2],
    /// If it starts in the middle of another morph: the caption that was giving way there, and how far it had.
    interrupted: Option<(Caption, f32)>,
    row_count: usize,
    /// The rows of each end that is a line chart.
    lines: [Option<Rows>; 2],
}

impl Plan {
    pub fn new(mut ends: [End; 2], request: &Request) -> Self {
        let kinds = request.kinds();
        // A table's text must go, since its rows close up.
        let mut guides = GuideFlight::new(&ends, kinds[0] == kinds[1] && kinds[0] != ViewKind::Table);
        let axes = guides.reprojection();
        let zoom = axes.clone().filter(|axes| request.is_zoom() && axes.panel_count() == 1);
        let has_cells = request.leaves.iter().any(|leaf| shows_cells(&leaf.chart));
        let sets = ends.each_ref().map(|end| if has_cells { Vec::new() } else { end.marks.clone() });
        let dots_end = usize::from(kinds[1] == ViewKind::Scatter);
        let is_plain = request.stagger().is_none() && request.morph.path.is_none();
        let swings = request.is_staged() && is_plain && swing::suits(request.leaves);
        let swing = if swings { Swing::new(&ends, request, dots_end, guides.lone_grid(dots_end)) } else { None };
        let flight = match (MarkFlight::new(sets, request, axes.as_ref(), zoom.as_ref()), &swing) {
            (Some(marks), _) => Flight::Marks(marks.into(), zoom),
            (None, Some(swing)) => Flight::Rows(RowFlight::along(swing.legs(&ends, request), request)),
            (None, None) => Flight::Rows(RowFlight::new(&ends, request, axes.as_ref())),
        };

        let marks = if let Flight::Marks(marks, _) = &flight { Some(&**marks) } else { None };
        marks.into_iter().for_each(|marks| guides.suit(marks));
        let mut labels = guides.take_labels(marks.is_some());
        for (labels, end) in labels.iter_mut().zip(&mut ends) {
            labels.append(&mut end.layers.labels);
        }
        let mut demands = match &flight {
            Flight::Marks(marks, _) => marks.demands(),
            Flight::Rows(rows) => rows.demands(),
        };
        let of_guides = guides.loads();
        demands.loads = [0, 1].map(|end| demands.loads[end].max(of_guides[end]));
        let schedule = Schedule::new(demands, request.morph.timing, request.morph.easing.unwrap_or_default());
        let rests = marks.map(|marks| [0.0, 1.0].map(|blend| marks.pose(&schedule, blend)));
        let labels = LabelFlight::new(labels, marks.zip(rests.as_ref()), request.is_update());
        let row_count = ends[0].rows.count.max(ends[1].rows.count);
        let lines = [0, 1].map(|end| (kinds[end] == ViewKind::Line).then(|| ends[end].rows.clone()));
        let interrupted = ends[0].layers.earlier.clone();
        let mut captions = ends.map(|end| end.layers.caption);
        if request.is_update() {
            // Counts and clocks change at once. Only a legend takes its time.
            captions[0] = Caption { legends: std::mem::take(&mut captions[0].legends), ..captions[1].clone() };
        }
        Self { flight, guides, labels, swing, schedule, captions, interrupted, row_count, lines }
    }

    /// Whether whole marks move, and not rows.
    pub fn moves_marks(&self) -> bool {
        matches!(self.flight, Flight::Marks(..))
    }

    /// The settings of a morph that make no difference to this plan.
    pub fn idle_settings(&self, morph: &MorphSpec) -> Vec<Setting> {
        match &self.flight {
            Flight::Marks(..) => {
                Vec::from_iter(morph.path.filter(|&path| path != Path::Straight).map(|_| MorphSpec::path))
            }
            Flight::Rows(rows) => rows.idle.clone(),
        }
    }

    /// The shapes that move, where they are by now. `None` if rows move.
    pub fn tracked(&self, blend: f32, scale: f32) -> Option<Vec<Tracked>> {
        let Flight::Marks(marks, _) = &self.flight else { return None };
        Some(marks.tracked(&marks.pose(&self.schedule, blend), scale))
    }

    /// Whether the rows are counted in pixels, and not drawn one by one.
    pub fn is_dense(&self) -> bool {
        matches!(&self.flight, Flight::Rows(rows) if rows.is_dense())
    }

    /// How far the marks that stay have moved, on the whole.
    pub fn travel(&self, blend: f32) -> f32 {
        self.schedule.phase(blend).mean_travel()
    }

    /// How much is left of what only the first chart has, and how much has come of what only the second has.
    pub fn presences(&self, blend: f32) -> [f32; 2] {
        self.schedule.presences(blend)
    }

    pub fn rows(&self, blend: f32, join: Option<&Join>) -> Rows {
        match &self.flight {
            Flight::Marks(marks, _) => {
                self.with_segments(marks.rows(marks.pose(&self.schedule, blend), self.row_count, join.cloned()), blend)
            }
            Flight::Rows(rows) => rows.rows(&self.schedule, blend),
        }
    }

    /// Near a line chart, each row inside a mark also has the segment that leads to it, which fades.
    fn with_segments(&self, rows: Rows, blend: f32) -> Rows {
        let Some(line) = self.lines[usize::from(blend > 0.5)].clone() else { return rows };
        let opacity = 1.0 - stage(blend.min(1.0 - blend), 0.0, 0.1);
        Rows::new(rows.count, 2, rows.crowding, move |row, part| match part {
            0 => Some(line.piece(row, 0)?.faded(opacity)),
            _ => rows.piece(row, 0),
        })
    }

    /// The marks where they are by now, for another morph to start from.
    pub fn marks(&self, blend: f32) -> Vec<Arc<MarkSet>> {
        match &self.flight {
            Flight::Marks(marks, _) => marks.halted(&marks.pose(&self.schedule, blend)),
            Flight::Rows(_) => Vec::new(),
        }
    }

    /// Adds the axes and the text to `layers`, and gives the marks that move. `order` gives the rows of both ends from
    /// back to front, and `counted` keeps dots that are too many to draw one by one.
    pub fn draw(
        &self,
        blend: f32,
        charts: [&Chart; 2],
        order: impl FnOnce() -> [Vec<usize>; 2],
        counted: &mut RowMarks,
        layers: &mut Layers,
    ) -> Frame {
        let phase = self.schedule.phase(blend);
        let mut moving = Frame::clear(layers.ground.viewport);
        let mut now = Instant { phase, marks: None, inks: &charts[1].inks, frame: moving.viewport.rect() };
        self.guides.add_to(phase, layers);
        let mut clip = layers.window;
        let pose;
        match &self.flight {
            Flight::Marks(marks, zoom) => {
                pose = marks.pose(&self.schedule, blend);
                marks.draw(&pose, &mut moving);
                now.marks = Some((marks, &pose));
                zoom.iter().for_each(|zoom| clip = clip.intersection(&zoom.plot(0, phase.travel)));
            }
            Flight::Rows(rows) => rows.draw((&self.schedule, blend), charts, order, counted, &mut moving),
        }
        layers.labels = self.labels.at(now);
        self.swing.iter().for_each(|swing| swing.add_to(&self.schedule, blend, layers));
        layers.decluttering = layers.decluttering.max(stage(blend.min(1.0 - blend), 0.0, 0.02));
        let (earlier, later, amount) = match &self.interrupted {
            Some((own, amount)) if blend < CATCHING_UP => {
                (own, 0, crate::timing::lerp(*amount, 1.0, blend / CATCHING_UP))
            }
            _ => (&self.captions[0], 1, blend),
        };
        layers.caption = self.captions[later].clone();
        layers.earlier = Some((earlier.clone(), amount));
        moving.clipped(clip)
    }
}
