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
    let mut cells = vec![Cell::default(); hierarchy.nodes().len()];
    let mut depths = vec![0_usize; cells.len()];
    cells[0] =
        Cell { low: [bounds.left, bounds.top].map(f64::from), high: [bounds.right, bounds.bottom].map(f64::from) };
    for parent in hierarchy.nodes() {
        let (cell, whole, depth) = (cells[parent], hierarchy.size(parent), depths[parent]);
        depths[hierarchy.children(parent)].fill(depth + 1);
        let mut children: Vec<(usize, f64)> =
            hierarchy.children(parent).map(|child| (child, hierarchy.size(child))).collect();
        match tiling {
            Tiling::SliceAndDice => slice(cell, depth % 2, whole, &children, &mut cells),
            Tiling::Squarified => {
                children.sort_by(|a, b| b.1.total_cmp(&a.1));
                squarify(cell, whole, &children, &mut cells);
            }
        }
    }
    let rect = |Cell { low, high }| Rect::new(low[0] as f32, low[1] as f32, high[0] as f32, high[1] as f32);
    cells.into_iter().map(rect).collect()
}

fn slice(mut free: Cell, axis: usize, mut whole: f64, children: &[(usize, f64)], cells: &mut [Cell]) {
    for &(child, size) in children {
        cells[child] = free.cut(axis, size, whole);
        whole -= size;
    }
}

fn squarify(mut free: Cell, mut whole: f64, mut children: &[(usize, f64)], cells: &mut [Cell]) {
    while let Some(&(_, largest)) = children.first() {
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
        slice(free.cut(long, row, whole), 1 - long, row, &children[..count], cells);
        (whole, children) = (whole - row, &children[count..]);
    }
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
