//! Moves whole shapes from one chart of groups to another. A frame costs its shapes, however many rows they hold.

use std::collections::HashMap;
use std::sync::Arc;

use glam::Vec2;
use indexmap::IndexMap;

use super::Request;
use super::blocks::{Block, Builder, Space, Turn};
use super::crossings::{Crossing, Overlaps};
use super::links::{Marks, links};
use super::outline_flight::OutlineFlight;
use super::reprojection::Reprojection;
use super::schedule::{Demands, Load, Order, Schedule};
use crate::marks::{self, Color, Coordinates, Extent, Frame, Key, Piece, Runs};
use crate::timing::{Phase, lerp, stage};
use crate::views::{Encoding, Mark, MarkSet};

/// More shapes than this are too small to follow, and move faster as rows.
pub(in crate::morph) const MOST_BLOCKS: usize = 8000;
/// In square points. If half of the area is in parts smaller than this, they would be specks.
const SMALLEST_PART: f32 = 30.0;
/// The share of its width that a bar gives up while it passes others, at the back and at the front. A bar behind then
/// shows on both sides of one in front, all the way down, and the two cannot be taken for a stack.
const NARROWING: [f32; 2] = [0.15, 0.7];

pub(super) struct MarkFlight {
    pub(super) ends: [Marks; 2],
    pub(super) space: Space,
    /// From back to front.
    pub(super) blocks: Vec<Block>,
    /// At each end, the blocks of each mark.
    pub(super) blocks_of: [Vec<Vec<usize>>; 2],
    order: Order,
    /// Whether blocks pass over each other.
    pub crosses: bool,
    /// For each block, when its group passes over others, and that group's depth: 0 at the back, 1 at the front.
    crossings: Vec<Option<(Crossing, f32)>>,
    stagger: f32,
    /// Each block's place in the order of starting, from 0 to 1.
    ranks: Vec<f32>,
    /// Its blocks that have outlines, if the adapter can move those.
    outlines: Option<OutlineFlight>,
}

/// A block as it is at one moment.
#[derive(Clone, Copy)]
pub(super) struct Placed {
    pub extent: Extent,
    pub coordinates: Coordinates,
    pub color: Color,
    /// How far it has moved.
    pub amount: f32,
    /// How far its colour has changed.
    recolored: f32,
    /// From 0 where it is clear of other blocks to 1 while it passes them.
    pub crossing: f32,
}

/// All the blocks at one moment.
pub(super) struct Pose {
    pub blocks: Vec<Placed>,
    pub phase: Phase,
    /// How far the move has gone, before easing.
    pub progress: f32,
}

impl MarkFlight {
    /// `None` if the two ends share nothing coarser than rows. `axes` are those that they share, and `zoom` the same if
    /// marks leave past the edge of one plot.
    pub fn new(
        sets: [Vec<Arc<MarkSet>>; 2],
        request: &Request,
        axes: Option<&Reprojection>,
        zoom: Option<&Reprojection>,
    ) -> Option<Self> {
        let counts = sets.each_ref().map(|sets| sets.iter().map(|set| set.marks.len()).sum::<usize>());
        if sets.iter().any(Vec::is_empty) || counts.iter().any(|&count| count > MOST_BLOCKS) {
            return None;
        }
        let ends = sets.map(Marks::new);
        let links = links(&ends, request.join);
        if links.len() > 2 * MOST_BLOCKS {
            return None;
        }
        let builder = Builder::new(&ends, &links);
        let space = builder.space;
        let blocks =
            [builder.parents(), back_to_front(&ends, builder.blocks(axes, zoom, request.is_staged()))].concat();
        let mut blocks_of = ends.each_ref().map(|end| vec![Vec::new(); end.keys.len()]);
        for (index, block) in blocks.iter().enumerate() {
            for (end, mark) in block.marks.into_iter().enumerate() {
                mark.into_iter().for_each(|mark| blocks_of[end][mark].push(index));
            }
        }
        let stagger = request.stagger().unwrap_or(0.0);
        // The boxes round outlines overlap even at rest.
        let is_measured = |block: &Block| block.stays() && block.contour.is_none() && !is_inset(&ends, block);
        let measured = (0..blocks.len()).filter(|&block| is_measured(&blocks[block]));
        let overlaps = Overlaps::least(&blocks, measured.collect(), space.bends, request.is_staged());
        let crosses = overlaps.is_noticeable();
        let crossings = if crosses { by_group(&ends, &blocks, &overlaps.crossings) } else { vec![None; blocks.len()] };
        let is_straight = !space.bends && stagger == 0.0 && overlaps.order == Order::Together;
        let outlines = is_straight.then(|| OutlineFlight::new(&blocks)).flatten();
        let ranks = super::starting_order::of_blocks(&ends, &blocks, request.morph.stagger_by);
        let order = overlaps.order;
        let flight = Self { ends, space, blocks, blocks_of, order, crosses, crossings, stagger, ranks, outlines };
        (!flight.has_specks()).then_some(flight)
    }

