//! The board's chart. It is a morph like any other, at rest or between two boards, with the rows arranged as circles.

use std::sync::Arc;

use super::Explorer;
use super::circles::{Changes, Demonstrated, changed, circle_of};
use super::pose::Pose;
use crate::marks::{Frame, Piece, Rows, Sheet};
use crate::morph::{Arrangement, Pair};
use crate::spec::{Board, ChartSpec};
use crate::stage::{Cursor, Input, Moment, Stage};
use crate::timing::ease;

/// The chart at rest, and the morph to or from it.
const MOST_PAIRS: usize = 2;

pub(super) struct BoardPair {
    /// The board at the start, and the one at the end if it is a morph.
    boards: (Board, Option<Board>),
    pair: Pair,
    /// The rows that the first board is drawn with, and the id of those that they were made from and the changes to them.
    arranged: Option<(u64, Changes, Rows)>,
}

/// Where a board's bars stand, each as a box for its circles.
fn boxes(pose: &Pose) -> Frame {
    let inks = &pose.chart.inks;
    let mut sheet = Sheet::default();
    for bar in pose.bars.iter().filter(|_| pose.has_circles) {
        sheet.outlined(bar.rect.grown(0.5, 0.5), 2.0, inks.background.mix(inks.rule, 0.35), inks.context);
    }
    let mut ground = Frame::clear(pose.viewport);
    ground.push_sheet(pose.viewport.rect(), sheet);
    ground
}

impl BoardPair {
    /// At rest, displaced rows are left out and drawn on top, so that a drag uploads none of the others. They join
    /// those for a morph.
    fn arrange(&mut self, from: &Demonstrated, to: Option<&Pose>) {
        let Demonstrated { pose, .. } = *from;
        // One dot among so many cannot be seen, so it need not be taken out.
        let displaced = if pose.rows.is_dense() && to.is_none() { Vec::new() } else { from.displaced() };
        let changes = Vec::from_iter(displaced.into_iter().map(|row| (row, to.and_then(|_| from.circle(row)))));
        self.arranged.take_if(|(id, own, _)| *id != pose.rows.id() || *own != changes);
        let (.., rows) = self.arranged.get_or_insert_with(|| {
            let rows = if changes.is_empty() { pose.rows.clone() } else { changed(&pose.rows, changes.clone()) };
            (pose.rows.id(), changes, rows)
        });
        let ends = [(pose, &*rows)].into_iter().chain(to.map(|to| (to, &to.rows)));
        for (leaf, (pose, rows)) in self.pair.leaves_mut().into_iter().zip(ends) {
            leaf.arrange(Arrangement { rows: pose.has_circles.then(|| rows.clone()), ground: boxes(pose) });
        }
    }
}

/// One frame of the chart.
pub(super) struct ChartFrame<'a> {
    pub frame: Frame,
    pub from: Demonstrated<'a>,
    /// The board that it is on its way to, how far it has come, and the pieces of the rows by file row.
    pub morph: Option<(Arc<Pose>, f32, Rows)>,
}

impl ChartFrame<'_> {
    pub fn progress(&self) -> f32 {
        self.morph.as_ref().map_or(0.0, |(_, progress, _)| *progress)
    }

    /// The pose that the rows are nearer to.
    pub fn nearer(&self) -> &Pose {
        self.morph.as_ref().filter(|_| self.progress() > 0.5).map_or(self.from.pose, |(to, ..)| to)
    }

    /// A row as a circle, wherever it is now.
    pub fn circle(&self, row: usize) -> Option<Piece> {
        let start = self.from.circle(row);
        let Some((_, progress, rows)) = &self.morph else { return start };
        let pose = self.from.pose;
        let now = rows.of(pose.chart.file_row(row)).last().map(|piece| Piece { bend: 0.0, ..piece });
        let now = now.map(|piece| circle_of(piece, pose, row));
        match start {
            // The morph knows nothing of what was demonstrated on wedges, lines or solid bars.
            Some(start) if !pose.has_circles => Some(start.mix(now.unwrap_or(start.faded(0.0)), ease(*progress))),
            _ => now,
        }
    }
}

impl Explorer {
    /// `None` only for a chart that cannot be drawn with a filter or a weight that was set later.
    fn board_pair(&mut self, from: &Pose, to: Option<&Pose>) -> Option<&mut BoardPair> {
        let boards = (from.board.clone(), to.map(|to| to.board.clone()));
        let own = match self.pairs.iter().position(|own| own.boards == boards) {
            Some(index) => self.pairs.remove(index),
            None => {
                let leaf = |pose: &Pose| self.stats.leaf(&pose.board, &pose.chart).ok();
                let earlier = if to.is_some() { Some(leaf(from)?) } else { None };
                BoardPair { pair: Pair::of_leaves(earlier, leaf(to.unwrap_or(from))?).ok()?, boards, arranged: None }
            }
        };
        self.pairs.drain(..(self.pairs.len() + 1).saturating_sub(MOST_PAIRS));
        Some(self.pairs.push_mut(own))
    }

    /// Draws a board, perhaps so far on its way to another. `remark` is added to the line under the title.
    pub(super) fn chart_frame<'a>(
        &mut self,
        from: Demonstrated<'a>,
        to: Option<(Arc<Pose>, f32)>,
        remark: Option<&str>,
    ) -> Option<ChartFrame<'a>> {
        let end = to.as_ref().map(|(pose, _)| &**pose);
        let own = self.board_pair(from.pose, end)?;
        own.arrange(&from, end);
        let seconds = to.as_ref().map_or(0.0, |(_, progress)| f64::from(*progress)) * own.pair.duration();
        let at = Moment { viewport: from.pose.viewport, seconds };
        let frame = own.pair.frame_with(at, &mut |layers| {
            let captions = [Some(&mut layers.caption), layers.earlier.as_mut().map(|(caption, _)| caption)];
            for (caption, remark) in captions.into_iter().filter_map(|caption| caption.zip(remark)) {
                caption.remark(remark);
            }
        });
        Some(ChartFrame { frame, from, morph: to.map(|(pose, progress)| (pose, progress, own.pair.rows(at))) })
    }

    /// Lets the chart zoom, pan, scroll or select, as any chart would.
    pub(super) fn pass_to_chart(&mut self, input: Input, from: Demonstrated) -> Cursor {
        let tool = self.tool;
        let Some(own) = self.board_pair(from.pose, None) else { return Cursor::Arrow };
        own.arrange(&from, None);
        own.pair.set_tool(tool);
        let before = own.pair.chart.settings.clone();
        let cursor = own.pair.input(input, Moment { viewport: from.pose.viewport, seconds: 0.0 }).cursor;
        if own.pair.chart.settings != before {
            let ChartSpec { zoom, brushes, highlight, scroll, top_row, .. } = own.pair.chart.settings.clone();
            // It has the edit already, and the gesture that is under way.
            let kept = self.pairs.pop();
            self.edit(|chart| *chart = ChartSpec { zoom, brushes, highlight, scroll, top_row, ..chart.clone() });
            self.pairs.extend(kept);
        }
        cursor
    }
}
