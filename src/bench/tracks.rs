//! The tracks and the scores of a scene, on the frames of its `fps` and its duration.

use std::io::{self, Write};
use std::path::Path;

use super::Subject;
use crate::data::{Column, Table, write_csv, write_rows};
use crate::export::{Format, frame_count};
use crate::layout::count;
use crate::message::Message;
use crate::spec::Playback;
use crate::timing::frame_positions;
use crate::tracking::{MarkId, Scorer, Snapshot, Tracing, Tracked};
use crate::whole_file::WholeFile;
use crate::{Error, Result, Scene, Scores, Viewport};

/// With more rows than this, scores are estimated from a sample.
const MOST_SCORED: usize = 5000;
/// Every step of every mark is kept until the end, for the peak speed.
const MOST_FRAMES: usize = 50_000;
/// Tracks that would have more lines are those of a sample. So many take about 700 MB as CSV.
const MOST_LINES: usize = 10_000_000;
/// So many frames are scored side by side.
const BATCH: usize = 16;
/// Of the file of scores.
const SCORE_VERSION: u32 = 1;

#[derive(serde::Serialize)]
struct ScoreReport {
    version: u32,
    #[serde(flatten)]
    scores: Scores,
    size: [u32; 2],
    frames: usize,
    #[serde(flatten)]
    subject: Subject,
}

/// The lines of some frames of the tracks.
#[derive(Default)]
struct Lines {
    /// Each line's frame and time.
    moments: Vec<(usize, f64)>,
    marks: Vec<Tracked>,
}

impl Lines {
    fn into_columns(self) -> Vec<Column> {
        let Self { moments, marks } = self;
        let rounded = |value: f64| (value * 1000.0).round() / 1000.0;
        let number = |name: &str, of: fn(&Tracked) -> f32| {
            Column::numbers(name, marks.iter().map(|mark| rounded(of(mark).into())).collect())
        };
        let row = |mark: &Tracked| if let MarkId::Row(row) = mark.id { Some(row as f64) } else { None };
        let ids = match marks.iter().map(row).collect() {
            Some(rows) => Column::numbers("id", rows),
            None => Column::texts("id", marks.iter().map(|mark| Some(mark.id.to_string()))),
        };
        vec![
            Column::numbers("frame", moments.iter().map(|(frame, _)| *frame as f64).collect()),
            Column::numbers("time", moments.iter().map(|(_, time)| (time * 1e6).round() / 1e6).collect()),
            ids,
            Column::texts("label", marks.iter().map(|mark| Some(&mark.label))),
            Column::texts("group", marks.iter().map(|mark| Some(&mark.group).filter(|name| !name.is_empty()))),
            number("x", |mark| mark.footprint.bounds.center().x),
            number("y", |mark| mark.footprint.bounds.center().y),
            number("width", |mark| mark.footprint.bounds.width()),
            number("height", |mark| mark.footprint.bounds.height()),
            number("opacity", |mark| mark.opacity),
        ]
    }
}

impl Scene {
    pub(crate) fn snapshot(&mut self, viewport: Viewport, position: f64, tracing: Tracing) -> Result<Snapshot> {
        self.dress.typeface.make_current();
        let snapshot = self.stage.snapshot(self.moment(viewport, position), tracing);
        snapshot.ok_or_else(|| Error::setting("only a morph, a story or an animation has marks to track"))
    }

    pub(crate) fn frame_count(&self) -> Result<usize> {
        frame_count(self.spec().playback.fps.unwrap_or(Format::USUAL_FPS), self.duration())
    }

    /// How easy it is to follow, by the geometry of its marks at its own size and frame rate.
    ///
    /// ```
    /// use vizmorph::spec::{Spec, View};
    ///
    /// let [from, to] = ["scatter:Weight,MPG", "bar:Origin"].map(|view| view.parse::<View>());
    /// let scores = vizmorph::Scene::load(&Spec::morph("demo:cars", from?, to?))?.score()?;
    /// assert!(scores.path_length > 100.0 && !scores.sampled);
    /// # Ok::<(), vizmorph::Error>(())
    /// ```
    pub fn score(&mut self) -> Result<Scores> {
        self.frame_count().and_then(|frames| self.score_frames(frames)).map_err(Error::public)
    }

    /// On so many evenly spaced frames.
    pub(crate) fn score_frames(&mut self, frames: usize) -> Result<Scores> {
        if !(2..=MOST_FRAMES).contains(&frames) {
            return Err(Error::setting(message![
                format!("scores need from 2 to {} frames, and this scene has {}", count(MOST_FRAMES), count(frames));
                "change ", Playback::fps, " or ", Playback::duration
            ]));
        }
        let viewport = self.viewport();
        let mut scorer = Scorer::new(self.duration(), frames);
        for positions in Vec::from_iter(frame_positions(frames)).chunks(BATCH) {
            let snapshot = |&position| self.snapshot(viewport, position, Tracing::for_scores(MOST_SCORED));
            scorer.add(positions.iter().map(snapshot).collect::<Result<_>>()?);
        }
        Ok(scorer.finish())
    }

