// Turns counts into colours, by a tone's table. Twin: src/render/paint/counts.rs.

// Twin: `Params` in src/render/tone.rs.
struct Params {
    view: Surface,
    // Left, top, right and bottom, in pixels.
    rect: vec4f,
    fallback: vec4f,
    texels_per_pixel: f32,
    hues_per_pixel: f32,
    opacity: f32,
    first_step: i32,
    // How many hues there are across and down.
    hue_size: vec2f,
}
@group(0) @binding(0) var<uniform> params: Params;
@group(1) @binding(0) var counts: texture_2d<f32>;
// Its first row is the plain colours, and its second has the strengths in red.
@group(1) @binding(1) var table: texture_2d<f32>;
@group(1) @binding(2) var hues: texture_2d<f32>;
@group(1) @binding(3) var smoothly: sampler;

@vertex
fn place(@builtin(vertex_index) vertex: u32) -> @builtin(position) vec4f {
    return clip_from_pixel(params.view, mix(params.rect.xy, params.rect.zw, quad_corner(vertex)));
}

fn texel(position: vec4f) -> vec2i {
    return vec2i((position.xy - params.rect.xy) * params.texels_per_pixel);
}

fn toned(texel: vec2i, row: i32) -> vec4f {
    return textureLoad(table, vec2i(tone_step(textureLoad(counts, texel, 0).r, params.first_step), row), 0) * params.opacity;
}

// The pixel columns of a density are the rows of its textures.
@fragment
fn plain(@builtin(position) position: vec4f) -> @location(0) vec4f {
    return toned(texel(position).yx, 0);
}

@fragment
fn in_hues(@builtin(position) position: vec4f) -> @location(0) vec4f {
    let at = clamp((position.xy - params.rect.xy) * params.hues_per_pixel, vec2f(0.5), params.hue_size - 0.5);
    let hue = textureSampleLevel(hues, smoothly, at.yx / vec2f(textureDimensions(hues)), 0.0);
    return select(params.fallback, hue / hue.a, hue.a > 0.0) * toned(texel(position).yx, 1).r;
}

@fragment
fn ghosts(@builtin(position) position: vec4f) -> @location(0) vec4f {
    return toned(texel(position), 0);
}
