//! A figure, played through time. Each moment is a chart of its own, with the scales of the whole run.

use std::cell::OnceCell;
use std::sync::Arc;

use super::traces;
use crate::Result;
use crate::chart::{Chart, Measure, Panels, Place, Playing, Scope, Sketcher, Timeline, Whole};
use crate::data::Column;
use crate::layout::{Rect, count, counted};
use crate::marks::{Frame, MOST_ROWS, Rows};
use crate::spec::{Furniture, ViewKind};
use crate::views::{self, DotFlow, Figure, Layers};

pub(super) struct Run {
    pub timeline: Arc<Timeline>,
    /// The first and the last time that are played. They may be one, or run backward.
    pub span: [f64; 2],
    pub now: f64,
    /// Whether the time can stand large behind the marks. Otherwise it has a band of its own.
    pub has_room_for_clock: bool,
    whole: Arc<Whole>,
    playing: Playing,
    kinds: [ViewKind; 2],
    names: Vec<String>,
    moment: Option<(Chart, Box<dyn Figure>)>,
    flow: Option<DotFlow>,
    sketcher: OnceCell<Option<Arc<Sketcher>>>,
}

impl Run {
    /// `figure` is of all the rows. The chart is told how many of them are on show.
    pub fn new(
        chart: &mut Chart,
        figure: &dyn Figure,
        kinds: [ViewKind; 2],
        names: &[String],
        time: &str,
    ) -> Result<Self> {
        let playing = figure.playing(chart);
        let mut timeline = Timeline::new(chart, &playing, figure.columns(chart))?;
        if let (Some((group, top)), &Playing::Aggregated { measure, .. }) = (figure.ranks(), &playing) {
            timeline.keep_contenders(chart, group, measure, top);
        }
        let timeline = Arc::new(timeline);
        let span = timeline.when.parse(time)?;
        chart.style_for(&timeline);
        let mut run = Self {
            has_room_for_clock: false,
            whole: Whole::new(chart, Panels::of(chart)?, Some((timeline.clone(), span))),
            playing,
            now: span[0],
            names: names.into(),
            moment: None,
            flow: None,
            sketcher: OnceCell::new(),
            timeline,
            span,
            kinds,
        };
        run.has_room_for_clock = if run.is_placed() {
            figure.has_room_for_clock(chart)
        } else {
            let (moment, figure) = run.moment();
            figure.has_room_for_clock(moment)
        };
        Ok(run)
    }

    /// Takes on a chart whose layout is the same.
    pub fn follow(&mut self, chart: &Chart) {
        if chart.revision != self.whole.chart.revision {
            self.sketcher.take();
        }
        self.whole = self.whole.of_changed(chart);
        self.moment = None;
    }

    /// Whether each row's mark depends on that row alone, so that the figure of all the rows has it.
    fn is_placed(&self) -> bool {
        matches!(self.playing, Playing::Placed { .. })
    }

    pub fn is_playing(&self) -> bool {
        self.span[0] != self.span[1]
    }

    pub fn time_at(&self, progress: f32) -> f64 {
        // The shortest decimal is the one that was asked for, before it was rounded to 32 bits.
        self.timeline.when.at(self.span, progress.to_string().parse().unwrap_or(0.0))
    }

    pub fn seek(&mut self, progress: f32) {
        let now = self.time_at(progress);
        self.moment.take_if(|_| now != self.now);
        self.now = now;
    }

    pub fn seconds(&self) -> f32 {
        (1.2 * (self.timeline.when.stops(self.span).len() as f32 - 1.0)).clamp(4.0, 24.0)
    }

    pub fn leaves_trails(&self) -> bool {
        self.is_placed() && self.timeline.paths().is_some() && !self.whole.chart.settings.highlight.is_empty()
    }

    /// Whether its dots are so many that no moment is laid out to draw them.
    pub fn flows(&self) -> bool {
        self.is_placed() && self.whole.chart.rows_on_show() > MOST_ROWS
    }

    /// With only a file row's mark, or with just the marks that are wholly there.
    pub fn exact_moment(&self, only: Option<usize>) -> Chart {
        self.whole.moment(&self.timeline, self.now, false, only)
    }

    pub fn figure_of(&self, moment: &Chart) -> Box<dyn Figure> {
        views::build(self.kinds, &self.names, moment).unwrap_or_else(|_| views::blank())
    }

