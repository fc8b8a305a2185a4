//! Nested rectangles with areas in proportion to sizes.

use super::Rect;
use crate::data::Hierarchy;

/// How a rectangle is shared among a node's children.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Tiling {
    /// Strips in file order, across at one level and down at the next (Shneiderman, 1992).
    SliceAndDice,
    /// Rows of nearly square cells, largest first (Bruls, Huizing and van Wijk, 2000).
    Squarified,
}

/// The least and the greatest x and y. Deep, narrow cells need more precision than a [`Rect`] has.
#[derive(Clone, Copy, Default)]
struct Cell {
    low: [f64; 2],
    high: [f64; 2],
}

impl Cell {
    fn length(&self, axis: usize) -> f64 {
        self.high[axis] - self.low[axis]
    }

    /// Cuts off and returns the start of the cell: `part` of the `whole` that it stands for.
    fn cut(&mut self, axis: usize, part: f64, whole: f64) -> Self {
        let share = if part > 0.0 { (part / whole.max(part)).min(1.0) } else { 0.0 };
        let mut start = *self;
        start.high[axis] = (self.low[axis] + self.length(axis) * share).min(self.high[axis]);
        self.low[axis] = start.high[axis];
        start
    }
}

/// One rectangle for each node. A parent that is larger than its children together keeps the difference empty.
pub(crate) fn treemap(hierarchy: &Hierarchy, bounds: Rect, tiling: Tiling) -> Vec<Rect> {
    treemap_like(hierarchy, None, bounds, tiling)
}

/// The same, in the rows that a `model` with the same nodes would have. Cells then never jump as their sizes change.
pub(crate) fn treemap_like(
    hierarchy: &Hierarchy,
    model: Option<&Hierarchy>,
    bounds: Rect,
    tiling: Tiling,
) -> Vec<Rect> {
    let sized = Vec::from_iter(model.into_iter().chain([hierarchy]));
    let mut depths = vec![0_usize; hierarchy.nodes().len()];
    let root =
        Cell { low: [bounds.left, bounds.top].map(f64::from), high: [bounds.right, bounds.bottom].map(f64::from) };
    let mut cells = vec![vec![root; depths.len()]; sized.len()];
    for parent in hierarchy.nodes() {
        let depth = depths[parent];
        depths[hierarchy.children(parent)].fill(depth + 1);
        let mut order = Vec::from_iter(hierarchy.children(parent));
        if tiling == Tiling::Squarified {
            order.sort_by(|&a, &b| sized[0].size(b).total_cmp(&sized[0].size(a)));
        }
        let mut rows = Vec::new();
        for (own, cells) in sized.iter().zip(&mut cells) {
            let children = Vec::from_iter(order.iter().map(|&child| (child, own.size(child))));
            match tiling {
                Tiling::SliceAndDice => slice(cells[parent], depth % 2, own.size(parent), &children, cells),
                Tiling::Squarified => squarify(cells[parent], own.size(parent), &children, &mut rows, cells),
            }
        }
    }
    let rect = |Cell { low, high }| Rect::new(low[0] as f32, low[1] as f32, high[0] as f32, high[1] as f32);
    cells.pop().into_iter().flatten().map(rect).collect()
}

fn slice(mut free: Cell, axis: usize, mut whole: f64, children: &[(usize, f64)], cells: &mut [Cell]) {
    for &(child, size) in children {
        cells[child] = free.cut(axis, size, whole);
        whole -= size;
    }
}

/// `rows` are how many cells each has, and the axis that it is cut from. Those that are not given are found and added.
fn squarify(
    mut free: Cell,
    mut whole: f64,
    mut children: &[(usize, f64)],
    rows: &mut Vec<(usize, usize)>,
    cells: &mut [Cell],
) {
    let mut index = 0;
    while !children.is_empty() {
        if index == rows.len() {
            rows.push(squarest_row(free, whole, children));
        }
        let (count, long) = rows[index];
        let row = children[..count].iter().map(|(_, size)| size).sum();
        slice(free.cut(long, row, whole), 1 - long, row, &children[..count], cells);
        (whole, children, index) = (whole - row, &children[count..], index + 1);
    }
}

