//! A linear chart bends into a clockwise Archimedean spiral (Ruchikachorn and Mueller, 2015, section 3.4).

mod strip;

use std::f32::consts::TAU;

use glam::{Vec2, vec2};
use rayon::prelude::*;

use self::strip::Strip;
use super::channels::Channels;
use super::figure::{Description, Figure, Interaction};
use super::latest::Latest;
use super::layers::Layers;
use crate::chart::{Chart, Legend, Playing, Scope, Series, Setting, Sketching, Unshown};
use crate::data::Column;
use crate::guides::{Axes, Ruler, TICK};
use crate::layout::period::{self, DAY, WEEK, YEAR};
use crate::layout::{CellFormat, Scale, Tick, compact, count, least_by};
use crate::marks::{
    Align, Label, MOST_ROWS, Marks, Ramp, Rows, Runs, ShapeState, Sheet, Track, TrackTile, TrackTiles, Viewport,
};
use crate::message::Message;
use crate::spec::{ChartSpec, Timing};
use crate::stage::{Controls, Steps, choose};
use crate::timing::{ease, lerp, stage};
use crate::{Error, Result};

/// The radius of the hole, as a share of the whole.
const HOLE: f32 = 0.2;
const MOST_THIN_BARS: usize = 5000;
const MOST_TURNS: f64 = 20_000.0;

struct Spiral {
    strip: Strip,
    /// The first row of each bar, in order of time. Of bars at one time, the taller lie beneath.
    rows: Vec<u32>,
    /// How many bars it is styled for: its own, or in a sketch, those of the whole chart.
    bar_count: usize,
    /// By the chart's revision, and how many steps a bar stands for.
    tiles: Latest<(u64, u64), Runs<TrackTile>>,
    note: Option<Message>,
}

pub(super) fn build(channels: Channels, chart: &Chart) -> Result<Box<dyn Figure>> {
    let (time, measure) = channels.series(chart, false)?;
    let series = Series::new(chart, time, measure)?;
    let note = channels.note(&series.columns(), chart);
    let strip =
        Strip::new(chart, series).ok_or_else(|| channels.needs("at least one row with both a time and a value"))?;
    let mut bars: Vec<_> =
        strip.series.points.iter().filter_map(|&row| Some((row, strip.point(row as usize)?))).collect();
    bars.par_sort_by(|a, b| a.1.0.total_cmp(&b.1.0).then(b.1.1.abs().total_cmp(&a.1.1.abs())));
    let rows = Vec::from_iter(bars.into_iter().map(|(row, _)| row));
    let is_thinned = chart.sketch_of_examples().is_some();
    let bar_count = if is_thinned { strip.series.whole().points.len() } else { rows.len() };
    Ok(Box::new(Spiral { strip, rows, bar_count, tiles: Latest::default(), note }))
}

fn power_of_two(least: f64) -> u64 {
    (least.ceil().clamp(1.0, 1e18) as u64).next_power_of_two()
}

impl Spiral {
    fn usual_period(&self) -> f64 {
        self.strip.detected.unwrap_or_else(|| period::fallback(self.strip.span, self.strip.is_time))
    }

    fn period(&self, chart: &Chart) -> f64 {
        let given = chart.settings.period.as_ref().and_then(|text| period::parse(text, self.strip.is_time));
        given.unwrap_or_else(|| self.usual_period()).max(self.strip.span / MOST_TURNS)
    }

    fn axes(&self, scope: Scope) -> Axes {
        let strip = &self.strip;
        let [across, up] = Ruler::tick_counts(scope.place.body);
        let [x_title, y_title] = self.titles(scope.chart);
        let values = strip.series.value.data();
        let row_numbers = Column::numbers("", Vec::new());
        let start = strip.first - strip.step / 2.0;
        let times = Scale::Linear { min: start, max: start + strip.span };
        let ticks = times.ticks(strip.series.time.as_ref().map_or(&row_numbers, |time| time.data()), across);
        let x = Ruler { title: x_title, ticks, ..Ruler::default() };
        // A bar's size is read at either of its ends.
        let sizes = Scale::Linear { min: 0.0, max: strip.tallest }.ticks(values, up / 2);
        let ticks =
            sizes.iter().flat_map(|tick| [-0.5, 0.5].map(|side| Tick { unit: 0.5 + side * tick.unit, ..tick.clone() }));
        Axes::new(scope, x, Ruler { title: y_title, ticks: ticks.collect(), ..Ruler::default() })
    }

    fn disc(scope: Scope) -> (Vec2, f32) {
        let area = scope.inside([44.0, 20.0, 44.0, 20.0]);
        (area.center(), area.size().min_element() / 2.0)
    }

