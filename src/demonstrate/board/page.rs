//! How the frame is shared: the chart at the top left, the gallery under it, and the details down the right.

use glam::Vec2;

use crate::layout::Rect;
use crate::marks::{Color, Inks, Viewport};
use crate::spec::{ExploreSpec, Look};

#[derive(Clone, Copy)]
pub(super) struct Page {
    pub viewport: Viewport,
    /// The chart's part of the frame, as if it were a frame of its own.
    pub viewport_of_chart: Viewport,
    pub gallery: Rect,
    pub side: Rect,
    pub is_bare: bool,
}

impl Page {
    pub fn new(viewport: Viewport, look: &Look, explore: &ExploreSpec) -> Self {
        let whole = viewport.rect();
        let margins = match look.bare || explore.chart_only {
            true => Vec2::ZERO,
            false => (whole.size() * Vec2::new(0.26, 0.22)).min(Vec2::new(290.0, 150.0)),
        };
        let pixels = ((whole.size() - margins) * viewport.scale()).round();
        let own = Viewport::new(pixels.x as u32, pixels.y as u32).with_scale(viewport.scale());
        let chart = own.rect();
        Self {
            viewport,
            viewport_of_chart: own,
            gallery: Rect::new(0.0, chart.bottom, chart.right, whole.bottom),
            side: Rect { left: chart.right, ..whole },
            is_bare: look.bare,
        }
    }

    pub fn chart(&self) -> Rect {
        self.viewport_of_chart.rect()
    }

    /// The room at the sides of the gallery and the details.
    pub fn padding(&self) -> f32 {
        (self.side.width() * 0.06).min(16.0)
    }
}

/// The ground of the gallery and the details.
pub(super) fn tray(inks: &Inks) -> Color {
    inks.background.mix(inks.rule, 0.3)
}
