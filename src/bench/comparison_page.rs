//! A comparison as one offline page: the variants side by side, a table, and a plot of each score through time.

use std::io::{self, Write};

use base64::prelude::{BASE64_STANDARD, Engine};

use super::Variants;
use super::comparison::{Comparison, Measured, figure};
use crate::data::{Column, Table};
use crate::export::{Flipbook, markup, svg};
use crate::layout::counted;
use crate::marks::svg::escaped;
use crate::spec::{Furniture, Look, Spec, View, ViewKind};
use crate::timing::Percentiles;
use crate::{FrameScores, Renderer, Result, Scene, Viewport};

/// The page holds about so many frames of all the variants together, and at least `LEAST_FRAMES` of each.
const MOST_FRAMES: usize = 2400;
const LEAST_FRAMES: usize = 12;
/// In pixels, for the longer side of a variant's picture.
const PICTURE_SIDE: f32 = 720.0;

/// A plot's title, what its y axis measures, and its value in a frame.
type Plot = (&'static str, &'static str, fn(&FrameScores) -> f64);

const PLOTS: [Plot; 6] = [
    ("Occlusion", "Other marks that a mark overlaps", |frame| frame.occlusion),
    ("Crowding", "1 / pixels to the nearest mark", |frame| frame.crowding),
    ("Deformation", "Pixels a frame, within groups", |frame| frame.deformation),
    ("Path length", "Pixels travelled so far", |frame| frame.path_length),
    ("Speed", "Pixels a second, 95th percentile of each frame", |frame| frame.peak_speed),
    ("Ink", "Share of the emptier end", |frame| frame.ink),
];

/// The same layout as the scores were taken on, in fewer pixels.
fn shrunk(viewport: Viewport) -> Viewport {
    let factor = (PICTURE_SIDE / viewport.width().max(viewport.height()) as f32).min(1.0);
    let [width, height] = [viewport.width(), viewport.height()].map(|side| (side as f32 * factor).round() as u32);
    Viewport::new(width, height).with_scale(viewport.scale() * factor)
}

/// Each frame's median time over the repeats.
fn frame_times(own: &Measured) -> Vec<f64> {
    let median =
        |frame: usize| Percentiles::of(&Vec::from_iter(own.repeats.iter().map(|run| run.frame_times_ms[frame]))).p50;
    (0..own.frames).map(median).collect()
}

impl Comparison {
    /// A line for each variant, as an image in a page.
    fn plot(
        &self,
        [title, unit]: [&str; 2],
        values: impl Fn(&Measured) -> Vec<f64>,
        look: &Look,
        renderer: &mut Renderer,
    ) -> Result<String> {
        const TIME: &str = "Seconds";
        const VARIANT: &str = "Variant";
        let frames = || {
            (0..)
                .zip(&self.variants)
                .flat_map(|(index, own)| own.scores.by_frame.iter().map(move |frame| (index, frame.time)))
        };
        let names = self.variants.iter().map(|own| own.name.clone()).collect();
        let table = Table::new(vec![
            Column::ordered(VARIANT, frames().map(|(index, _)| index).collect(), names),
            Column::numbers(TIME, frames().map(|(_, time)| time).collect()),
            Column::numbers(unit, self.variants.iter().flat_map(values).collect()),
        ])?;
        let mut spec = Spec::of(View { columns: vec![TIME.into(), unit.into()], ..ViewKind::Line.into() });
        spec.chart.color = Some(VARIANT.into());
        spec.chart.domains = vec![crate::spec::Brush::Text(format!("\"{unit}\"=0.."))];
        spec.look = Look {
            title: Some(title.into()),
            theme: look.theme,
            hide: vec![Furniture::Counts, Furniture::Names],
            ..Look::default()
        };
        let drawing =
            renderer.drawing(&Scene::new(table, &spec)?.frame(Viewport::new(560, 380).with_scale(1.0), 1.0))?;
        let mut file = Vec::new();
        svg::write(&drawing, Some(title), &mut file).map_err(crate::Error::writing("a plot".as_ref()))?;
        let data = BASE64_STANDARD.encode(file);
        Ok(format!("<img alt=\"{title} through the transition\" src=\"data:image/svg+xml;base64,{data}\">\n"))
    }