    pub fn is_divided(&self, end: usize, mark: usize) -> bool {
        self.blocks_of[end][mark].len() > 1
    }

    fn coordinates(&self, (end, set): (usize, usize)) -> Coordinates {
        self.ends[end].sets[set].coordinates
    }

    /// Whether most of the area is in tiny blocks that are cut from larger marks at both ends.
    fn has_specks(&self) -> bool {
        let mut areas = [0.0; 2];
        for block in &self.blocks {
            let own = self.coordinates(block.systems[0]);
            let coordinates = if self.space.bends { own.bent(own, 0.0) } else { own };
            let area = coordinates.piece(block.extents[0], block.colors[0]).area();
            let is_cut = (0..2).all(|end| block.marks[end].is_some_and(|mark| self.is_divided(end, mark)));
            areas[usize::from(is_cut && area < SMALLEST_PART)] += area;
        }
        areas[1] > areas[0]
    }

    /// Whether the parts of some mark go to different groups, or come from them.
    pub fn regroups(&self) -> bool {
        (0..2).any(|end| {
            let far_group = |&block: &usize| outer_groups(&self.ends, &self.blocks[block])[1 - end];
            self.blocks_of[end].iter().any(|blocks| {
                let mut groups = blocks.iter().filter_map(far_group);
                groups.next().is_some_and(|first| groups.any(|other| other != first))
            })
        })
    }

    /// Whether the bands of an area chart become boxes, or the other way round.
    pub fn unstacks(&self) -> bool {
        let has_bands = |end: &Marks| {
            end.sets[0].marks.first().is_some_and(|mark| mark.contour.as_ref().is_some_and(|own| own.is_band()))
        };
        has_bands(&self.ends[0]) != has_bands(&self.ends[1])
    }

    /// Whether a Cartesian chart becomes a polar one, or the other way round.
    fn changes_system(&self) -> bool {
        self.coordinates((0, 0)).is_polar() != self.coordinates((1, 0)).is_polar()
    }

    pub fn demands(&self) -> Demands {
        let load = |end: usize| {
            let turn = [Turn::Leave, Turn::Enter][end];
            let is_busy = self.blocks.iter().any(|block| block.moves == turn || block.recolors == turn);
            let divides = (0..self.blocks_of[end].len()).any(|mark| self.is_divided(end, mark));
            match (is_busy, divides) {
                (true, _) => Load::Marks,
                (false, true) => Load::Guides,
                (false, false) => Load::Nothing,
            }
        };
        let steps = u8::from(self.order != Order::Together) + u8::from(self.changes_system());
        let loads = [0, 1].map(load);
        let comes_or_goes = |block: &Block| block.marks.iter().flatten().count() == 1;
        let hands_over = loads == [Load::Nothing; 2] && self.blocks.iter().any(comes_or_goes);
        Demands { loads, travel: 1.0 + 0.6 * f32::from(steps), order: self.order, hands_over, is_hurried: false }
    }

    /// The axis that amounts are read from, if both ends have the same.
    pub fn value_axis(&self) -> Option<usize> {
        match self.ends.each_ref().map(|end| end.sets[0].encoding) {
            [Encoding::Length(from), Encoding::Length(to)] if from == to => Some(from),
            _ => None,
        }
    }

