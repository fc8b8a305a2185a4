//! A table turns into parallel coordinates, one column at a time (Ruchikachorn and Mueller, 2015, section 3.2).

mod pose;
mod sizes;
mod table;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use self::pose::{Pose, Schedule};
use self::sizes::{Layout, Sizes};
use self::table::TableMarks;
use crate::data::Table;
use crate::marks::{Frame, Viewport};
use crate::parallel::{Chart, GESTURES, Gestures, Lines, Painter, Plot, chart_controls};
use crate::spec::{ChartSpec, MorphSpec, Show, Spec, Timing, ViewKind};
use crate::stage::{Controls, Input, Moment, Reaction, Stage, choose};
use crate::timing::{approach, ease, lerp};
use crate::{Error, Result};

const RELEASE_SECONDS: f32 = 0.4;

/// A pose that was set by clicking on titles, and that the clock does not move.
struct Hold {
    pose: Pose,
    /// For each column of the table, whether it should be an axis.
    wanted: Vec<bool>,
    /// Once it is let go, this runs from 0 to 1 as the pose returns to the clock's.
    released: Option<f32>,
}

pub(super) struct TableParallel {
    spec: Spec,
    morph: MorphSpec,
    chart: Chart,
    hold: Option<Hold>,
    gestures: Gestures,
    /// With the columns that it was measured for.
    sizes: (Vec<usize>, Arc<Sizes>),
    lines: Lines,
    table: TableMarks,
}

/// The two views show the same columns, so whichever of them names any names the chart's.
fn shared_settings(spec: &Spec, morph: &MorphSpec) -> Result<(ChartSpec, MorphSpec)> {
    let (mut settings, mut morph) = (spec.chart.clone(), morph.clone());
    let [from, to] = [&mut morph.from, &mut morph.to].map(|view| std::mem::take(&mut view.columns));
    if !from.is_empty() && !to.is_empty() && from != to {
        return Err(Error::setting(
            "the table and its axes show the same columns, so name them in only one of the two views",
        ));
    }
    settings.columns = [to, from].into_iter().find(|columns| !columns.is_empty()).unwrap_or(settings.columns);
    Ok((settings, morph))
}

fn drawn_columns(chart: &Chart) -> Vec<usize> {
    chart.axes.iter().map(|axis| axis.column).collect()
}

fn wanted_axes(chart: &Chart, names: &[String]) -> Result<Vec<bool>> {
    let mut wanted = vec![false; chart.table.columns().len()];
    for name in names {
        wanted[chart.table.index_of(name)?] = true;
    }
    Ok(wanted)
}

impl TableParallel {
    pub fn new(table: Arc<Table>, spec: &Spec, morph: &MorphSpec) -> Result<Self> {
        let (settings, morph) = shared_settings(spec, morph)?;
        let chart = Chart::new(table, &settings, &spec.look)?;
        let wanted = morph.axes.as_ref().map(|names| wanted_axes(&chart, names)).transpose()?;
        let sizes = (drawn_columns(&chart), Arc::new(Sizes::new(&chart)));
        let (gestures, lines, table) = Default::default();
        let mut scene = Self { spec: spec.clone(), morph, chart, hold: None, gestures, sizes, lines, table };
        scene.hold = wanted.map(|wanted| Hold { pose: scene.schedule().held(&wanted), wanted, released: None });
        Ok(scene)
    }

    fn schedule(&self) -> Schedule {
        Schedule {
            order: drawn_columns(&self.chart),
            table_columns: self.chart.table.columns().len(),
            timing: self.morph.timing,
        }
    }

    fn plain_plot(chart: &Chart, viewport: Viewport) -> Plot {
        Plot::new(chart, viewport, &chart.legends(false))
    }

    fn needs_squeeze(&self, viewport: Viewport) -> bool {
        self.sizes.1.needs_squeeze(&self.chart, &Self::plain_plot(&self.chart, viewport))
    }

    fn pose(&self, at: Moment) -> Pose {
        let [from, to] = [&self.morph.from, &self.morph.to].map(|view| f32::from(view.kind == ViewKind::Parallel));
        let progress = lerp(from, to, (at.seconds / self.duration()).clamp(0.0, 1.0) as f32);
        let scheduled = self.schedule().pose(progress, self.needs_squeeze(at.viewport));
        match &self.hold {
            Some(hold) => hold.pose.mix(&scheduled, ease(hold.released.unwrap_or(0.0))),
            None => scheduled,
        }
    }

    fn layout(&self, at: Moment) -> Layout {
        self.sizes.1.layout(&self.chart, Self::plain_plot(&self.chart, at.viewport), &self.pose(at))
    }

    fn remeasure(&mut self) {
        if self.sizes.0 != drawn_columns(&self.chart) {
            self.sizes = (drawn_columns(&self.chart), Arc::new(Sizes::new(&self.chart)));
        }
    }

