//! What helps to follow dots through time: their paths, and their names.

use glam::vec2;

use crate::chart::{Chart, Scope, Timeline};
use crate::layout::Rect;
use crate::marks::{Align, Font, Frame, Label, Marks, Piece, Rows, Runs};
use crate::timing::stage;
use crate::views::Layers;

const NAME: Font = Font::regular(11.5);
const FOLLOWED_NAME: Font = Font::bold(12.5);
/// Among more dots than this, only those that are followed are named.
const MOST_DOTS: usize = 400;
const MOST_NAMES: usize = 60;

/// `all` has a piece for each of the chart's rows, and `shown` those of the moment by file row.
pub(super) fn draw_trails(chart: &Chart, timeline: &Timeline, now: f64, [all, shown]: [&Rows; 2], frame: &mut Frame) {
    let Some(paths) = timeline.paths() else { return };
    let mut pieces = Vec::new();
    for (row, color) in chart.followed_file_rows() {
        let Some(key) = paths.key_of(row) else { continue };
        let passed = paths.passed(key, now).map(|stop| all.piece(paths.rows[stop] as usize, 0));
        let mut stops = Vec::from_iter(passed);
        let ghost = |dot: &Piece| {
            Piece::dot(dot.center, dot.half_width.max(2.6), color.faded(if dot.half_width > 6.0 { 0.13 } else { 0.45 }))
        };
        pieces.extend(stops.iter().flatten().map(ghost));
        stops.push(shown.piece(paths.identity(row), 0));
        let step = |(ends, stop): (&[Option<Piece>], usize)| {
            let [from, to] = [ends[0]?.center, ends[1]?.center];
            (!timeline.leaves_map(chart, stop, to - from)).then(|| Piece::segment(from, to, 2.0, color.faded(0.85)))
        };
        pieces.extend(stops.windows(2).zip(paths.stops(key)).filter_map(step));
    }
    frame.push(frame.viewport.rect(), Marks::Pieces(Runs::still(pieces).into()));
}

/// A name lies in its dot if it fits and no icon does, and otherwise above. It fades as a larger dot's name or another
/// dot comes near.
pub(super) fn name_dots(scope: Scope, rows: &Rows, layers: &mut Layers) {
    let chart = scope.chart;
    let followed = chart.pinned();
    let dot = |row: usize| Some((row, rows.piece(chart.file_row(row), 0)?));
    let is_few = chart.rows_on_show() <= MOST_DOTS;
    let mut dots = Vec::from_iter((0..chart.rows()).filter(|row| is_few || followed.contains(row)).filter_map(dot));
    dots.sort_by(|a, b| {
        followed.contains(&b.0).cmp(&followed.contains(&a.0)).then(b.1.half_width.total_cmp(&a.1.half_width))
    });
    layers.annotate(chart, 1.0, |_, over| {
        let mut taken: Vec<(Rect, f32)> = Vec::new();
        for &(row, dot) in dots.iter().take(MOST_NAMES) {
            let is_followed = followed.contains(&row);
            let font = if is_followed { FOLLOWED_NAME } else { NAME };
            let name = font.shortened(&chart.name_of(row), 130.0);
            let inside = stage(dot.half_width - font.width(&name) * 0.3, 3.0, 4.0);
            let outside = if chart.icons.is_some() { 1.0 } else { 1.0 - inside };
            let at = dot.center - vec2(0.0, (dot.half_width + 8.0) * outside);
            let label =
                Label::new(name, font, at, Align::Middle, chart.inks.text).kept_within(2.0, scope.frame().right - 2.0);
            let rect = label.rect();
            let by_names = taken
                .iter()
                .map(|(other, opacity)| (opacity * 2.0).min(1.0) * (1.0 - stage(other.distance(&rect), 0.5, 3.0)));
            let gap = |other: &Piece| {
                other.center.clamp(vec2(rect.left, rect.top), vec2(rect.right, rect.bottom)).distance(other.center)
                    - other.half_width
            };
            let others = dots.iter().filter(|(other, _)| *other != row && !is_followed);
            let by_dots = others.map(|(_, other)| {
                // The name of a dot that lies within a larger one would be taken for that one's.
                let within = stage(other.half_width - dot.half_width - other.center.distance(dot.center), -4.0, -2.0);
                (outside * (1.0 - stage(gap(other), -2.5, -0.5)))
                    .max(within * stage(other.half_width - dot.half_width, 1.0, 3.0))
            });
            let opacity = (1.0 - by_names.chain(by_dots).fold(0.0, f32::max)) * stage(dot.color.opacity(), 0.0, 0.25);
            taken.push((rect, opacity));
            let label = Label { color: label.color.faded(opacity), ..label };
            let backing = if is_followed { 0.75 * opacity * outside } else { 0.0 };
            over.backed_label(label, chart.inks.background.faded(backing));
        }
    });
}
