//! The board: circles to demonstrate with, and the recommendations around them.
//!
//! All that is decided lives in the spec, and time replays it. Only the last moment takes gestures.

mod bars;
mod chart;
mod circles;
mod colors;
mod details;
mod draw;
mod hand;
mod offers;
mod page;
mod panel;
mod pose;
mod sliders;
#[cfg(test)]
mod tests;
mod thumbnail;
mod timeline;
mod tools;

use std::sync::Arc;

use self::chart::BoardPair;
use self::hand::{Hand, Target};
use self::page::Page;
use self::pose::Pose;
use self::thumbnail::Thumbnails;
use self::timeline::Timeline;
use super::change::Change;
use super::column_stats::ColumnStats;
use super::save_field::SaveField;
use super::tally::{Recommendation, recommend};
use crate::chart::{Setting, unheeded};
use crate::data::{Column, Inputs, Test, rows_in, select};
use crate::marks::{Frame, Viewport};
use crate::message::Message;
use crate::morph::{Leaf, ValueTable};
use crate::settings::{Invalidates, Settings};
use crate::spec::{Board, Brush, ChartSpec, ExploreSpec, Gesture, Show, Spec};
use crate::stage::{Controls, Cue, Input, Moment, Reaction, Selected, Stage, Tool};
use crate::timing::approach;
use crate::{Error, Result};

const PREVIEW_SECONDS: f32 = 0.55;
/// The chart on show, the one before or after it, and a few that were previewed.
const MOST_POSES: usize = 5;

pub(super) struct Explorer {
    /// Its `show` is out of date: `explore` is the one that is edited.
    spec: Spec,
    explore: ExploreSpec,
    stats: ColumnStats,
    offers: Vec<Recommendation>,
    /// The rows that the search finds.
    found: Vec<usize>,
    hand: Hand,
    /// A chart that the rows have set off for without its being accepted, and how far they have got.
    preview: Option<(Board, f32)>,
    cue: Option<Cue>,
    /// The most recently used comes last.
    poses: Vec<Arc<Pose>>,
    /// The most recently used comes last.
    pairs: Vec<BoardPair>,
    tool: Tool,
    thumbnails: Thumbnails,
    saving: SaveField,
}

impl Explorer {
    pub fn new(inputs: &Inputs, spec: &Spec, explore: &ExploreSpec) -> Result<Self> {
        let mut explorer = Self {
            spec: spec.clone(),
            explore: ExploreSpec::default(),
            stats: ColumnStats::new(inputs, spec)?,
            offers: Vec::new(),
            found: Vec::new(),
            hand: Hand::default(),
            preview: None,
            cue: None,
            poses: Vec::new(),
            pairs: Vec::new(),
            tool: Tool::default(),
            thumbnails: Thumbnails::default(),
            saving: SaveField::new("path.toml"),
        };
        explorer.take(spec, &explorer.counting_kept_rows(explore)?)?;
        Ok(explorer)
    }

    /// A spec's gestures name rows as the file counts them, and those of `explore` as the chart does.
    fn counting_kept_rows(&self, explore: &ExploreSpec) -> Result<ExploreSpec> {
        let path =
            explore.path.iter().map(|board| self.stats.counting_kept_rows(board.clone())).collect::<Result<_>>()?;
        Ok(ExploreSpec { path, ..explore.clone() })
    }

    /// After an error it is as it was.
    fn take(&mut self, spec: &Spec, explore: &ExploreSpec) -> Result<()> {
        let (mut spec, mut explore, mut chart) = (spec.clone(), explore.clone(), self.stats.chart.clone());
        if explore.path.is_empty() {
            return Err(Error::setting("the path of an exploration needs at least one chart"));
        }
        // Each board has a colour of its own, so the chart's only fills the gaps.
        let color = spec.chart.color.take();
        explore.path.iter_mut().for_each(|board| board.color = board.color.take().or(color.clone()));
        for board in &explore.path {
            let is_known = self.explore.path.iter().any(|known| known.plain() == board.plain());
            if is_known { self.stats.check_gestures(board) } else { self.stats.check(board) }?;
        }
        chart.update(ChartSpec { columns: chart.settings.columns.clone(), ..spec.chart.clone() }, &spec.look)?;
        spec.chart.brushes.clone_from(&chart.settings.brushes);
        spec.chart.brushes_in_utc = false;
        if explore.search != self.explore.search {
            self.found = rows_in(&select(&chart.table, &[(0, Test::Search(explore.search.clone()))])).collect();
        }
        if chart.revision != self.stats.chart.revision || chart.settings != self.stats.chart.settings {
            self.poses.clear();
            self.pairs.clear();
        }
        (self.spec, self.explore, self.stats.chart) = (spec, explore, chart);
        self.recommend();
        Ok(())
    }

