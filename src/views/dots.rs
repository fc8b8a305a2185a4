//! Rows as dots, perhaps sized by a column, for the views that only differ in where they put them.

use glam::Vec2;

use super::layers::Layers;
use crate::chart::{Chart, Legend, MOST_ICONS, Scope, Setting, Sizes, Symbol};
use crate::layout::Rect;
use crate::marks::{MOST_ROWS, Piece, Rows, Sheet, Viewport};
use crate::spec::Look;

/// In points: the least radius of a dot that is one of a few selected.
pub(super) const SELECTED_RADIUS: f32 = 3.4;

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
    let radius = chart.look.dot_size.map_or(radius, |width| width as f32 / 2.0);
    let chosen = chart.look.opacity.map(|own| own as f32);
    let [opacity, of_bubbles] = [chosen.unwrap_or(opacity), chosen.unwrap_or(opacity.min(0.7))];
    let has_few_selected = has_few_selected(&chart) && on_show <= MOST_ROWS;
    // Only dots that are counted can stand for several rows.
    let crowding = chart.cells().map(|_| (on_show as f32 / MOST_ROWS as f32).max(1.01));
    let mut rows = Rows::single(chart.rows(), move |row| {
        let (center, color) = (center(row)?, chart.color_of(row));
        Some(match sized.as_ref().map(|(sizes, largest)| sizes.symbol(row, *largest, on_show)) {
            Some(Symbol::Ring(radius)) => Piece::ring(center, radius, 1.4, color),
            Some(Symbol::Square(half)) => Piece::tile(Rect::around(center, Vec2::splat(half)), color.faded(opacity)),
            Some(Symbol::Dot(radius)) if has_few_selected && chart.is_selected(row) => {
                Piece::dot(center, radius, color)
            }
            Some(Symbol::Dot(radius)) => Piece::dot(center, radius, color.faded(of_bubbles)),
            _ if has_few_selected && chart.is_selected(row) => {
                Piece::dot(center, (radius * 1.3).max(SELECTED_RADIUS), color)
            }
            _ => Piece::dot(center, radius, color.faded(opacity)),
        })
    });
    rows.crowding = crowding.unwrap_or(rows.crowding);
    rows
}

/// Whether so few rows are selected that they would be lost among the rest.
pub(super) fn has_few_selected(chart: &Chart) -> bool {
    let whole = chart.whole();
    whole.selection.as_ref().is_some_and(|own| own.count <= (whole.rows() / 10).min(1000))
}

/// The settings of a look that dots heed.
pub(super) fn heeds() -> [Setting; 2] {
    [Look::dot_size, Look::opacity]
}

/// Whether there are few enough dots for each to have its picture.
pub(super) fn can_have_icons(chart: &Chart) -> bool {
    chart.icons.is_some() && chart.rows_on_show() <= MOST_ICONS
}

/// Each row's picture, inside its dot if that is large enough.
pub(super) fn draw_icons(rows: &Rows, chart: &Chart, layers: &mut Layers) {
    const LEAST_HALF_SIDE: f32 = 7.0;
    let mut sheet = Sheet::default();
    for row in chart.drawing_order() {
        let Some((icon, dot)) = chart.icon_of(&[row as u32]).zip(rows.piece(row, 0)) else { continue };
        let room = Rect::around(dot.center, Vec2::splat((dot.half_width * 0.72).max(LEAST_HALF_SIDE)));
        sheet.icon(icon.clone(), room, chart.strength(row) * if chart.is_selected(row) { 1.0 } else { 0.25 });
    }
    layers.over.push_faded_sheet(sheet, 1.0);
}
