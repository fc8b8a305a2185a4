// Smooth lines across one gap.

// Twin: `Params` in src/render/strands.rs. An end is x, offset, per_value and per_order.
struct Params {
    view: Surface,
    left: vec4f,
    right: vec4f,
    width: f32,
    opacity: f32,
}
@group(0) @binding(0) var<uniform> params: Params;

// Twin: `Strand` in src/marks/strand.rs.
struct Strand {
    // The left value, the right value, and the order in the table.
    @location(0) row: vec3f,
    @location(1) color: vec4f,
}

struct Fragment {
    @builtin(position) position: vec4f,
    // In pixels from the middle of the line, and the distance at which it has faded out.
    @location(0) across: f32,
    @location(1) @interpolate(flat) reach: f32,
    @location(2) @interpolate(flat) color: vec4f,
}

fn point_at(end: vec4f, value: f32, order: f32) -> vec2f {
    return vec2f(end.x, end.y + end.z * value + end.w * order) * params.view.pixels_per_point;
}

// How many steps fit between a point and the edge of the frame.
fn room_beyond(point: vec2f, step: vec2f) -> f32 {
    let steps = select(point, params.view.target_size - point, step > vec2f(0.0)) / max(abs(step), vec2f(1e-3));
    return 0.98 * min(steps.x, steps.y);
}

@vertex
fn place(@builtin(vertex_index) vertex: u32, strand: Strand) -> Fragment {
    let left = point_at(params.left, strand.row.x, strand.row.z);
    let right = point_at(params.right, strand.row.y, strand.row.z);
    var color = strand.color;
    let width = params.width * params.view.pixels_per_point;
    color.a *= params.opacity * min(width, 1.0);
    let reach = max(width, 1.0) / 2.0 + 0.5;

    // A line is one long triangle, which the scissor cuts off upright at both axes. The two thin triangles of a quad
    // would each visit every block of pixels along it, at nearly twice the cost on a software adapter.
    // Its tip points to whichever side has more room, since a triangle that leaves the frame is cut in two.
    let along = right - left;
    let rooms = vec2f(room_beyond(left, -along), room_beyond(right, along));
    let overshoot = clamp(max(rooms.x, rooms.y), 0.3, 2.0);
    let margin = 1.0 / max(along.x, 1.0);
    let from_base = select(-margin, 1.0 + overshoot, vertex == 2u);
    let side = select(f32(vertex) * 2.0 - 1.0, 0.0, vertex == 2u);
    let across = side * reach * (1.0 + overshoot + margin) / overshoot;
    let upright_per_across = min(length(along) / max(along.x, 0.5), 40.0);
    let pixel = left + along * select(1.0 - from_base, from_base, rooms.y > rooms.x) + vec2f(0.0, across * upright_per_across);

    let position = select(clip_from_pixel(params.view, pixel), NOWHERE, color.a < 0.002);
    return Fragment(position, across, reach, premultiplied(color));
}

@fragment
fn paint(in: Fragment) -> @location(0) vec4f {
    return in.color * saturate(in.reach - abs(in.across));
}
