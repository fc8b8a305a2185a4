//! A linear chart bends into a clockwise Archimedean spiral (Ruchikachorn and Mueller, 2015, section 3.4).

mod series;

use std::f32::consts::TAU;

use glam::{Vec2, vec2};
use rayon::prelude::*;

use self::series::Series;
use super::Named;
use super::grid::{Grid, Ruler, TICK};
use crate::data::{Column, ColumnKind};
use crate::layout::period::{self, DAY, WEEK, YEAR};
use crate::layout::{CellFormat, Scale, Tick, compact, count};
use crate::marks::{Align, Label, Legend, Marks, Ramp, Runs, ShapeState, Sheet, Track, TrackTile, TrackTiles};
use crate::morph::figure::{Figure, MOST_ROWS, Picture, Rows, Scope};
use crate::parallel::Chart;
use crate::spec::{ChartSpec, Timing};
use crate::stage::{Controls, Memo, Steps, choose};
use crate::timing::{ease, lerp, stage};
use crate::{Error, Result};

/// The radius of the hole, as a share of the whole.
const HOLE: f32 = 0.2;
const MOST_THIN_BARS: usize = 5000;
const MOST_TURNS: f64 = 20_000.0;

pub(super) struct Spiral {
    named: Named,
    series: Series,
    detected: Option<f64>,
    /// The rows that have a bar, in order of time.
    rows: Vec<u32>,
    /// By the chart's revision, and how many steps a bar stands for.
    tiles: Memo<(u64, u64), Runs<TrackTile>>,
}

impl Spiral {
    pub fn new(named: Named, chart: &Chart) -> Result<Self> {
        let (time, value) = named.series(chart)?;
        let is_time = time.is_some_and(|time| chart.table.columns()[time].kind() == ColumnKind::Time);
        let mut series =
            Series { time, value, is_time, first: 0.0, span: 1.0, step: 1.0, tallest: 0.0, sizes: [0.0; 2] };
        let mut rows: Vec<(u32, (f64, f64))> =
            (0..chart.rows()).filter_map(|row| Some((row as u32, series.point(chart, row)?))).collect();
        rows.par_sort_by(|a, b| a.1.0.total_cmp(&b.1.0).then(b.1.1.abs().total_cmp(&a.1.1.abs())));
        let points: Vec<(f64, f64)> = rows.iter().map(|(_, point)| *point).collect();
        let Some((first, last)) =
            points.first().zip(points.last()).filter(|(first, last)| (last.0 - first.0).abs() < 1e300)
        else {
            return Err(named.needs("at least one row with both a time and a value"));
        };
        series.step = period::usual_step(&points).unwrap_or(1.0);
        (series.first, series.span) = (first.0, last.0 - first.0 + series.step);
        let (min, max) = chart.table.columns()[value].range().unwrap_or_default();
        let mut sizes: Vec<f64> = points.iter().map(|(_, value)| value.abs()).collect();
        sizes.par_sort_by(f64::total_cmp);
        let rare = sizes.len() / 100;
        series.tallest = sizes[sizes.len() - 1];
        series.sizes = [if min * max > 0.0 { sizes[rare] } else { 0.0 }, sizes[sizes.len() - 1 - rare]];
        let rows = rows.iter().map(|(row, _)| *row).collect();
        Ok(Self { named, detected: period::detect(&points, is_time), series, rows, tiles: Memo::default() })
    }

    fn period(&self, chart: &Chart) -> f64 {
        let given = chart.settings.period.as_ref().and_then(|text| period::parse(text, self.series.is_time));
        given
            .or(self.detected)
            .unwrap_or_else(|| period::fallback(self.series.span, self.series.is_time))
            .max(self.series.span / MOST_TURNS)
    }

