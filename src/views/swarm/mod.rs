//! `swarm:VALUE` and `swarm:VALUE,GROUP`. Each row is a dot at its value, in the lane of its group.
//!
//! A few thousand dots dodge each other. More, or dots that move, are spread as widely as they are dense there.

mod crowd;

use std::sync::Arc;

use glam::vec2;

use super::channels::Channels;
use super::dots::{self, dot_style};
use super::figure::{Description, Figure, Interaction};
use super::layers::Layers;
use super::slots::{slots, title};
use crate::Result;
use crate::chart::{Axis, Binning, Chart, Groups, Legend, Measure, Scope, Setting, Sketching, Unshown};
use crate::data::Column;
use crate::guides::{Axes, Marking, Ruler};
use crate::layout::Rect;
use crate::marks::{MOST_ROWS, Rows, Viewport};
use crate::message::Message;
use crate::random::hash;
use crate::spec::ChartSpec;
use crate::timing::lerp;

const MOST_LANES: usize = 30;
const MOST_DODGING: usize = 5000;
/// The density is taken at so many steps along the axis.
const STEPS: usize = 160;

struct Swarm {
    value: Axis,
    lanes: Option<Groups>,
    /// The same lanes, with the rows of all panels and moments.
    all_lanes: Option<Arc<Groups>>,
    note: Option<Message>,
}

pub(super) fn build(channels: Channels, chart: &Chart) -> Result<Box<dyn Figure>> {
    let refusal = || channels.needs_form("a column of numbers or times, and perhaps one to group by");
    let (value, group) = match channels.columns(chart)?[..] {
        [] => (*chart.measures().first().ok_or_else(refusal)?, None),
        [value] => (value, None),
        [value, group] => (value, Some(group)),
        _ => return Err(refusal()),
    };
    chart.whole().column_at(value).range().ok_or_else(refusal)?;
    let of_whole = |whole: &Chart, group: usize| {
        let groups = Groups::new(whole, group, &Binning::of(&whole.settings).usually(5))?;
        Ok(groups.arranged(whole, Measure::default(), MOST_LANES))
    };
    let lanes = |group: usize| chart.across_parts(|whole, _| of_whole(whole, group));
    let all_lanes = group.map(lanes).transpose()?;
    let lanes = all_lanes.as_ref().map(|whole| whole.of_part(chart));
    Ok(Box::new(Swarm { value: chart.axis_of(value)?, lanes, all_lanes, note: channels.note(&[value], chart) }))
}

/// How many dots lie near each step, smoothed. Each place is given with its number of dots.
fn density(places: impl Iterator<Item = (f32, f32)>, is_few: bool) -> Vec<f32> {
    let mut counts = vec![0.0; STEPS + 2];
    for (at, dots) in places.map(|(unit, dots)| (unit * STEPS as f32, dots)) {
        let (step, share) = (at as usize, at - (at as usize) as f32);
        counts[step] += dots * (1.0 - share);
        counts[step + 1] += dots * share;
    }
    for _ in 0..if is_few { 16 } else { 2 } {
        let near = |step: usize| counts[step.saturating_sub(1)] + 2.0 * counts[step] + counts[(step + 1).min(STEPS)];
        counts = (0..STEPS + 2).map(|step| near(step.min(STEPS)) / 4.0).collect();
    }
    counts
}

/// The density at a place along the axis.
fn width_at(density: &[f32], unit: f32) -> f32 {
    let at = unit * STEPS as f32;
    lerp(density[at as usize], density[at as usize + 1], at % 1.0)
}

