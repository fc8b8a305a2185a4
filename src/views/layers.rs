//! One picture of a figure, in layers that a morph can treat apart.

use crate::chart::{Axis, Chart, Fit, Legend, Scope};
use crate::guides::{Axes, Curve, Grid, KeyedLabel, declutter};
use crate::layout::Rect;
use crate::marks::{Frame, Inks, Label, Member, Sheet, Viewport, id_of};
use crate::spec::{Furniture, Look};

/// What is written round a chart.
#[derive(Clone, Debug, Default)]
pub(crate) struct Caption {
    pub look: Look,
    /// The line above a chart that has no title.
    pub note: String,
    /// What is left of that line under a chart that has one.
    pub footnote: String,
    pub legends: Vec<Legend>,
    /// The time, if the chart has one.
    pub clock: Option<Label>,
}

impl Caption {
    /// Adds to both of its lines, unless the look hides the counts.
    pub fn remark(&mut self, text: &str) {
        for line in [&mut self.note, &mut self.footnote].into_iter().filter(|_| !self.look.hides(Furniture::Counts)) {
            *line += &format!("{}{text}", if line.is_empty() { "" } else { "  ·  " });
        }
    }
}

#[derive(Clone)]
pub(crate) struct Layers {
    /// Under the ground, with one for each panel.
    pub grids: Vec<Grid>,
    pub ground: Frame,
    /// `None` leaves it to be drawn from the rows' pieces.
    pub rows: Option<Frame>,
    pub over: Frame,
    /// On top of all, the most important first.
    pub labels: Vec<KeyedLabel>,
    /// How strictly labels give way to each other, from 0 to 1. Labels at rest were laid out not to meet.
    pub decluttering: f32,
    /// What a magnified figure is cut off at.
    pub window: Rect,
    /// Whether the rows look just like their pieces, which can then take their place unseen.
    pub is_exact: bool,
    /// How much of the ground and of what lies over the rows is left.
    pub opacity: f32,
    /// How far it has drawn the followed rows itself.
    pub follows: f32,
    /// Added to the note.
    pub remarks: Vec<String>,
    pub caption: Caption,
    /// The caption that is giving way to it, and how far that has gone.
    pub earlier: Option<(Caption, f32)>,
}

impl Layers {
    pub fn new(viewport: Viewport, opacity: f32) -> Self {
        Self {
            grids: Vec::new(),
            ground: Frame::clear(viewport),
            rows: None,
            over: Frame::clear(viewport),
            labels: Vec::new(),
            decluttering: 0.0,
            window: viewport.rect(),
            is_exact: true,
            opacity,
            follows: 0.0,
            remarks: Vec::new(),
            caption: Caption::default(),
            earlier: None,
        }
    }

    /// The layer of the rows, which the figure then draws itself.
    pub fn own_rows(&mut self) -> &mut Frame {
        self.rows.get_or_insert_with(|| Frame::clear(self.ground.viewport))
    }

    /// Takes in the layers of one panel, cut off at its edges.
    pub fn absorb(&mut self, own: Self, panel: Option<Member>, frame: Rect) {
        self.grids.extend(own.grids);
        self.ground.append(own.ground.clipped(frame), 1.0);
        if let Some(rows) = own.rows {
            self.own_rows().append(rows.clipped(frame), 1.0);
        }
        self.over.append(own.over.clipped(frame), 1.0);
        for mut label in own.labels {
            for part in &mut label.parts {
                part.subject = part.subject.inside(panel.clone());
            }
            self.labels.push(KeyedLabel { subject: label.subject.inside(panel.clone()), clip: frame, ..label });
        }
        self.decluttering = own.decluttering;
        self.is_exact &= own.is_exact;
        self.opacity = own.opacity;
        self.follows = own.follows;
        for remark in own.remarks {
            self.remarks.extend((!self.remarks.contains(&remark)).then_some(remark));
        }
    }

    /// Adds two axes, unless the picture is bare.
    pub fn add_axes(&mut self, axes: &Axes, scope: Scope, opacity: f32) {
        if !scope.chart.look.bare && opacity > 0.0 {
            self.grids.push_mut(axes.grid(scope)).opacity = opacity;
        }
    }

    /// Adds trends to the axes that were added last.
    pub fn add_trends(&mut self, fits: &[Fit], [x, y]: [&Axis; 2], area: Rect, chart: &Chart) {
        let curve = |fit: &Fit| {
            let place =
                |at: &glam::DVec2| Axes::point(area, glam::vec2(x.directed(at.x as f32), y.directed(at.y as f32)));
            let code = fit.color.map(usize::from);
            Curve {
                id: id_of(code.and_then(|code| chart.coloring.names.get(code))),
                points: fit.points.iter().map(place).collect(),
                color: code.map_or(chart.inks.text, |code| chart.inks.lettering(chart.coloring.palette[code])),
            }
        };
        self.grids.last_mut().into_iter().for_each(|grid| grid.curves = fits.iter().map(curve).collect());
    }

    /// Adds labels, unless the picture is bare.
    pub fn add_labels(&mut self, chart: &Chart, labels: impl FnOnce() -> Vec<KeyedLabel>) {
        if !chart.look.bare {
            self.labels.extend(labels());
        }
    }

    /// Adds rules and labels that no morph carries, under the rows and over them, unless the picture is bare.
    pub fn annotate(&mut self, chart: &Chart, opacity: f32, draw: impl FnOnce(&mut Sheet, &mut Sheet)) {
        if chart.look.bare || opacity <= 0.0 {
            return;
        }
        let (mut under, mut over) = Default::default();
        draw(&mut under, &mut over);
        self.ground.push_faded_sheet(under, opacity);
        self.over.push_faded_sheet(over, opacity);
    }

    /// Draws the grids and the labels into `ground` and `over`, which then hold all but the rows.
    pub fn flatten(&mut self, inks: &Inks) {
        let viewport = self.ground.viewport;
        let mut of_axes = Vec::from_iter(self.grids.iter().flat_map(Grid::labels));
        if self.decluttering > 0.0 {
            declutter(of_axes.iter_mut().chain(&mut self.labels), viewport.rect(), self.decluttering);
        }
        let mut ground = Frame::clear(viewport);
        for grid in self.grids.drain(..) {
            grid.draw_lines(inks, &mut ground);
            grid.draw_baseline(inks, &mut self.over);
            grid.draw_overlays(inks, &mut ground, &mut self.over);
        }
        draw_labels(of_axes, &mut ground);
        self.ground.layers.splice(..0, ground.layers);
        draw_labels(std::mem::take(&mut self.labels), &mut self.over);
    }
}

/// One layer for each run of labels that share a clip.
fn draw_labels(labels: Vec<KeyedLabel>, frame: &mut Frame) {
    let mut labels = labels.into_iter().peekable();
    while let Some(clip) = labels.peek().map(|label| label.clip) {
        let mut sheet = Sheet::default();
        while let Some(label) = labels.next_if(|label| label.clip == clip) {
            label.draw(&mut sheet);
        }
        frame.push_sheet(clip.intersection(&frame.viewport.rect()), sheet);
    }
}