    /// The best value of each score is marked, unless all are alike.
    fn write_rows(&self, out: &mut dyn Write) -> io::Result<()> {
        for own in &self.variants {
            write!(out, "<tr><th scope=\"row\">{}</th>", escaped(&own.name))?;
            for (index, (_, score, more_is_better)) in own.scores.named().into_iter().enumerate() {
                let others = || self.variants.iter().map(|other| other.scores.named()[index].1);
                let is_tied = |other: f64| figure(other) == figure(score);
                let is_best = others().all(|other| is_tied(other) || (other < score) == more_is_better);
                let class = if is_best && !others().all(is_tied) { " class=\"best\"" } else { "" };
                write!(out, "<td{class}>{}</td>", figure(score))?;
            }
            let [least, most] = own.median_range_ms.map(figure);
            let [median, slow] = [own.frame_ms.p50, own.frame_ms.p95].map(figure);
            writeln!(out, "<td>{median}</td><td>{least}–{most}</td><td>{slow}</td></tr>")?;
        }
        Ok(())
    }

    /// What was measured, in a sentence or two.
    fn summary(&self) -> String {
        let Measured { size: [width, height], frames, repeats, subject, .. } = &self.variants[0];
        let data = self.subject.data.as_ref().map_or("the data".into(), |data| {
            let file = std::path::Path::new(&data.file).file_name().unwrap_or_default();
            format!("{} of {}", counted(data.rows, "row"), file.display())
        });
        let is_alike = self.variants.iter().all(|own| (own.size, own.frames) == ([*width, *height], *frames));
        let played = if is_alike {
            format!(", each {} seconds and {frames} frames at {width}×{height}", figure(subject.duration))
        } else {
            String::new()
        };
        let is_sampled = self.variants.iter().any(|own| own.scores.sampled);
        format!(
            "{} on {data}{played}. Frames were timed in {} on {}.{}",
            counted(self.variants.len(), "variant"),
            counted(repeats.len(), "run"),
            self.adapter,
            if is_sampled { " The scores are estimates, from a seeded sample of the marks." } else { "" }
        )
    }

    /// Draws all that its page shows, and gives the page.
    pub fn page(&self, variants: &mut Variants, renderer: &mut Renderer) -> Result<Vec<u8>> {
        let look = variants.original.spec().look;
        let mut reels = Vec::new();
        for (index, own) in self.variants.iter().enumerate() {
            let mut scene = variants.scene(index)?;
            let frames = own.frames.min((MOST_FRAMES / self.variants.len()).max(LEAST_FRAMES));
            let viewport = shrunk(scene.viewport());
            reels.push(Flipbook::of(&mut scene, renderer, viewport, [0.0, 1.0], frames)?);
        }
        let mut plots = String::new();
        for (title, unit, value) in PLOTS {
            plots +=
                &self.plot([title, unit], |own| own.scores.by_frame.iter().map(value).collect(), &look, renderer)?;
        }
        plots += &self.plot(["Frame time", "Milliseconds, median of the runs"], frame_times, &look, renderer)?;

        let title =
            look.title.as_ref().map_or("Transitions compared".into(), |own| format!("Transitions compared: {own}"));
        let look = Look { title: Some(title), ..look };
        markup::page(include_str!("../../assets/pages/comparison.html"), &look, |field, out| match field {
            "summary" => write!(out, "{}", escaped(&self.summary())),
            "rows" => self.write_rows(out),
            "plots" => out.write_all(plots.as_bytes()),
            "report" => markup::write_json(self, out),
            "reels" => markup::write_json(&reels, out),
            _ => markup::write_script(include_str!("../../assets/pages/comparison.js"), out),
        })
    }
}
