//! A figure with a chart of its own, which follows the chart that all the figures of a morph share.

use std::sync::Arc;

use glam::Vec2;

use super::run::{Census, Run};
use crate::Result;
use crate::chart::{Chart, Measure, Place, Scope, Setting, Unshown};
use crate::data::Column;
use crate::guides::Tooltip;
use crate::layout::Rect;
use crate::marks::{Color, Frame, Rows, Viewport};
use crate::message::Message;
use crate::spec::{Cells, ChartSpec, Look, Spec, Timing, View, ViewKind, pairs};
use crate::timing::ease;
use crate::views::{self, AxisLine, Figure, Layers, MarkSet, RowMarks};

/// What some rows were made for: the chart's revision, the place, and the bits of the time.
type RowsKey = (u64, Place, Option<u64>);

/// Builds a figure for one panel, in place of the one that its view would get.
pub(crate) type Builder = Arc<dyn Fn(&Chart) -> Result<Box<dyn Figure>> + Send + Sync>;

/// How a board shows a figure whose marks can be picked up. A zoom then magnifies it, and leaves its axes as they are.
#[derive(Clone)]
pub(crate) struct Arrangement {
    /// The rows to draw in place of the figure's, as the chart counts them.
    pub rows: Option<Rows>,
    /// What lies under them.
    pub ground: Frame,
}

pub(crate) struct Leaf {
    /// The kinds at the two ends of its blend.
    kinds: [ViewKind; 2],
    /// For its columns, and the settings that are its own.
    pub view: View,
    /// Both are of all its rows, whatever their times.
    pub chart: Chart,
    pub figure: Box<dyn Figure>,
    builder: Option<Builder>,
    pub(super) arrangement: Option<Arrangement>,
    pub(super) run: Option<Run>,
    pub(super) timing: Timing,
    /// As in `Place`.
    pub gathers: bool,
    /// In place of its own, while it makes room for another's heading.
    pub body: Option<Rect>,
    /// In place of its chart's, while it is on its way to another magnification.
    pub zoom: Option<[f64; 3]>,
    pub(super) unshown: Unshown,
    /// Those that have an axis here, each with whether it is in view.
    pub(super) references: Vec<(Setting, bool)>,
    /// Those of its figure, and those on show, as their chart counts them and by file row.
    all_rows: Option<(RowsKey, Rows)>,
    rows: Option<(RowsKey, [Rows; 2])>,
    marks: RowMarks,
}

/// The column that a view of amounts measures, if it names one.
fn measured_column(chart: &Chart, view: &View) -> Option<usize> {
    Measure::named(&chart.table, view.columns.get(1)?).ok()?.column
}

/// Ranks the colours of a scene by what its first view of amounts measures, so that they are the same in all its steps.
pub(super) fn rank_colors(chart: &mut Chart, spec: &Spec) -> Result<()> {
    use ViewKind::{Area, Bar, Line, Pie, Stream};
    let mut views = spec.views().into_iter().filter(|view| matches!(view.kind, Area | Bar | Line | Pie | Stream));
    chart.rank_by(views.find_map(|view| measured_column(chart, view)))
}

impl Leaf {
    pub fn new(shared: &Chart, view: &View, other: ViewKind, timing: Timing) -> Result<Self> {
        Self::build(shared, view, [view.kind, other], timing, None)
    }

    /// One view at rest. A `builder` takes the place of the view's own.
    pub fn still(shared: &Chart, view: &View, builder: Option<Builder>) -> Result<Self> {
        Self::build(shared, view, [view.kind; 2], Timing::Basic, builder)
    }

    fn build(
        shared: &Chart,
        view: &View,
        kinds: [ViewKind; 2],
        timing: Timing,
        builder: Option<Builder>,
    ) -> Result<Self> {
        let mut chart = shared.clone();
        chart.update(own_settings(kinds, view, shared), &own_look(view, shared))?;
        if chart.settings.top.is_some() {
            chart.rank_by(measured_column(&chart, view))?;
        }
        let figure = figure_of(kinds, view, builder.as_ref(), &chart)?;
        figure.check(&chart)?;
        let run = run_of(&mut chart, &*figure, kinds, view)?;
        let unshown = figure.unshown(&chart);
        let mut leaf =
            Self { kinds, view: view.clone(), builder, run, timing, unshown, ..Self::of_figure(chart, figure) };
        leaf.references = leaf.try_references();
        Ok(leaf)
    }

    /// One that shows nothing, to stand where another has been taken away.
    pub fn blank(chart: &Chart) -> Self {
        Self::of_figure(chart.clone(), views::blank())
    }

