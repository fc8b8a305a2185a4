// Turns counts into colours.
//
// The curve depends on the total, never on the picture's brightest pixel: that needs no pass over the picture,
// and a moving chart does not flicker.

// Twin: `Params` in src/render/tone.rs.
struct Params {
    view: Surface,
    // Left, top, right and bottom, in pixels.
    rect: vec4f,
    stops: array<vec4f, 5>,
    // What one unit of each plane is worth, as a share of one unit of the first.
    units: vec4f,
    texels_per_pixel: f32,
    // The counts at which a pixel is half covered, and halfway up the ramp.
    visible_count: f32,
    middle_count: f32,
    opacity: f32,
}
@group(0) @binding(0) var<uniform> params: Params;
@group(1) @binding(0) var counts: texture_2d<f32>;
@group(1) @binding(1) var first_sum: texture_2d<f32>;
@group(1) @binding(2) var second_sum: texture_2d<f32>;
@group(1) @binding(3) var third_sum: texture_2d<f32>;

// The parameters reach each pixel as flat inputs. A software adapter reads those twice as fast as uniforms.
struct Fragment {
    @builtin(position) position: vec4f,
    // The top left corner, and texels to a pixel.
    @location(0) @interpolate(flat) grid: vec3f,
    // The visible count, one over the middle count, and the opacity.
    @location(1) @interpolate(flat) curve: vec3f,
    @location(2) @interpolate(flat) units: vec3f,
    // The first stop, and the steps from each to the next.
    @location(3) @interpolate(flat) first: vec3f,
    @location(4) @interpolate(flat) to_second: vec3f,
    @location(5) @interpolate(flat) to_third: vec3f,
    @location(6) @interpolate(flat) to_fourth: vec3f,
    @location(7) @interpolate(flat) to_fifth: vec3f,
}

@vertex
fn place(@builtin(vertex_index) vertex: u32) -> Fragment {
    let stops = params.stops;
    return Fragment(
        clip_from_pixel(params.view, mix(params.rect.xy, params.rect.zw, quad_corner(vertex))),
        vec3f(params.rect.xy, params.texels_per_pixel),
        vec3f(params.visible_count, 1.0 / params.middle_count, params.opacity),
        params.units.yzw,
        stops[0].rgb,
        stops[1].rgb - stops[0].rgb,
        stops[2].rgb - stops[1].rgb,
        stops[3].rgb - stops[2].rgb,
        stops[4].rgb - stops[3].rgb,
    );
}

// Twin: `Ramp` in src/marks/color.rs.
fn ramp(in: Fragment, unit: f32) -> vec3f {
    let gone = saturate(unit * 4.0 - vec4f(0.0, 1.0, 2.0, 3.0));
    return in.first + in.to_second * gone.x + in.to_third * gone.y + in.to_fourth * gone.z + in.to_fifth * gone.w;
}

// Rises quickly, so that one row among a million shows.
fn coverage(in: Fragment, count: f32) -> f32 {
    return in.curve.z * count / (count + in.curve.x);
}

// From 0 to a little over 1. It follows the count to the power 3/4 at first, and levels off.
fn level(in: Fragment, count: f32) -> f32 {
    let root = sqrt(count * in.curve.y);
    let power = root * sqrt(root);
    return power / (power + 1.0) * 1.15;
}

fn by_count(in: Fragment, count: f32) -> vec4f {
    return vec4f(ramp(in, level(in, count)), 1.0) * coverage(in, count);
}

fn by_hue(in: Fragment, color: vec3f, count: f32) -> vec4f {
    return vec4f(color, 1.0) * coverage(in, count) * min(0.36 + 0.8 * level(in, count), 1.0);
}

fn texel(in: Fragment) -> vec2i {
    return vec2i((in.position.xy - in.grid.xy) * in.grid.z);
}

// The pixel columns of a density are the rows of its textures.
@fragment
fn count(in: Fragment) -> @location(0) vec4f {
    return by_count(in, textureLoad(counts, texel(in).yx, 0).r);
}

@fragment
fn mean(in: Fragment) -> @location(0) vec4f {
    let at = texel(in).yx;
    let count = textureLoad(counts, at, 0).r;
    return by_hue(in, ramp(in, textureLoad(first_sum, at, 0).r * in.units.x / max(count, 1e-20)), count);
}

@fragment
fn mixed(in: Fragment) -> @location(0) vec4f {
    let at = texel(in).yx;
    let count = textureLoad(counts, at, 0).r;
    let sums = vec3f(textureLoad(first_sum, at, 0).r, textureLoad(second_sum, at, 0).r, textureLoad(third_sum, at, 0).r);
    return by_hue(in, saturate(sums * in.units / max(count, 1e-20)), count);
}

@fragment
fn ghosts(in: Fragment) -> @location(0) vec4f {
    return by_count(in, textureLoad(counts, texel(in), 0).r);
}
