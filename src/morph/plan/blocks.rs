//! Gives each link between marks a box at both ends of a morph.

use std::collections::HashMap;
use std::sync::Arc;

use glam::Vec2;

use super::bands::{layers, match_ends, stretches};
use super::links::{Link, Marks};
use super::reprojection::Reprojection;
use crate::layout::pack;
use crate::marks::{Color, Contour, ContourMorph, Coordinates, Extent, Key};
use crate::views::{Encoding, Mark, MarkSet};

/// The share of a chart's area that must stay, for what leaves and what enters to have stages of their own.
const LEAST_STAYING: f32 = 0.3;

/// The stage of a morph in which something happens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Turn {
    Leave,
    Travel,
    Enter,
}

/// One solid shape in motion: a whole mark, or a part of one.
#[derive(Clone)]
pub(super) struct Block {
    /// What it is a part of at each end. A ring that holds other marks has none.
    pub marks: [Option<usize>; 2],
    /// In the units of the flight's `Space`.
    pub extents: [Extent; 2],
    /// Its coordinate system at each end, as that end and one of its panels.
    pub systems: [(usize, usize); 2],
    pub colors: [Color; 2],
    pub moves: Turn,
    pub recolors: Turn,
    pub contour: Option<Arc<ContourMorph>>,
    /// The key of a ring that holds other marks.
    pub parent: Option<Key>,
}

impl Block {
    pub fn stays(&self) -> bool {
        self.marks.iter().all(Option::is_some)
    }

    pub fn mean_area(&self) -> f32 {
        self.extents[0].area().midpoint(self.extents[1].area())
    }
}

/// The units in which boxes are blended.
#[derive(Clone, Copy)]
pub(super) struct Space {
    /// If some end is polar, boxes are in the unit square of coordinates that bend. Otherwise they are in points.
    pub bends: bool,
    /// Between bars along one axis a box runs from base to tip, so that it passes through zero as its sign changes.
    keeps_direction: bool,
}

impl Space {
    pub fn new(ends: &[Marks; 2]) -> Self {
        let [from, to] = ends.each_ref().map(|end| &end.sets[0]);
        Self {
            bends: from.coordinates.is_polar() || to.coordinates.is_polar(),
            keeps_direction: from.encoding == to.encoding && matches!(from.encoding, Encoding::Length(_)),
        }
    }

    pub fn extent(self, coordinates: Coordinates, extent: Extent) -> Extent {
        let extent = if self.bends { coordinates.bendable(extent) } else { extent };
        if self.keeps_direction { extent } else { extent.sorted() }
    }
}

/// The axis along which a mark is cut into blocks. A sum is cut across its length, and a mean along it.
fn slicing_axis(set: &MarkSet, mark: &Mark) -> usize {
    match set.encoding {
        _ if mark.contour.as_ref().is_some_and(|contour| contour.is_band()) => 0,
        Encoding::Length(axis) if set.measure.is_additive() => axis,
        Encoding::Length(axis) => 1 - axis,
        _ if set.coordinates.is_polar() => 0,
        _ => usize::from(mark.extent.size().y > mark.extent.size().x),
    }
}

/// The parts of a wedge or a tile, as shares of it, if they already fill one box at the other end.
fn arrangement(ends: &[Marks; 2], end: usize, whole: usize, links: &[Link]) -> Option<Vec<Extent>> {
    let far = &ends[1 - end];
    let own = ends[end].set(whole);
    let parts: Vec<usize> = links.iter().map(|link| link.marks[1 - end]).collect::<Option<_>>()?;
    let extents = Vec::from_iter(parts.iter().map(|&part| far.mark(part).extent.sorted()));
    let bounds = Extent::around(extents.iter().copied())?;
    let is_alike = |&part: &usize| {
        far.set_index(part) == far.set_index(parts[0])
            && far.set(part).coordinates.is_polar() == own.coordinates.is_polar()
    };
    let is_filled = extents.iter().map(|extent| extent.area()).sum::<f32>() > 0.98 * bounds.area();
    let has_areas = [own, far.set(parts[0])].iter().all(|set| !matches!(set.encoding, Encoding::Length(_)));
    let is_nested = parts.iter().all(|&part| far.keys[part].is_within(&ends[end].keys[whole]));
    (has_areas && is_nested && is_filled && parts.iter().all(is_alike))
        .then(|| extents.iter().map(|extent| extent.shares_of(bounds)).collect())
}

