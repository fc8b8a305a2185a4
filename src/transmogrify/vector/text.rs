//! Text is not warped. It is set level, in its own font, at the place that its anchor goes to.

use std::fmt::Write;

use glam::{DAffine2, DVec2, dvec2};
use resvg::usvg::{self, DominantBaseline, FontStyle, TextAnchor, TextChunk, TextFlow};

use super::paths::{mean_scale, middle};
use super::{Writer, escaped, opacity_attribute, short};
use crate::marks::Font;
use crate::shape::Bounds;

/// From the baseline up to the middle of a line, in ems.
const MIDDLE: f64 = 0.35;
/// Text is not shrunk below this many pixels.
const LEAST_SIZE: f64 = 10.0;

/// Past this many labels, they are left where they fall.
const MOST_ARRANGED: usize = 1000;
/// A label gives way by up to so many steps of 4 pixels.
const MOST_STEPS: u32 = 16;

/// Labels are written last, where no path covers them and no clip path cuts them.
#[derive(Default)]
pub(super) struct Labels {
    pub written: String,
    /// What the groups round the present label leave of the picture, and their opacity.
    pub ground: Bounds,
    pub opacity: f32,
    placed: Vec<Placed>,
}

/// The room that a label asked for, and how far it was moved.
struct Placed {
    wanted: Bounds,
    shift: DVec2,
}

struct Line<'a> {
    chunk: &'a TextChunk,
    /// Its anchor, halfway up the capitals.
    place: DVec2,
    size: f64,
    width: f64,
}

/// The lines of a text element, in groups that belong together, such as the lines of a title.
fn blocks(text: &usvg::Text) -> Vec<Vec<Line<'_>>> {
    let (mut pen, mut letter) = (DVec2::ZERO, 0);
    let mut blocks: Vec<Vec<Line>> = Vec::new();
    for chunk in text.chunks() {
        let shift = |letter: usize| {
            glam::Vec2::from([text.dx(), text.dy()].map(|list| list.get(letter).copied().unwrap_or(0.0))).as_dvec2()
        };
        let start = dvec2(chunk.x().map_or(pen.x, f64::from), chunk.y().map_or(pen.y, f64::from)) + shift(letter);
        let count = chunk.text().chars().count();
        let Some(span) = chunk.spans().first() else { continue };
        let size = f64::from(span.font_size().get());
        let width = f64::from(Font::regular(1.0).width(chunk.text())) * size;
        pen = start + dvec2(width, 0.0) + (letter + 1..letter + count).map(shift).sum::<DVec2>();
        letter += count;
        let lift = match span.dominant_baseline() {
            DominantBaseline::Central | DominantBaseline::Middle | DominantBaseline::Mathematical => 0.0,
            DominantBaseline::Hanging | DominantBaseline::TextBeforeEdge => -MIDDLE,
            _ => MIDDLE,
        };
        let is_on_path = matches!(chunk.text_flow(), TextFlow::Path(_));
        let place = if is_on_path { middle(text.bounding_box()) } else { start - dvec2(0.0, lift * size) };
        let line = Line { chunk, place, size, width };
        match blocks.last_mut() {
            _ if chunk.text().trim().is_empty() => {}
            Some(block) if block.last().is_some_and(|last| last.place.distance(place) < 1.6 * size) => block.push(line),
            _ => blocks.push(vec![line]),
        }
    }
    blocks
}

impl Line<'_> {
    /// The share of its width that lies before its anchor.
    fn lead(&self) -> f64 {
        match (self.chunk.text_flow(), self.chunk.anchor()) {
            (TextFlow::Path(_), _) | (_, TextAnchor::Middle) => 0.5,
            (_, TextAnchor::Start) => 0.0,
            (_, TextAnchor::End) => 1.0,
        }
    }
}

