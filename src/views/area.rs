//! `area:TIME,VALUE` and `stream:TIME,VALUE`: the lines of a series as bands on top of each other.

use std::sync::Arc;

use glam::{Vec2, vec2};

use super::channels::Channels;
use super::figure::{Description, Figure, Interaction};
use super::latest::Latest;
use super::layers::Layers;
use super::line::{drawn_part, level_ruler};
use super::line_names::{self, LineEnd};
use super::mark_set::{Encoding, Level, Mark, MarkSet};
use super::subgroups;
use crate::Result;
use crate::chart::{
    AS_SHARES, AmountWriter, Band, Baseline, Chart, LayoutKey, Legend, Playing, Scope, Series, Setting, Sketching,
    Stacking, Unshown,
};
use crate::data::Column;
use crate::guides::{Axes, Ruler, Stretch, Tooltip};
use crate::layout::{Rect, Scale};
use crate::marks::{Color, Contour, Coordinates, Extent, Rows, Viewport};
use crate::message::Message;
use crate::spec::{Bars, Brush, ChartSpec, ViewKind};

struct Area {
    series: Series,
    baseline: Baseline,
    stacking: Arc<Stacking>,
    scale: Scale,
    is_flipped: bool,
    marks: Latest<LayoutKey, Arc<MarkSet>>,
    note: Option<Message>,
}

/// The lowest and the highest edge of any panel or moment.
struct Reach([f64; 2]);

pub(super) fn build(channels: Channels, chart: &Chart) -> Result<Box<dyn Figure>> {
    let (time, measure) = channels.series(chart, true)?;
    let series = Series::new(chart, time, measure)?;
    let baseline = match (chart.settings.bars, channels.kinds[0]) {
        (Some(Bars::Percent), _) => Baseline::Percent,
        (_, ViewKind::Stream) => Baseline::Middle,
        _ => Baseline::Zero,
    };
    let stacking = Stacking::new(&series, chart, baseline);
    let held = chart.across_parts(|_, _| {
        let parts = chart.siblings().filter(|_| chart.is_part());
        let extents =
            parts.map(|part| Ok(Stacking::new(&Series::new(&part, time, measure)?, &part, baseline).extent()));
        Ok(Reach(extents.collect::<Result<Vec<_>>>()?.into_iter().fold([0.0; 2], widened)))
    })?;
    let [low, high] = widened(held.0, stacking.extent());
    let (scaling, is_flipped) = measure.scaling(chart, time);
    let amounts = measure.column_of(chart, series.value.data().name(), &[low, high]);
    let scale = crate::chart::Scaling { is_log: false, ..scaling }.spanning(
        low,
        if low < high { high } else { 1.0 },
        &amounts,
    )?;
    let note = channels.note(&series.columns(), chart);
    Ok(Box::new(Area {
        series,
        baseline,
        stacking: stacking.into(),
        scale,
        is_flipped,
        marks: Latest::default(),
        note,
    }))
}

fn widened([low, high]: [f64; 2], other: [f64; 2]) -> [f64; 2] {
    [low.min(other[0]), high.max(other[1])]
}

impl Area {
    fn title(&self) -> String {
        self.series.value.data().name().to_owned() + if self.baseline == Baseline::Percent { AS_SHARES } else { "" }
    }

    fn axes(&self, scope: Scope) -> Axes {
        let is_percent = self.baseline == Baseline::Percent;
        let unit = if is_percent { Default::default() } else { self.series.measure }.column_of(scope.chart, "", &[]);
        let mut amounts = Ruler { title: self.title(), ..Ruler::default() };
        // The edges of a stream stand at no amount that means anything.
        if self.baseline != Baseline::Middle {
            amounts.ticks = self.scale.ticks(&unit, Ruler::tick_counts(scope.place.body)[1]);
            amounts.stretch = Stretch::new(&self.scale, &unit, [0.0, 1.0], self.is_flipped);
        }
        for tick in &mut amounts.ticks {
            tick.unit = if self.is_flipped { 1.0 - tick.unit } else { tick.unit };
            tick.label.extend(is_percent.then_some('%'));
        }
        Axes::new(scope, level_ruler(&self.series, scope), amounts).narrowed(line_names::room(&self.series, scope))
    }

    fn point(&self, area: Rect, across: f32, amount: f64) -> Vec2 {
        let unit = self.scale.unit(amount).clamp(-100.0, 100.0) as f32;
        Axes::point(area, vec2(across, if self.is_flipped { 1.0 - unit } else { unit }))
    }

    /// Neighbours that share the colour of all the others differ in shade.
    fn color_of(&self, index: usize, row: usize, chart: &Chart) -> Color {
        let (lines, color) = (&self.series.lines, self.series.lines.color_of(chart, row).opaque());
        // With three shades, the bands on both sides of a thin one differ too.
        let paleness = if lines.stands_out(chart, row) { 0.0 } else { [0.0, 0.44, 0.22][index % 3] };
        color.mix(chart.inks.background, paleness).faded(chart.look.opacity.unwrap_or(1.0) as f32)
    }