/// Whether a mark's parts lie in one line at the other end, and against its own direction. A bar grows upward, and the
/// rows of a heat map run downward, so its slices would all cross if they kept their order.
fn runs_backward(ends: &[Marks; 2], end: usize, mark: usize, links: &[Link], axis: usize) -> bool {
    let far = &ends[1 - end];
    if ends.iter().any(|marks| marks.sets[0].coordinates.is_polar()) {
        return false;
    }
    let [start, stop] = ends[end].mark(mark).extent.0[axis];
    let parts = links.iter().filter_map(|link| link.marks[1 - end]);
    let centers = Vec::from_iter(parts.map(|part| far.mark(part).extent.center()));
    let is_backward = |step: Vec2| step[1 - axis].abs() < 0.5 && step[axis] * (stop - start) < 0.0;
    centers.len() > 1 && centers.windows(2).all(|pair| is_backward(pair[1] - pair[0]))
}

/// Each link's shares of a mark.
fn slices(ends: &[Marks; 2], end: usize, mark: usize, links: &[Link]) -> Vec<Extent> {
    let own = ends[end].mark(mark);
    let is_region = |part: usize| ends[1 - end].mark(part).contour.as_ref().is_some_and(|contour| !contour.is_band());
    // Regions would be slivers as slices, so they are packed as rows are.
    if own.contour.is_none() && links.iter().filter_map(|link| link.marks[1 - end]).any(is_region) {
        let piece = ends[end].set(mark).piece(own);
        let cells = pack(
            &Vec::from_iter(links.iter().map(|link| link.weights[end])),
            piece.half_width / piece.reach.length().max(1e-6),
        );
        return cells.into_iter().map(|[along, across]| Extent([across, along])).collect();
    }
    arrangement(ends, end, mark, links).filter(|_| own.contour.is_none()).unwrap_or_else(|| {
        let axis = slicing_axis(ends[end].set(mark), ends[end].mark(mark));
        let total = links.iter().map(|link| link.weights[end]).sum::<f64>().max(f64::MIN_POSITIVE);
        let whole = match runs_backward(ends, end, mark, links, axis) {
            true => Extent::UNIT.with_span(axis, [1.0, 0.0]),
            false => Extent::UNIT,
        };
        let mut passed = 0.0;
        let slice = |link: &Link| {
            let start = passed;
            passed += link.weights[end];
            whole.part(Extent::UNIT.with_span(axis, [start, passed].map(|edge| (edge / total) as f32))).sorted()
        };
        links.iter().map(slice).collect()
    })
}

/// A link's part of a mark, in that mark's own coordinates.
pub(super) struct Part {
    pub extent: Extent,
    pub contour: Option<Contour>,
}

pub(super) struct Builder<'a> {
    pub ends: &'a [Marks; 2],
    pub space: Space,
    /// At each end, the links of each mark.
    pub links_of: [Vec<Vec<usize>>; 2],
    links: &'a [Link],
}

impl<'a> Builder<'a> {
    pub fn new(ends: &'a [Marks; 2], links: &'a [Link]) -> Self {
        let links_of = [0, 1].map(|end| {
            let mut lists = vec![Vec::new(); ends[end].keys.len()];
            for (index, link) in links.iter().enumerate() {
                link.marks[end].into_iter().for_each(|mark| lists[mark].push(index));
            }
            lists
        });
        Self { ends, space: Space::new(ends), links_of, links }
    }

    /// One for each link, in their order. Without `is_staged`, everything happens during the move.
    pub fn blocks(&self, axes: Option<&Reprojection>, zoom: Option<&Reprojection>, is_staged: bool) -> Vec<Block> {
        let mut parts = [0, 1].map(|end| self.parts(end));
        match_ends(self.ends, self.links, axes, &mut parts);
        let block = |index: usize| self.block(self.links[index], parts.each_ref().map(|own| own[index].as_ref()));
        let mut blocks = Vec::from_iter((0..self.links.len()).map(block));
        let stayers = Vec::from_iter(blocks.iter().filter(|block| block.stays()).cloned());
        // If little stays, the plot would be all but empty between the stages.
        let area = |blocks: &[Block], end: usize| {
            blocks.iter().filter(|block| block.marks[end].is_some()).map(|block| block.extents[end].area()).sum::<f32>()
        };
        let takes_turns = (0..2).any(|end| area(&stayers, end) > LEAST_STAYING * area(&blocks, end));
        for (index, block) in
            blocks.iter_mut().enumerate().filter(|(index, _)| parts.iter().any(|own| own[*index].is_none()))
        {
            let end = usize::from(block.marks[0].is_none());
            let (Some(mark), &Some(Part { extent: part, .. })) = (block.marks[end], &parts[end][index]) else {
                continue;
            };
            let set = self.ends[end].set(mark);
            if let Some(beyond) = zoom.filter(|_| !self.space.bends).and_then(|zoom| zoom.extent_beyond(end, part)) {
                block.extents[1 - end] = self.space.extent(set.coordinates, beyond);
            } else if block.contour.is_some() {
                block.colors[1 - end] = block.colors[end].faded(0.0);
                block.recolors = if takes_turns { [Turn::Leave, Turn::Enter][end] } else { Turn::Travel };
            } else if let Some((sibling, extent)) = self.edge_of_sibling(block, end, mark, &stayers) {
                block.extents[1 - end] = extent;
                block.systems = sibling.systems;
            } else if !takes_turns && !matches!(set.encoding, Encoding::Length(_)) {
                block.colors[1 - end] = block.colors[end].faded(0.0);
            } else {
                block.extents[1 - end] = self.space.extent(set.coordinates, collapsed(set, part));
                block.moves = if takes_turns { [Turn::Leave, Turn::Enter][end] } else { Turn::Travel };
            }
        }
        if !is_staged {
            for block in &mut blocks {
                block.moves = Turn::Travel;
                block.recolors = Turn::Travel;
            }
        }
        blocks
    }

