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
// Binding 0 is the counts. The table's first row is the plain colours, and its second has the strengths in red.
@group(1) @binding(1) var table: texture_2d<f32>;

// It carries the parameters that every pixel needs, which a software adapter reads faster from here.
struct Fragment {
    @builtin(position) position: vec4f,
    @location(0) @interpolate(flat) corner: vec2f,
    @location(1) @interpolate(flat) texels_per_pixel: f32,
    @location(2) @interpolate(flat) opacity: f32,
    @location(3) @interpolate(flat) first_step: i32,
}

@vertex
fn place(@builtin(vertex_index) vertex: u32) -> Fragment {
    let position = clip_from_pixel(params.view, mix(params.rect.xy, params.rect.zw, quad_corner(vertex)));
    return Fragment(position, params.rect.xy, params.texels_per_pixel, params.opacity, params.first_step);
}

fn cell_of(in: Fragment) -> vec2i {
    return vec2i((in.position.xy - in.corner) * in.texels_per_pixel);
}

fn toned(in: Fragment, count: f32, row: i32) -> vec4f {
    return textureLoad(table, vec2i(tone_step(count, in.first_step), row), 0) * in.opacity;
}