    fn of_figure(chart: Chart, figure: Box<dyn Figure>) -> Self {
        Self {
            kinds: [ViewKind::Table; 2],
            view: ViewKind::Table.into(),
            chart,
            figure,
            builder: None,
            arrangement: None,
            run: None,
            timing: Timing::default(),
            gathers: false,
            body: None,
            zoom: None,
            unshown: Unshown::default(),
            references: Vec::new(),
            all_rows: None,
            rows: None,
            marks: RowMarks::default(),
        }
    }

    /// Takes on the shared chart's settings. If that is of another file, it takes only the look.
    pub fn follow(&mut self, shared: &Chart) -> Result<()> {
        let mut chart = self.chart.clone();
        let is_of_same_file = Arc::ptr_eq(&chart.structure, &shared.structure);
        let settings =
            if is_of_same_file { own_settings(self.kinds, &self.view, shared) } else { chart.settings.clone() };
        chart.update(settings, &own_look(&self.view, shared))?;
        let has_changed = !chart.has_layout_of(&self.chart);
        let can_follow = self.figure.follows_columns()
            && chart.has_rows_of(&self.chart)
            && chart.settings.split.is_none()
            && chart.look == self.chart.look;
        let has_own_colors = !self.figure.shows_color() && chart.look != self.chart.look;
        let rebuilt = ((has_changed && !can_follow) || has_own_colors)
            .then(|| figure_of(self.kinds, &self.view, self.builder.as_ref(), &chart));
        let rebuilt = rebuilt.transpose()?;
        let figure = rebuilt.as_ref().unwrap_or(&self.figure);
        figure.check(&chart)?;
        if has_changed {
            self.run = run_of(&mut chart, &**figure, self.kinds, &self.view)?;
            self.unshown = figure.unshown(&chart);
        }
        rebuilt.into_iter().for_each(|figure| self.figure = figure);
        self.figure.follow(&chart);
        self.chart = chart;
        self.run.iter_mut().for_each(|run| run.follow(&self.chart));
        if has_changed {
            self.references = self.try_references();
        }
        Ok(())
    }

    /// Its settings as they apply to all: what its view overrides stays its own.
    pub fn shared_settings(&mut self, shared: &Chart) -> ChartSpec {
        if !Arc::ptr_eq(&self.chart.structure, &shared.structure) {
            return shared.settings.clone();
        }
        let mut settings = self.chart.settings.clone();
        self.view.overrides.undo(&mut settings, &shared.settings);
        if pairs::has_axes(self.kinds) && !self.view.columns.is_empty() {
            self.view.columns = std::mem::replace(&mut settings.columns, shared.settings.columns.clone());
        }
        settings
    }

    pub fn heeds(&self) -> Vec<Setting> {
        let mut heeded = vec![ChartSpec::columns, ChartSpec::label, ChartSpec::weight];
        heeded.extend([ChartSpec::highlight, ChartSpec::highlight_names]);
        heeded.extend(Setting::of_color(&self.chart).into_iter().filter(|_| self.figure.shows_color()));
        heeded.extend(self.run.iter().flat_map(|_| [ChartSpec::time, ChartSpec::window, ChartSpec::cumulative]));
        heeded.extend(self.run.as_ref().and_then(|run| run.timeline.paths()).map(|_| ChartSpec::gaps));
        heeded.extend(self.figure.magnifies().any().then_some(ChartSpec::zoom));
        heeded.extend(self.run.as_ref().is_some_and(Run::leaves_trails).then_some(ChartSpec::trails));
        let can_show_cells = self.chart.settings.cells != Some(Cells::On) || views::shows_cells(&self.chart);
        heeded.extend((pairs::has_cells(self.view.kind) && can_show_cells).then_some(ChartSpec::cells));
        heeded.extend(self.figure.heeds(&self.chart).into_iter().chain(self.heeds_of_look()));
        // Dots that flow are never laid out for a moment, so no trend of that moment can be fitted.
        heeded.retain(|own| *own != ChartSpec::trend || !self.run.as_ref().is_some_and(Run::flows));
        heeded
    }

    /// What it chose or left out.
    pub fn notes(&self) -> Vec<Message> {
        let of_time = self.run.iter().flat_map(|run| run.timeline.notes.clone()).collect();
        [self.figure.notes(&self.chart), self.chart.warnings(), self.notes_on_references(), of_time].concat()
    }

    /// Whether its figure holds two views, and the morph between them.
    pub fn has_two_views(&self) -> bool {
        self.kinds[0] != self.kinds[1]
    }

    pub fn is_playing(&self) -> bool {
        self.run.as_ref().is_some_and(Run::is_playing)
    }