    fn recommend(&mut self) {
        self.offers =
            if self.explore.paused { Vec::new() } else { recommend(&self.stats, self.board(), self.explore.task) };
        self.hand.forget_offers();
    }

    /// The chart on show at the end.
    fn board(&self) -> &Board {
        &self.explore.path[self.explore.path.len() - 1]
    }

    fn timeline(&self) -> Timeline {
        Timeline::new(self.explore.path.len(), self.spec.playback.duration)
    }

    fn page(&self, viewport: Viewport) -> Page {
        Page::new(viewport, &self.spec.look, &self.explore)
    }

    /// `None` only for a chart that cannot be drawn with a filter or a weight that was set later.
    fn pose(&mut self, board: &Board, page: &Page) -> Option<Arc<Pose>> {
        let board = board.plain();
        let pose =
            match self.poses.iter().position(|pose| pose.board == board && pose.viewport == page.viewport_of_chart) {
                Some(index) => self.poses.remove(index),
                None => Pose::new(&self.stats, board, page.viewport_of_chart).ok()?.into(),
            };
        self.poses.drain(..(self.poses.len() + 1).saturating_sub(MOST_POSES));
        self.poses.push(pose.clone());
        Some(pose)
    }

    /// The figure of the chart that the rows are nearest to.
    fn nearest_leaf(&self, at: Moment) -> Option<Leaf> {
        let phase = self.timeline().at(at.seconds);
        let board = &self.explore.path[phase.board + usize::from(phase.morph > 0.5)];
        self.stats.leaf(board, &colors::colored(&self.stats, board)).ok()
    }

    fn go_to_end(&mut self) {
        self.cue = Some(Cue { seconds: self.duration(), plays: false });
    }

    fn demonstrate(&mut self, gesture: Gesture) {
        self.explore.path.last_mut().into_iter().for_each(|board| board.shown.push(vec![gesture.clone()]));
        self.recommend();
    }

    fn accept(&mut self, offer: usize) {
        let Some(Recommendation { change, reason, board, .. }) = self.offers.get(offer) else { return };
        let caption = Some(format!("{}. {reason}", change.title(&self.stats)));
        let shown = self.still_shown(*change, board);
        self.explore.path.push(Board { caption, shown, ..board.clone() });
        self.explore.task = None;
        self.recommend();
        self.morph_to_last();
    }

    /// Moves that asked for both axes go on asking for the other, once one has been accepted.
    fn still_shown(&self, accepted: Change, next: &Board) -> Vec<Vec<Gesture>> {
        let side_of = |change: Change| ["x", "y"].iter().position(|kind| *kind == change.kind());
        let is_asked = |side: &usize| self.offers.iter().any(|offer| side_of(offer.change) == Some(1 - side));
        let Some(side) = side_of(accepted).filter(is_asked) else { return Vec::new() };
        let carried = |gesture: &Gesture| {
            let &Gesture::Move(row, mut place) = gesture else { return None };
            place[side] = self.stats.home(next, row, side)?;
            Some(Gesture::Move(row, place))
        };
        let shown = self.board().shown.iter().map(|gestures| Vec::from_iter(gestures.iter().filter_map(carried)));
        shown.filter(|gestures| !gestures.is_empty()).collect()
    }

    /// Plays the last morph, from as far as a preview had taken it.
    fn morph_to_last(&mut self) {
        let (preview, last) = (self.preview.take(), self.board().plain());
        let progress = preview.filter(|(board, _)| *board == last).map_or(0.0, |(_, progress)| progress);
        self.cue = Some(Cue { seconds: self.timeline().in_last_morph(progress), plays: true });
        self.hand = Hand::default();
    }

    /// Puts these brushes in place of the column's own.
    fn filter(&mut self, column: &str, brushes: Vec<Brush>) {
        self.edit(|chart| {
            chart.brushes.retain(|brush| brush.column() != Some(column));
            chart.brushes.extend(brushes);
        });
    }

    /// For gestures, which name only values that there are. An edit that is refused all the same changes nothing.
    fn edit(&mut self, change: impl FnOnce(&mut ChartSpec)) {
        let mut spec = self.spec.clone();
        change(&mut spec.chart);
        self.take(&spec, &self.explore.clone()).ok();
    }
}

impl Stage for Explorer {
    fn spec(&self) -> Spec {
        let path = self.explore.path.iter().map(|board| self.stats.counting_file_rows(board.clone())).collect();
        Spec { show: Show::Explore(ExploreSpec { path, ..self.explore.clone() }), ..self.spec.clone() }
    }

