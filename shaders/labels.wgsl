// Glyphs from the atlas, one quad each.

// Twin: `Params` in src/render/labels.rs.
struct Params {
    view: Surface,
    atlas_side: f32,
}
@group(0) @binding(0) var<uniform> params: Params;
@group(1) @binding(0) var atlas: texture_2d<f32>;
@group(1) @binding(1) var smoothly: sampler;

// Twin: `Glyph` in src/render/labels.rs.
struct Glyph {
    // The top left corner in pixels, and the angle that the glyph turns about it.
    @location(0) corner: vec3f,
    // Where it lies in the atlas, and its size.
    @location(1) cell: vec4f,
    @location(2) color: vec4f,
}

struct Fragment {
    @builtin(position) position: vec4f,
    @location(0) in_atlas: vec2f,
    @location(1) @interpolate(flat) color: vec4f,
}

@vertex
fn place(@builtin(vertex_index) vertex: u32, glyph: Glyph) -> Fragment {
    let offset = quad_corner(vertex) * glyph.cell.zw;
    let position = clip_from_pixel(params.view, glyph.corner.xy + turned(offset, glyph.corner.z));
    return Fragment(position, (glyph.cell.xy + offset) / params.atlas_side, premultiplied(glyph.color));
}

@fragment
fn paint(in: Fragment) -> @location(0) vec4f {
    return in.color * textureSampleLevel(atlas, smoothly, in.in_atlas, 0.0).r;
}