    pub fn seconds(&self) -> f32 {
        let played = self.run.as_ref().filter(|run| run.is_playing()).map(Run::seconds);
        let designed = || self.figure.designed_seconds(&self.chart, self.timing);
        played.or_else(designed).unwrap_or(views::USUAL_SECONDS)
    }

    /// Where its body is seen.
    pub fn window(&self, viewport: Viewport) -> Rect {
        self.body.unwrap_or_else(|| self.own_body(viewport))
    }

    /// While it plays through time, the blend says how far that has come, and this goes there.
    pub fn place(&mut self, viewport: Viewport, mut blend: f32) -> Place {
        if let Some(run) = self.run.as_mut().filter(|run| run.is_playing()) {
            run.seek(std::mem::replace(&mut blend, pairs::blend_of(self.view.kind)));
        }
        let body = self.magnified(self.window(viewport));
        Place { viewport, body, blend, timing: self.timing, gathers: self.gathers }
    }

    /// The chart and the figure that are drawn: those of the moment, if it has one.
    pub fn shown(&mut self) -> (&Chart, &mut dyn Figure) {
        match self.run.as_mut().filter(|run| !run.flows()) {
            Some(run) => run.moment(),
            None => (&self.chart, self.figure.as_mut()),
        }
    }

    /// For when the figure has moved by itself.
    pub fn forget_rows(&mut self) {
        (self.all_rows, self.rows) = (None, None);
        self.run.iter_mut().for_each(|run| run.follow(&self.chart));
    }

    pub fn arrange(&mut self, arrangement: Arrangement) {
        let id = |own: &Arrangement| own.rows.as_ref().map(Rows::id);
        if self.arrangement.as_ref().and_then(id) != id(&arrangement) {
            self.forget_rows();
        }
        self.arrangement = Some(arrangement);
    }

    fn arranged_rows(&self) -> Option<&Rows> {
        self.arrangement.as_ref()?.rows.as_ref()
    }

    pub fn focus_on(&mut self, color: Option<Color>) {
        if self.chart.focus_on(color) {
            self.forget_rows();
        }
    }

    /// The rows of its own view, as its chart counts them.
    pub fn rows_at_rest(&mut self, viewport: Viewport) -> Rows {
        let place = self.place(viewport, pairs::blend_of(self.view.kind));
        self.all_rows(place)
    }

    fn all_rows(&mut self, place: Place) -> Rows {
        if let Some(rows) = self.arranged_rows() {
            return rows.clone();
        }
        let key = (self.chart.revision, place, None);
        self.all_rows.take_if(|(kept, _)| *kept != key);
        self.all_rows.get_or_insert_with(|| (key, self.figure.rows(Scope { chart: &self.chart, place }))).1.clone()
    }

    fn both_rows(&mut self, place: Place) -> [Rows; 2] {
        let key = (self.chart.revision, place, self.run.as_ref().map(|run| run.now.to_bits()));
        if let Some((_, rows)) = self.rows.as_ref().filter(|(kept, _)| *kept == key) {
            return rows.clone();
        }
        let all = self.run.as_ref().is_none_or(Run::flows).then(|| self.all_rows(place));
        let rows = match (all, &self.run) {
            (Some(all), Some(run)) => [all.clone(), run.flowing_rows(&all)],
            (Some(all), None) => [all.clone(), self.chart.by_file_row(all)],
            (None, _) => {
                let (chart, figure) = self.shown();
                let rows = figure.rows(Scope { chart, place });
                [rows.clone(), chart.by_file_row(rows)]
            }
        };
        self.rows.insert((key, rows)).1.clone()
    }

    /// By file row.
    pub fn rows(&mut self, viewport: Viewport, blend: f32) -> Rows {
        let place = self.place(viewport, blend);
        let [_, rows] = self.both_rows(place);
        rows
    }

    /// The keyed marks of each panel. A designed pair has them only in its first view.
    pub fn marks(&mut self, viewport: Viewport, blend: f32) -> Vec<Arc<MarkSet>> {
        let place = self.place(viewport, blend);
        if (self.has_two_views() && place.blend != 0.0) || self.arranged_rows().is_some() {
            return Vec::new();
        }
        let (chart, figure) = self.shown();
        figure.marks(Scope { chart, place })
    }

    pub fn axis_lines(&mut self, viewport: Viewport, blend: f32) -> Vec<AxisLine> {
        let place = self.place(viewport, blend);
        let (chart, figure) = self.shown();
        figure.axis_lines(Scope { chart, place })
    }