    /// Turns are added slowly at first and then ever faster, so that the first bend can be followed.
    fn track(&self, scope: Scope) -> Track {
        let (area, (hub, radius), period) = (self.axes(scope).area, Self::disc(scope), self.period(scope.chart));
        let (all_turns, eased) = ((self.strip.span / period) as f32, ease(scope.place.blend));
        let partial = (eased.powf(1.0 + all_turns.ln_1p() / 8.0) * all_turns.ln_1p()).exp_m1();
        let turns = if eased == 1.0 { all_turns } else { partial };
        let through = |start: f32, end: f32| ease(stage(turns / all_turns.min(1.5), start, end));
        let pitch = radius * (1.0 - HOLE) / (turns + 1.0);
        let inner = radius * HOLE + pitch / 2.0;
        // The spiral starts at the phase of the first time, so that midnight, Monday or January is at the top.
        let origin = if period == WEEK { 4.0 * DAY } else { 0.0 };
        let clock = self.strip.series.time.as_ref().map(|time| time.data().clock()).unwrap_or_default();
        let phase = ((clock.wall(self.strip.first) - origin) / period).rem_euclid(1.0) as f32;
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
        let longest = track.length + track.growth * track.turn;
        let pixels = f64::from(longest * scope.place.viewport.scale());
        let is_thin = self.bar_count > MOST_THIN_BARS;
        let for_width = if is_thin { self.strip.span / self.strip.step * 0.4 / pixels } else { 1.0 };
        power_of_two(for_width).max(if self.bar_count > MOST_ROWS { self.least_steps_to_a_bar() } else { 1 })
    }

    /// For there to be no more bars than can be drawn.
    fn least_steps_to_a_bar(&self) -> u64 {
        power_of_two(self.strip.span / self.strip.step / MOST_ROWS as f64)
    }

    fn phases(&self, period: f64) -> Vec<String> {
        let names = |names: &str| names.split(' ').map(str::to_owned).collect();
        match period {
            _ if self.strip.is_time && period == YEAR => names("Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec"),
            _ if self.strip.is_time && period == WEEK => names("Mon Tue Wed Thu Fri Sat Sun"),
            _ if self.strip.is_time && period == DAY => (0..8).map(|part| format!("{:02}:00", 3 * part)).collect(),
            _ if self.strip.is_time => (0..4).map(|part| ["0", "¼", "½", "¾"][part].to_owned()).collect(),
            _ => (0..4).map(|part| compact(period * f64::from(part) / 4.0, 3)).collect(),
        }
    }

    fn draw_dial(&self, scope: Scope, sheet: &mut Sheet) {
        let ((hub, radius), inks, phases) =
            (Self::disc(scope), &scope.chart.inks, self.phases(self.period(scope.chart)));
        for (index, name) in phases.iter().enumerate() {
            let outward = -Vec2::from_angle(index as f32 / phases.len() as f32 * TAU).perp();
            let inner = hub + outward * radius * HOLE;
            sheet.shape(ShapeState::line(inner, hub + outward * (radius + 5.0), 1.0, inks.text.faded(0.22)));
            let at = hub + outward * (radius + 8.0) + outward * vec2(TICK.width(name) / 2.0 + 2.0, 6.0);
            sheet.label(Label::new(name, TICK, at, Align::Middle, inks.text));
        }
        let format = self.strip.series.time.as_ref().map(|time| time.format);
        let write = |time: f64| format.map_or(count(time as usize), |format| format.brief(time));
        let [first, last] = [self.strip.first, self.strip.first + self.strip.span - self.strip.step].map(write);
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
    fn rows(&mut self, scope: Scope) -> Rows {
        let chart = scope.chart.clone();
        let strip = self.strip.clone();
        let track = self.track(scope);
        Rows::single(chart.rows(), move |row| Some(track.piece(&strip.tile(&chart, row)?)))
    }

    fn draw(&mut self, scope: Scope, _: f32, layers: &mut Layers) {
        let (chart, blend, period) = (scope.chart, scope.place.blend, self.period(scope.chart));
        let strip = &self.strip;
        let track = self.track(scope);
        let steps = self.steps_to_a_bar(&track, scope);
        let runs = self.tiles.get((chart.revision, steps), || {
            let each = || self.rows.iter().filter_map(|&row| strip.tile(chart, row as usize)).collect();
            let is_each = steps == 1 && self.bar_count <= MOST_ROWS;
            let bend = (strip.step * steps as f64 / period) as f32 * TAU;
            Runs::new(if is_each { each() } else { strip.merged(chart, &self.rows, steps) }, |_| bend)
        });
        layers.own_rows().push(scope.place.viewport.rect(), Marks::Track(TrackTiles { runs, track, opacity: 1.0 }));
        layers.is_exact = steps == 1 && chart.rows() <= MOST_ROWS && self.rows.len() == chart.rows();
        layers.add_axes(&self.axes(scope), scope, 1.0 - stage(blend, 0.0, 0.08));
        layers.annotate(chart, stage(blend, 0.92, 1.0), |_, over| self.draw_dial(scope, over));
        layers.remarks.push(format!("period {}", period::describe(period, self.strip.is_time)));
    }

    fn designed_seconds(&self, _: &Chart, timing: Timing) -> Option<f32> {
        Some(if timing == Timing::Staged { 5.0 } else { 3.0 })
    }

    /// Down or to the left bends it.
    fn pull(&self) -> Option<Vec2> {
        Some(vec2(-1.0, 1.0) / 600.0)
    }
}

impl Description for Spiral {
    fn columns(&self, _: &Chart) -> Vec<usize> {
        self.strip.series.columns()
    }

