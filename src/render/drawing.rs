//! Turns a frame into a `Drawing`. Counts, warps and pictures have no outlines, so they are rendered as images.

use std::f32::consts::{FRAC_PI_2, PI};

use glam::Vec2;
use image::RgbaImage;
use kurbo::{Affine, Arc, BezPath, Line, RoundedRect, Shape as _};

use super::Renderer;
use super::atlas::SHIFTS;
use super::labels::pens;
use super::paint::{Primitive, outline};
use super::renderer::scissor;
use crate::Result;
use crate::layout::Rect;
use crate::marks::font_file::is_embeddable;
use crate::marks::{Color, Drawing, Element, Frame, Label, Marks, Polygons, Text, add_polygon, typeset};

/// Of curves, in pixels.
const TOLERANCE: f64 = 0.01;
/// Viewers crawl through a layer of more paths than this.
const MOST_PATHS: usize = 150_000;

/// One layer, as paths or still as marks.
enum Traced {
    Paths(Vec<Element>),
    Pixels(Marks),
}

impl Renderer {
    pub(crate) fn drawing(&mut self, frame: &Frame) -> Result<Drawing> {
        let viewport = frame.viewport;
        let size = [viewport.width(), viewport.height()];
        let mut traced = Vec::new();
        frame.layers.iter().for_each(|(clip, marks)| trace(*clip, marks, viewport.scale(), &mut traced));
        let mut layers = Vec::new();
        let mut traced = traced.into_iter().peekable();
        let mut pending = Frame::clear(viewport);
        while let Some((clip, layer)) = traced.next() {
            match layer {
                Traced::Paths(elements) if elements.is_empty() => {}
                Traced::Paths(elements) => layers.extend(scissor(clip, viewport, size).map(|clip| (clip, elements))),
                Traced::Pixels(marks) => {
                    pending.push(clip, marks);
                    if !matches!(traced.peek(), Some((_, Traced::Pixels(_)))) {
                        let pixels = self.start_image(&pending)?.finish()?;
                        layers.extend(cropped(&pixels).map(|image| ([0, 0, size[0], size[1]], vec![image])));
                        pending.layers.clear();
                    }
                }
            }
        }
        Ok(Drawing { size, background: frame.background, layers })
    }
}

fn trace(mut clip: Rect, marks: &Marks, scale: f32, traced: &mut Vec<(Rect, Traced)>) {
    let elements: Option<Vec<Element>> = match marks {
        Marks::Pieces(own) => {
            let now = own.runs.0.iter().flat_map(|(_, run)| run.iter()).filter_map(|step| own.now(step));
            Some(now.filter_map(|piece| element(outline::piece(piece, own.opacity, scale))).collect())
        }
        Marks::Track(own) => {
            let now = own.runs.0.iter().flat_map(|(_, run)| run.iter()).map(|tile| own.track.piece(tile));
            Some(now.filter_map(|piece| element(outline::piece(piece, own.opacity, scale))).collect())
        }
        Marks::Strands(own) if own.instances.len() <= MOST_PATHS => {
            clip = clip.intersection(&Rect::new(own.span.left.x, clip.top, own.span.right.x, clip.bottom));
            Some(own.instances.iter().filter_map(|strand| element(outline::strand(strand, own, scale))).collect())
        }
        Marks::Shapes(own) => {
            Some(own.instances.iter().filter_map(|shape| element(outline::shape(shape, own, scale))).collect())
        }
        Marks::Polygons(own) => Some((0..own.list.len()).filter_map(|index| polygon(own, index, scale)).collect()),
        Marks::Particles(own) if own.stencil.is_none() => {
            Some(own.on_show().iter().filter_map(|each| element(outline::particle(each, own, scale))).collect())
        }
        Marks::Labels(labels) => {
            for label in labels {
                let text = text(label, scale);
                if !text.letters.iter().all(|letter| is_embeddable(letter.glyph.font)) {
                    traced.push((clip, Traced::Pixels(Marks::Labels(vec![label.clone()]))));
                } else if let Some((_, Traced::Paths(same))) = traced.last_mut().filter(|(last, _)| *last == clip) {
                    same.push(Element::Text(text));
                } else {
                    traced.push((clip, Traced::Paths(vec![Element::Text(text)])));
                }
            }
            return;
        }
        Marks::Backdrop(own) => {
            clip = clip.intersection(&own.painted.rect);
            (own.painted.opacity >= 1.0).then(|| (own.paths)())
        }
        Marks::Cached(own) => {
            let pile = own.pile.as_ref().map(|pile| Marks::Particles((pile.particles)(pile.settled.clone())));
            return own.base.iter().chain(&pile).for_each(|marks| trace(clip, marks, scale, traced));
        }
        _ => None,
    };
    let elements = elements.filter(|elements| elements.len() <= MOST_PATHS);
    traced.push((clip, elements.map_or_else(|| Traced::Pixels(marks.clone()), Traced::Paths)));
}