    /// How far the boxes have been reshaped, and how far their coordinates have bent, before easing. Bars take the
    /// shares of a pie before they bend into it.
    fn reshaping_and_bending(&self, progress: f32, schedule: &Schedule) -> [f32; 2] {
        let is_at_once = schedule.travel == [0.0, 1.0] && schedule.order == Order::Together;
        let early = stage(progress, 0.0, 0.62);
        let late = stage(progress, 0.38, 1.0);
        match self.coordinates((1, 0)).is_polar() {
            _ if is_at_once || !self.changes_system() => [progress; 2],
            true => [early, late],
            false => [late, early],
        }
    }

    pub fn pose(&self, schedule: &Schedule, blend: f32) -> Pose {
        let phase = schedule.phase(blend);
        let progress = schedule.progress(blend);
        let [reshaping, bending] = self.reshaping_and_bending(progress, schedule);
        let mut systems = HashMap::new();
        let narrowed_axis = self.value_axis().map(|axis| 1 - axis);
        let keeps_areas =
            self.changes_system() && self.ends.iter().any(|end| end.sets[0].encoding == Encoding::Length(1));
        let place = |(index, block): (usize, &Block)| {
            let (crossing, rank) = (self.crossings[index], self.ranks[index]);
            let own = ((reshaping - rank * self.stagger) / (1.0 - self.stagger)).clamp(0.0, 1.0);
            let amounts = |turn: Turn| match turn {
                Turn::Leave => [phase.leave; 2],
                Turn::Travel => schedule.order.amounts(own, schedule.easing),
                Turn::Enter => [phase.enter; 2],
            };
            let mean = |turn: Turn| Vec2::from(amounts(turn)).element_sum() / 2.0;
            let [from, to] = block.systems.map(|system| self.coordinates(system));
            let bent = || from.bent(to, schedule.easing.apply(bending));
            let (crossing, depth) = crossing.map_or((0.0, 0.0), |(crossing, depth)| (crossing.strength(own), depth));
            let [across, mut along] = amounts(block.moves);
            if keeps_areas && schedule.order == Order::Together && block.stays() {
                along = height_that_keeps_area(block, across);
            }
            let mut extent = block.extents[0].mix(block.extents[1], [across, along]);
            if let Some(axis) = narrowed_axis.filter(|_| crossing > 0.0) {
                let margin = lerp(NARROWING[0], NARROWING[1], depth) * crossing / 2.0;
                extent = extent.part(Extent::UNIT.with_span(axis, [margin, 1.0 - margin]));
            }
            Placed {
                extent,
                crossing,
                coordinates: if self.space.bends { *systems.entry(block.systems).or_insert_with(bent) } else { from },
                color: block.colors[0].mix(block.colors[1], mean(block.recolors)),
                amount: mean(block.moves),
                recolored: mean(block.recolors),
            }
        };
        Pose { blocks: self.blocks.iter().enumerate().map(place).collect(), phase, progress }
    }