    /// Hands on the lines of each frame. Gives a note if they are those of a sample.
    fn each_frame_of_tracks(&mut self, mut take: impl FnMut(Lines) -> Result<()>) -> Result<Option<Message>> {
        let (frames, viewport) = (self.frame_count()?, self.viewport());
        let tracing =
            Tracing { most_rows: (MOST_LINES / frames).max(1), compares_pairs: false, keeps_shapes_whole: false };
        let mut least_share = 1.0_f64;
        for (frame, position) in frame_positions(frames).enumerate() {
            let Snapshot { marks, share, .. } = self.snapshot(viewport, position, tracing)?;
            least_share = least_share.min(share);
            take(Lines { moments: vec![(frame, position * self.duration()); marks.len()], marks })?;
        }
        let cause = format!(
            "the tracks are those of a seeded sample of {:.2}% of the rows, to keep within {} lines",
            100.0 * least_share,
            count(MOST_LINES)
        );
        Ok((least_share < 1.0).then(|| message![cause; "a lower ", Playback::fps, " keeps more"]))
    }

    /// A row for each mark in each frame: `frame`, `time`, `id`, `label`, `group`, `x`, `y`, `width`, `height` and
    /// `opacity`. The place and the size are those of the box round the mark, in pixels.
    ///
    /// Past ten million rows, they are the tracks of a seeded sample of the marks.
    pub fn tracks(&mut self) -> Result<Table> {
        self.noted_tracks().map(|(table, _)| table).map_err(Error::public)
    }

    /// Like `tracks`, with a note if they are those of a sample.
    pub(crate) fn noted_tracks(&mut self) -> Result<(Table, Option<Message>)> {
        let mut all = Lines::default();
        let note = self.each_frame_of_tracks(|mut lines| {
            lines.marks.iter_mut().for_each(|mark| mark.footprint.keep_only_bounds());
            all.moments.append(&mut lines.moments);
            all.marks.append(&mut lines.marks);
            Ok(())
        })?;
        if all.marks.is_empty() {
            return Err(Error::setting("no frame shows a mark, so there are no tracks"));
        }
        Ok((Table::new(all.into_columns())?, note))
    }

    /// Writes the tracks as CSV, a frame at a time. Gives a note if they are those of a sample.
    pub(crate) fn save_tracks(&mut self, path: &Path) -> Result<Option<Message>> {
        self.guard().check(path)?;
        let file = WholeFile::create(path).map_err(Error::writing(path))?;
        let mut outcome = Ok(None);
        let mut has_header = false;
        let written = file.fill(|out| {
            outcome = self.each_frame_of_tracks(|lines| {
                if lines.marks.is_empty() {
                    return Ok(());
                }
                let table = Table::new(lines.into_columns())?;
                let write = if std::mem::replace(&mut has_header, true) { write_rows } else { write_csv };
                write(&table, 0..table.rows(), &mut *out).map_err(Error::writing(path))
            });
            // An error here keeps the file from being put in place.
            if outcome.is_ok() { Ok(()) } else { Err(io::Error::other("the tracks are incomplete")) }
        });
        outcome.and_then(|note| written.map(|()| note).map_err(Error::writing(path)))
    }

    /// Writes the scores as JSON, with what they are of. Gives a note if they are estimates.
    pub(crate) fn save_score(&mut self, path: &Path) -> Result<Option<Message>> {
        self.guard().check(path)?;
        let file = WholeFile::create(path).map_err(Error::writing(path))?;
        let (report, note) = self.score_report()?;
        file.fill(|out| writeln!(out, "{report:#}")).map_err(Error::writing(path)).map(|()| note)
    }

    /// The scores as JSON, with what they are of, and a note if they are estimates.
    pub(crate) fn score_report(&mut self) -> Result<(serde_json::Value, Option<Message>)> {
        let frames = self.frame_count()?;
        let size = [self.viewport().width(), self.viewport().height()];
        let scores = self.score_frames(frames)?;
        let note = scores.sampled.then(|| {
            let [scored, all] = [scores.marks_scored, scores.marks].map(count);
            Message::note(format!("the scores are estimates, from a seeded sample of {scored} of about {all} marks"))
        });
        Ok((
            serde_json::json!(ScoreReport { version: SCORE_VERSION, scores, subject: Subject::of(self), size, frames }),
            note,
        ))
    }
}