/// Without its clear margins. `None` if it is all clear.
fn cropped(image: &RgbaImage) -> Option<Element> {
    let inked = image.enumerate_pixels().filter(|(.., pixel)| pixel[3] > 0).map(|(x, y, _)| [x, y, x, y]);
    let [left, top, right, bottom] =
        inked.reduce(|a, b| [a[0].min(b[0]), a[1].min(b[1]), a[2].max(b[2]), a[3].max(b[3])])?;
    let pixels = image::imageops::crop_imm(image, left, top, right + 1 - left, bottom + 1 - top).to_image();
    Some(Element::Image { corner: [left, top], pixels })
}

fn text(label: &Label, scale: f32) -> Text {
    let (letters, size) =
        (typeset::letters(&label.text, label.font.face, label.font.typeface()), label.font.size * scale);
    let first = pens(label, scale).next().zip(letters.first());
    let origin = first.map(|((_, pen, shift), letter)| {
        pen + Vec2::X * f32::from(shift) / SHIFTS - Vec2::from_angle(label.angle).rotate(letter.offset * size)
    });
    Text {
        words: label.text.clone(),
        origin: origin.unwrap_or_default(),
        angle: label.angle,
        width: label.font.width(&label.text) * scale,
        color: label.color,
        letters,
        size,
    }
}

fn element(primitive: Primitive) -> Option<Element> {
    let Primitive { center, direction, half, corner_radius: radius, opacity, .. } = primitive;
    let [red, green, blue, _] = primitive.color.to_le_bytes();
    let is_finite = center.is_finite() && half.is_finite() && direction.is_finite();
    let color = Some(Color::rgb(red, green, blue).faded(opacity)).filter(|color| is_finite && !color.is_invisible())?;
    let columns = [direction, direction.perp(), center].map(|column| column.as_dvec2().to_array());
    let placed = Affine::new(bytemuck::cast(columns));
    let is_round = radius > 0.0 && (radius - half.y).abs() < 0.01;
    let stroke = |path: BezPath| Element::Stroke { path: placed * path, width: 2.0 * half.y, is_round, color };
    let line = |reach: f32| Line::new((-f64::from(reach), 0.0), (f64::from(reach), 0.0)).to_path(TOLERANCE);
    Some(match primitive.arc {
        Some([spine, turn]) if radius > 0.0 => stroke(bend(spine, spine, -turn, turn).to_path(TOLERANCE)),
        Some([spine, turn]) => Element::Fill { path: placed * sector(spine, turn, half), color },
        None if is_round && half.x - radius < 0.01 => Element::Dot { center, radius, color },
        None if is_round => stroke(line(half.x - radius)),
        None if radius == 0.0 && half.y < 1.5 && half.x > 4.0 => stroke(line(half.x)),
        None => {
            let [x, y] = half.as_dvec2().to_array();
            let path = match radius > 0.0 {
                true => RoundedRect::new(-x, -y, x, y, f64::from(radius)).to_path(TOLERANCE),
                false => kurbo::Rect::new(-x, -y, x, y).to_path(TOLERANCE),
            };
            Element::Fill { path: placed * path, color }
        }
    })
}

/// An arc about the hub of a spine, between two angles from its middle.
fn bend(spine: f32, radius: f32, from: f32, to: f32) -> Arc {
    let [spine, radius, start, sweep] = [spine, radius, from - FRAC_PI_2, to - from].map(f64::from);
    Arc::new((0.0, spine), (radius, radius), start, sweep, 0.0)
}

/// A bent box. Its ends are parallel to rays from the hub, and lie `half.x` past them.
fn sector(spine: f32, turn: f32, half: Vec2) -> BezPath {
    let outer = spine + half.y;
    // Ends that fall short of the rays meet before the hub.
    let apex = (-half.x).max(0.0) / turn.min(FRAC_PI_2).sin();
    let inner = (spine - half.y).max(apex).max(1e-3).min(outer);
    let reach = |radius: f32| (turn + (half.x / radius).clamp(-1.0, 1.0).asin()).clamp(0.0, PI);
    let mut path = bend(spine, outer, -reach(outer), reach(outer)).to_path(TOLERANCE);
    let back = bend(spine, inner, reach(inner), -reach(inner));
    path.line_to(back.center + kurbo::Vec2::from_angle(back.start_angle) * back.radii.x);
    path.extend(back.append_iter(TOLERANCE));
    path.close_path();
    path
}

fn polygon(layer: &Polygons, index: usize, scale: f32) -> Option<Element> {
    let mut path = BezPath::new();
    layer.rings_of(index).for_each(|ring| add_polygon(&mut path, ring.map(|corner| corner * scale)));
    let color = layer.color_of(index);
    (!path.is_empty() && !color.is_invisible()).then_some(Element::Fill { path, color })
}