impl Writer<'_> {
    pub(super) fn text(&mut self, text: &usvg::Text, to_canvas: DAffine2) {
        for block in blocks(text) {
            let first = &block[0];
            // A label that only reaches into the source is placed by its middle.
            let on_canvas =
                |lead: f64| to_canvas.transform_point2(first.place + dvec2((lead - first.lead()) * first.width, 0.0));
            if ![0.0, 0.5, 1.0].into_iter().any(|lead| self.labels.ground.contains(on_canvas(lead))) {
                continue;
            }
            let found = [first.lead(), 0.5].into_iter().map(|lead| (lead, self.cutter.tangents(on_canvas(lead))));
            let Some((lead, tangents)) = found.into_iter().find(|(_, tangents)| !tangents.is_empty()) else { continue };
            for tangent in tangents {
                // Where the warp runs right to left, a label must end where it began, to stay over the same ground.
                let is_backward = (tangent * to_canvas).matrix2.x_axis.x < 0.0 && block.len() == 1;
                let anchor = tangent.transform_point2(on_canvas(lead));
                self.block(&block, anchor, if is_backward { 1.0 - lead } else { lead }, mean_scale(to_canvas));
            }
        }
    }

    /// `lead` is the share of the first line that lies before `anchor`.
    fn block(&mut self, block: &[Line], anchor: DVec2, lead: f64, own_scale: f64) {
        let first = &block[0];
        let scale = own_scale * self.scale.max((LEAST_SIZE / (first.size * own_scale)).min(1.0));
        let lead_of = |line: &Line| if block.len() == 1 { lead } else { line.lead() };
        let offset =
            |line: &Line| (line.place - first.place + dvec2((lead_of(first) - lead) * first.width, 0.0)) * scale;
        let corners = block.iter().flat_map(|line| {
            [
                dvec2(-lead_of(line) * line.width - 0.3 * line.size, -0.55 * line.size),
                dvec2((1.0 - lead_of(line)) * line.width + 0.3 * line.size, 0.65 * line.size),
            ]
            .map(|corner| anchor + offset(line) + corner * scale)
        });
        let taken = Bounds::around(corners);
        if !taken.touches(self.page) {
            return;
        }
        let shift = self.make_room(taken);
        for line in block {
            let place = anchor + shift + offset(line) + dvec2(0.0, MIDDLE * line.size * scale);
            let align = ["start", "middle", "end"][(2.0 * lead_of(line)) as usize];
            let mut styled = line.chunk.spans().iter().filter(|span| span.is_visible()).map(|span| {
                (self.style(span, scale), escaped(line.chunk.text().get(span.start()..span.end()).unwrap_or_default()))
            });
            let Some((style, mut content)) = styled.next() else { continue };
            for (own, part) in styled {
                content += &if own == style { part } else { format!("<tspan{own}>{part}</tspan>") };
            }
            let (x, y) = (short(place.x), short(place.y));
            let faint = opacity_attribute("opacity", self.labels.opacity);
            let place = format!("x=\"{x}\" y=\"{y}\" text-anchor=\"{align}\"");
            writeln!(self.labels.written, "<text {place}{style}{faint}>{content}</text>").ok();
        }
    }

    /// The least move that keeps a label on the page and, if it can be, off the labels before it.
    fn make_room(&mut self, wanted: Bounds) -> DVec2 {
        let on_page = |by: DVec2| by.min(self.page.max - wanted.max).max(self.page.min - wanted.min);
        if self.labels.placed.len() >= MOST_ARRANGED {
            return on_page(DVec2::ZERO);
        }
        // The same label again is its halo, or its shadow.
        let is_twin = |other: Bounds| other.min.distance(wanted.min) + other.max.distance(wanted.max) < 4.0;
        if let Some(twin) = self.labels.placed.iter().find(|label| is_twin(label.wanted)) {
            return twin.shift;
        }
        let moved = |bounds: Bounds, by: DVec2| Bounds::sized(bounds.min + by, bounds.size());
        let is_free = |by: &DVec2| {
            self.labels.placed.iter().all(|label| moved(label.wanted, label.shift).overlap(moved(wanted, *by)) == 0.0)
        };
        let ways =
            [2, 6, 1, 3, 5, 7, 0, 4].map(|eighth| DVec2::from_angle(f64::from(eighth) * std::f64::consts::FRAC_PI_4));
        let mut tried = (0..=MOST_STEPS).flat_map(|step| ways.map(|way| on_page(way * 4.0 * f64::from(step))));
        let shift = tried.find(is_free).unwrap_or(on_page(DVec2::ZERO));
        self.labels.placed.push(Placed { wanted, shift });
        shift
    }

    fn style(&mut self, span: &usvg::TextSpan, scale: f64) -> String {
        let font = span.font();
        let mut families: Vec<String> =
            font.families().iter().map(|family| family.to_string().replace('"', "'")).collect();
        if families.iter().all(|family| family.starts_with('\'')) {
            families.push("sans-serif".into());
        }
        let size = short(f64::from(span.font_size().get()) * scale);
        let slant = if font.style() == FontStyle::Normal { "normal" } else { "italic" };
        let mut style = format!(" font-family=\"{}\" font-size=\"{size}\"", escaped(&families.join(", ")));
        write!(style, " font-weight=\"{}\" font-style=\"{slant}\"", font.weight()).ok();
        let fill = span.fill().map(|fill| self.paint("fill", fill.paint(), fill.opacity(), DAffine2::default));
        style += fill.as_deref().unwrap_or(" fill=\"none\"");
        if let Some(stroke) = span.stroke() {
            style += &self.paint("stroke", stroke.paint(), stroke.opacity(), DAffine2::default);
            let order = if span.paint_order() == usvg::PaintOrder::StrokeAndFill { "stroke" } else { "normal" };
            let width = short(f64::from(stroke.width().get()) * scale);
            write!(style, " stroke-width=\"{width}\" paint-order=\"{order}\"").ok();
        }
        style
    }
}
