// Tiles lit from the top left. They meet without gaps, so their edges need no smoothing.

struct Params {
    view: Surface,
}
@group(0) @binding(0) var<uniform> params: Params;

const LIGHT = vec3f(-0.25, -0.38, 0.89);

// Twin: `Cushion` in src/marks/cushion.rs.
struct Cushion {
    @location(0) edges: vec4f,
    @location(1) slopes: vec4f,
    @location(2) color: vec4f,
}

struct Fragment {
    @builtin(position) position: vec4f,
    @location(0) slope: vec2f,
    @location(1) @interpolate(flat) color: vec4f,
}

@vertex
fn place(@builtin(vertex_index) vertex: u32, cushion: Cushion) -> Fragment {
    let corner = quad_corner(vertex);
    let pixel = select(cushion.edges.xy, cushion.edges.zw, corner > vec2f(0.5)) * params.view.pixels_per_point;
    return Fragment(clip_from_pixel(params.view, pixel), mix(cushion.slopes.xy, cushion.slopes.zw, corner), cushion.color);
}

@fragment
fn paint(in: Fragment) -> @location(0) vec4f {
    let lit = saturate(dot(normalize(vec3f(-in.slope, 1.0)), LIGHT));
    let shaded = in.color.rgb * (0.42 + 0.62 * lit) + 0.14 * pow(lit, 12.0);
    return premultiplied(vec4f(saturate(shaded), in.color.a));
}