    pub fn moment(&mut self) -> (&Chart, &mut dyn Figure) {
        let moment = self.moment.take().unwrap_or_else(|| {
            let chart = self.whole.moment(&self.timeline, self.now, self.is_playing(), None);
            let figure = self.figure_of(&chart);
            (chart, figure)
        });
        let (chart, figure) = self.moment.insert(moment);
        (chart, figure.as_mut())
    }

    /// A sketch to draw in place of the moment, if that has very many events. `figure` is of all the rows.
    pub fn sketch(&self, figure: &dyn Figure) -> Option<(Chart, Box<dyn Figure>, Census)> {
        let whole = &self.whole.chart;
        // A followed row must be among those that are drawn.
        if !self.is_playing() || !whole.followed_file_rows().is_empty() {
            return None;
        }
        let new = || Sketcher::new(whole, &self.timeline, &self.playing, || figure.sketching(whole)).map(Arc::new);
        let chart = self.whole.sketch(&self.timeline, self.sketcher.get_or_init(new).as_ref()?, self.now)?;
        let census = Census { shown: chart.sketch()?.reached(self.now), has_estimates: false };
        let figure = self.figure_of(&chart);
        Some((chart, figure, census))
    }

    /// The marks of a flow by file row, from the pieces of `all` the rows.
    pub fn flowing_rows(&self, all: &Rows) -> Rows {
        let (chart, timeline, all) = (self.whole.chart.clone(), self.timeline.clone(), all.clone());
        let (now, period) = (timeline.now(self.now), timeline.events().map(|events| events.period(self.now)));
        let crowding = chart.rows_on_show() as f32 / MOST_ROWS as f32;
        Rows::new(chart.structure.table.rows(), 1, crowding, move |file_row, _| match timeline.paths() {
            Some(paths) => {
                let key = paths.key_of(file_row).filter(|_| paths.identity(file_row) == file_row)?;
                paths.passage(key, now)?.piece(&chart, &timeline, &all, now)
            }
            None => {
                let row = chart.row_of(file_row)?;
                timeline.is_within(&chart, row, period?).then(|| all.piece(row, 0))?
            }
        })
    }

    pub fn draw_flow(&mut self, all: &Rows, frame: &mut Frame) -> Census {
        let chart = &self.whole.chart;
        self.flow.take_if(|flow| !flow.is_of(all));
        let new = || DotFlow::new(chart, all, self.timeline.clone(), frame.viewport.rect());
        let [shown, estimates] = self.flow.get_or_insert_with(new).draw(chart, self.now, frame);
        Census { shown, has_estimates: estimates > 0 }
    }

    /// The paths of followed marks, and the names of bubbles. `rows` are the moment's, by file row.
    pub fn draw_traces(&mut self, all: Option<&Rows>, rows: &Rows, place: Place, layers: &mut Layers) {
        let (whole, timeline, now) = (self.whole.clone(), self.timeline.clone(), self.now);
        if timeline.paths().is_none() || !self.is_placed() {
            return;
        }
        if let Some(all) = all {
            traces::draw_trails(&whole.chart, &timeline, now, [all, rows], &mut layers.ground);
        }
        if !self.flows() && !whole.chart.look.hides(Furniture::Names) {
            traces::name_dots(Scope { chart: self.moment().0, place }, rows, layers);
        }
    }

    /// The file row that stands for a file row's mark.
    pub fn identity(&self, file_row: usize) -> usize {
        self.timeline.paths().map_or(file_row, |paths| paths.identity(file_row))
    }

    /// The marks that stand for a file row. Along a series they are all the rows of its key.
    pub fn marks_of(&self, file_row: usize) -> Vec<usize> {
        let chart = &self.whole.chart;
        if !matches!(self.playing, Playing::Series { .. })
            || chart.key.is_empty()
            || chart.settings.window.is_some()
            || chart.settings.cumulative
        {
            return vec![self.identity(file_row)];
        }
        let table = &chart.structure.table;
        let cell = |column: &Column, row: usize| (column.as_codes().map(|(codes, _)| codes[row]), column.number(row));
        let columns = || chart.key.iter().map(|&column| &table.columns()[column]);
        (0..table.rows()).filter(|&row| columns().all(|own| cell(own, row) == cell(own, file_row))).collect()
    }