    fn legends(&self, chart: &Chart, _: Viewport) -> Vec<Legend> {
        let column = self.strip.series.value.data();
        let ((min, max), format) = (column.range().unwrap_or_default(), CellFormat::shown(column));
        let write = |value: f64| chart.words.notation(column.name()).write(value, || format.value(value));
        // With both signs it runs as far either way, so that its middle is zero.
        let [least, greatest] = self.strip.sizes;
        let (min, max) = (if min < 0.0 { -greatest } else { least }, if max > 0.0 { greatest } else { -least });
        let ramp =
            Ramp([0.0, 0.25, 0.5, 0.75, 1.0].map(|share| self.strip.color(chart, min * (1.0 - share) + max * share)));
        let own = || Legend::Ramp { title: column.name().into(), ramp, low: write(min), high: write(max) };
        vec![chart.coloring.legend.clone().unwrap_or_else(own)]
    }

    fn titles(&self, _: &Chart) -> [String; 2] {
        let series = &self.strip.series;
        let x = series.time.as_ref().map_or("Row".into(), |time| Ruler::title_of(time.data(), false));
        [x, series.value.data().name().into()]
    }

    fn unshown(&self, _: &Chart) -> Unshown {
        let series = &self.strip.series;
        Unshown::on(&Vec::from_iter(series.axes().into_iter().filter(|axis| !axis.is_log())))
    }

    fn heeds(&self, chart: &Chart) -> Vec<Setting> {
        let is_heeded = |setting: &Setting| !setting.is(&ChartSpec::log) && !setting.is(&ChartSpec::flip);
        self.strip.series.heeds(chart).into_iter().filter(is_heeded).chain([ChartSpec::period]).collect()
    }

    fn playing(&self, chart: &Chart) -> Playing {
        match self.strip.series.playing(chart) {
            Playing::Series { .. } => Playing::Series { leads: false },
            other => other,
        }
    }

    /// A sketch has the tallest of the points that are drawn as one bar however large the frame is.
    fn sketching(&self, chart: &Chart) -> Option<Sketching> {
        let has_too_many = self.strip.series.points.len() > MOST_ROWS;
        let steps = self.least_steps_to_a_bar();
        let point = |row: usize| {
            let (time, value) = self.strip.point(row)?;
            Some((if has_too_many { self.strip.bar_of(time, steps) as u32 } else { row as u32 }, Some(value)))
        };
        self.strip.series.sketching(chart, false, point)
    }

    fn values(&self, chart: &Chart) -> Vec<Column> {
        self.strip.series.values(chart)
    }

    fn notes(&self, chart: &Chart) -> Vec<Message> {
        let mut notes = Vec::from_iter(self.note.clone());
        let period = period::describe(self.period(chart), self.strip.is_time);
        let found = match self.strip.detected {
            Some(_) => format!("the data has a period of {period}"),
            None => format!("no period was found in the data, so a turn is {period}"),
        };
        notes.extend(
            chart.settings.period.is_none().then(|| Message::note(message![found; ChartSpec::period, " sets another"])),
        );
        let merging =
            "bars that share a pixel are drawn as one, as tall as the tallest and in the colour of their mean";
        notes.extend((self.rows.len() > MOST_THIN_BARS).then(|| Message::note(merging)));
        notes
    }

    fn check(&self, chart: &Chart) -> Result<()> {
        let Some(text) = &chart.settings.period else { return Ok(()) };
        let wanted = if self.strip.is_time {
            "a length of time, such as 24h, 7d or 1y"
        } else {
            "a positive number, in the units of the first column"
        };
        match period::parse(text, self.strip.is_time) {
            None => Err(Error::setting(format!("the period must be {wanted}, not '{text}'"))),
            Some(period) if !(1e-3..=MOST_TURNS).contains(&(self.strip.span / period)) => Err(Error::setting(format!(
                "a period of {text} makes {} turns; choose one that makes from 0.001 to {MOST_TURNS}",
                compact(self.strip.span / period, 3)
            ))),
            Some(_) => Ok(()),
        }
    }
}

impl Interaction for Spiral {
    fn controls(&self, chart: &Chart, settings: &mut ChartSpec, ui: &mut dyn Controls) {
        let (is_time, period) = (self.strip.is_time, self.period(chart));
        let usual = self.usual_period();
        let suits = |unit: &f64| is_time && *unit != usual && (0.5..MOST_TURNS).contains(&(self.strip.span / unit));
        let units = Vec::from_iter([usual].into_iter().chain([DAY / 24.0, DAY, WEEK, YEAR].into_iter().filter(suits)));
        let names = Vec::from_iter(units.iter().map(|&unit| period::describe(unit, is_time)));
        let presets = Vec::from_iter(units.iter().copied().zip(names.iter().map(String::as_str)));
        let nearest = least_by(units, |unit| (unit / period).ln().abs()).unwrap_or(usual);
        ui.section("Spiral", true, &mut |ui| {
            let (mut unit, mut factor) = (nearest, period / nearest);
            choose(ui, "Period", &mut unit, &presets);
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