fn squarest_row(free: Cell, whole: f64, children: &[(usize, f64)]) -> (usize, usize) {
    let largest = children[0].1;
    let long = usize::from(free.length(1) > free.length(0));
    let elongation = free.length(long) / free.length(1 - long);
    // A row's most stretched cell is its first or its last.
    let worst = |row: f64, smallest: f64| {
        let thickness = elongation * row / whole;
        (largest / row / thickness).max(thickness * row / smallest)
    };
    let (mut count, mut row) = (1, largest);
    while let Some(&(_, next)) = children.get(count)
        && next > 0.0
        && worst(row + next, next) <= worst(row, children[count - 1].1)
    {
        (count, row) = (count + 1, row + next);
    }
    (count, long)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::data::{Column, Table};
    use crate::random::Draws;

    const BOUNDS: Rect = Rect { left: 10.0, top: 20.0, right: 610.0, bottom: 420.0 };

    fn grouped(sizes: Vec<f64>, groups: usize) -> Hierarchy {
        let names =
            |name, count: usize| Column::categories(name, (0..sizes.len()).map(|at| Some((at % count).to_string())));
        let table =
            Table::new(vec![names("group", groups), names("leaf", sizes.len()), Column::numbers("size", sizes)]);
        Hierarchy::from_groups(&table.unwrap(), &["group", "leaf"], Some("size")).unwrap()
    }

    #[test]
    fn cells_that_follow_a_model_stay_put_when_one_size_overtakes_another() {
        let model = grouped(vec![6.0, 5.0, 3.0, 2.0, 1.0], 1);
        let [before, after] = [4.99, 5.01].map(|size| {
            treemap_like(&grouped(vec![5.0, size, 3.0, 2.0, 1.0], 1), Some(&model), BOUNDS, Tiling::Squarified)
        });
        assert!(before.iter().zip(&after).all(|(a, b)| a.center().distance(b.center()) < 1.0));
        assert!((after[3].size().element_product() / (600.0 * 400.0) - 5.01 / 16.01).abs() < 1e-5);
    }

    #[test]
    fn cells_have_their_share_of_the_area_inside_their_parent_and_apart_from_their_siblings() {
        let sizes = (0..200).map(|at| if at % 11 == 0 { 0.0 } else { Draws::new(1, at).normal().exp() });
        let hierarchy = grouped(sizes.collect(), 7);
        for tiling in [Tiling::SliceAndDice, Tiling::Squarified] {
            let cells = treemap(&hierarchy, BOUNDS, tiling);
            for node in hierarchy.nodes().skip(1) {
                let (cell, parent) = (cells[node], hierarchy.parent(node).unwrap());
                let share = f64::from(cell.size().element_product()) / 240_000.0;
                assert!((share - hierarchy.size(node) / hierarchy.size(0)).abs() < 1e-6, "{tiling:?} {node}");
                let around = cells[parent];
                assert!(around.left <= cell.left && cell.right <= around.right);
                assert!(around.top <= cell.top && cell.bottom <= around.bottom);
                let mut earlier = hierarchy.children(parent).take_while(|&sibling| sibling < node);
                assert!(earlier.all(|sibling| cells[sibling].distance(&cell) > -1e-3));
            }
        }
    }

    #[test]
    fn equal_sizes_are_squarified_into_near_squares() {
        let hierarchy = grouped(vec![1.0; 96], 1);
        let cells = treemap(&hierarchy, BOUNDS, Tiling::Squarified);
        let stretch = |leaf: usize| cells[leaf].size().max_element() / cells[leaf].size().min_element();
        assert!(hierarchy.leaves().all(|leaf| stretch(leaf) < 1.5));
    }

    #[test]
    fn a_total_of_zero_gives_finite_cells_without_area() {
        for tiling in [Tiling::SliceAndDice, Tiling::Squarified] {
            let cells = treemap(&grouped(vec![0.0; 6], 2), BOUNDS, tiling);
            assert!(cells[1..].iter().all(|cell| cell.center().is_finite() && cell.size().element_product() == 0.0));
        }
    }
}
