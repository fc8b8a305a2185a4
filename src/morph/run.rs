//! A figure, played through time. Each moment is a chart of its own, with the scales of the whole run.

use std::sync::Arc;

use super::traces;
use crate::Result;
use crate::chart::{Chart, Panels, Place, Playing, Scope, Timeline, Whole};
use crate::layout::{count, counted};
use crate::marks::{Frame, MOST_ROWS, Rows};
use crate::spec::ViewKind;
use crate::views::{self, DotFlow, Figure, Layers};

pub(super) struct Run {
    pub timeline: Arc<Timeline>,
    /// The first and the last time that are played. They may be one, or run backward.
    pub span: [f64; 2],
    pub now: f64,
    /// Whether the time can stand large behind the marks. Otherwise it has a band of its own.
    pub has_room_for_clock: bool,
    whole: Arc<Whole>,
    /// Whether each row's mark depends on that row alone, so that the figure of all the rows has it.
    is_placed: bool,
    kinds: [ViewKind; 2],
    names: Vec<String>,
    moment: Option<(Chart, Box<dyn Figure>)>,
    flow: Option<DotFlow>,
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
        if let (Some((group, top)), &Playing::Aggregated(measure)) = (figure.ranks(), &playing) {
            timeline.keep_contenders(chart, group, measure, top);
        }
        let timeline = Arc::new(timeline);
        let span = timeline.when.parse(time)?;
        chart.style_for(&timeline);
        let mut run = Self {
            has_room_for_clock: false,
            whole: Whole::new(chart, Panels::of(chart)?, Some((timeline.clone(), span))),
            is_placed: matches!(playing, Playing::Placed(_)),
            now: span[0],
            names: names.into(),
            moment: None,
            flow: None,
            timeline,
            span,
            kinds,
        };
        run.has_room_for_clock = if run.is_placed {
            figure.has_room_for_clock(chart)
        } else {
            let (moment, figure) = run.moment();
            figure.has_room_for_clock(moment)
        };
        Ok(run)
    }

    /// Takes on a chart whose layout is the same.
    pub fn follow(&mut self, chart: &Chart) {
        self.whole = self.whole.of_changed(chart);
        self.moment = None;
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
        self.is_placed && self.timeline.paths().is_some() && !self.whole.chart.settings.highlight.is_empty()
    }

    /// Whether its dots are so many that no moment is laid out to draw them.
    pub fn flows(&self) -> bool {
        self.is_placed && self.whole.chart.rows_on_show() > MOST_ROWS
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

    /// The marks of a flow by file row, from the pieces of `all` the rows.
    pub fn flowing_rows(&self, all: &Rows) -> Rows {
        let (chart, timeline, all, now) = (self.whole.chart.clone(), self.timeline.clone(), all.clone(), self.now);
        let crowding = chart.rows_on_show() as f32 / MOST_ROWS as f32;
        Rows::new(chart.structure.table.rows(), 1, crowding, move |file_row, _| match timeline.paths() {
            Some(paths) => {
                let key = paths.key_of(file_row).filter(|&key| paths.identities[key] as usize == file_row)?;
                paths.passage(key, now, timeline.when.fade())?.piece(&timeline, &all)
            }
            None => {
                chart.row_of(file_row).filter(|&row| timeline.shows(&chart, row, now)).and_then(|row| all.piece(row, 0))
            }
        })
    }

    /// Gives how many rows are on show.
    pub fn draw_flow(&mut self, all: &Rows, frame: &mut Frame) -> usize {
        let chart = &self.whole.chart;
        self.flow.take_if(|flow| !flow.is_of(all));
        let new = || DotFlow::new(chart, all, self.timeline.clone(), frame.viewport.rect());
        self.flow.get_or_insert_with(new).draw(chart, self.now, frame)
    }

    /// The paths of followed marks, and the names of bubbles. `rows` are the moment's, by file row.
    pub fn draw_traces(&mut self, all: Option<&Rows>, rows: &Rows, place: Place, layers: &mut Layers) {
        let (whole, timeline, now) = (self.whole.clone(), self.timeline.clone(), self.now);
        let Some(paths) = timeline.paths().filter(|_| self.is_placed) else { return };
        if let Some(all) = all {
            traces::draw_trails(&whole.chart, paths, now, [all, rows], &mut layers.ground);
        }
        if !self.flows() {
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
        let is_series =
            self.timeline.paths().is_none() && chart.settings.window.is_none() && !chart.settings.cumulative;
        let key = chart.settings.key.as_ref().filter(|_| is_series).and_then(|key| chart.table.index_of(key).ok());
        let Some(column) = key.map(|key| &chart.structure.table.columns()[key]) else {
            return vec![self.identity(file_row)];
        };
        let key_of = |row: usize| (column.as_codes().map(|(codes, _)| codes[row]), column.number(row));
        (0..column.rows()).filter(|&row| key_of(row) == key_of(file_row)).collect()
    }

    /// How many rows of its moment are wholly there, and not ahead of their time.
    pub fn count_present(&mut self) -> usize {
        let (timeline, now) = (self.timeline.clone(), self.now);
        let (moment, _) = self.moment();
        match moment.whole_rows().filter(|_| timeline.is_leading) {
            Some(rows) => rows.iter().filter(|&&row| timeline.shows(moment.whole(), row as usize, now)).count(),
            None => timeline.keys_alive(now).unwrap_or_else(|| moment.rows_present()),
        }
    }

    /// What is on show, where so many rows are.
    pub fn note(&self, shown: usize) -> String {
        let chart = &self.whole.chart;
        let settings = &chart.settings;
        let own = match (self.timeline.paths().and(settings.key.as_ref()), &settings.window) {
            (Some(key), _) => format!("{} on show by {key}", count(shown)),
            (_, Some(window)) => format!("{} in the last {window}", counted(shown, "row")),
            _ => format!("{} so far", counted(shown, "row")),
        };
        format!("{own}, from {}", chart.note())
    }
}
