// Smooth lines across one gap. Where they have a life, each fades by the time since its birth.

// Twin: `Params` in src/render/strands.rs. An end is x, offset, per_value and per_order.
struct Params {
    view: View,
    left: vec4f,
    right: vec4f,
    // Now, fade in, hang and fade out, in seconds.
    life: vec4f,
    grey: vec4f,
    width: f32,
    opacity: f32,
    is_mortal: u32,
}
@group(0) @binding(0) var<uniform> params: Params;

// Twin: `Strand` in src/marks/strand.rs.
struct Strand {
    // The left value, the right value, the order in the table, and the birth time.
    @location(0) row: vec4f,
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

fn aged(color: vec4f, birth: f32) -> vec4f {
    let age = params.life.x - birth;
    let arrival = ease(age / max(params.life.y, 1e-6));
    let leaving = (age - params.life.y - params.life.z) / max(params.life.w, 1e-6);
    let greyed = mix(color.rgb, params.grey.rgb, ease(leaving * 1.5));
    return vec4f(greyed, color.a * arrival * (1.0 - ease(leaving)));
}

@vertex
fn place(@builtin(vertex_index) vertex: u32, strand: Strand) -> Fragment {
    let left = point_at(params.left, strand.row.x, strand.row.z);
    let right = point_at(params.right, strand.row.y, strand.row.z);
    var color = strand.color;
    if params.is_mortal != 0u {
        color = aged(color, strand.row.w);
    }
    let width = params.width * params.view.pixels_per_point;
    color.a *= params.opacity * min(width, 1.0);
    let reach = max(width, 1.0) / 2.0 + 0.5;

    // The ends are cut upright, so that a row's strands meet on the axis with neither gap nor overlap.
    let corner = quad_corner(vertex);
    let across = (corner.y * 2.0 - 1.0) * reach;
    let upright_per_across = distance(left, right) / max(right.x - left.x, 0.5);
    let pixel = mix(left, right, corner.x) + vec2f(0.0, across * min(upright_per_across, 40.0));

    var out: Fragment;
    out.position = select(clip_from_pixel(params.view, pixel), NOWHERE, color.a < 0.002);
    out.across = across;
    out.reach = reach;
    out.color = premultiplied(color);
    return out;
}

@fragment
fn paint(in: Fragment) -> @location(0) vec4f {
    return in.color * saturate(in.reach - abs(in.across));
}
