// Makes one level of the transform from the last. Twin: src/render/density/transform.rs, which explains it.
//
// There are only sums and halvings of counts, so nothing cancels. WGSL lets a driver reorder the sums, and then the two
// results differ in their last bits. Levels are drawn, since a software adapter reads and writes texels in vectors, but
// buffers a word at a time.

// Twin: `Step` in src/render/density/gpu.rs.
struct Params {
    // The largest shift in the source, and in the result.
    source_reach: i32,
    reach: i32,
    quarter: i32,
    is_whole: i32,
}
@group(0) @binding(0) var<uniform> params: Params;

struct Fragment {
    @builtin(position) position: vec4f,
    // The parameters, which a software adapter reads faster from here.
    @location(0) @interpolate(flat) step: vec4i,
}

@vertex
fn place(@builtin(vertex_index) vertex: u32) -> Fragment {
    let step = vec4i(params.source_reach, params.reach, params.quarter, params.is_whole);
    return Fragment(vec4f(4.0 * quad_corner(vertex) - 1.0, 0.0, 1.0), step);
}

// The lines that cross the left half of a part with this shift, from this height. `side` 1 is the right half.
fn half_lines(in: Fragment, part: i32, side: i32, shift: i32) -> vec4f {
    let level = Level(in.step.x, in.step.z, in.step.w != 0);
    let y = i32(in.position.x) - side * shift;
    let odd = lines(level, part, 2 * shift - 1, y + side) + lines(level, part, 2 * shift + 1, y - side);
    return lines(level, part, 2 * shift, y) + 0.5 * odd;
}

// A row's part and shift.
fn row_of(in: Fragment) -> vec2i {
    let shifts = 2 * in.step.y + 1;
    let part = i32(in.position.y / f32(shifts));
    return vec2i(part, i32(in.position.y) - part * shifts - in.step.y);
}

@fragment
fn split(in: Fragment) -> @location(0) vec4u {
    let row = row_of(in);
    return bitcast<vec4u>(half_lines(in, row.x >> 1u, row.x & 1, row.y));
}

@fragment
fn fold(in: Fragment) -> @location(0) vec4u {
    let row = row_of(in);
    return bitcast<vec4u>(0.5 * (half_lines(in, row.x, 0, row.y) + half_lines(in, row.x, 1, row.y)));
}
