//! Bars as keyed marks.

use std::sync::Arc;

use glam::vec2;

use super::Bar;
use super::layout::Layout;
use super::stacks::{Block, Stack};
use crate::chart::Chart;
use crate::marks::{Coordinates, Extent, Key, Member, Piece, Rows};
use crate::spec::Bars;
use crate::views::mark_set::{Encoding, Level, Mark, MarkSet};
use crate::views::subgroups;

/// The part of a bar's width that the narrower bar of its selected rows takes.
const INSET: [f32; 2] = [0.2, 0.8];

impl Bar {
    /// Of a whole bar.
    pub(super) fn key(&self, stack: &Stack, chart: &Chart) -> Key {
        let first_row = stack.blocks.first().filter(|_| self.division.bars == Bars::Grouped).map(|block| block.rows[0]);
        let lane = first_row.and_then(|row| subgroups::color_member(chart, row));
        Key::from_iter([self.groups.member(stack.group, chart)]).with(lane)
    }

    /// Rows that differ only in their sign make two blocks, so the key of a negative one says so. The sign is no level
    /// of the chart: a bar is still the same mark when its value turns positive.
    pub(super) fn block_key(&self, stack: &Stack, block: &Block, chart: &Chart) -> Key {
        let members = subgroups::members(chart, block.rows[0], !self.division.colors.is_empty());
        let sign = (block.span[1] < block.span[0]).then(|| Member::new("\0sign", "negative"));
        self.key(stack, chart).with(members).with(sign)
    }

    pub(super) fn mark_set(&self, layout: &Layout, chart: &Chart) -> MarkSet {
        let along = layout.along;
        let mut set =
            MarkSet::new(chart, self.measure, Encoding::Length(along), Coordinates::Cartesian(layout.axes.area));
        set.baseline = layout.place(0.0);
        let stacks_along = self.measure.is_additive().then_some(along);
        let is_side_by_side = self.division.bars == Bars::Grouped;
        set.levels.push(Level::of(&self.groups, chart, None));
        set.levels.extend(subgroups::levels(chart, !self.division.colors.is_empty(), stacks_along));
        if let Some(lanes) = set.levels.last_mut().filter(|_| is_side_by_side) {
            lanes.stacks_along = None;
        }
        let mut stacks = Vec::from_iter(layout.stacks.iter());
        if self.ranking.is_some() {
            // Where two names meet the first is kept, so its bar lies in front.
            stacks.reverse();
        }
        for stack in stacks {
            let inks = &chart.inks;
            let own = self.ranking.as_ref().and_then(|ranking| ranking.color_of(stack.group, inks));
            let name = &self.groups.groups[stack.group].name;
            let column = chart.column_at(self.groups.column).name();
            let own = inks.given(name).or_else(|| Some(chart.held_color(("race", column), name, own?)));
            for block in &stack.blocks {
                let across = if block.is_inset { INSET } else { [0.0, 1.0] };
                let extent = layout.extent(stack, block.span).part(Extent::UNIT.with_span(1 - along, across));
                let color =
                    match own.filter(|_| self.is_colored_by_name(chart) && chart.is_selected(block.rows[0] as usize)) {
                        Some(own) => subgroups::finished(own, chart, &block.rows),
                        None => subgroups::color_of(chart, &block.rows, own.unwrap_or(inks.categories[0])),
                    };
                let color = color.faded(self.opacity(stack));
                let mark = Mark::new(self.block_key(stack, block, chart), block.rows.clone(), color, extent);
                set.marks.push(Mark { is_inset: block.is_inset, ..mark });
            }
        }
        set
    }
}

/// Each row as a dot at the tip of its bar, where it has gone into the mean. Bars grow `along` this axis.
pub(super) fn gathered(set: Arc<MarkSet>, along: usize) -> Rows {
    let cells = set.rows();
    let radius = if cells.is_dense() { 1.0 } else { 2.2 };
    let dot = move |row: usize| {
        let cell = set.cell(row)?;
        let mark = &set.marks[cell.mark as usize];
        if mark.extent.part(cell.shares).area() == 0.0 {
            return None;
        }
        let share = (mark.rows.partition_point(|&other| (other as usize) < row) as f32 + 0.5) / mark.rows.len() as f32;
        // The rows of an inset spread over the whole width of its bar.
        let across = if mark.is_inset { (share - INSET[0]) / (INSET[1] - INSET[0]) } else { share };
        let tip = mark.extent.point([vec2(1.0, across), vec2(across, 1.0)][along]);
        Some(Piece::dot(tip, radius, set.color_of(row, mark).faded(0.7)))
    };
    Rows::single(cells.count, dot).with_solids(cells.solids)
}
