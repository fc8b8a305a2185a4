// Turns counts into colours.
//
// The curve depends on the total, never on the picture's brightest pixel: that needs no pass over the picture,
// and a moving chart does not flicker.

// Twin: `Params` in src/render/tone.rs.
struct Params {
    view: View,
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

struct Fragment {
    @builtin(position) position: vec4f,
    @location(0) texel: vec2f,
}

@vertex
fn place(@builtin(vertex_index) vertex: u32) -> Fragment {
    let pixel = mix(params.rect.xy, params.rect.zw, quad_corner(vertex));
    return Fragment(clip_from_pixel(params.view, pixel), (pixel - params.rect.xy) * params.texels_per_pixel);
}

// Twin: `Ramp` in src/marks/color.rs.
fn ramp(unit: f32) -> vec3f {
    let at = unit * 4.0;
    var color = mix(params.stops[0].rgb, params.stops[1].rgb, saturate(at));
    color = mix(color, params.stops[2].rgb, saturate(at - 1.0));
    color = mix(color, params.stops[3].rgb, saturate(at - 2.0));
    return mix(color, params.stops[4].rgb, saturate(at - 3.0));
}

// Rises quickly, so that one row among a million shows.
fn coverage(count: f32) -> f32 {
    return params.opacity * count / (count + params.visible_count);
}

// From 0 to 1. It follows the count to the power 3/4 at first and levels off, so no density is clipped.
fn level(count: f32) -> f32 {
    let root = sqrt(count / params.middle_count);
    let power = root * sqrt(root);
    return min(power / (power + 1.0) * 1.15, 1.0);
}

fn by_count(count: f32) -> vec4f {
    return vec4f(ramp(level(count)), 1.0) * coverage(count);
}

fn by_hue(color: vec3f, count: f32) -> vec4f {
    return vec4f(color, 1.0) * coverage(count) * min(0.25 + level(count), 1.0);
}

// A density's pixel columns are the rows of its textures.
fn turned_texel(in: Fragment) -> vec2i {
    return vec2i(in.texel.yx);
}

@fragment
fn count(in: Fragment) -> @location(0) vec4f {
    return by_count(textureLoad(counts, turned_texel(in), 0).r);
}

@fragment
fn mean(in: Fragment) -> @location(0) vec4f {
    let texel = turned_texel(in);
    let count = textureLoad(counts, texel, 0).r;
    return by_hue(ramp(textureLoad(first_sum, texel, 0).r * params.units.y / max(count, 1e-20)), count);
}

@fragment
fn mixed(in: Fragment) -> @location(0) vec4f {
    let texel = turned_texel(in);
    let count = textureLoad(counts, texel, 0).r;
    let sums = vec3f(
        textureLoad(first_sum, texel, 0).r,
        textureLoad(second_sum, texel, 0).r,
        textureLoad(third_sum, texel, 0).r,
    );
    return by_hue(saturate(sums * params.units.yzw / max(count, 1e-20)), count);
}

@fragment
fn ghosts(in: Fragment) -> @location(0) vec4f {
    return by_count(textureLoad(counts, vec2i(in.texel), 0).r);
}