    /// Each link's part of its mark at one end.
    fn parts(&self, end: usize) -> Vec<Option<Part>> {
        let mut parts = Vec::from_iter(self.links.iter().map(|_| None));
        for (mark, indices) in self.links_of[end].iter().enumerate() {
            let links = Vec::from_iter(indices.iter().map(|&index| self.links[index]));
            for (&index, part) in indices.iter().zip(self.divided(end, mark, &links)) {
                parts[index] = Some(part);
            }
        }
        parts
    }

    /// A part of a mark for each of its links.
    fn divided(&self, end: usize, mark: usize, links: &[Link]) -> Vec<Part> {
        let whole = self.ends[end].mark(mark);
        if links.len() == 1 {
            return vec![Part { extent: whole.extent, contour: whole.contour.as_deref().cloned() }];
        }
        let slice = |shares: Extent| Part {
            extent: whole.extent.part(shares),
            contour: whole.contour.as_ref().map(|contour| contour.within(shares.sorted())),
        };
        let shares = || stretches(self.ends, end, mark, links).unwrap_or_else(|| slices(self.ends, end, mark, links));
        let sliced = || shares().into_iter().map(slice).collect();
        self.layered(end, mark, links).unwrap_or_else(sliced)
    }

    /// `None` unless the mark is a band, and all its links lead to bands.
    fn layered(&self, end: usize, mark: usize, links: &[Link]) -> Option<Vec<Part>> {
        self.ends[end].mark(mark).contour.as_ref().filter(|contour| contour.is_band())?;
        let far = 1 - end;
        let far_part = |link: &Link| {
            let part = link.marks[far]?;
            let total: f64 = self.links_of[far][part].iter().map(|&index| self.links[index].weights[far]).sum();
            Some((part, (link.weights[far] / total.max(f64::MIN_POSITIVE)) as f32))
        };
        let parts: Vec<_> = links.iter().map(far_part).collect::<Option<_>>()?;
        layers(&self.ends[end], mark, &self.ends[far], &parts)
    }

    /// A block that has a part at only one end stands still so far.
    fn block(&self, link: Link, parts: [Option<&Part>; 2]) -> Block {
        let sources = [0, 1].map(|end| if link.marks[end].is_some() { end } else { 1 - end });
        let sources = sources.map(|end| (end, link.marks[end].unwrap_or(0)));
        let marks = sources.map(|(end, mark)| self.ends[end].mark(mark));
        let parts = [0, 1].map(|end| parts[end].or(parts[1 - end]));
        let extents = [0, 1].map(|end| {
            let (source, mark) = sources[end];
            self.space
                .extent(self.ends[source].set(mark).coordinates, parts[end].map_or(Extent::UNIT, |part| part.extent))
        });
        let contours = parts.map(|part| {
            let own = part?.contour.clone()?;
            Some(if self.space.bends { own.flipped() } else { own })
        });
        let contours = contours.each_ref().map(Option::as_ref);
        let morph = || ContourMorph::new(contours, extents.map(Extent::size)).into();
        Block {
            marks: link.marks,
            extents,
            systems: sources.map(|(end, mark)| (end, self.ends[end].set_index(mark))),
            colors: marks.map(|mark| mark.color),
            moves: Turn::Travel,
            // Parts take their own colours as a shape divides, and keep them until they have merged.
            recolors: match sources.map(|(end, mark)| self.links_of[end][mark].len() > 1) {
                [true, false] => Turn::Leave,
                [false, true] => Turn::Enter,
                _ => Turn::Travel,
            },
            contour: contours.iter().any(Option::is_some).then(morph),
            parent: None,
        }
    }

