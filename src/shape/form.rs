//! The kinds of shape, and the checks that one can be drawn.

use glam::{DAffine2, DVec2, dvec2};
use kurbo::{BezPath, PathEl};
use serde::{Deserialize, Serialize};

use super::Band;
use crate::{Error, Result};

/// Past this, a 32-bit float no longer tells pixels apart.
pub(crate) const FARTHEST: f64 = 1e7;
pub(crate) const MOST_TURNS: f64 = 100.0;

/// A spine between two boundaries. `u` runs along the spine, and `v` across it.
///
/// A shape is made by parsing its text, such as `ring:300,300,100,280`, and is written back as the same text.
/// Coordinates are in pixels, with y down. `docs/transmogrify.md` lists the kinds.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, schemars::JsonSchema)]
#[serde(try_from = "String", into = "String")]
pub struct Shape {
    pub(crate) form: Form,
    /// Values of `u`, each with the share of the spine's length at which it lies. Both rise.
    pub(crate) stops: Vec<[f64; 2]>,
    /// Whether `u` and `v` run the other way.
    pub(crate) flips: [bool; 2],
}

/// A `turn` is in degrees, clockwise about the centre.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Form {
    /// `corner` is its top left one, before the turn.
    Rect { corner: DVec2, size: DVec2, turn: f64 },
    /// Its corners in order. `u` runs from the first to the second.
    Quad([DVec2; 4]),
    /// A circle is a ring with no hole.
    Ring { center: DVec2, inner: f64, outer: f64, turn: f64 },
    /// It winds outward, and reaches `radius` after so many `turns`.
    Spiral { center: DVec2, radius: f64, turns: f64, turn: f64 },
    /// A band of even width along a polyline.
    Trace { width: f64, points: Vec<DVec2> },
    /// Its two boundaries, as polylines.
    Double([Vec<DVec2>; 2]),
    /// A band of even width along a path.
    Bezier { width: f64, path: BezPath },
}

impl From<Form> for Shape {
    fn from(form: Form) -> Self {
        Self { form, stops: Vec::new(), flips: [false; 2] }
    }
}

impl Shape {
    /// A rectangle at the origin, as long as this shape's spine and as wide as this shape.
    #[must_use]
    pub fn straightened(&self) -> Self {
        let band = Band::new(self);
        Self::rect(DVec2::ZERO, dvec2(band.length, band.width))
    }

    pub(crate) fn rect(corner: DVec2, size: DVec2) -> Self {
        Form::Rect { corner, size, turn: 0.0 }.into()
    }

