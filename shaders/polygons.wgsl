// Tessellated outlines, each with a fringe that fades over one pixel.

// Twin: `Params` in src/render/polygons.rs.
struct Params {
    view: Surface,
    opacity: f32,
}
@group(0) @binding(0) var<uniform> params: Params;

// Twin: `Vertex` in src/render/polygons.rs. The position is in points, and the push in pixels.
struct Vertex {
    @location(0) position: vec2f,
    @location(1) push: vec2f,
    @location(2) color: vec4f,
}

struct Fragment {
    @builtin(position) position: vec4f,
    @location(0) color: vec4f,
}

@vertex
fn place(vertex: Vertex) -> Fragment {
    let position = clip_from_pixel(params.view, vertex.position * params.view.pixels_per_point + vertex.push);
    return Fragment(position, premultiplied(vertex.color) * params.opacity);
}

@fragment
fn paint(in: Fragment) -> @location(0) vec4f {
    return in.color;
}
