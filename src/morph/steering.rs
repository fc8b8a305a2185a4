//! Zooming and panning. Axes of numbers or times get other domains, and any other figure is magnified.

use glam::{Vec2, dvec2};

use super::leaf::Leaf;
use crate::chart::{Chart, Place, Scope};
use crate::guides::{Grid, Plane, Stretch};
use crate::layout::{Rect, Scale};
use crate::marks::Label;
use crate::marks::Viewport;
use crate::spec::{Brush, ChartSpec, MOST_MAGNIFIED, Role};
use crate::views::Layers;

/// Of the extent. Any narrower, and a domain's ends would run out of digits.
const NARROWEST: f64 = 1e-9;

/// What lay at one place should lie at another, and grow by a factor.
#[derive(Clone, Copy)]
pub(super) struct Steer {
    pub from: Vec2,
    pub to: Vec2,
    pub factor: f32,
}

/// To the digits that it takes to move by less than a pixel.
pub(super) fn rounded(value: f64, span: f64) -> f64 {
    let decimals = 3.0 - span.log10().floor();
    if decimals > 0.0 {
        return format!("{value:.*}", decimals.min(320.0) as usize).parse().unwrap_or(value);
    }
    (value / 10f64.powf(-decimals)).round() * 10f64.powf(-decimals)
}

/// The domain after a steer along one side. `Some(None)` is none at all, for one that was zoomed right out.
fn steered_domain(chart: &Chart, stretch: &Stretch, side: usize, steer: Steer) -> Option<Option<[f64; 2]>> {
    let index = chart.table.index_of(stretch.name()).ok()?;
    let (column, scaling) = (chart.column_at(index), chart.scaling(index));
    let full = if scaling.is_log { Scale::log_of(column)? } else { Scale::of(column) };
    // Bins reach past their domain to round edges, which would hold a slow pan back.
    let own = scaling.domain.filter(|ends| ends.iter().all(|end| end.is_finite()));
    let [low, high] = own.or(stretch.scale.domain().map(Into::into))?.map(|end| full.unit(end));
    let span = ((high - low) / f64::from(steer.factor)).max(NARROWEST);
    if span >= 1.0 && steer.factor < 1.0 {
        return Some(full.domain().filter(|_| chart.settings.trim.is_some_and(|trim| trim > 0.0)).map(Into::into));
    }
    let anchor = low + stretch.unit_at(steer.from[side]) * (high - low);
    let first = (anchor - stretch.unit_at(steer.to[side]) * span).max(-span / 2.0).min(1.0 - span / 2.0);
    let [from, to] = [first, first + span].map(|unit| full.extended_value(unit));
    let ends = [from, to].map(|end| rounded(end, if scaling.is_log { end.min(to - from) } else { to - from }));
    (ends[0] < ends[1]).then_some(Some(ends))
}

impl Leaf {
    /// The plot at a place, with just the scales that are columns' own.
    pub fn plane(&mut self, at: Vec2, place: Place) -> Option<Plane> {
        if self.arrangement.is_some() {
            return None;
        }
        let (chart, figure) = self.shown();
        let scope = Scope { chart, place };
        let mut plane = figure.plane(at, scope).or_else(|| {
            let mut layers = Layers::new(place.viewport, 1.0);
            figure.draw(scope, 1.0, &mut layers);
            let apart = |plane: &Plane| plane.area.distance(&Rect::around(at, Vec2::ZERO));
            layers.grids.iter().map(Grid::plane).min_by(|a, b| apart(a).total_cmp(&apart(b)))
        })?;
        let is_of_no_column = |stretch: &mut Stretch| chart.table.index_of(stretch.name()).is_err();
        plane.stretches.iter_mut().for_each(|stretch| drop(stretch.take_if(is_of_no_column)));
        plane.stretches.iter().any(Option::is_some).then_some(plane)
    }

