// Tessellated outlines, each with a fringe that fades over one pixel.

// Twin: `Params` in src/render/polygons.rs.
struct Params {
    view: Surface,
    opacity: f32,
    // How far the vertices have gone from their first places to their second, and likewise their colours.
    moved: f32,
    recolored: f32,
}
@group(0) @binding(0) var<uniform> params: Params;

// Twin: `Vertex` in src/render/polygons.rs. Positions are in points, and pushes in pixels.
struct Vertex {
    @location(0) positions: vec4f,
    @location(1) pushes: vec4f,
    @location(2) first_color: vec4f,
    @location(3) second_color: vec4f,
}

struct Fragment {
    @builtin(position) position: vec4f,
    @location(0) color: vec4f,
}

@vertex
fn place(vertex: Vertex) -> Fragment {
    let point = mix(vertex.positions.xy, vertex.positions.zw, params.moved);
    let push = mix(vertex.pushes.xy, vertex.pushes.zw, params.moved);
    let color = mix(vertex.first_color, vertex.second_color, params.recolored);
    return Fragment(clip_from_pixel(params.view, point * params.view.pixels_per_point + push), premultiplied(color) * params.opacity);
}

@fragment
fn paint(in: Fragment) -> @location(0) vec4f {
    return in.color;
}
