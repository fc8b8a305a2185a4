//! Marks as primitives, where they are now. Each function is the twin of a vertex shader.

use glam::{Vec2, Vec4, vec2};

use super::primitive::{Primitive, Primitives};
use crate::marks::{Color, Form, Marks, Particle, Particles, Piece, Shape, ShapeState, Shapes, Strand, Strands};
use crate::timing::{ease, lerp, stage};

/// In radians. Twin: `WHOLE_TURN` in `shaders/piece.wgsl`.
const WHOLE_TURN: f32 = std::f32::consts::TAU - 1e-4;

pub(super) fn of(marks: &Marks, scale: f32) -> Vec<Primitives> {
    match marks {
        Marks::Pieces(own) => {
            let outline = |step: &_| Some(piece(own.now(step)?, own.opacity, scale));
            own.runs.0.iter().map(|(_, run)| Primitives::of(run, outline)).collect()
        }
        Marks::Track(own) => {
            let outline = |tile: &_| Some(piece(own.track.piece(tile), own.opacity, scale));
            own.runs.0.iter().map(|(_, run)| Primitives::of(run, outline)).collect()
        }
        Marks::Strands(own) => vec![Primitives::of(&own.instances, |line| Some(strand(line, own, scale)))],
        Marks::Shapes(own) => vec![Primitives::of(&own.instances, |each| Some(shape(each, own, scale)))],
        _ => Vec::new(),
    }
}

/// Twin: `piece_corner` in `shaders/piece.wgsl`, which explains it.
// Where the compiler does not inline this function, it takes over twice as long.
#[inline(always)]
pub(in crate::render) fn piece(piece: Piece, opacity: f32, scale: f32) -> Primitive {
    let length = piece.reach.length();
    let spine = length * scale;
    let radius = piece.half_width * scale;
    let true_half = vec2(spine + piece.cap * radius, radius);
    let tile = 1.0 - piece.cap;
    let parting = lerp(-0.3, 0.4 * scale, ease(stage(true_half.min_element() / scale, 1.2, 3.5)));
    let partings = vec2(if piece.bend > WHOLE_TURN { -0.5 } else { parting }, parting);
    let half = (true_half - tile * partings).max(Vec2::splat(0.5));
    let thinness = (true_half * (2.0 + 4.0 * tile)).clamp(Vec2::ZERO, Vec2::ONE);
    let is_bent = piece.bend * spine.max(radius) > 0.1;
    Primitive {
        center: piece.center * scale,
        direction: if spine < 1e-6 { Vec2::X } else { piece.reach / length },
        half: if is_bent { vec2(half.x - spine, half.y) } else { half },
        corner_radius: piece.cap * half.min_element(),
        arc: is_bent.then(|| [2.0 * spine / piece.bend, piece.bend / 2.0]),
        color: piece.color.to_word(),
        opacity: piece.color.opacity() * opacity * thinness.element_product(),
    }
}

/// Twin: `place` in `shaders/strands.wgsl`. It runs on past both axes, where the clip cuts it upright.
pub(in crate::render) fn strand(strand: &Strand, strands: &Strands, scale: f32) -> Primitive {
    let span = strands.span;
    let left = vec2(span.left.x, span.left.y(strand.left, strand.order)) * scale;
    let right = vec2(span.right.x, span.right.y(strand.right, strand.order)) * scale;
    let width = strands.width * scale;
    let along = right - left;
    let steepness = (along.y.abs() / along.x.max(0.5)).min(40.0);
    Primitive {
        center: left.midpoint(right),
        direction: along.normalize_or(Vec2::X),
        half: vec2(along.length() / 2.0 + 1.0 + (width + 1.0) * steepness, width.max(1.0) / 2.0),
        color: strand.color.to_word(),
        opacity: strand.color.opacity() * strands.opacity * width.min(1.0),
        ..Primitive::default()
    }
}

/// Twin: `place` in `shaders/shapes.wgsl`.
pub(in crate::render) fn shape(shape: &Shape, shapes: &Shapes, scale: f32) -> Primitive {
    let Shape { from, to } = shape;
    let amount = ease(shapes.progress);
    let start = shapes.from.origin + shapes.from.spread * from.center;
    let end = shapes.to.origin + shapes.to.spread * to.center;
    let true_half = (from.half * shapes.from.size).lerp(to.half * shapes.to.size, amount).abs() * scale;
    let half = true_half.max(Vec2::splat(0.5));
    let premultiplied = |state: &ShapeState| Vec4::from(state.color.to_floats()).with_w(1.0) * state.color.opacity();
    let color = premultiplied(from).lerp(premultiplied(to), amount);
    Primitive {
        center: start.lerp(end, amount) * scale,
        direction: Vec2::from_angle(lerp(from.angle, to.angle, amount)),
        half,
        corner_radius: (lerp(from.radius, to.radius, amount) * scale).max(0.0).min(half.min_element()),
        arc: None,
        color: Color::from_floats(color / color.w.max(1e-6)).to_word(),
        opacity: color.w * shapes.opacity * (true_half / half).element_product(),
    }
}

/// Twin: `place` in `shaders/particles.wgsl`.
pub(in crate::render) fn particle(particle: &Particle, layer: &Particles, scale: f32) -> Primitive {
    let [from, to] = layer.placements;
    let [start, end] =
        [from.origin + from.spread * particle.from, to.origin + to.spread * particle.to].map(|at| at * scale);
    let (arrival, presence, color) = layer.life.map_or((1.0, 1.0, particle.color), |life| {
        let age = life.now - particle.birth;
        let leaving = life.leaving(particle.birth);
        let greyed = particle.color.opaque().mix(life.grey.opaque(), life.grey.opacity() * ease(leaving * 1.5));
        (ease(age * particle.haste / life.fade_in.max(1e-6)), life.presence(particle.birth), greyed)
    });
    let is_line = matches!(layer.form, Form::Line | Form::Strand);
    let true_radius = particle.radius * scale * if is_line { 1.0 } else { arrival };
    let (radius, thinness) = (true_radius.max(0.5), (2.0 * true_radius).min(1.0));
    Primitive {
        center: start.midpoint(end),
        direction: if is_line { (end - start).normalize_or(Vec2::X) } else { Vec2::from_angle(particle.angle) },
        half: vec2(if is_line { start.distance(end) / 2.0 } else { radius }, radius),
        corner_radius: if layer.form == Form::Dot { radius } else { 0.0 },
        arc: None,
        color: color.to_word(),
        opacity: particle.color.opacity() * presence * thinness * if is_line { arrival } else { thinness },
    }
}
