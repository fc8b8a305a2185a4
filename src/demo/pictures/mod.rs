//! Pictures of invented numbers, drawn as SVG for the transmogrifier's examples.

pub(crate) mod charts;
pub(crate) mod maps;

use std::fmt::Display;

use glam::{DVec2, dvec2};

use super::Make;
use crate::{Error, Result};

/// Pixels to a unit of a drawing, so that they stay sharp in a large window.
pub(crate) const DENSITY: f64 = 2.0;
const COLORS: [&str; 6] = ["#3b6fb6", "#ee6677", "#44aa99", "#e0b53c", "#8a63b8", "#55bbe6"];
const INK: &str = "#1b2028";
/// Readable in both themes, for drawings with no ground.
const GREY: &str = "#7b8494";

const PICTURES: [(&str, Make); 8] = [
    ("map", maps::map),
    ("heights", maps::heights),
    ("pulse", maps::pulse),
    ("icicle", charts::icicle),
    ("rose", charts::rose),
    ("stack", charts::stack),
    ("ledger", charts::ledger),
    ("timeline", charts::timeline),
];

/// The picture `demo:NAME`.
pub(crate) fn svg(name: &str) -> Result<String> {
    PICTURES.iter().find(|(known, _)| *known == name).map(|(_, draw)| draw()).ok_or_else(|| {
        let names = PICTURES.map(|(name, _)| name).join(", ");
        Error::setting(format!("there is no demo picture called '{name}'; there are {names}"))
    })
}

/// An SVG that is being written.
struct Drawing(String);

impl Drawing {
    fn new(size: DVec2) -> Self {
        let names = "xmlns=\"http://www.w3.org/2000/svg\" font-family=\"Inter, sans-serif\"";
        let [width, height] = (size * DENSITY).to_array();
        Self(format!("<svg {names} width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {} {}\">", size.x, size.y))
    }

    fn on(size: DVec2, ground: &str) -> Self {
        let mut drawing = Self::new(size);
        drawing.rect(DVec2::ZERO, size, ground);
        drawing
    }

    fn rect(&mut self, corner: DVec2, size: DVec2, fill: impl Display) {
        self.area([corner, corner + dvec2(size.x, 0.0), corner + size, corner + dvec2(0.0, size.y)], fill);
    }

    fn path(&mut self, points: impl IntoIterator<Item = DVec2>, style: String) {
        let points: Vec<_> = points.into_iter().map(|point| format!("{:.2} {:.2}", point.x, point.y)).collect();
        self.0 += &format!("<path d=\"M{}\" {style}/>", points.join(" "));
    }

    fn area(&mut self, points: impl IntoIterator<Item = DVec2>, fill: impl Display) {
        self.path(points, format!("fill=\"{fill}\""));
    }

    fn line(&mut self, points: impl IntoIterator<Item = DVec2>, width: f64, color: &str) {
        let ends = "stroke-linecap=\"round\" stroke-linejoin=\"round\"";
        self.path(points, format!("fill=\"none\" stroke=\"{color}\" stroke-width=\"{width}\" {ends}"));
    }

    /// `at` is halfway up the capitals. `anchor` is start, middle or end.
    fn text(&mut self, text: impl Display, at: DVec2, size: f64, anchor: &str, color: &str) {
        let place = format!("x=\"{:.2}\" y=\"{:.2}\" text-anchor=\"{anchor}\"", at.x, at.y + 0.36 * size);
        self.0 += &format!("<text {place} font-size=\"{size}\" fill=\"{color}\">{text}</text>");
    }

    /// Text about a point, turned clockwise.
    fn turned_text(&mut self, text: &str, at: DVec2, radians: f64, size: f64) {
        self.0 += &format!("<g transform=\"translate({:.2} {:.2}) rotate({:.1})\">", at.x, at.y, radians.to_degrees());
        self.text(text, DVec2::ZERO, size, "middle", INK);
        self.0 += "</g>";
    }

    fn finish(self) -> String {
        self.0 + "</svg>"
    }
}

/// `steps + 1` numbers from 0 to 1.
pub(crate) fn shares(steps: usize) -> impl DoubleEndedIterator<Item = f64> + Clone {
    (0..=steps).map(move |step| step as f64 / steps as f64)
}
