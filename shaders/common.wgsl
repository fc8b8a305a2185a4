// Put in front of every shader that draws.

// Twin: `Surface` in src/render/uniforms.rs.
struct Surface {
    target_size: vec2f,
    pixels_per_point: f32,
    unused: f32,
}

fn clip_from_pixel(view: Surface, pixel: vec2f) -> vec4f {
    return vec4f((pixel / view.target_size * 2.0 - 1.0) * vec2f(1.0, -1.0), 0.0, 1.0);
}

// A vertex that cannot be seen. A triangle of three of them costs no pixels.
const NOWHERE = vec4f(2.0, 2.0, 0.0, 1.0);

// Twin: `ease` in src/timing/mod.rs.
fn ease(progress: f32) -> f32 {
    let t = saturate(progress);
    return t * t * (3.0 - 2.0 * t);
}

fn premultiplied(color: vec4f) -> vec4f {
    return vec4f(color.rgb * color.a, color.a);
}

fn turned(offset: vec2f, angle: f32) -> vec2f {
    return offset * cos(angle) + vec2f(-offset.y, offset.x) * sin(angle);
}

// The corner of a quad drawn as a strip of four vertices, from (0, 0) to (1, 1).
fn quad_corner(vertex: u32) -> vec2f {
    return vec2f(f32(vertex & 1u), f32(vertex >> 1u));
}

// The corner of one triangle that covers the whole target.
fn over_everything(vertex: u32) -> vec4f {
    return vec4f(4.0 * quad_corner(vertex) - 1.0, 0.0, 1.0);
}

// How much of the pixel at `local` a box with round corners covers. All in pixels, from the box's middle.
fn box_coverage(local: vec2f, half_size: vec2f, radius: f32) -> f32 {
    let outside = abs(local) - half_size + radius;
    return saturate(0.5 + radius - length(max(outside, vec2f(0.0))) - min(max(outside.x, outside.y), 0.0));
}

// Where a count lies in a tone's table. Twin: `ToneTable::step` in src/marks/tone.rs.
fn tone_step(count: f32, first: i32) -> i32 {
    return select(0, clamp((bitcast<i32>(count) >> 19u) - first, 1, 511), count > 0.0);
}