    /// What people call it.
    pub(crate) fn name(&self) -> &'static str {
        match self.form {
            Form::Rect { .. } => "rectangle",
            Form::Quad(_) => "quadrilateral",
            Form::Ring { inner: 0.0, .. } => "circle",
            Form::Ring { .. } => "ring",
            Form::Spiral { .. } => "spiral",
            Form::Trace { .. } => "trace",
            Form::Double(_) => "double trace",
            Form::Bezier { .. } => "curve",
        }
    }

    /// The shape after a motion that may shift, turn and scale it, but not shear or mirror it.
    pub(crate) fn moved(&self, motion: DAffine2) -> Self {
        let axis = motion.matrix2.x_axis;
        let (scale, degrees) = (axis.length(), axis.to_angle().to_degrees());
        let place = |point: &mut DVec2| *point = motion.transform_point2(*point);
        let mut shape = self.clone();
        match &mut shape.form {
            Form::Rect { corner, size, turn } => {
                let center = motion.transform_point2(*corner + *size / 2.0);
                (*corner, *size, *turn) = (center - *size * scale / 2.0, *size * scale, *turn + degrees);
            }
            Form::Quad(corners) => corners.iter_mut().for_each(place),
            Form::Ring { center, inner, outer, turn } => {
                place(center);
                (*inner, *outer, *turn) = (*inner * scale, *outer * scale, *turn + degrees);
            }
            Form::Spiral { center, radius, turn, .. } => {
                place(center);
                (*radius, *turn) = (*radius * scale, *turn + degrees);
            }
            Form::Trace { width, points } => {
                *width *= scale;
                points.iter_mut().for_each(place);
            }
            Form::Double(sides) => sides.iter_mut().flatten().for_each(place),
            Form::Bezier { width, path } => {
                *width *= scale;
                path.apply_affine(kurbo::Affine::new(motion.to_cols_array()));
            }
        }
        shape
    }

    /// The shape, if it can be drawn.
    pub(crate) fn checked(self) -> Result<Self> {
        self.checked_band().map(|_| self)
    }

    /// The same, for a caller who needs the band that the check has made.
    pub(crate) fn checked_band(&self) -> Result<Band> {
        let refuse = |cause: &str| Err(Error::setting(format!("the {} {cause}", self.name())));
        self.form.numbers().into_iter().try_for_each(check_number)?;
        let lack = match &self.form {
            Form::Rect { size, .. } if size.min_element() <= 0.0 => "its width and height must be above 0",
            Form::Ring { inner, .. } if *inner < 0.0 => return refuse("has a negative inner radius"),
            Form::Ring { inner: 0.0, outer, .. } if *outer <= 0.0 => "its radius must be above 0",
            Form::Ring { inner, outer, .. } if outer <= inner => "its outer radius must be above its inner one",
            Form::Spiral { radius, turns, .. } if radius.min(*turns) <= 0.0 => "its radius and turns must be above 0",
            Form::Spiral { turns, .. } if *turns > MOST_TURNS => {
                return refuse(&format!("may have {MOST_TURNS} turns at most"));
            }
            Form::Trace { width, .. } | Form::Bezier { width, .. } if *width <= 0.0 => "its width must be above 0",
            Form::Trace { points, .. } if points.len() < 2 => "it needs at least two points",
            Form::Double(sides) if sides.iter().any(Vec::is_empty) => "each of its lists needs points",
            Form::Bezier { path, .. }
                if path.elements().iter().skip(1).any(|step| matches!(step, PathEl::MoveTo(_))) =>
            {
                return refuse("must be one stroke, with a single M command");
            }
            Form::Bezier { path, .. } if path.elements().len() < 2 => "its path draws nothing",
            _ => match Band::new(self) {
                band if band.has_area() => return Ok(band),
                _ => "it is only a line or a point",
            },
        };
        refuse(&format!("has no area: {lack}"))
    }
}

pub(super) fn check_number(number: f64) -> Result<()> {
    if !number.is_finite() {
        return Err(Error::setting(format!("{number} is not a finite number")));
    }
    if number.abs() > FARTHEST {
        return Err(Error::setting(format!("{number:e} is too large; a shape's numbers go up to {FARTHEST}")));
    }
    Ok(())
}

/// The points of one step of a path, the end last.
pub(crate) fn points_of(step: &mut PathEl) -> Vec<&mut kurbo::Point> {
    match step {
        PathEl::MoveTo(end) | PathEl::LineTo(end) => vec![end],
        PathEl::QuadTo(control, end) => vec![control, end],
        PathEl::CurveTo(first, second, end) => vec![first, second, end],
        PathEl::ClosePath => Vec::new(),
    }
}

impl Form {
    /// The points that a path passes through or is pulled toward.
    pub fn path_points(path: &BezPath) -> Vec<DVec2> {
        let points = |mut step| points_of(&mut step).into_iter().map(|at| dvec2(at.x, at.y)).collect::<Vec<_>>();
        path.iter().flat_map(points).collect()
    }

    fn numbers(&self) -> Vec<f64> {
        let (points, others) = match self {
            Self::Rect { corner, size, turn } => (vec![*corner, *size], vec![*turn]),
            Self::Quad(corners) => (corners.to_vec(), vec![]),
            Self::Ring { center, inner, outer, turn } => (vec![*center], vec![*inner, *outer, *turn]),
            Self::Spiral { center, radius, turns, turn } => (vec![*center], vec![*radius, *turns, *turn]),
            Self::Trace { width, points } => (points.clone(), vec![*width]),
            Self::Double(sides) => (sides.concat(), vec![]),
            Self::Bezier { width, path } => (Self::path_points(path), vec![*width]),
        };
        points.iter().flat_map(DVec2::to_array).chain(others).collect()
    }
}
