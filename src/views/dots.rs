//! Rows as dots, perhaps sized by a column, for the views that only differ in where they put them.

use glam::Vec2;

use crate::chart::{Chart, Legend, Scope, Sizes, Symbol};
use crate::layout::Rect;
use crate::marks::{MOST_ROWS, Piece, Rows, Viewport};

/// The radius and the opacity of a panel's dots in so many square points.
pub(super) fn dot_style(chart: &Chart, room: f32) -> (f32, f32) {
    let each = room / (chart.rows_on_show() / chart.panel_count()).max(1) as f32;
    // A few thousand dots must still be seen from the back of a room. Many more are small, so that they can overlap.
    let radius = (each.powf(0.25) * 0.6).max(each.min(250.0).sqrt() * 0.21);
    (radius.clamp(1.0, 6.0), (each.powf(0.2) * 0.23).clamp(0.25, 0.85))
}

/// The radius of the largest sized dot. It goes by the frame, since the body depends on its legend.
pub(super) fn largest(sizes: &Sizes, chart: &Chart, viewport: Viewport) -> f32 {
    sizes.largest(viewport.rect().size().element_product() * 0.75, chart)
}

pub(super) fn legends(sizes: Option<&Sizes>, chart: &Chart, viewport: Viewport) -> Vec<Legend> {
    let of_sizes = sizes.map(|sizes| sizes.legend(chart, largest(sizes, chart, viewport)));
    chart.color_legends(chart.rows_on_show() > MOST_ROWS && sizes.is_none()).into_iter().chain(of_sizes).collect()
}

/// The radius is of those that no column sizes.
pub(super) fn dots(
    scope: Scope,
    sizes: Option<&Sizes>,
    (radius, opacity): (f32, f32),
    center: impl Fn(usize) -> Option<Vec2> + Send + Sync + 'static,
) -> Rows {
    let chart = scope.chart.clone();
    let sized = sizes.map(|sizes| (sizes.clone(), largest(sizes, &chart, scope.place.viewport)));
    let on_show = chart.rows_on_show();
    // Only dots that are counted can stand for several rows.
    let crowding = chart.cells().map(|_| (on_show as f32 / MOST_ROWS as f32).max(1.01));
    let mut rows = Rows::single(chart.rows(), move |row| {
        let (center, color) = (center(row)?, chart.color_of(row));
        Some(match sized.as_ref().map(|(sizes, largest)| sizes.symbol(row, *largest, on_show)) {
            Some(Symbol::Ring(radius)) => Piece::ring(center, radius, 1.4, color),
            Some(Symbol::Square(half)) => Piece::tile(Rect::around(center, Vec2::splat(half)), color.faded(opacity)),
            Some(Symbol::Dot(radius)) => Piece::dot(center, radius, color.faded(opacity.min(0.7))),
            _ => Piece::dot(center, radius, color.faded(opacity)),
        })
    });
    rows.crowding = crowding.unwrap_or(rows.crowding);
    rows
}
