//! A figure with a chart of its own, which follows the chart that all the figures of a morph share.

use std::sync::Arc;

use super::crowd::Crowd;
use super::figure::{Caption, Figure, Picture, Place, Rows, Scope};
use super::subject::Subject;
use super::views;
use crate::Result;
use crate::marks::{Frame, Heading, Legend, Viewport};
use crate::parallel::Chart;
use crate::spec::{ChartSpec, Timing, View, ViewKind};
use crate::timing::ease;

pub(super) struct Leaf {
    /// The kinds at the two ends of its blend.
    kinds: [ViewKind; 2],
    /// For its columns, colour and order.
    pub view: View,
    pub chart: Chart,
    pub figure: Box<dyn Figure>,
    timing: Timing,
    subject: Arc<Subject>,
    rows: Option<((u64, Place), Rows)>,
    crowd: Crowd,
}

impl Leaf {
    pub fn new(subject: &Arc<Subject>, shared: &Chart, view: &View, other: ViewKind, timing: Timing) -> Result<Self> {
        let (kinds, mut chart) = ([view.kind, other], shared.clone());
        chart.update(own_settings(kinds, view, shared), &shared.look)?;
        let figure = views::build(kinds, &view.columns, subject, &chart)?;
        figure.check(&chart)?;
        Ok(Self {
            kinds,
            view: view.clone(),
            chart,
            figure,
            timing,
            subject: subject.clone(),
            rows: None,
            crowd: Crowd::default(),
        })
    }

    /// Takes on the shared chart's settings.
    pub fn follow(&mut self, shared: &Chart) -> Result<()> {
        let mut chart = self.chart.clone();
        chart.update(own_settings(self.kinds, &self.view, shared), &shared.look)?;
        let structure = |Chart { settings, .. }: &Chart| {
            (
                settings.columns.clone(),
                settings.log.clone(),
                settings.flip.clone(),
                settings.color.clone(),
                settings.weight.clone(),
                settings.sort,
            )
        };
        if !self.figure.follows_columns() && structure(&chart) != structure(&self.chart) {
            self.figure = views::build(self.kinds, &self.view.columns, &self.subject, &chart)?;
        }
        self.figure.check(&chart)?;
        self.chart = chart;
        Ok(())
    }

    /// Its settings as they apply to all: what its view overrides stays its own.
    pub fn shared_settings(&mut self, shared: &ChartSpec) -> ChartSpec {
        let mut settings = ChartSpec { color: shared.color.clone(), sort: shared.sort, ..self.chart.settings.clone() };
        if views::has_axes(self.kinds) && !self.view.columns.is_empty() {
            self.view.columns = std::mem::replace(&mut settings.columns, shared.columns.clone());
        }
        settings
    }

    fn legends(&self) -> Vec<Legend> {
        self.figure.legends(&self.chart).into_iter().chain(self.chart.followed_legend()).collect()
    }

    pub fn place(&self, viewport: Viewport, blend: f32) -> Place {
        let heading = Heading { title: self.chart.look.title.as_deref(), legends: &self.legends(), viewport };
        Place {
            viewport,
            body: if self.chart.look.bare { viewport.rect() } else { heading.body() },
            blend,
            timing: self.timing,
        }
    }

    /// For when the figure has moved by itself.
    pub fn forget_rows(&mut self) {
        self.rows = None;
    }

    pub fn rows(&mut self, viewport: Viewport, blend: f32) -> Rows {
        let key = (self.chart.revision, self.place(viewport, blend));
        self.rows.take_if(|(kept, _)| *kept != key);
        self.rows.get_or_insert_with(|| (key, self.figure.rows(Scope { chart: &self.chart, place: key.1 }))).1.clone()
    }

    pub fn picture(&mut self, viewport: Viewport, blend: f32, presence: f32) -> Picture {
        let mut picture = Picture::new(viewport, ease(presence));
        let scope = Scope { chart: &self.chart, place: self.place(viewport, blend) };
        self.figure.draw(scope, presence, &mut picture);
        if picture.rows.is_none() {
            let (rows, mut frame) = (self.rows(viewport, blend), Frame::clear(viewport));
            picture.is_exact = !rows.is_dense;
            self.crowd.draw(&self.chart, &rows, &mut frame);
            picture.rows = Some(frame);
        }
        let note = [vec![self.chart.note()], std::mem::take(&mut picture.remarks)].concat().join("  ·  ");
        picture.caption = Caption { note, legends: self.legends(), opacities: [1.0; 2] };
        picture
    }
}

fn own_settings(kinds: [ViewKind; 2], view: &View, shared: &Chart) -> ChartSpec {
    let mut settings = shared.settings.clone();
    if views::has_axes(kinds) && !view.columns.is_empty() {
        settings.columns = view.columns.clone();
    }
    settings.color = view.color.clone().or(settings.color);
    settings.sort = view.sort.or(settings.sort);
    settings
}
