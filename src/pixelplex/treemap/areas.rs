//! Which parts of a treemap are too crowded to draw, and are animated instead.

use crate::data::Hierarchy;
use crate::layout::{Rect, Tiling};
use crate::spec::TreemapSampling;

/// Fewer leaves than this are not a crowd.
const FEWEST: usize = 3;
/// An area this wide, in points, can be animated however large the minimum size is.
const ROOM_FOR_A_GLYPH: f32 = 12.0;
/// Small children beside much larger ones form a strip. It is animated if it is this wide and holds this many leaves.
const NARROWEST_STRIP: (f32, usize) = (3.0, 12);
/// A crowded folder narrower than this many minimum sizes has no room for named glyphs, so it counts as small.
const ROOM_TO_ANIMATE: f32 = 4.0;
/// If small children hold less of their parent than this, the large ones are worth keeping as they are.
const LEAST_SMALL_AREA: f64 = 0.4;

pub(super) struct Area {
    pub rect: Rect,
    pub parent: usize,
    /// Whether it stands for all of its parent, or only for a run of small children.
    pub is_whole: bool,
    /// In file order, however deep they lie.
    pub leaves: Vec<usize>,
}

/// Every leaf is in one area, or is one of the tiles.
#[derive(Default)]
pub(super) struct Division {
    pub areas: Vec<Area>,
    pub tiles: Vec<usize>,
    /// The parents that keep their own rectangle, each with its depth.
    pub folders: Vec<(usize, usize)>,
}

pub(super) fn divide(hierarchy: &Hierarchy, cells: &[Rect], tiling: Tiling, settings: &TreemapSampling) -> Division {
    let mut leaf_counts = vec![0; cells.len()];
    for node in hierarchy.nodes().rev() {
        leaf_counts[node] = hierarchy.children(node).map(|child| leaf_counts[child]).sum::<usize>().max(1);
    }
    let least = settings.min_size as f32;
    let is_roomy = |rect: &Rect| rect.size().min_element() >= least.min(ROOM_FOR_A_GLYPH);
    let is_small = |node: &usize| {
        let (size, leaves) = (cells[*node].size(), leaf_counts[*node]);
        let is_crowded = leaves >= FEWEST && size.element_product() < 2.0 * least * least * leaves as f32;
        size.min_element() < least * if is_crowded { ROOM_TO_ANIMATE } else { 1.0 }
    };
    let leaves_in = |nodes: &[usize]| nodes.iter().map(|&node| leaf_counts[node]).sum::<usize>();
    let can_animate = |rect: &Rect, nodes: &[usize]| {
        let (width, fewest) = if is_roomy(rect) { (0.0, FEWEST) } else { NARROWEST_STRIP };
        rect.size().min_element() >= width && leaves_in(nodes) >= fewest
    };

    let (mut division, mut waiting) = (Division::default(), vec![(0, 0)]);
    while let Some((parent, depth)) = waiting.pop() {
        let mut children: Vec<usize> = hierarchy.children(parent).collect();
        if children.is_empty() {
            division.tiles.push(parent);
            continue;
        }
        division.folders.push((parent, depth));
        if tiling == Tiling::Squarified {
            children.sort_by(|&a, &b| hierarchy.size(b).total_cmp(&hierarchy.size(a)));
        }
        let runs = children.chunk_by(|a, b| is_small(a) && is_small(b)).filter(|run| run.len() > 1);
        let pools = runs.filter_map(|run| rectangular_end(run, cells)).filter(|(rect, run)| can_animate(rect, run));
        let pools: Vec<(Rect, &[usize])> = pools.collect();

        let (small, large): (Vec<usize>, Vec<usize>) = children.iter().copied().partition(is_small);
        let is_crowded =
            can_animate(&cells[parent], &small) && small.len() as f64 >= settings.crowding * children.len() as f64;
        let share = |nodes: &mut dyn Iterator<Item = &usize>| {
            nodes.map(|&node| hierarchy.size(node)).sum::<f64>() / hierarchy.size(parent)
        };
        let hides_little = share(&mut small.iter()) >= LEAST_SMALL_AREA
            || (!pools.iter().any(|(rect, _)| is_roomy(rect))
                && share(&mut large.iter().filter(|&&node| leaf_counts[node] > 1)) < 0.5);
        if (is_crowded && hides_little) || (depth == 0 && hierarchy.size(0) == 0.0) {
            let leaves = leaves_under(hierarchy, &children);
            division.areas.push(Area { rect: cells[parent], parent, is_whole: true, leaves });
            continue;
        }
        let mut pooled = pools.iter().flat_map(|(_, run)| run.iter()).peekable();
        waiting.extend(
            children.iter().filter(|child| pooled.next_if_eq(child).is_none()).map(|&child| (child, depth + 1)),
        );
        for &(rect, run) in &pools {
            division.areas.push(Area { rect, parent, is_whole: false, leaves: leaves_under(hierarchy, run) });
        }
    }
    division
}

