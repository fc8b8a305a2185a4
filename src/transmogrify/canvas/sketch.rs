//! From strokes on free space to new shapes.

use glam::{DVec2, dvec2};

use super::Canvas;
use super::camera::Camera;
use crate::shape::Form;
use crate::shape::curve::{curve_through, length, resampled, simplified, smoothed};
use crate::shape::trace::regularized;
use crate::spec::Shape;

/// All in points: a new trace's width, the shortest one, how much of a hand's shake is filtered out, and the magnet's reach.
const WIDTH: f64 = 56.0;
const SHORTEST: f64 = 24.0;
const SHAKE: f64 = 4.0;
const MAGNET: f64 = 22.0;

/// What one finger, or the mouse, does on free space.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Tool {
    #[default]
    Trace,
    /// A double trace, one side after the other.
    Sides,
    /// A Bezier curve through taps.
    Curve,
    /// Moves pictures, and pans beside them.
    Pictures,
}

fn steps(line: &[DVec2], camera: Camera) -> Option<usize> {
    Some(length(line) * camera.zoom).filter(|&points| points >= SHORTEST).map(|points| points.min(20_000.0) as usize)
}

fn steadied(line: &[DVec2], camera: Camera) -> Option<Vec<DVec2>> {
    Some(smoothed(&resampled(line, steps(line, camera)?), SHAKE))
}

impl Canvas {
    pub fn tool(&self) -> Tool {
        self.editor.tool
    }

    pub fn set_tool(&mut self, tool: Tool, viewport: crate::Viewport) {
        self.finish_sketch(viewport);
        self.editor.tool = tool;
    }

    /// Ends a curve. Half of a double trace is dropped.
    pub fn finish_sketch(&mut self, viewport: crate::Viewport) {
        let points = std::mem::take(&mut self.editor.sketch);
        if self.editor.tool == Tool::Curve && points.len() > 1 {
            let camera = self.camera(viewport);
            self.add_drawn(Form::Bezier { width: WIDTH / camera.zoom, path: curve_through(&points) }, camera);
        }
    }

    pub fn drop_sketch(&mut self) {
        self.editor.sketch.clear();
    }

    /// Takes a finished stroke of one finger. Says whether it was more than a tap.
    pub(super) fn stroke(&mut self, points: &[DVec2], viewport: crate::Viewport) -> bool {
        let camera = self.camera(viewport);
        if self.editor.tool == Tool::Curve {
            let tap = points[points.len() - 1];
            match self.editor.sketch.last() {
                Some(last) if last.distance(tap) * camera.zoom < SHORTEST / 2.0 => self.finish_sketch(viewport),
                _ => self.editor.sketch.push(tap),
            }
            return true;
        }
        let Some(line) = steadied(points, camera) else { return false };
        match self.editor.tool {
            Tool::Sides if self.editor.sketch.is_empty() => self.editor.sketch = line,
            Tool::Sides => {
                let first = std::mem::take(&mut self.editor.sketch);
                let mut second = resampled(&line, first.len() - 1);
                let apart = |other: &mut dyn Iterator<Item = &DVec2>| {
                    first.iter().zip(other).map(|(a, b)| a.distance(*b)).sum::<f64>()
                };
                // The second side may have been drawn on the way back.
                if apart(&mut second.iter().rev()) < apart(&mut second.iter()) {
                    second.reverse();
                }
                self.double_stroke([first, second], camera);
            }
            _ => {
                let [points] = simplified([line], 0.1 / camera.zoom);
                self.add_drawn(Form::Trace { width: WIDTH / camera.zoom, points }, camera);
            }
        }
        true
    }

    /// Takes two lines whose points are matched in time.
    pub(super) fn double_stroke(&mut self, mut sides: [Vec<DVec2>; 2], camera: Camera) {
        let Some(steps) = steps(&sides[0], camera).or(steps(&sides[1], camera)) else { return };
        let [first, second] = &sides;
        let rightward: f64 =
            (1..first.len()).map(|at| (first[at] - first[at - 1]).perp_dot(second[at] - first[at])).sum();
        // The traveller's left comes first, whichever finger did, or else the picture would be mirrored.
        if rightward < 0.0 {
            sides.reverse();
        }
        let sides = regularized(&sides, steps).map(|side| smoothed(&side, SHAKE));
        self.add_drawn(Form::Double(simplified(sides, 0.1 / camera.zoom)), camera);
    }

    fn add_drawn(&mut self, form: Form, camera: Camera) {
        let Ok(shape) = Shape::from(form).checked() else { return };
        let shape = if self.doc.magnet { shape.snapped(&self.doc.images, MAGNET / camera.zoom) } else { shape };
        self.add_selected(shape);
    }

    /// The sketch so far, as a line.
    pub(super) fn sketched(&self) -> Vec<DVec2> {
        if self.editor.tool != Tool::Curve {
            return self.editor.sketch.clone();
        }
        let path = curve_through(&self.editor.sketch);
        let on =
            |piece: kurbo::PathSeg| (0..=24).map(move |step| kurbo::ParamCurve::eval(&piece, f64::from(step) / 24.0));
        path.segments().flat_map(on).map(|point| dvec2(point.x, point.y)).collect()
    }

    /// What to do next.
    pub(super) fn hint(&self) -> &str {
        if let Some(notice) = &self.editor.notice {
            return notice;
        }
        let offer = self.offers().into_iter().next().map(|(.., command)| command);
        match self.editor.tool {
            _ if self.doc.images.is_empty() => "Open, paste or drop a picture to begin",
            Tool::Sides if self.editor.sketch.is_empty() => "Draw one side of the shape",
            Tool::Sides => "Now draw the other side",
            Tool::Curve => "Tap points for the curve to pass through. Tap the last one again to end it",
            Tool::Pictures => "Drag or pinch a picture. Drag beside the pictures to pan",
            Tool::Trace if self.doc.shapes.is_empty() => "Tap a pie, a band or a line, or trace a part of the picture",
            Tool::Trace if offer == Some(super::Command::Values) => {
                "The numbers are estimates, measured in the picture"
            }
            Tool::Trace if offer.is_some() => "Choose what it turns into, or drag from it to another shape",
            Tool::Trace if self.doc.shapes.len() == 1 => "Add a second shape, for the first to turn into",
            Tool::Trace if self.doc.links.is_empty() => "Drag from one shape to another to link them",
            Tool::Trace => "Tap a shape for its handles. The red dots stretch and squeeze the picture along it",
        }
    }
}