    pub(super) fn steer(&mut self, steer: Steer, viewport: Viewport, blend: f32, settings: &mut ChartSpec) {
        let place = self.place(viewport, blend);
        let Some(Plane { area, stretches }) = self.plane(steer.from, place) else {
            settings.zoom = self.steered_zoom(steer, self.window(viewport), place.body);
            return;
        };
        // A wheel beside one axis zooms that one alone.
        let is_lone = steer.from == steer.to && stretches.iter().all(Option::is_some);
        let mut stays = [steer.from.x < area.left, steer.from.y > area.bottom].map(|own| own && is_lone);
        // A series is looked into along its time.
        let is_series = self.view.kind.has_role(Role::Time) && stretches[0].is_some();
        let is_of = |domain: &Brush, stretch: &Stretch| domain.is_domain_of(stretch.name(), &self.chart.table);
        let has_domain = |stretch: &Stretch| settings.domains.iter().any(|own| is_of(own, stretch));
        stays[1] |= is_series && steer.from.x >= area.left && !stretches[1].as_ref().is_some_and(has_domain);
        for (side, stretch) in stretches.iter().enumerate().filter(|&(side, _)| !stays[side]) {
            let Some(stretch) = stretch else { continue };
            let Some(domain) = steered_domain(&self.chart, stretch, side, steer) else { continue };
            settings.domains.retain(|own| !is_of(own, stretch));
            settings.domains.extend(domain.map(|[from, to]| Brush::range(stretch.name(), from, to)));
        }
    }

    fn steered_zoom(&self, steer: Steer, window: Rect, body: Rect) -> Option<[f64; 3]> {
        let sides = self.figure.magnifies();
        let before = self.chart.settings.zoom.map_or(1.0, |[.., times]| times);
        let times = (before * f64::from(steer.factor)).clamp(1.0, MOST_MAGNIFIED);
        if !sides.any() || (times == 1.0 && steer.factor != 1.0) {
            return None;
        }
        let held = ((steer.from - body.center()) / body.size()).as_dvec2() + 0.5;
        let middle = held - ((steer.to - window.center()) / window.size()).as_dvec2() / times;
        let middle = glam::DVec2::select(sides, middle, dvec2(0.5, 0.5)).clamp(dvec2(0.0, 0.0), dvec2(1.0, 1.0));
        Some([rounded(middle.x, 1.0 / times), rounded(middle.y, 1.0 / times), rounded(times, 1.0)])
    }

    /// The body that is drawn, of which a `window` is seen.
    pub(super) fn magnified(&self, window: Rect) -> Rect {
        let Some([across, down, times]) = self.zoom.or(self.chart.settings.zoom) else { return window };
        let sides = self.figure.magnifies();
        let size = Vec2::select(sides, window.size() * times as f32, window.size());
        let shift = Vec2::select(sides, (0.5 - dvec2(across, down)).as_vec2() * size, Vec2::ZERO);
        Rect::around(window.center() + shift, size / 2.0)
    }

    /// Cuts a magnified figure off at its window, where its axes stay.
    pub(super) fn confine(&self, layers: &mut Layers, place: Place, window: Rect) {
        // Counted dots that lie outside the frame are piled on its edge.
        let whole = place.viewport.rect().grown(-3.0, -3.0);
        let mut seen = Rect { top: window.top, ..whole };
        if let [grid] = &mut layers.grids[..] {
            let (plot, sides) = (grid.confine(place.body, window), self.figure.magnifies());
            let [across, down] = [sides.x, sides.y].map(|is_magnified| if is_magnified { plot } else { whole });
            seen = Rect { top: down.top, bottom: down.bottom, ..across };
        } else {
            layers.grids.iter_mut().for_each(|grid| grid.cut_off_at(seen));
        }
        layers.window = seen;
        // Part of a number would be read as another number.
        let is_whole = |line: &Label| line.corners().into_iter().all(|corner| seen.grown(1.0, 3.0).contains(corner));
        layers.labels.retain(|label| label.counter.is_none() || label.lines.iter().all(is_whole));
        layers.labels.iter_mut().for_each(|label| label.clip = label.clip.intersection(&seen));
        for frame in [Some(&mut layers.ground), layers.rows.as_mut(), Some(&mut layers.over)].into_iter().flatten() {
            frame.layers.iter_mut().for_each(|(clip, _)| *clip = clip.intersection(&seen));
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn ends_are_rounded_to_a_thousandth_of_their_span() {
        assert_eq!([super::rounded(0.123_456, 0.5), super::rounded(1_234_567.8, 2e5)], [0.1235, 1_234_600.0]);
    }
}