/// The longest end of a run of siblings that fills a rectangle. A squarified run may start part of the way along a row.
fn rectangular_end<'a>(run: &'a [usize], cells: &[Rect]) -> Option<(Rect, &'a [usize])> {
    let (mut around, mut filled, mut found) = (None::<Rect>, 0.0, None);
    for (start, cell) in run.iter().map(|&node| cells[node]).enumerate().rev() {
        let area = f64::from(cell.size().element_product());
        if area > 0.0 {
            let Rect { left, top, right, bottom } = around.unwrap_or(cell);
            around =
                Some(Rect::new(left.min(cell.left), top.min(cell.top), right.max(cell.right), bottom.max(cell.bottom)));
            filled += area;
        }
        // The slack is for rounding: less than a sliver of a point along one side.
        let is_filled =
            |rect: &Rect| f64::from(rect.size().element_product() - 0.01 * rect.size().max_element()) <= filled;
        found = around.filter(is_filled).map(|rect| (rect, &run[start..])).or(found);
    }
    found
}

fn leaves_under(hierarchy: &Hierarchy, siblings: &[usize]) -> Vec<usize> {
    let (mut waiting, mut leaves) = (siblings.to_vec(), Vec::new());
    waiting.sort_unstable_by(|a, b| b.cmp(a));
    while let Some(node) = waiting.pop() {
        leaves.extend(hierarchy.children(node).is_empty().then_some(node));
        waiting.extend(hierarchy.children(node).rev());
    }
    leaves
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::data::{Column, Table};
    use crate::layout::treemap;
    use crate::random::Draws;

    /// Each file is a folder's number and a size.
    fn divided(files: &[(u64, f64)], tiling: Tiling) -> (Hierarchy, Vec<Rect>, Division) {
        let table = Table::new(vec![
            Column::numbers("folder", files.iter().map(|file| file.0 as f64).collect()),
            Column::numbers("file", (0..files.len()).map(|index| index as f64).collect()),
            Column::numbers("size", files.iter().map(|file| file.1).collect()),
        ]);
        let hierarchy = Hierarchy::from_groups(&table.unwrap(), &["folder", "file"], Some("size")).unwrap();
        let cells = treemap(&hierarchy, Rect::new(0.0, 0.0, 400.0, 300.0), tiling);
        let division = divide(&hierarchy, &cells, tiling, &TreemapSampling::default());
        (hierarchy, cells, division)
    }

    #[test]
    fn only_the_crowded_folder_is_animated() {
        let files: Vec<_> = [(0, 400.0); 3].into_iter().chain([(1, 1.0); 900]).collect();
        for tiling in [Tiling::SliceAndDice, Tiling::Squarified] {
            let (_, cells, Division { areas, tiles, .. }) = divided(&files, tiling);
            assert_eq!((areas.len(), tiles.len(), areas[0].leaves.len()), (1, 3, 900));
            assert!(areas[0].is_whole && areas[0].rect == cells[2] && areas[0].leaves.is_sorted());
        }
    }

    #[test]
    fn large_files_stay_when_their_many_small_siblings_fit_in_a_corner() {
        let files: Vec<_> = [(0, 4000.0); 2].into_iter().chain([(0, 1.0); 900]).collect();
        let (_, _, Division { areas, tiles, .. }) = divided(&files, Tiling::Squarified);
        assert_eq!((areas.len(), tiles.len(), areas[0].leaves.len(), areas[0].is_whole), (1, 2, 900, false));
    }

    #[test]
    fn every_leaf_is_in_one_place_and_no_area_lies_over_anything_else() {
        for (seed, tiling) in (0..6).zip([Tiling::SliceAndDice, Tiling::Squarified].into_iter().cycle()) {
            let mut draws = Draws::new(seed, 0);
            let files: Vec<_> = (0..1500)
                .map(|_| ((draws.uniform().powi(3) * 60.0) as u64, (draws.normal() * 2.0).exp().floor()))
                .collect();
            let (hierarchy, cells, Division { areas, tiles, .. }) = divided(&files, tiling);
            let mut placed: Vec<usize> =
                areas.iter().flat_map(|area| area.leaves.clone()).chain(tiles.clone()).collect();
            placed.sort_unstable();
            assert!(!areas.is_empty() && placed.into_iter().eq(hierarchy.leaves()));
            for (index, area) in areas.iter().enumerate() {
                let mut others =
                    areas[..index].iter().map(|other| other.rect).chain(tiles.iter().map(|&tile| cells[tile]));
                assert!(others.all(|other| other.distance(&area.rect) > -0.1 || other.size().min_element() < 0.1));
            }
        }
    }
}