    /// What its moment shows. `dots` are its pieces by file row, if it has any, and `window` is where they are seen.
    pub fn census(&mut self, dots: Option<&Rows>, place: Place, window: Rect) -> Census {
        let (timeline, now, playing) = (self.timeline.clone(), self.now, self.playing.clone());
        let (moment, figure) = self.moment();
        let present = || (0..moment.rows()).filter(|&row| moment.is_present(row));
        let has_estimate = |rows: &[u32]| moment.marks_estimates() && moment.is_estimate(rows);
        let of_rows = |rows: Vec<u32>| Census { shown: rows.len(), has_estimates: has_estimate(&rows) };
        match (playing, dots, moment.whole_rows()) {
            (Playing::Placed { .. }, Some(dots), _) => {
                let is_magnified = place.body != window;
                let dot = |row: usize| dots.piece(moment.file_row(row), 0);
                let is_seen = |&row: &usize| dot(row).is_some_and(|dot| !is_magnified || window.contains(dot.center));
                of_rows(present().filter(is_seen).map(|row| row as u32).collect())
            }
            (Playing::Series { leads: true }, _, Some(rows)) => {
                let period = timeline.events().map_or([now; 2], |events| events.period(now));
                let is_reached = |&&row: &&u32| timeline.is_within(moment.whole(), row as usize, period);
                Census { shown: rows.iter().filter(is_reached).count(), has_estimates: false }
            }
            (Playing::Aggregated { .. }, ..) => {
                let sets =
                    if moment.marks_estimates() { figure.marks(Scope { chart: moment, place }) } else { Vec::new() };
                let has_estimates =
                    sets.iter().any(|set| set.marks.iter().any(|mark| set.chart.is_estimate(&mark.rows)));
                Census { shown: moment.rows(), has_estimates }
            }
            _ => {
                let census = of_rows(present().map(|row| row as u32).collect());
                let outside = if moment.settings.domains.is_empty() { 0 } else { figure.unshown(moment).outside };
                Census { shown: census.shown.saturating_sub(outside), ..census }
            }
        }
    }

    fn measure(&self) -> Option<Measure> {
        if let Playing::Aggregated { measure, .. } = self.playing { Some(measure) } else { None }
    }

    fn note_on_estimates(&self, census: Census) -> Option<String> {
        let sign = if self.measure().is_some() { "pale or ≈" } else { "pale" };
        census.has_estimates.then(|| format!("{sign}: estimated, where the data has a gap"))
    }

    /// What a reader must know of its numbers, where its `note` is not shown.
    pub fn cautions(&self, census: Census) -> Vec<String> {
        let span = match (self.timeline.events(), &self.whole.chart.settings.window) {
            (Some(_), Some(window)) => Some(format!("The last {window}")),
            (Some(events), _) if events.stay_for_good() && self.measure().is_some_and(Measure::is_additive) => {
                Some("Running total".into())
            }
            _ => None,
        };
        span.into_iter().chain(self.note_on_estimates(census)).collect()
    }

    /// The line above a chart that has no title.
    pub fn note(&self, census @ Census { shown, .. }: Census) -> String {
        let (chart, measure) = (&self.whole.chart, self.measure());
        let (settings, rows) = (&chart.settings, counted(shown, "row"));
        let own = match (self.timeline.events(), &settings.window) {
            (None, _) if measure.is_some() => None,
            (None, _) => {
                Some(settings.key.iter().fold(format!("{} on show", count(shown)), |own, key| own + " by " + key))
            }
            (_, Some(window)) => Some(format!("{rows} in the last {window}")),
            (Some(events), _) if !events.stay_for_good() => Some(format!("{rows} at this time")),
            _ if measure.is_some_and(Measure::is_additive) => Some(format!("Running total of {rows} so far")),
            _ => Some(format!("{rows} so far")),
        };
        let joint = if chart.selection.is_some() { "  ·  in all, " } else { ", from " };
        let note = own.map_or_else(|| chart.note(), |own| format!("{own}{joint}{}", chart.note()));
        self.note_on_estimates(census).into_iter().fold(note, |note, own| format!("{note}  ·  {own}"))
    }
}

/// What a moment shows.
#[derive(Clone, Copy, Default)]
pub(super) struct Census {
    /// The rows that are wholly there, in view, and not ahead of their time.
    pub shown: usize,
    /// Whether any mark is drawn as an estimate.
    pub has_estimates: bool,
}