/// For places in order, the least offsets that keep them a `diameter` apart.
fn dodged(places: &[f32], diameter: f32) -> Vec<f32> {
    let mut offsets: Vec<f32> = Vec::new();
    for (index, &place) in places.iter().enumerate() {
        let near = (0..index).rev().take_while(|&other| place - places[other] < diameter);
        let reach = |other: usize| (diameter.powi(2) - (place - places[other]).powi(2)).sqrt();
        let mut taken =
            Vec::from_iter(near.map(|other| [offsets[other] - reach(other), offsets[other] + reach(other)]));
        taken.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]));
        // The unbroken stretch round the middle, if there is one.
        let mut blocked = [f32::NEG_INFINITY; 2];
        for [from, to] in taken {
            if from < blocked[1] - 1e-3 {
                blocked[1] = blocked[1].max(to);
            } else if from < 0.0 {
                blocked = [from, to];
            }
        }
        offsets.push(if blocked[1] <= 0.0 { 0.0 } else { blocked[usize::from(blocked[1] < -blocked[0])] });
    }
    offsets
}

impl Swarm {
    /// With each lane's two edges, as shares of the height.
    fn axes(&self, scope: Scope) -> (Axes, Vec<[f32; 2]>) {
        let (edges, mut y) =
            self.lanes.as_ref().map_or((vec![[0.0, 1.0]], Ruler::default()), |own| slots(own, scope, 1));
        if y.marking == Marking::BarNames {
            y.marking = Marking::Categories;
        }
        let padding = if scope.chart.look.bare { 0.0 } else { 4.0 };
        (Axes::new(scope, Ruler::of(&self.value, 0, scope.place.body), y).padded(padding), edges)
    }

    /// How wide a lane's dots may spread, in points.
    fn room(edges: &[[f32; 2]], area: Rect) -> f32 {
        edges.iter().map(|[low, high]| high - low).fold(1.0, f32::min) * area.height() * 0.9
    }

    /// The rows of each lane that have a place, with that.
    fn members(&self, axis: &Axis) -> Vec<Vec<(u32, f32)>> {
        let placed = |row: u32| Some((row, axis.directed(axis.unit(row as usize)?)));
        match &self.lanes {
            Some(lanes) => {
                lanes.groups.iter().map(|lane| lane.rows.iter().copied().filter_map(placed).collect()).collect()
            }
            None => vec![(0..self.value.places.len() as u32).filter_map(placed).collect()],
        }
    }
}

impl Figure for Swarm {
    fn rows(&mut self, scope: Scope) -> Rows {
        let chart = scope.chart;
        let (Axes { area, .. }, edges) = self.axes(scope);
        let is_counted = chart.rows_on_show() > MOST_ROWS && chart.cells().is_none();
        let dithered = is_counted.then(|| self.value.clone().dithered(area.width(), chart));
        let mut lanes = self.members(dithered.as_ref().unwrap_or(&self.value));
        let is_few = chart.rows_on_show() <= MOST_DODGING;
        let dodges = is_few && chart.now().is_none();
        let densities =
            Vec::from_iter(lanes.iter().map(|lane| density(lane.iter().map(|&(_, unit)| (unit, 1.0)), is_few)));
        let peak = densities.iter().flatten().copied().fold(1e-9, f32::max);
        let room = Self::room(&edges, area);
        let (radius, opacity) = dot_style(chart, area.size().element_product() / 3.0);
        // Where they are densest, the dots of one step just fill its room.
        let fitting = (room * area.width() / STEPS as f32 / peak).sqrt() * 0.42;
        let chosen = chart.look.dot_size.map(|width| width as f32 / 2.0);
        let style = if dodges { (chosen.unwrap_or(fitting.clamp(2.0, 6.0)), 0.85) } else { (radius, opacity) };

        let mut centers = vec![None; chart.rows()];
        let mut offsets = Vec::new();
        for (lane, density) in lanes.iter_mut().zip(&densities) {
            let spread = |&(row, unit): &(u32, f32)| {
                let chance =
                    f32::from(hash(chart.structure.seed, chart.file_row(row as usize) as u64) as u16) / 65535.0;
                (chance - 0.5) * room * width_at(density, unit) / peak
            };
            offsets.push(if dodges {
                lane.sort_by(|a, b| a.1.total_cmp(&b.1));
                dodged(&Vec::from_iter(lane.iter().map(|(_, unit)| unit * area.width())), 2.0 * style.0 + 0.4)
            } else {
                lane.iter().map(spread).collect()
            });
        }
        // Too many at one value overlap. All the lanes are squeezed alike, so that their widths still compare.
        let squeeze =
            (room / 2.0 / offsets.iter().flatten().fold(1e-9, |most, own: &f32| own.abs().max(most))).min(1.0);
        for ((lane, offsets), [low, high]) in lanes.iter().zip(offsets).zip(edges) {
            for (&(row, unit), offset) in lane.iter().zip(offsets) {
                centers[row as usize] =
                    Some(Axes::point(area, vec2(unit, low.midpoint(high))) + vec2(0.0, offset * squeeze));
            }
        }
        dots::dots(scope, None, style, move |row| centers[row])
    }