    /// Turns one column into an axis, or back, and holds the others as they nearly are.
    fn toggle(&mut self, column: usize, at: Moment) {
        let pose = self.pose(at);
        let held = self.hold.take().filter(|hold| hold.released.is_none());
        let mut wanted =
            held.map_or_else(|| pose.columns.iter().map(|&progress| progress > 0.5).collect(), |hold| hold.wanted);
        wanted[column] = !wanted[column];
        self.hold = Some(Hold { pose, wanted, released: None });
    }
}

impl Stage for TableParallel {
    fn spec(&self) -> Spec {
        let axes = self.hold.as_ref().filter(|hold| hold.released.is_none()).map(|hold| {
            let axes = self.chart.axes.iter().filter(|axis| hold.wanted[axis.column]);
            axes.map(|axis| self.chart.column(axis).name().to_owned()).collect()
        });
        Spec {
            show: Show::Morph(MorphSpec { axes, ..self.morph.clone() }),
            chart: self.chart.settings.clone(),
            ..self.spec.clone()
        }
    }

    fn adopt(&mut self, spec: &Spec) -> Result<bool> {
        let Show::Morph(morph) = &spec.show else { return Ok(false) };
        let (settings, morph) = shared_settings(spec, morph)?;
        let wanted = morph.axes.as_ref().map(|names| wanted_axes(&self.chart, names)).transpose()?;
        if settings.label != self.chart.settings.label || settings.log != self.chart.settings.log {
            self.sizes.0.clear();
        }
        self.chart.update(settings, &spec.look)?;
        self.gestures.cancel();
        self.remeasure();
        (self.spec, self.morph) = (spec.clone(), morph);
        match wanted {
            Some(wanted) => {
                let pose = self.hold.take().map_or_else(|| self.schedule().held(&wanted), |hold| hold.pose);
                self.hold = Some(Hold { pose, wanted, released: None });
            }
            None => self.release(),
        }
        Ok(true)
    }

    fn duration(&self) -> f64 {
        self.spec.playback.duration.unwrap_or_else(|| (f64::from(self.schedule().seconds()) * 10.0).round() / 10.0)
    }

    fn frame(&mut self, at: Moment) -> Frame {
        let (layout, chart) = (self.layout(at), &self.chart);
        let mut frame = Frame::new(at.viewport, chart.inks.background);
        self.table.draw_ground(chart, &layout, &mut frame);
        self.lines.draw(chart, &layout.plot, false, &mut frame);
        let mut painter = Painter::new(chart, &layout.plot);
        if !chart.look.bare {
            table::draw_text(chart, &layout, &mut painter, &mut frame);
        }
        painter.finish(&chart.legends(false), None, &mut frame);
        frame
    }

    fn input(&mut self, input: Input, at: Moment) -> Reaction {
        let (pose, (columns, sizes)) = (self.pose(at), self.sizes.clone());
        let layout = |chart: &Chart| {
            let sizes = if columns == drawn_columns(chart) { sizes.clone() } else { Arc::new(Sizes::new(chart)) };
            sizes.layout(chart, Self::plain_plot(chart, at.viewport), &pose).plot
        };
        let tapped = self.gestures.handle(input, &mut self.chart, &layout);
        self.remeasure();
        if let Some(column) = tapped {
            self.toggle(column, at);
        }
        Reaction { pause: tapped.is_some(), cursor: self.gestures.cursor }
    }

    fn glide(&mut self, elapsed: f32, at: Moment) -> bool {
        let (schedule, needs_squeeze) = (self.schedule(), self.needs_squeeze(at.viewport));
        let held = self.hold.as_mut().is_some_and(|hold| match &mut hold.released {
            Some(released) => approach(released, 1.0, elapsed / RELEASE_SECONDS),
            None => hold.pose.pursue(&schedule.held(&hold.wanted), elapsed, needs_squeeze),
        });
        self.hold.take_if(|hold| hold.released == Some(1.0));
        self.chart.glide(elapsed, &self.gestures.dragged_columns()) | held
    }

    fn release(&mut self) {
        if let Some(hold) = &mut self.hold {
            hold.released.get_or_insert(0.0);
        }
    }

    fn controls(&self, spec: &mut Spec, ui: &mut dyn Controls, _: Moment) {
        if let Show::Morph(morph) = &mut spec.show {
            ui.section("Morph", true, &mut |ui| {
                choose(
                    ui,
                    "Timing",
                    &mut morph.timing,
                    &[(Timing::Staged, "One column at a time"), (Timing::Basic, "All at once")],
                );
            });
        }
        chart_controls(&self.chart.table, &mut spec.chart, ui);
    }

    fn gestures(&self) -> Vec<(&'static str, &'static str)> {
        [("Click a title", "Morph that column alone")].into_iter().chain(GESTURES).collect()
    }

    fn ends(&self) -> Option<[String; 2]> {
        Some([&self.morph.from, &self.morph.to].map(|view| view.kind.title().to_owned()))
    }

    fn warnings(&self) -> Vec<String> {
        self.chart.warnings()
    }

    fn selection(&self) -> Option<(&Table, Option<&[u64]>)> {
        Some((&self.chart.table, self.chart.mask()))
    }
}