    fn grid(&self, scope: Scope) -> Grid {
        let (series, body, columns) = (&self.series, scope.place.body, scope.chart.table.columns());
        let (min, max) = (series.first - series.step / 2.0, series.first + series.span - series.step / 2.0);
        let (scale, any) = (
            if series.is_time { Scale::Time { min, max } } else { Scale::Linear { min, max } },
            &columns[series.value],
        );
        let title = series.time.map_or("Row", |time| columns[time].name()).to_owned();
        let x = Ruler { title, ticks: scale.ticks(any, (body.width() / 130.0).max(2.0) as usize) };
        // A bar's size is read at either of its ends.
        let sizes =
            Scale::Linear { min: 0.0, max: series.tallest }.ticks(any, (body.height() / 170.0).max(1.0) as usize);
        let ticks =
            sizes.iter().flat_map(|tick| [-0.5, 0.5].map(|side| Tick { unit: 0.5 + side * tick.unit, ..tick.clone() }));
        Grid::new(scope, x, Ruler { title: any.name().into(), ticks: ticks.collect() }, 20.0)
    }

    fn disc(scope: Scope) -> (Vec2, f32) {
        let area = scope.inside([44.0, 20.0, 44.0, 20.0]);
        (area.center(), area.size().min_element() / 2.0)
    }

    /// Turns are added slowly at first and then ever faster, so that the first bend can be followed.
    fn track(&self, scope: Scope) -> Track {
        let (area, (hub, radius), period) = (self.grid(scope).area, Self::disc(scope), self.period(scope.chart));
        let (all_turns, eased) = ((self.series.span / period) as f32, ease(scope.place.blend));
        let turns = if eased == 1.0 {
            all_turns
        } else {
            (eased.powf(1.0 + all_turns.ln_1p() / 8.0) * all_turns.ln_1p()).exp_m1()
        };
        let through = |start: f32, end: f32| ease(stage(turns / all_turns.min(1.5), start, end));
        let pitch = radius * (1.0 - HOLE) / (turns + 1.0);
        let inner = radius * HOLE + pitch / 2.0;
        // The spiral starts at the phase of the first time, so that midnight, Monday or January is at the top.
        let origin = if period == WEEK { 4.0 * DAY } else { 0.0 };
        let phase = ((self.series.first - origin) / period).rem_euclid(1.0) as f32;
        let (heading, coiled) = ((phase - phase.round()) * TAU * through(0.3, 1.0), through(0.0, 1.0));
        let track = Track {
            start: hub - Vec2::from_angle(heading).perp() * inner,
            heading,
            length: lerp(area.width(), inner * turns * TAU, coiled),
            turn: turns * TAU,
            growth: pitch * turns * through(0.0, 0.6),
            breadth: lerp(area.height(), pitch * lerp(1.0, 0.92, stage(pitch, 4.0, 10.0)), through(0.0, 0.3)),
            blend: through(0.3, 1.0),
        };
        let (fitted, centred) = (track.fitted([-0.5, 0.5], area), through(0.6, 1.0));
        let mix = |of: fn(&Track) -> f32| lerp(of(&fitted), of(&track), centred);
        Track {
            start: fitted.start.lerp(track.start, centred),
            length: mix(|track| track.length),
            growth: mix(|track| track.growth),
            breadth: mix(|track| track.breadth),
            ..track
        }
    }

    /// Of many bars, those far thinner than a pixel are drawn as one. So are more than can be drawn at all.
    fn steps_to_a_bar(&self, track: &Track, scope: Scope) -> u64 {
        let (steps, longest) = (self.series.span / self.series.step, track.length + track.growth * track.turn);
        let for_width = if self.rows.len() > MOST_THIN_BARS {
            steps * 0.4 / f64::from(longest * scope.place.viewport.scale())
        } else {
            1.0
        };
        let for_count = if self.rows.len() > MOST_ROWS { steps / MOST_ROWS as f64 } else { 1.0 };
        (for_width.max(for_count).ceil().clamp(1.0, 1e18) as u64).next_power_of_two()
    }

