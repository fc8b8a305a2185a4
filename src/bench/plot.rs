//! The frame times of a run, drawn by the product itself.

use std::path::Path;

use super::Report;
use crate::data::{Column, Table};
use crate::spec::{Spec, View, ViewKind};
use crate::{Export, Renderer, Result, Scene};

/// With more scenes than this, their lines could not be told apart.
const MOST_LINES: usize = 6;

/// A line through time for each of a few scenes, or a row of dots for each of many.
pub(crate) fn save(reports: &[(&str, Report)], renderer: &mut Renderer, path: &Path) -> Result<()> {
    const TIME: &str = "Milliseconds a frame";
    let frames = || reports.iter().flat_map(|(name, report)| (0..).zip(&report.times).map(|frame| (*name, frame)));
    let table = Table::new(vec![
        Column::categories("Scene", frames().map(|(name, _)| Some(name))),
        Column::numbers("Frame", frames().map(|(_, (frame, _))| f64::from(frame)).collect()),
        Column::numbers(TIME, frames().map(|(_, (_, time))| time.max(1e-3)).collect()),
    ])?;
    let has_lines = reports.len() <= MOST_LINES;
    let (kind, columns) =
        if has_lines { (ViewKind::Line, ["Frame", TIME]) } else { (ViewKind::Scatter, [TIME, "Scene"]) };
    let view = View { columns: columns.map(str::to_owned).into(), ..kind.into() };
    let mut spec = Spec::morph("", view.clone(), view);
    spec.chart.color = has_lines.then(|| "Scene".into());
    spec.chart.log = vec![TIME.into()];
    spec.look.title = Some(format!("Frame times on {}", renderer.gpu().description()));
    spec.playback.size = Some([1280, (160 + 24 * reports.len() as u32).max(720)]);
    Export::to(path).run(&mut Scene::new(table, &spec)?, renderer).map(drop)
}