    fn adopt(&mut self, spec: &Spec) -> Result<bool> {
        let Show::Explore(explore) = &spec.show else { return Ok(false) };
        // What is known of the columns holds only for the same rows, scales and bins.
        if spec.chart.change_invalidates(&self.spec.chart, Invalidates::Scales)
            || spec.playback.seed != self.spec.playback.seed
        {
            return Ok(false);
        }
        let (before, length) = (self.board().plain(), self.explore.path.len());
        self.take(spec, &self.counting_kept_rows(explore)?)?;
        match self.explore.path.len() {
            longer if longer == length + 1 => self.morph_to_last(),
            same if same == length && self.board().plain() == before => {}
            // After an undo, the rows come back as they do from a preview.
            _ => {
                (self.preview, self.hand) = (Some((before, 1.0)), Hand::default());
                self.go_to_end();
            }
        }
        Ok(true)
    }

    fn duration(&self) -> f64 {
        self.timeline().duration()
    }

    fn frame(&mut self, at: Moment) -> Frame {
        self.draw(at)
    }

    fn input(&mut self, input: Input, at: Moment) -> Reaction {
        Reaction { pause: false, cursor: self.handle(input, at) }
    }

    fn is_previewing(&self, id: u64) -> bool {
        self.hand.grips.target(id).is_some_and(|held| matches!(held.target, Target::Offer(_)))
    }

    fn set_tool(&mut self, tool: Tool) {
        self.tool = tool;
    }

    fn glide(&mut self, elapsed: f32, _: Moment) -> bool {
        let wanted = self.hand.offer.and_then(|offer| self.offers.get(offer)).map(|offer| &offer.board);
        match &mut self.preview {
            Some((board, progress)) if Some(&*board) == wanted => approach(progress, 1.0, elapsed / PREVIEW_SECONDS),
            Some((_, progress)) if *progress > 0.0 => {
                // The rows hurry back if another preview is waiting.
                approach(progress, 0.0, elapsed / PREVIEW_SECONDS * if wanted.is_some() { 3.0 } else { 1.0 })
            }
            preview => {
                *preview = wanted.map(|board| (board.clone(), 0.0));
                preview.is_some()
            }
        }
    }

    fn cue(&mut self) -> Option<Cue> {
        self.cue.take()
    }

    fn controls(&self, spec: &mut Spec, ui: &mut dyn Controls, _: Moment) {
        self.panel(spec, ui);
    }

    fn wants_panel(&self) -> bool {
        true
    }

    fn gestures(&self) -> Vec<(&'static str, &'static str)> {
        vec![
            ("Drag circles", "Show where they belong, to be offered axes"),
            ("Stack three circles", "Be offered bar charts; a horizontal stack gives horizontal bars"),
            ("Tap a circle", "Colour it, resize it by its knob, or put it back"),
            ("Drag two circles out of bars", "Be offered scatterplots"),
            ("Drag the longest bar to an end", "Be offered a sort; hold a bar by its tip or its name"),
            ("Lengthen or shorten a bar", "Be offered columns to add up"),
            ("Hover or hold a recommendation", "Preview it, and read why it was made"),
            ("Tap a recommendation", "Accept it"),
            ("Tap a legend's entry, or drag a slider", "Filter the rows"),
            ("Drag the background", "Pan, or select with the box or the lasso"),
            ("Wheel or pinch", "Zoom"),
        ]
    }

    fn ends(&self) -> Option<[String; 2]> {
        Some(["Start".into(), "Now".into()])
    }

    fn warnings(&self) -> Vec<Message> {
        let chart = &self.stats.chart;
        let mut given = Setting::given(chart, &self.spec.chart);
        let heeds =
            |board: &Board| self.stats.leaf(board, &colors::colored(&self.stats, board)).ok().map(|leaf| leaf.heeds());
        let mut boards = self.explore.path.iter().rev();
        while let Some(board) = boards.next().filter(|_| !given.is_empty()) {
            let heeded = heeds(board).unwrap_or_default();
            given.retain(|setting| !heeded.contains(setting));
        }
        // A later board may have any column on an axis, and may group by any.
        let (never, later): (Vec<_>, _) =
            given.into_iter().partition(|own| [ChartSpec::bars, ChartSpec::max_lines].contains(own));
        let later = later.iter().map(|setting| {
            Message::note(message![setting.clone(), " has no effect on this board yet"; "it holds for later ones"])
        });
        let notes = chart.structure.notes.iter().cloned().map(Message::note);
        notes.chain(chart.warnings()).chain(unheeded(&never, &[], "this board")).chain(later).collect()
    }

    fn selection(&self) -> Option<Selected<'_>> {
        Some(self.stats.chart.selected())
    }

    fn values(&mut self, at: Moment) -> Option<Vec<Column>> {
        Some(self.nearest_leaf(at)?.values())
    }

    fn value_table(&mut self, at: Moment) -> Option<ValueTable> {
        self.nearest_leaf(at)?.value_table()
    }
}
