//! A figure with a chart of its own, which follows the chart that all the figures of a morph share.

use crate::Result;
use crate::chart::{Chart, Legend, Place, Scope, Setting, Unshown};
use crate::guides::Heading;
use crate::marks::{Frame, Rows, Viewport};
use crate::spec::{ChartSpec, Overrides, Timing, View, ViewKind};
use crate::timing::ease;
use crate::views::{self, Caption, Figure, Layers, RowMarks};

pub(super) struct Leaf {
    /// The kinds at the two ends of its blend.
    kinds: [ViewKind; 2],
    /// For its columns, and the settings that are its own.
    pub view: View,
    pub chart: Chart,
    pub figure: Box<dyn Figure>,
    timing: Timing,
    unshown: Unshown,
    /// As its chart counts them, and by file row.
    rows: Option<((u64, Place), [Rows; 2])>,
    marks: RowMarks,
}

impl Leaf {
    pub fn new(shared: &Chart, view: &View, other: ViewKind, timing: Timing) -> Result<Self> {
        let kinds = [view.kind, other];
        let mut chart = shared.clone();
        chart.update(own_settings(kinds, view, shared), &shared.look)?;
        let figure = views::build(kinds, &view.columns, &chart)?;
        figure.check(&chart)?;
        let unshown = figure.unshown(&chart);
        Ok(Self { kinds, view: view.clone(), chart, figure, timing, unshown, rows: None, marks: RowMarks::default() })
    }

    /// Takes on the shared chart's settings.
    pub fn follow(&mut self, shared: &Chart) -> Result<()> {
        let mut chart = self.chart.clone();
        chart.update(own_settings(self.kinds, &self.view, shared), &shared.look)?;
        let has_changed = !chart.has_layout_of(&self.chart);
        let can_follow =
            self.figure.follows_columns() && chart.has_rows_of(&self.chart) && chart.settings.split.is_none();
        let rebuilt =
            (has_changed && !can_follow).then(|| views::build(self.kinds, &self.view.columns, &chart)).transpose()?;
        rebuilt.as_ref().unwrap_or(&self.figure).check(&chart)?;
        rebuilt.into_iter().for_each(|figure| self.figure = figure);
        self.figure.follow(&chart);
        if has_changed {
            self.unshown = self.figure.unshown(&chart);
        }
        self.chart = chart;
        Ok(())
    }

    /// Its settings as they apply to all: what its view overrides stays its own.
    pub fn shared_settings(&mut self, shared: &ChartSpec) -> ChartSpec {
        let mut settings = self.chart.settings.clone();
        Overrides::undo(&mut settings, shared);
        if views::has_axes(self.kinds) && !self.view.columns.is_empty() {
            self.view.columns = std::mem::replace(&mut settings.columns, shared.columns.clone());
        }
        settings
    }

    pub fn heeds(&self) -> Vec<Setting> {
        let common = vec![Setting::Columns, Setting::Label, Setting::Weight, Setting::Highlight];
        [common, Setting::of_color(&self.chart), self.figure.heeds(&self.chart)].concat()
    }

    pub fn legends(&self, viewport: Viewport) -> Vec<Legend> {
        self.figure.legends(&self.chart, viewport).into_iter().chain(self.chart.followed_legend()).collect()
    }

    pub fn place(&self, viewport: Viewport, blend: f32) -> Place {
        let body = Heading::body_for(&self.chart.look, &self.legends(viewport), viewport);
        Place { viewport, body, blend, timing: self.timing }
    }

    /// For when the figure has moved by itself.
    pub fn forget_rows(&mut self) {
        self.rows = None;
    }

    fn both_rows(&mut self, place: Place) -> [Rows; 2] {
        let key = (self.chart.revision, place);
        self.rows.take_if(|(kept, _)| *kept != key);
        let (_, rows) = self.rows.get_or_insert_with(|| {
            let rows = self.figure.rows(Scope { chart: &self.chart, place });
            (key, [rows.clone(), self.chart.by_file_row(rows)])
        });
        rows.clone()
    }

    /// By file row.
    pub fn rows(&mut self, viewport: Viewport, blend: f32) -> Rows {
        let [_, rows] = self.both_rows(self.place(viewport, blend));
        rows
    }

    pub fn layers(&mut self, viewport: Viewport, blend: f32, presence: f32) -> Layers {
        let mut layers = Layers::new(viewport, ease(presence));
        let place = self.place(viewport, blend);
        self.figure.draw(Scope { chart: &self.chart, place }, presence, &mut layers);
        if layers.rows.is_none() {
            let [rows, _] = self.both_rows(place);
            layers.is_exact = !rows.is_dense() && rows.blocks.is_none();
            self.marks.draw(&self.chart, &rows, layers.rows.insert(Frame::clear(viewport)));
        }
        let mut legends = self.legends(viewport);
        legends.iter_mut().for_each(|legend| legend.fill_in(layers.own_rows()));
        let remarks = self.unshown.remarks().chain(std::mem::take(&mut layers.remarks));
        let note = Vec::from_iter([self.chart.note()].into_iter().chain(remarks)).join("  ·  ");
        layers.caption = Caption { note, legends, opacities: [1.0; 2] };
        layers
    }
}

fn own_settings(kinds: [ViewKind; 2], view: &View, shared: &Chart) -> ChartSpec {
    let mut settings = shared.settings.clone();
    if views::has_axes(kinds) && !view.columns.is_empty() {
        settings.columns = view.columns.clone();
    }
    view.overrides.apply(&mut settings);
    settings
}