    fn phases(&self, period: f64) -> Vec<String> {
        let names = |names: &str| names.split(' ').map(str::to_owned).collect();
        match period {
            _ if self.series.is_time && period == YEAR => names("Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec"),
            _ if self.series.is_time && period == WEEK => names("Mon Tue Wed Thu Fri Sat Sun"),
            _ if self.series.is_time && period == DAY => (0..8).map(|part| format!("{:02}:00", 3 * part)).collect(),
            _ if self.series.is_time => (0..4).map(|part| ["0", "¼", "½", "¾"][part].to_owned()).collect(),
            _ => (0..4).map(|part| compact(period * f64::from(part) / 4.0, 3)).collect(),
        }
    }

    fn draw_dial(&self, scope: Scope, sheet: &mut Sheet) {
        let ((hub, radius), inks, phases) =
            (Self::disc(scope), &scope.chart.inks, self.phases(self.period(scope.chart)));
        for (index, name) in phases.iter().enumerate() {
            let outward = -Vec2::from_angle(index as f32 / phases.len() as f32 * TAU).perp();
            sheet.shape(ShapeState::line(
                hub + outward * radius * HOLE,
                hub + outward * (radius + 5.0),
                1.0,
                inks.text.faded(0.22),
            ));
            let at = hub + outward * (radius + 8.0) + outward * vec2(TICK.width(name) / 2.0 + 2.0, 6.0);
            sheet.label(Label::new(name, TICK, at, Align::Middle, inks.text));
        }
        let format = self.series.time.map(|time| CellFormat::of(&scope.chart.table.columns()[time]));
        let write = |time: f64| format.map_or(count(time as usize), |format| format.brief(time));
        let [first, last] = [self.series.first, self.series.first + self.series.span - self.series.step].map(write);
        if TICK.width(&first) < 1.8 * radius * HOLE {
            for (text, y) in [("from", -7.0), (first.as_str(), 7.0)] {
                sheet.label(Label::new(text, TICK, hub + vec2(0.0, y), Align::Middle, inks.muted));
            }
            let corner = vec2(scope.place.body.right.min(hub.x + radius + 90.0), scope.place.body.bottom - 6.0);
            sheet.label(Label::new(format!("to {last} at the rim"), TICK, corner, Align::End, inks.muted));
        }
    }
}

impl Figure for Spiral {
    fn columns(&self, _: &Chart) -> Vec<usize> {
        self.series.time.into_iter().chain([self.series.value]).collect()
    }

    fn rows(&mut self, scope: Scope) -> Rows {
        let (chart, series, track) = (scope.chart.clone(), self.series.clone(), self.track(scope));
        Rows::new(1, chart.rows() > MOST_ROWS, move |row, _| Some(track.piece(&series.tile(&chart, row)?)))
    }

    fn draw(&mut self, scope: Scope, _: f32, picture: &mut Picture) {
        let (chart, blend, period) = (scope.chart, scope.place.blend, self.period(scope.chart));
        let (series, track) = (&self.series, self.track(scope));
        let steps = self.steps_to_a_bar(&track, scope);
        let runs = self.tiles.get((chart.revision, steps), || {
            let each = || self.rows.iter().filter_map(|&row| series.tile(chart, row as usize)).collect();
            let is_each = steps == 1 && self.rows.len() <= MOST_ROWS;
            let bend = (series.step * steps as f64 / period) as f32 * TAU;
            Runs::new(if is_each { each() } else { series.merged(chart, &self.rows, steps) }, |_| bend)
        });
        self.tiles.sweep();
        picture.own_rows().push(scope.place.viewport.rect(), Marks::Track(TrackTiles { runs, track, opacity: 1.0 }));
        picture.is_exact = steps == 1 && chart.rows() <= MOST_ROWS;
        picture.annotate(chart, 1.0 - stage(blend, 0.0, 0.08), |under, _| self.grid(scope).draw(scope, under));
        picture.annotate(chart, stage(blend, 0.92, 1.0), |_, over| self.draw_dial(scope, over));
        picture.remarks.push(format!("period {}", period::describe(period, self.series.is_time)));
    }