    /// In each column: the edges of the part of a band that its selected rows amount to. A mean has no parts, so it is
    /// selected wherever one of its rows is.
    fn selected_spans(&self, band: &Band, chart: &Chart) -> Vec<[f64; 2]> {
        let measure = self.series.measure;
        // Of the selected rows and of all, whatever their signs, and the net of all.
        let mut sums = vec![[0.0; 3]; band.spans.len()];
        for &row in band.rows.iter() {
            let Some(column) = self.column_of(chart, row) else { continue };
            let (part, [selected, all, net]) = (measure.part_of(chart, row), &mut sums[column]);
            *selected += if chart.is_selected(row as usize) { part.abs() } else { 0.0 };
            *all += part.abs();
            *net += part;
        }
        let span = |(&[low, high], [selected, all, net]): (&[f64; 2], [f64; 3])| {
            let share = if selected == 0.0 {
                0.0
            } else if measure.is_additive() {
                selected / all
            } else {
                1.0
            };
            if net < 0.0 { [high - share * (high - low), high] } else { [low, low + share * (high - low)] }
        };
        band.spans.iter().zip(sums).map(span).collect()
    }

    fn column_of(&self, chart: &Chart, row: u32) -> Option<usize> {
        self.stacking.column_at(self.series.across(chart, row as usize)?)
    }

    /// A band's mark. Under a brush, that of its selected rows lies in front of it.
    fn marks_of(&self, index: usize, band: &Band, area: Rect, chart: &Chart) -> Vec<Mark> {
        let (selected, others): (Vec<u32>, Vec<u32>) =
            band.rows.iter().partition(|&&row| chart.is_selected(row as usize));
        let is_inset = !selected.is_empty() && !others.is_empty();
        // It ends in the columns beside its first and its last row.
        let columns = band.rows.iter().filter_map(|&row| self.column_of(chart, row));
        let (first, last) = columns.fold((usize::MAX, 0), |(first, last), own| (first.min(own), last.max(own)));
        let thick = || (0..band.spans.len()).filter(|&own| band.spans[own][0] != band.spans[own][1]);
        let start = thick().next().unwrap_or(0).min(first).saturating_sub(1);
        let end = thick().next_back().unwrap_or(0).max(last) + 2;
        let mark = |(rows, is_inset): (Vec<u32>, bool)| {
            let first = *rows.first()?;
            let spans = if is_inset { self.selected_spans(band, chart) } else { band.spans.clone() };
            let edges =
                |([low, high], &across): ([f64; 2], &f32)| [high, low].map(|edge| self.point(area, across, edge));
            let edges = spans.into_iter().zip(&self.stacking.columns).take(end).skip(start).map(edges);
            let (extent, contour) = Contour::band(edges)?;
            let key = self.series.lines.key_of(chart, first as usize).with(subgroups::members(chart, first, false));
            let color = self.color_of(index, first as usize, chart);
            Some(Mark { contour: Some(contour.into()), is_inset, ..Mark::new(key, rows.into(), color, extent) })
        };
        [(others, false), (selected, is_inset)].into_iter().filter_map(mark).collect()
    }

    fn lay_out(&self, scope: Scope) -> MarkSet {
        let (chart, area) = (scope.chart, self.axes(scope).area);
        let mut set = MarkSet::new(chart, self.series.measure, Encoding::Area(0), Coordinates::Cartesian(area));
        set.levels.extend(self.series.lines.level(chart).map(|column| Level::new(column, None)));
        set.levels.extend(subgroups::levels(chart, false, None));
        set.clip = Some(drawn_part(&self.series, area, chart));
        let bands = self.stacking.bands.iter().enumerate();
        set.marks.extend(bands.flat_map(|(index, band)| self.marks_of(index, band, area, chart)));
        // A row's cell is its band's slice at its time.
        let (series, chart) = (self.series.clone(), chart.clone());
        let half_width = (0.5 / self.stacking.columns.len() as f32).min(0.02);
        set.placer = Some(Arc::new(move |mark: &Mark, row: u32| {
            let across = series.across(&chart, row as usize).filter(|unit| (0.0..=1.0).contains(unit))?;
            let x = Extent([[across - half_width, across + half_width].map(|own| area.left + own * area.width()); 2]);
            let along = x.shares_of(mark.extent).0[0];
            let edges = mark.contour.as_ref()?.edges_at(along[0].midpoint(along[1]));
            Some(Extent([along, edges.map(|edge| edge.y)]))
        }));
        set
    }

    /// The band and the column at a place.
    fn slice_at(&self, at: Vec2, scope: Scope) -> Option<(&Band, usize)> {
        let area = self.axes(scope).area;
        let column = self.stacking.column_at((at.x - area.left) / area.width())?;
        let holds = |band: &&Band| {
            let [a, b] = band.spans[column].map(|edge| self.point(area, 0.0, edge).y);
            (a.min(b)..=a.max(b)).contains(&at.y) && drawn_part(&self.series, area, scope.chart).contains(at)
        };
        Some((self.stacking.bands.iter().find(holds)?, column))
    }
}