    pub fn draw(&self, pose: &Pose, frame: &mut Frame) {
        let background = self.ends[1].sets[0].chart.inks.background;
        // An edge in the colour of the background tells apart shapes of one colour as they cross.
        let edge =
            f32::from(self.crosses && !self.space.bends) * stage(pose.progress.min(1.0 - pose.progress), 0.0, 0.1);
        let mut pieces = Vec::new();
        let mut polygons = Vec::new();
        let is_drawn = |(block, own): &(&Block, &Placed)| {
            own.extent.area() > 0.0 && (block.contour.is_none() || self.outlines.is_none())
        };
        let blocks = Vec::from_iter(self.blocks.iter().zip(&pose.blocks).filter(is_drawn));
        for group in blocks.chunk_by(|a, b| outer_groups(&self.ends, a.0) == outer_groups(&self.ends, b.0)) {
            for (_, own) in group.iter().filter(|(block, _)| edge > 0.0 && block.contour.is_none()) {
                let width = edge * (own.extent.size().min_element() / 6.0).min(1.6);
                let color = background.faded(edge * own.color.opacity());
                pieces.push(Piece::tile(own.extent.rect().grown(width, width), color));
            }
            for (block, own) in group {
                match &block.contour {
                    Some(contour) => {
                        polygons.push(own.coordinates.polygon(own.extent, &contour.at(own.amount).rings, own.color))
                    }
                    None => pieces.push(own.coordinates.piece(own.extent, own.color)),
                }
            }
        }
        // A divided mark lies whole over its parts at first, and fades to show them.
        let (mut whole_boxes, mut whole_outlines) = (Vec::new(), Vec::new());
        for (end, presence) in pose.phase.presences().into_iter().enumerate().filter(|(_, own)| *own > 0.0) {
            let marks = &self.ends[end];
            for index in (0..marks.keys.len()).filter(|&mark| self.is_divided(end, mark)) {
                let (set, mark) = (marks.set(index), marks.mark(index));
                match &mark.contour {
                    Some(own) => whole_outlines.push(set.coordinates.polygon(
                        mark.extent,
                        &own.rings,
                        mark.color.faded(presence),
                    )),
                    None => whole_boxes.push(set.piece(mark).faded(presence)),
                }
            }
        }
        let whole = frame.viewport.rect();
        let clips = self.ends.each_ref().map(|end| end.sets[0].clip.filter(|_| end.sets.len() == 1).unwrap_or(whole));
        let clip = if self.space.bends { whole } else { clips[0].mix_by_axis(&clips[1], pose.phase.travel) };
        let moved = self
            .outlines
            .iter()
            .flat_map(|own| own.layers(|block| [pose.blocks[block].amount, pose.blocks[block].recolored]));
        let placed = [polygons, whole_outlines].into_iter().filter(|own| !own.is_empty());
        let placed = placed.map(|own| marks::Polygons { is_moving: true, ..own.into() });
        let outlines = Vec::from_iter(moved.chain(placed));
        if outlines.is_empty() {
            pieces.append(&mut whole_boxes);
        }
        frame.push(whole, marks::Marks::Pieces(Runs::in_order(pieces).into()));
        outlines.into_iter().for_each(|own| frame.push(clip, marks::Marks::Polygons(own)));
        if !whole_boxes.is_empty() {
            frame.push(whole, marks::Marks::Pieces(Runs::in_order(whole_boxes).into()));
        }
    }

    /// The blocks that make up a group at one end.
    pub fn blocks_within(&self, end: usize, group: &Key) -> Vec<usize> {
        let canonical = group.canonical(|_| true);
        if let Some(ring) = self.blocks.iter().position(|block| block.parent.as_ref() == Some(&canonical))
            && !self.ends[end].sets[0].parents.is_empty()
        {
            return vec![ring];
        }
        let marks = self.ends[end].keys.iter().enumerate().filter(|(_, key)| key.is_within(group));
        marks.flat_map(|(mark, _)| self.blocks_of[end][mark].iter().copied()).collect()
    }

    /// The marks of the second chart where their blocks are by now, for another morph to start from.
    pub fn halted(&self, pose: &Pose) -> Vec<Arc<MarkSet>> {
        let marks = &self.ends[1];
        let mut sets = Vec::from_iter(marks.sets.iter().map(|set| set.emptied()));
        for (mark, blocks) in self.blocks_of[1].iter().enumerate() {
            let Some(first) = blocks.first().map(|&block| pose.blocks[block]) else { continue };
            let bounds = Extent::around(blocks.iter().map(|&block| pose.blocks[block].extent));
            let extent = bounds.filter(|_| blocks.len() > 1).unwrap_or(first.extent);
            let set = &mut sets[marks.set_index(mark)];
            if self.space.bends {
                set.coordinates = first.coordinates;
            }
            if self.value_axis().is_none() {
                set.encoding = Encoding::Area(1);
            }
            let own = marks.mark(mark);
            // A band may have been lengthened for this morph, so its own outline would not fit its box.
            let band =
                self.blocks[blocks[0]].contour.as_ref().filter(|own| own.is_between_bands() && blocks.len() == 1);
            let contour = band.map(|band| band.at(first.amount).into()).or_else(|| own.contour.clone());
            set.marks.push(Mark { extent, color: first.color, contour, ..own.clone() });
        }
        sets.into_iter().map(Arc::new).collect()
    }
}