    fn legends(&self, chart: &Chart) -> Vec<Legend> {
        let column: &Column = &chart.table.columns()[self.series.value];
        let ((min, max), format) = (column.range().unwrap_or_default(), CellFormat::of(column));
        // With both signs it runs as far either way, so that its middle is zero.
        let [least, greatest] = self.series.sizes;
        let (min, max) = (if min < 0.0 { -greatest } else { least }, if max > 0.0 { greatest } else { -least });
        let ramp =
            Ramp([0.0, 0.25, 0.5, 0.75, 1.0].map(|share| self.series.color(chart, min * (1.0 - share) + max * share)));
        let own =
            || Legend::Ramp { title: column.name().into(), ramp, low: format.value(min), high: format.value(max) };
        vec![chart.coloring.legend.clone().unwrap_or_else(own)]
    }

    fn seconds(&self, _: &Chart, timing: Timing) -> f32 {
        if timing == Timing::Staged { 5.0 } else { 3.0 }
    }

    fn notes(&self, chart: &Chart) -> Vec<String> {
        let (mut notes, period) =
            (self.named.note(&self.columns(chart), chart), period::describe(self.period(chart), self.series.is_time));
        notes.extend(chart.settings.period.is_none().then(|| match self.detected {
            Some(_) => format!("note: the data has a period of {period}; --period sets another"),
            None => format!("note: no period was found in the data, so a turn is {period}; --period sets another"),
        }));
        let merging =
            "note: bars that share a pixel are drawn as one, as tall as the tallest and in the colour of their mean";
        notes.extend((self.rows.len() > MOST_THIN_BARS).then(|| merging.into()));
        notes
    }

    fn check(&self, chart: &Chart) -> Result<()> {
        let Some(text) = &chart.settings.period else { return Ok(()) };
        let wanted = if self.series.is_time {
            "a length of time, such as 24h, 7d or 1y"
        } else {
            "a positive number, in the units of the first column"
        };
        match period::parse(text, self.series.is_time) {
            None => Err(Error::setting(format!("the period must be {wanted}, not '{text}'"))),
            Some(period) if !(1e-3..=MOST_TURNS).contains(&(self.series.span / period)) => {
                Err(Error::setting(format!(
                    "a period of {text} makes {} turns; choose one that makes from 0.001 to {MOST_TURNS}",
                    compact(self.series.span / period, 3)
                )))
            }
            Some(_) => Ok(()),
        }
    }

    /// Down or to the left bends it.
    fn pull(&self) -> Option<Vec2> {
        Some(vec2(-1.0, 1.0) / 600.0)
    }

    fn controls(&self, chart: &Chart, settings: &mut ChartSpec, ui: &mut dyn Controls) {
        let (is_time, period) = (self.series.is_time, self.period(chart));
        let usual = self.detected.unwrap_or_else(|| period::fallback(self.series.span, is_time));
        let units = [DAY / 24.0, DAY, WEEK, YEAR]
            .into_iter()
            .filter(|unit| is_time && (0.5..MOST_TURNS).contains(&(self.series.span / unit)));
        let presets: Vec<(f64, String)> = [usual]
            .into_iter()
            .chain(units.filter(|&unit| unit != usual))
            .map(|unit| (unit, period::describe(unit, is_time)))
            .collect();
        let nearest = presets
            .iter()
            .map(|(unit, _)| *unit)
            .min_by(|a, b| (a / period).ln().abs().total_cmp(&(b / period).ln().abs()))
            .unwrap_or(usual);
        ui.section("Spiral", true, &mut |ui| {
            let (mut unit, mut factor) = (nearest, period / nearest);
            choose(
                ui,
                "Period",
                &mut unit,
                &presets.iter().map(|(unit, name)| (*unit, name.as_str())).collect::<Vec<_>>(),
            );
            ui.slider("Times", &mut factor, 0.5..=2.0, Steps::Even);
            if unit != nearest || factor != period / nearest {
                settings.period = Some(period::describe(if unit == nearest { unit * factor } else { unit }, is_time));
            }
        });
    }

    fn gestures(&self) -> Vec<(&'static str, &'static str)> {
        vec![("Drag down or left", "Bend the chart into a spiral")]
    }
}
