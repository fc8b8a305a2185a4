//! Which picture of a chart is meant.

use super::Chart;
use crate::layout::Rect;
use crate::marks::Viewport;
use crate::spec::Timing;

#[derive(Clone, Copy)]
pub(crate) struct Scope<'a> {
    pub chart: &'a Chart,
    pub place: Place,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Place {
    pub viewport: Viewport,
    /// The frame, less its margins and its heading.
    pub body: Rect,
    /// From the figure's first view, at 0, to its second, at 1.
    pub blend: f32,
    pub timing: Timing,
    /// Whether rows lie at what they amount to, such as their mean, and do not fill its mark.
    pub gathers: bool,
}

impl Place {
    /// Whether the figure is between its two views.
    pub fn is_morphing(self) -> bool {
        self.blend > 0.0 && self.blend < 1.0
    }
}

/// A chart's revision, and the bits of the rectangle that it is laid out in.
pub(crate) type LayoutKey = (u64, [u32; 4]);

impl Scope<'_> {
    /// For caches of what does not depend on the blend.
    pub fn key(&self) -> LayoutKey {
        let Rect { left, top, right, bottom } = self.place.body;
        (self.chart.revision, [left, top, right, bottom].map(f32::to_bits))
    }

    /// All that may be drawn on: the frame, or one panel of it.
    pub fn frame(&self) -> Rect {
        if self.chart.is_panel() { self.place.body.grown(6.0, 3.0) } else { self.place.viewport.rect() }
    }

    /// The body less room for labels on the left, top, right and bottom. A bare picture has none.
    pub fn inside(&self, [left, top, right, bottom]: [f32; 4]) -> Rect {
        let body = self.place.body;
        if self.chart.look.bare {
            return body;
        }
        let (left, top) = (body.left + left, body.top + top);
        Rect::new(left, top, (body.right - right).max(left + 1.0), (body.bottom - bottom).max(top + 1.0))
    }
}
