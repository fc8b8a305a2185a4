//! What a link measures of its source, and the table of those numbers.

use std::sync::Arc;

use super::profile::Profile;
use crate::data::Column;
use crate::marks::{Color, Raster};
use crate::shape::Band;
use crate::spec::{Labels, Layout, Link, Shape};
use crate::transmogrify::fit::{self, Lifted, Part, Pictures};

/// How far outside a round source its labels may lie, and its legend, as shares of its radius.
pub(super) const LABEL_REACH: f64 = 0.4;
const LEGEND_REACH: f64 = 1.6;

pub(in crate::transmogrify) struct Reading {
    /// The source as it lies on the canvas.
    pub given: Arc<Band>,
    /// The same with an even density, unless it is only stretched. An uneven one would falsify its numbers.
    pub source: Arc<Band>,
    pub pictures: Pictures,
    pub layout: Layout,
    /// The size of one of the source's pixels on the canvas.
    pub texel: f64,
    pub parts: Vec<Part>,
    /// Whether its parts are shares of a whole.
    pub is_filled: bool,
    pub(super) profile: Option<Profile>,
    pub lifted: Option<Lifted>,
    /// The colour of labels that land beside the picture, if text was looked for.
    pub ink: Option<Color>,
    /// Each label in that colour.
    pub inked: Vec<Raster<Color>>,
}

impl Reading {
    /// With no `ink`, the text is left in the picture. Lifting it is too slow for each frame of a drag.
    pub fn new(link: &Link, shape: &Shape, given: Arc<Band>, pictures: &Pictures, ink: Option<Color>) -> Self {
        let (layout, ink) = (link.layout, ink.filter(|_| link.labels == Labels::Level));
        let is_evened = layout != Layout::Stretched && !shape.stops.is_empty();
        let source =
            if is_evened { Band::new(&Shape { stops: Vec::new(), ..shape.clone() }).into() } else { given.clone() };
        let has_parts = matches!(layout, Layout::Bars | Layout::Unrolled) || (source.is_closed() && ink.is_some());
        let reach = if layout == Layout::Bars { LEGEND_REACH } else { LABEL_REACH };
        let margin = if source.is_closed() { reach * source.bounds.size().x / 2.0 } else { 0.0 };
        let mut lifted = ink.and_then(|_| fit::lift(pictures, source.bounds, margin));
        let parts = if has_parts { fit::parts(&source, pictures) } else { Vec::new() };
        let is_filled = has_parts && fit::is_filled(&source, pictures);
        if let Some(lifted) = lifted.as_mut().filter(|_| is_filled && source.is_closed() && layout != Layout::Bars) {
            lifted.clear_parts(&source, &parts);
        }
        let sprites = lifted.iter().flat_map(|lifted| &lifted.sprites);
        let picture = pictures.under(source.bounds);
        Self {
            texel: picture.map_or(1.0, |picture| picture.texel),
            parts,
            is_filled,
            profile: picture
                .filter(|_| layout == Layout::Flat)
                .and_then(|picture| Profile::of(shape, &source, picture)),
            inked: sprites.filter_map(|sprite| Some(sprite.in_color(ink?))).collect(),
            pictures: pictures.clone(),
            given,
            source,
            layout,
            lifted,
            ink,
        }
    }

    /// The share of its largest part.
    pub fn most_percent(&self) -> f64 {
        self.parts.iter().map(|part| part.percent).fold(1e-9, f64::max)
    }

    /// Whether its parts fill it with no wide gaps, so that a place along it is a share.
    pub fn is_whole(&self) -> bool {
        self.is_filled && self.parts.iter().map(|part| part.span[1] - part.span[0]).sum::<f64>() > 0.98
    }

    pub fn has_values(&self) -> bool {
        match self.layout {
            Layout::Bars => !self.parts.is_empty(),
            Layout::Unrolled => !self.parts.is_empty() && self.is_filled,
            _ => self.profile.is_some(),
        }
    }

    /// The numbers of those readings that are of the first one's kind. With several, a last column says whose each is.
    pub fn values(readings: &[&Self]) -> Option<Vec<Column>> {
        let is_flat = readings.first()?.profile.is_some();
        let alike = Vec::from_iter(readings.iter().filter(|own| own.profile.is_some() == is_flat));
        let rounded = |value: f64| (value * 100.0).round() / 100.0;
        let (mut columns, counts) = if is_flat {
            let rows = Vec::from_iter(alike.iter().flat_map(|own| &own.profile).map(Profile::heights));
            let column =
                |name, at: usize| Column::numbers(name, rows.iter().flatten().map(|row| rounded(row[at])).collect());
            (vec![column("x", 0), column("height", 1)], Vec::from_iter(rows.iter().map(Vec::len)))
        } else {
            let parts = || alike.iter().flat_map(|own| &own.parts);
            let colors = Column::texts("color", parts().map(|part| Some(part.color.to_string())));
            let percents = Column::numbers("percent", parts().map(|part| rounded(part.percent)).collect());
            (vec![colors, percents], Vec::from_iter(alike.iter().map(|own| own.parts.len())))
        };
        if counts.len() > 1 {
            let sources = (1..).zip(counts).flat_map(|(source, rows)| std::iter::repeat_n(f64::from(source), rows));
            columns.push(Column::numbers("source", sources.collect()));
        }
        Some(columns)
    }

    /// The colour of most of the source.
    pub fn color(&self) -> Option<Color> {
        fit::color_along(&self.source, &self.pictures).map(fit::as_color)
    }
}
