//! Paths and transforms, between usvg's types, lines on the canvas and SVG's text.

use std::fmt::Write;

use glam::{DAffine2, DVec2, dvec2};
use resvg::usvg::tiny_skia_path::{self, PathSegment};
use resvg::usvg::{self, Transform};

use super::short;
use crate::shape::Bounds;

pub(super) fn affine(Transform { sx, ky, kx, sy, tx, ty }: Transform) -> DAffine2 {
    DAffine2::from_cols_array(&[sx, ky, kx, sy, tx, ty].map(f64::from))
}

pub(super) fn matrix(affine: DAffine2) -> String {
    format!("matrix({})", affine.to_cols_array().map(|number| (number as f32).to_string()).join(" "))
}

pub(super) fn mean_scale(affine: DAffine2) -> f64 {
    affine.matrix2.determinant().abs().sqrt()
}

pub(super) fn middle(rect: usvg::Rect) -> DVec2 {
    dvec2(f64::from(rect.left() + rect.right()), f64::from(rect.top() + rect.bottom())) / 2.0
}

pub(super) fn bounds(rect: usvg::Rect, to_canvas: DAffine2) -> Bounds {
    let corners = [rect.left(), rect.right()].map(|x| [rect.top(), rect.bottom()].map(|y| dvec2(x.into(), y.into())));
    Bounds::around(corners.as_flattened().iter().map(|&corner| to_canvas.transform_point2(corner)))
}

/// The path's subpaths as lines on the canvas. A closed one ends on its start.
pub(super) fn flattened(path: &tiny_skia_path::Path, to_canvas: DAffine2, tolerance: f64) -> Vec<Vec<DVec2>> {
    let place = |point: tiny_skia_path::Point| {
        <(f64, f64)>::from(to_canvas.transform_point2(dvec2(point.x.into(), point.y.into()))).into()
    };
    let steps = path.segments().map(|step| match step {
        PathSegment::MoveTo(end) => kurbo::PathEl::MoveTo(place(end)),
        PathSegment::LineTo(end) => kurbo::PathEl::LineTo(place(end)),
        PathSegment::QuadTo(control, end) => kurbo::PathEl::QuadTo(place(control), place(end)),
        PathSegment::CubicTo(first, second, end) => kurbo::PathEl::CurveTo(place(first), place(second), place(end)),
        PathSegment::Close => kurbo::PathEl::ClosePath,
    });
    let extent = f64::from(path.bounds().width().max(path.bounds().height())) * mean_scale(to_canvas);
    let mut lines: Vec<Vec<DVec2>> = Vec::new();
    kurbo::flatten(steps, tolerance.max(extent * 1e-7), |step| match (step, lines.last_mut()) {
        (kurbo::PathEl::LineTo(end), Some(line)) => line.push(dvec2(end.x, end.y)),
        (kurbo::PathEl::ClosePath, Some(line)) => line.push(line[0]),
        _ => lines.extend(step.end_point().map(|start| vec![dvec2(start.x, start.y)])),
    });
    lines
}

pub(super) fn path_data(lines: &[Vec<DVec2>]) -> String {
    let mut data = String::new();
    for line in lines {
        let is_closed = line.len() > 2 && line[0].distance(line[line.len() - 1]) < 1e-3;
        for (at, point) in line[..line.len() - usize::from(is_closed)].iter().enumerate() {
            write!(data, "{}{} {}", if at == 0 { 'M' } else { 'L' }, short(point.x), short(point.y)).ok();
        }
        data.push_str(if is_closed { "Z" } else { "" });
    }
    data
}
