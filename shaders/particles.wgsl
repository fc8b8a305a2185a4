// Sampled lines and glyphs. Each arrives, hangs and fades through grey by the time since its birth.
//
// It selects and never branches on a uniform. Lavapipe 22 compiles such a shader anew for each draw, and keeps them all.

// Twin: `Form` in src/marks/particle.rs.
const LINE = 0u;
const STRAND = 1u;

// Twin: `Params` in src/render/particles.rs. A placement is an origin and a spread.
struct Params {
    view: Surface,
    start_placement: vec4f,
    end_placement: vec4f,
    // Now, fade in, hang and fade out, in seconds.
    life: vec4f,
    grey: vec4f,
    veil: vec4f,
    first_shown: u32,
    form: u32,
    is_mortal: u32,
}
@group(0) @binding(0) var<uniform> params: Params;
@group(1) @binding(0) var stencil: texture_2d<u32>;

// Twin: `Particle` in src/marks/particle.rs.
struct Particle {
    @location(0) ends: vec4f,
    // Radius, angle, birth and haste.
    @location(1) traits: vec4f,
    @location(2) color: vec4f,
    @location(3) region: u32,
}

struct Fragment {
    @builtin(position) position: vec4f,
    // In pixels from the middle, and the distance at which the mark has faded out.
    @location(0) local: vec2f,
    @location(1) @interpolate(flat) reach: f32,
    @location(2) @interpolate(flat) color: vec4f,
    @location(3) @interpolate(flat) region: u32,
}

@vertex
fn place(@builtin(vertex_index) vertex: u32, @builtin(instance_index) index: u32, particle: Particle) -> Fragment {
    let scale = params.view.pixels_per_point;
    let start = scale * (params.start_placement.xy + params.start_placement.zw * particle.ends.xy);
    let end = scale * (params.end_placement.xy + params.end_placement.zw * particle.ends.zw);
    let is_mortal = params.is_mortal != 0u;
    let age = params.life.x - particle.traits.z;
    let arrival = select(1.0, ease(age * particle.traits.w / max(params.life.y, 1e-6)), is_mortal);
    let leaving = select(0.0, (age - params.life.y - params.life.z) / max(params.life.w, 1e-6), is_mortal);

    let is_line = params.form <= STRAND;
    let radius = particle.traits.x * scale * select(arrival, 1.0, is_line);
    // Anything thinner than a pixel is drawn one pixel wide and fainter, so that it does not sparkle.
    let thinness = min(radius * 2.0, 1.0);
    let opacity = particle.color.a * (1.0 - ease(leaving)) * thinness * select(thinness, arrival, is_line);
    let color = vec4f(mix(particle.color.rgb, params.grey.rgb, params.grey.a * ease(leaving * 1.5)), opacity);

    let reach = max(radius, 0.5) + 0.5;
    let corner = quad_corner(vertex);
    let local = (corner * 2.0 - 1.0) * vec2f(select(reach, 0.0, is_line), reach);
    let along = end - start;
    let span = max(length(along), 1e-3);
    let upright = vec2f(0.0, min(span / max(along.x, 0.5), 40.0));
    let across = select(upright, vec2f(-along.y, along.x) / span, params.form == LINE);
    let pixel = select(start + turned(local, particle.traits.y), mix(start, end, corner.x) + local.y * across, is_line);

    let is_hidden = (index < params.first_shown) | (opacity < 0.002);
    let position = select(clip_from_pixel(params.view, pixel), NOWHERE, is_hidden);
    return Fragment(position, local, reach, premultiplied(color), particle.region);
}

fn round_coverage(in: Fragment) -> f32 {
    return saturate(in.reach - length(in.local));
}

fn straight_coverage(in: Fragment) -> f32 {
    let inside = saturate(in.reach - abs(in.local));
    return inside.x * inside.y;
}

// The veil tints a glyph and leaves it opaque, so that borders stay the same however many glyphs pile up.
// Twin: `stencil_texel` in src/marks/particle.rs.
fn clipped(in: Fragment) -> vec4f {
    let texel = textureLoad(stencil, vec2i(in.position.xy), 0).r;
    let color = mix(in.color, params.veil * in.color.a, f32(texel & 255u) / 255.0);
    return color * f32(texel >> 8u == in.region);
}

@fragment
fn circle(in: Fragment) -> @location(0) vec4f {
    return in.color * round_coverage(in);
}

@fragment
fn straight(in: Fragment) -> @location(0) vec4f {
    return in.color * straight_coverage(in);
}

@fragment
fn clipped_circle(in: Fragment) -> @location(0) vec4f {
    return clipped(in) * round_coverage(in);
}

@fragment
fn clipped_straight(in: Fragment) -> @location(0) vec4f {
    return clipped(in) * straight_coverage(in);
}
