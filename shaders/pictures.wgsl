// A texture over a rectangle.

// Twin: `Params` in src/render/pictures.rs.
struct Params {
    view: Surface,
    // Left, top, right and bottom, in pixels.
    rect: vec4f,
    opacity: f32,
}
@group(0) @binding(0) var<uniform> params: Params;
@group(1) @binding(0) var picture: texture_2d<f32>;
@group(1) @binding(1) var smoothly: sampler;

struct Fragment {
    @builtin(position) position: vec4f,
    @location(0) within: vec2f,
}

@vertex
fn place(@builtin(vertex_index) vertex: u32) -> Fragment {
    let corner = quad_corner(vertex);
    return Fragment(clip_from_pixel(params.view, mix(params.rect.xy, params.rect.zw, corner)), corner);
}

@fragment
fn stretched(in: Fragment) -> @location(0) vec4f {
    return premultiplied(textureSampleLevel(picture, smoothly, in.within, 0.0)) * params.opacity;
}

// Premultiplied, with each texel a square of whole pixels.
@fragment
fn in_cells(in: Fragment) -> @location(0) vec4f {
    return textureLoad(picture, vec2i(in.within * vec2f(textureDimensions(picture))), 0) * params.opacity;
}

@fragment
fn pixel_for_pixel(in: Fragment) -> @location(0) vec4f {
    return textureLoad(picture, vec2i(in.position.xy), 0);
}
