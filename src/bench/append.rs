//! The cases `append-100k` and `append-10m`: a thousand rows are appended to a scatterplot before each frame.
//!
//! A frame's time starts with the rows as CSV text, and ends with the first finished frame that shows them all.

use std::time::Instant;

use super::{BUDGET_MS, Report, Take, measure};
use crate::data::{FirstLines, GrowingReader, Lines, Progress, ReadOptions, Synthetic, write_csv};
use crate::player::Player;
use crate::spec::{Spec, View};
use crate::{Error, Renderer, Result, Scene};

const APPENDED_ROWS: usize = 1000;
/// So many different batches are made. A longer run appends them again.
const BATCHES: usize = 100;

/// Particles with another seed than the chart's, as CSV with a header.
fn batch(seed: u64) -> Result<Vec<u8>> {
    let mut text = Vec::new();
    let table = Synthetic::Particles.table(APPENDED_ROWS, seed)?;
    write_csv(&table, 0..APPENDED_ROWS, &mut text).map_err(|error| Error::setting(error.to_string()))?;
    Ok(text)
}

/// The scene, with what appends the next batch to it.
fn stream(rows: usize, batches: usize) -> Result<(Scene, impl FnMut(&mut Scene) -> Result<()>)> {
    let spec = Spec::of("scatter:radius,angle".parse::<View>()?);
    let scene = Scene::new(Synthetic::Particles.table(rows, 0)?, &spec)?;
    let texts: Vec<Vec<u8>> = (1..=batches as u64).map(batch).collect::<Result<_>>()?;
    let first = FirstLines::Bytes(texts[0].clone());
    let (_, mut reader) =
        GrowingReader::start("the stream", first, Lines::Delimited, &ReadOptions::default(), &Progress::default())?;
    // It is lent the scene for each frame.
    let mut player = Player::new(Scene::new(Synthetic::Particles.table(1, 0)?, &spec)?);
    let mut texts = texts.into_iter().cycle();
    let mut append = move |player: &mut Player| {
        let rows = texts.next().and_then(|text| reader.read(&text).0);
        player.append(rows.ok_or_else(|| Error::setting("the benchmark's rows could not be read"))?)?;
        player.advance(BUDGET_MS / 1000.0)?;
        while !player.shows_every_row() {
            std::thread::yield_now();
            player.advance(BUDGET_MS / 1000.0)?;
            player.update_error().map_or(Ok(()), |error| Err(Error::setting(error.to_string())))?;
        }
        Ok(())
    };
    let step = move |scene: &mut Scene| {
        std::mem::swap(&mut player.shown.scene, scene);
        let appended = append(&mut player);
        std::mem::swap(&mut player.shown.scene, scene);
        appended
    };
    Ok((scene, step))
}

pub(super) fn run(rows: usize, renderer: &mut Renderer, take: Take) -> Result<Report> {
    let start = Instant::now();
    let (mut scene, mut step) = stream(rows, BATCHES)?;
    measure(&mut scene, renderer, Take { first: 1.0, ..take }, start.elapsed(), |scene, _| step(scene))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_frame_shows_a_thousand_more_rows() {
        let (mut scene, mut step) = stream(70_000, 3).unwrap();
        let mut renderer = Renderer::without_adapter();
        let mut before = scene.render(&mut renderer, scene.viewport(), 1.0).unwrap();
        for _ in 0..3 {
            step(&mut scene).unwrap();
            let after = scene.render(&mut renderer, scene.viewport(), 1.0).unwrap();
            let changed = before.pixels().zip(after.pixels()).filter(|(before, after)| before != after).count();
            assert!(changed > 5 * APPENDED_ROWS, "{changed}");
            before = after;
        }
    }
}