    /// The file row that stands for a file row's mark.
    pub fn identity(&self, file_row: usize) -> usize {
        self.run.as_ref().map_or(file_row, |run| run.identity(file_row))
    }

    pub fn layers(&mut self, viewport: Viewport, blend: f32, presence: f32) -> Layers {
        let mut layers = Layers::new(viewport, ease(presence));
        let place = self.place(viewport, blend);
        let window = self.window(viewport);
        let sketched = if presence == 1.0 { self.draw_sketch(place, &mut layers) } else { None };
        let census = sketched.unwrap_or_else(|| self.draw_shown(place, presence, &mut layers));
        if place.body != window {
            self.confine(&mut layers, place, window);
        }
        self.furnish(&mut layers, census, window);
        layers
    }

    /// `None` if it has no sketch now, and has drawn nothing.
    fn draw_sketch(&mut self, place: Place, layers: &mut Layers) -> Option<Census> {
        let (chart, mut figure, census) = self.run.as_ref()?.sketch(&*self.figure)?;
        let scope = Scope { chart: &chart, place };
        figure.draw(scope, 1.0, layers);
        if layers.rows.is_none() {
            self.marks.draw(&chart, &figure.rows(scope), layers.own_rows());
        }
        layers.is_exact = false;
        Some(census)
    }

    fn draw_shown(&mut self, place: Place, presence: f32, layers: &mut Layers) -> Census {
        let viewport = place.viewport;
        let (chart, figure) = self.shown();
        figure.draw(Scope { chart, place }, presence, layers);
        if self.run.as_ref().is_some_and(Run::flows) {
            layers.grids.iter_mut().for_each(|grid| grid.curves.clear());
        }
        self.arrangement.iter().for_each(|own| layers.ground.append(own.ground.clone(), 1.0));
        let (mut census, mut dots) = (Census::default(), None);
        if layers.rows.is_none() {
            let [rows, by_file_row] = self.both_rows(place);
            layers.is_exact = !by_file_row.is_dense() && rows.solids.is_none();
            let frame = layers.rows.insert(Frame::clear(viewport));
            match &mut self.run {
                Some(run) if run.flows() => census = run.draw_flow(&rows, frame),
                Some(run) => self.marks.draw(run.moment().0, &rows, frame),
                None => self.marks.draw(&self.chart, &rows, frame),
            }
            let has_trails = self.chart.settings.trails && self.run.as_ref().is_some_and(Run::leaves_trails);
            let all = has_trails.then(|| self.all_rows(place));
            self.run.iter_mut().for_each(|run| run.draw_traces(all.as_ref(), &by_file_row, place, layers));
            dots = Some(by_file_row);
        }
        let window = self.window(viewport);
        if let Some(run) = self.run.as_mut().filter(|run| !run.flows()) {
            census = run.census(dots.as_ref(), place, window);
        }
        census
    }

    /// What a file row's mark has, and what lies under the pointer.
    pub fn describe_row(&self, row: usize) -> Tooltip {
        let moment = self.run.as_ref().map(|run| run.exact_moment(Some(row)));
        Tooltip::of_row(moment.as_ref().unwrap_or(&self.chart), row, &self.figure.columns(&self.chart))
    }

    pub fn describe(&mut self, at: Vec2, place: Place) -> Option<Tooltip> {
        let (chart, figure) = self.shown();
        figure.describe(at, Scope { chart, place })
    }

    pub fn values(&self) -> Vec<Column> {
        let Some(run) = &self.run else { return self.figure.values(&self.chart) };
        let moment = run.exact_moment(None);
        run.figure_of(&moment).values(&moment)
    }
}

fn figure_of(kinds: [ViewKind; 2], view: &View, builder: Option<&Builder>, chart: &Chart) -> Result<Box<dyn Figure>> {
    match builder {
        Some(builder) => views::in_panels(chart, &**builder),
        None => views::build(kinds, &view.columns, chart),
    }
}

fn run_of(chart: &mut Chart, figure: &dyn Figure, kinds: [ViewKind; 2], view: &View) -> Result<Option<Run>> {
    view.overrides.time.as_ref().map(|time| Run::new(chart, figure, kinds, &view.columns, time)).transpose()
}

fn own_look(view: &View, shared: &Chart) -> Look {
    view.overrides.look.applied_to(&shared.look)
}

fn own_settings(kinds: [ViewKind; 2], view: &View, shared: &Chart) -> ChartSpec {
    let mut settings = shared.settings.clone();
    if pairs::has_axes(kinds) && !view.columns.is_empty() {
        settings.columns = view.columns.clone();
    }
    view.overrides.apply(&mut settings);
    settings
}
