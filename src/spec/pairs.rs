//! Which kinds of view share a figure, and so have a morph of their own.

use super::{MarkKind, Role, ViewKind};

/// Where two kinds lie in the figure that has them both, if there is one.
pub(crate) fn blends(from: ViewKind, to: ViewKind) -> Option<[f32; 2]> {
    use ViewKind::*;
    let pairs = [[Table, Parallel], [Splom, Hyperbox], [Linear, Spiral], [NodeLink, Parallel]];
    let designed = pairs.into_iter().find(|pair| pair.contains(&from) && pair.contains(&to));
    let bends = [from, to].iter().all(|kind| matches!(kind, Sunburst | SunburstFull | Treemap));
    designed
        .map(|pair| [from, to].map(|kind| f32::from(kind == pair[1])))
        .or((bends || from == to).then_some([0.0, f32::from(from != to)]))
}

/// Where a kind lies in a figure of its own.
pub(crate) fn blend_of(kind: ViewKind) -> f32 {
    blends(kind, kind).map_or(0.0, |[blend, _]| blend)
}

/// Whether two different kinds have a morph of their own.
pub(crate) fn is_designed(from: ViewKind, to: ViewKind) -> bool {
    from != to && blends(from, to).is_some()
}

/// Whether a view's columns are the chart's axes.
pub(crate) fn has_axes(kinds: [ViewKind; 2]) -> bool {
    kinds.iter().any(|kind| kind.has_role(Role::Axes))
}

/// Whether a view draws groups of rows, and not each row by itself.
pub(crate) fn is_grouped(kind: ViewKind) -> bool {
    !matches!(kind.declared().marks, MarkKind::Dots | MarkKind::Strokes)
}

/// Whether a view can show the rows of its marks as cells at rest.
pub(crate) fn has_cells(kind: ViewKind) -> bool {
    kind != ViewKind::Box && matches!(kind.declared().marks, MarkKind::Bars | MarkKind::Wedges | MarkKind::Tiles)
}