impl Pose {
    /// The colour of the front block at a point, or of the nearest one within `reach`, with its distance.
    pub fn color_at(&self, at: Vec2, reach: f32) -> Option<(Color, f32)> {
        let distance = |own: &Placed| own.coordinates.piece(own.extent, own.color).distance(at);
        let seen = self.blocks.iter().rev().filter(|own| own.color.opacity() > 0.5 && own.extent.area() > 0.0);
        let nearest = seen.map(|own| (own.color, distance(own))).reduce(|a, b| if b.1 < a.1 { b } else { a })?;
        (nearest.1 < reach).then_some(nearest)
    }

    /// The point at some shares of the box round these blocks.
    pub fn point(&self, blocks: &[usize], shares: Vec2) -> Option<Vec2> {
        let bounds = Extent::around(blocks.iter().map(|&block| self.blocks[block].extent))?;
        Some(self.blocks[blocks[0]].coordinates.point(bounds.point(shares)))
    }
}

/// How far a bar's height has changed on its way to a wedge, once its width has changed by `amount`. Its area then
/// changes evenly, so a short bar stays short until it is thin. A hairline counts as wider, or it would shoot up at the end.
fn height_that_keeps_area(block: &Block, amount: f32) -> f32 {
    let widths = block.extents.map(|extent| extent.size().x);
    let least = (0.2 * widths[0].max(widths[1])).max(f32::MIN_POSITIVE);
    let [from, to] = widths.map(|width| width.max(least));
    amount * to / lerp(from, to, amount)
}

/// Gives each block the crossings of all those that travel with it, such as the other colours of its bar, and
/// their depth among the groups that cross.
fn by_group(ends: &[Marks; 2], blocks: &[Block], crossings: &[Option<Crossing>]) -> Vec<Option<(Crossing, f32)>> {
    let group = |block: &Block| {
        let [from, to] = outer_groups(ends, block);
        [from.or(to), to.or(from)]
    };
    let mut of_groups = IndexMap::<_, Crossing>::new();
    for (block, crossing) in blocks.iter().zip(crossings) {
        let Some(crossing) = *crossing else { continue };
        of_groups.entry(group(block)).and_modify(|known| *known = known.union(crossing)).or_insert(crossing);
    }
    let front = (of_groups.len().max(2) - 1) as f32;
    let of_block = |block: &Block| {
        let (rank, _, crossing) = of_groups.get_full(&group(block))?;
        Some((*crossing, rank as f32 / front))
    };
    blocks.iter().map(of_block).collect()
}

/// The panel and the outermost group that a block is in at each end. Blocks that share these travel side by side.
fn outer_groups(ends: &[Marks; 2], block: &Block) -> [Option<(usize, u64, u64)>; 2] {
    [0, 1].map(|end| {
        let mark = block.marks[end]?;
        let member = ends[end].mark(mark).key.members().first()?;
        Some((ends[end].set_index(mark), member.level, member.group))
    })
}

/// Whether a block is part of an inset mark at either end.
fn is_inset(ends: &[Marks; 2], block: &Block) -> bool {
    (0..2).any(|end| block.marks[end].is_some_and(|mark| ends[end].mark(mark).is_inset))
}

/// Large groups lie behind small ones throughout, so that none is hidden. Within a group, insets lie in front.
fn back_to_front(ends: &[Marks; 2], mut blocks: Vec<Block>) -> Vec<Block> {
    let mut areas = HashMap::<_, f32>::new();
    for block in &blocks {
        *areas.entry(outer_groups(ends, block)).or_default() += block.extents[0].area() + block.extents[1].area();
    }
    blocks.sort_by_cached_key(|block| {
        let groups = outer_groups(ends, block);
        (is_inset(ends, block), block.stays(), std::cmp::Reverse(areas[&groups].to_bits()), groups)
    });
    blocks
}