    /// A block in a stack or in a pie, or the negative side of a bar, closes up against its nearest neighbour that
    /// stays. Gives that neighbour, and its edge at the other end.
    fn edge_of_sibling<'b>(
        &self,
        block: &Block,
        end: usize,
        mark: usize,
        stayers: &'b [Block],
    ) -> Option<(&'b Block, Extent)> {
        let set = self.ends[end].set(mark);
        let of_slices = (self.links_of[end][mark].len() > 1).then(|| slicing_axis(set, self.ends[end].mark(mark)));
        let of_levels = set.levels.iter().rev().filter_map(|level| level.stacks_along);
        let of_signs = if let Encoding::Length(axis) = set.encoding { Some(axis) } else { None };
        let mut axes = of_slices.into_iter().chain(of_levels).chain(of_signs);
        let own = block.extents[end].sorted();
        axes.find_map(|axis| {
            let overlap = |other: &Block, axis: usize| {
                let [start, stop] = other.extents[end].sorted().0[axis];
                stop.min(own.0[axis][1]) - start.max(own.0[axis][0])
            };
            let is_in_line = |other: &&Block| {
                other.systems[end] == block.systems[end] && overlap(other, 1 - axis) > 1e-3 * own.size()[1 - axis]
            };
            let sibling =
                stayers.iter().filter(is_in_line).max_by(|a, b| overlap(a, axis).total_cmp(&overlap(b, axis)))?;
            let shares = block.extents[end].shares_of(sibling.extents[end]);
            let side = f32::from(shares.center()[axis] > 0.5);
            let across = shares.0[1 - axis].map(|share| share.clamp(0.0, 1.0));
            Some((sibling, sibling.extents[1 - end].part(Extent([across; 2]).with_span(axis, [side; 2]))))
        })
    }

    /// The inner rings of a sunburst. Each goes to the ring or the mark of its group, and fades if there is none.
    pub fn parents(&self) -> Vec<Block> {
        type Found<'a> = HashMap<Key, (usize, &'a Mark)>;
        let found = |end: usize, of: fn(&MarkSet) -> &[Mark]| {
            let mut found = Found::new();
            for (index, set) in self.ends[end].sets.iter().enumerate() {
                let key = |mark: &Mark| mark.key.inside(set.chart.panel_member()).canonical(|_| true);
                found.extend(of(set).iter().map(|mark| (key(mark), (index, mark))));
            }
            found
        };
        let parents = [0, 1].map(|end| found(end, |set| &set.parents));
        if parents.iter().all(Found::is_empty) {
            return Vec::new();
        }
        let marks = [0, 1].map(|end| found(end, |set| &set.marks));
        let mut blocks = Vec::new();
        for end in 0..2 {
            for (key, &(set, mark)) in parents[end].iter().filter(|(key, _)| end == 0 || !parents[0].contains_key(key))
            {
                // A box could not hide behind an outline.
                let twin = parents[1 - end].get(key).or(marks[1 - end].get(key).filter(|own| own.1.contour.is_none()));
                let mut sources = [(end, set, mark); 2];
                twin.into_iter().for_each(|&(set, mark)| sources[1 - end] = (1 - end, set, mark));
                let mut colors = sources.map(|(.., mark)| mark.color);
                colors[1 - end] = colors[1 - end].faded(twin.is_some().into());
                let turn = if twin.is_some() { Turn::Travel } else { [Turn::Leave, Turn::Enter][end] };
                let extent = |(end, set, mark): (usize, usize, &Mark)| {
                    self.space.extent(self.ends[end].sets[set].coordinates, mark.extent)
                };
                blocks.push(Block {
                    marks: [None; 2],
                    extents: sources.map(extent),
                    systems: sources.map(|(end, set, _)| (end, set)),
                    colors,
                    moves: turn,
                    recolors: turn,
                    contour: None,
                    parent: Some(key.clone()),
                });
            }
        }
        blocks.sort_by_key(|block| block.parent.as_ref().map(|key| (key.members().len(), key.members().to_vec())));
        blocks
    }
}

/// A bar with no length, on its baseline. Anything else shrinks to its middle.
fn collapsed(set: &MarkSet, extent: Extent) -> Extent {
    match set.encoding {
        Encoding::Length(axis) => extent.with_span(axis, [set.baseline; 2]),
        _ => extent.part(Extent([[0.5; 2]; 2])),
    }
}