impl Figure for Area {
    fn rows(&mut self, scope: Scope) -> Rows {
        self.marks(scope)[0].rows()
    }

    fn marks(&mut self, scope: Scope) -> Vec<Arc<MarkSet>> {
        vec![self.marks.get(scope.key(), || self.lay_out(scope).into())]
    }

    fn draw(&mut self, scope: Scope, _: f32, layers: &mut Layers) {
        let (chart, axes) = (scope.chart, self.axes(scope));
        layers.add_axes(&axes, scope, 1.0);
        layers.remarks.extend(self.stacking.is_bridged.then(|| "drawn straight where a series has no value".into()));
        let drawn = drawn_part(&self.series, axes.area, chart);
        let Some(last) = self.stacking.column_at((drawn.right - drawn.left) / axes.area.width()) else { return };
        let end = |(index, band): (usize, &Band)| {
            // Under a brush, a name has the colour of the end that it stands by.
            let (row, lines) = (*band.rows.last()? as usize, &self.series.lines);
            let is_one_line = lines.of_rows[band.rows[0] as usize] == lines.of_rows[row];
            let y = self.point(axes.area, 0.0, band.spans[last][0].midpoint(band.spans[last][1])).y;
            let at = vec2(drawn.right, y.clamp(axes.area.top, axes.area.bottom));
            let end = LineEnd::of(&self.series, chart, row, at).filter(|_| is_one_line)?;
            Some(LineEnd { color: self.color_of(index, row, chart), ..end })
        };
        if line_names::are_shown(&self.series, chart) {
            let ends = self.stacking.bands.iter().enumerate().filter_map(end).collect();
            line_names::add(ends, line_names::room(&self.series, scope), axes.area, chart, layers);
        }
    }
}

impl Description for Area {
    fn columns(&self, _: &Chart) -> Vec<usize> {
        self.series.columns()
    }

    fn titles(&self, _: &Chart) -> [String; 2] {
        [self.series.time.as_ref().map_or("Row".into(), Ruler::axis_title), self.title()]
    }

    fn legends(&self, chart: &Chart, _: Viewport) -> Vec<Legend> {
        line_names::legends(&self.series, chart, false)
    }

    fn unshown(&self, _: &Chart) -> Unshown {
        let outside = Unshown::on(&Vec::from_iter(&self.series.time)).outside;
        Unshown { outside, ..Unshown::on(&self.series.axes()) }
    }

    fn heeds(&self, chart: &Chart) -> Vec<Setting> {
        let of_time = Setting::of_axes(chart, &Vec::from_iter(self.series.time.iter().map(|axis| axis.column)));
        let mut heeded = self.series.heeds(chart);
        heeded.retain(|own| !own.is(&ChartSpec::log) || of_time.contains(own));
        heeded.extend((chart.settings.bars != Some(Bars::Grouped)).then_some(ChartSpec::bars));
        heeded
    }

    fn playing(&self, chart: &Chart) -> Playing {
        self.series.playing(chart)
    }

    fn sketching(&self, chart: &Chart) -> Option<Sketching> {
        Stacking::sketching(&self.series, chart)
    }

    fn values(&self, chart: &Chart) -> Vec<Column> {
        self.series.values(chart)
    }

    fn notes(&self, _: &Chart) -> Vec<Message> {
        self.note.iter().cloned().collect()
    }
}

impl Interaction for Area {
    fn group_at(&mut self, at: Vec2, scope: Scope) -> Option<Vec<Brush>> {
        let (chart, (band, _)) = (scope.chart, self.slice_at(at, scope)?);
        let column = self.series.lines.columns().first().copied().or(chart.color_column())?;
        Some(chart.brushes_round(&[column], &band.rows))
    }

    fn describe(&mut self, at: Vec2, scope: Scope) -> Option<Tooltip> {
        let (chart, series, (band, column)) = (scope.chart, &self.series, self.slice_at(at, scope)?);
        let row = *band.rows.iter().find(|&&row| self.column_of(chart, row) == Some(column))? as usize;
        let amount = series.value.value(row)?;
        let mut tooltip = Tooltip::new(series.lines.name(chart, row).unwrap_or_default());
        if let Some(time) = &series.time {
            let when = time.values_of(time.data().name(), &[row as u32]);
            tooltip = tooltip.with(None, chart.name_of_axis(time), chart.words.cell(time.format, &when, 0)?);
        }
        let text = AmountWriter::new(chart, series.measure, &[amount]).write(amount);
        Some(tooltip.with(Some(series.lines.color_of(chart, row)), chart.words.name(series.value.data().name()), text))
    }

    fn plots(&mut self, scope: Scope) -> Vec<Rect> {
        vec![self.axes(scope).area]
    }
}