    fn draw(&mut self, scope: Scope, _: f32, layers: &mut Layers) {
        layers.add_axes(&self.axes(scope).0, scope, 1.0);
        if let Some(sketch) = scope.chart.sketch() {
            crowd::draw(self, scope, sketch, layers.own_rows());
        }
    }
}

impl Description for Swarm {
    fn columns(&self, _: &Chart) -> Vec<usize> {
        [self.value.column].into_iter().chain(self.lanes.as_ref().map(|lanes| lanes.column)).collect()
    }

    fn legends(&self, chart: &Chart, viewport: Viewport) -> Vec<Legend> {
        if chart.names_its_colors(self.lanes.as_ref()) { Vec::new() } else { dots::legends(None, chart, viewport) }
    }

    fn titles(&self, chart: &Chart) -> [String; 2] {
        let of_lanes = self.lanes.as_ref().map(|lanes| title(lanes, chart));
        [Ruler::axis_title(&self.value), of_lanes.unwrap_or_default()]
    }

    fn unshown(&self, chart: &Chart) -> Unshown {
        let missing = Unshown::on(&[&self.value]).missing;
        let placed: usize = self.members(&self.value).iter().map(Vec::len).sum();
        Unshown { missing, outside: chart.rows() - missing - placed }
    }

    fn heeds(&self, chart: &Chart) -> Vec<Setting> {
        let of_lanes = self.lanes.iter().flat_map(|lanes| [lanes.heeds(chart), vec![ChartSpec::sort]].concat());
        Setting::of_axes(chart, &self.columns(chart)).into_iter().chain(of_lanes).chain(dots::heeds()).collect()
    }

    fn sketching(&self, chart: &Chart) -> Option<Sketching> {
        let has_large_dots = chart.look.dot_size.is_some() || dots::has_few_selected(chart);
        let has_few_lanes = self.lanes.as_ref().is_none_or(|lanes| lanes.groups.len() <= MOST_LANES);
        (has_few_lanes && !has_large_dots).then_some(Sketching::FirstRows)
    }

    fn values(&self, chart: &Chart) -> Vec<Column> {
        let members = self.members(&self.value);
        let rows = Vec::from_iter(members.iter().flatten().map(|&(row, _)| row));
        let lanes = self.lanes.as_ref().map(|lanes| {
            let names = lanes.groups.iter().zip(&members).flat_map(|(lane, rows)| vec![Some(&lane.name); rows.len()]);
            Column::texts("y", names)
        });
        [chart.labels(&rows), self.value.values_of("x", &rows)]
            .into_iter()
            .chain(lanes)
            .chain(chart.row_details(&rows))
            .collect()
    }

    fn notes(&self, _: &Chart) -> Vec<Message> {
        self.note.clone().into_iter().chain(self.value.warning()).collect()
    }
}

impl Interaction for Swarm {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dots_that_dodge_never_overlap_and_stay_near_the_middle() {
        let mut places = Vec::from_iter((0..400).map(|dot| (hash(3, dot) % 2000) as f32 / 10.0));
        places.sort_by(f32::total_cmp);
        let offsets = dodged(&places, 6.0);
        for (a, b) in (0..400).flat_map(|a| (0..a).map(move |b| (a, b))) {
            assert!((places[a] - places[b]).hypot(offsets[a] - offsets[b]) > 5.98, "{a} and {b}");
        }
        // Packed in squares they would reach 36 points each way.
        assert!(offsets.iter().all(|offset| offset.abs() < 70.0));
    }
}
