// Makes one level of the transform from the last. Twin: src/render/density/transform.rs, which explains it.
//
// There are only sums and halvings of counts, so nothing cancels. WGSL lets a driver reorder the sums, and then the two
// results differ in their last bits. Levels are drawn, since a software adapter writes a target's texels in vectors, but
// buffers and storage textures a word at a time.

// Twin: `Step` in src/render/density/gpu.rs.
struct Params {
    // The largest shift in the source, and in the result.
    source_reach: i32,
    reach: i32,
    quarter: i32,
    // Whether the bins are whole numbers, and not the bits of floats.
    is_whole: i32,
    height: i32,
}
@group(0) @binding(0) var<uniform> params: Params;

// It carries the parameters, which a software adapter reads faster from here.
struct Fragment {
    @builtin(position) position: vec4f,
    @location(0) @interpolate(flat) step: vec4i,
    @location(1) @interpolate(flat) height: i32,
}

@vertex
fn place(@builtin(vertex_index) vertex: u32) -> Fragment {
    let step = vec4i(params.source_reach, params.reach, params.quarter, params.is_whole);
    return Fragment(over_everything(vertex), step, params.height);
}

fn plane_of(in: Fragment) -> Plane {
    let quarter = in.step.z;
    return Plane(i32(in.position.x / f32(quarter)) * quarter, quarter, in.step.x);
}

fn bin_at(row: i32, cell: i32) -> u32 {
    let four = textureLoad(source, vec2i(cell >> 2u, row));
    let two = select(four.xy, four.zw, (cell & 2) != 0);
    return select(two.x, two.y, (cell & 1) != 0);
}

// Makes the first level. The bins are in order of height, so that threads far apart in a table share no cache line.
@fragment
fn read_bins(in: Fragment) -> @location(0) vec4u {
    let plane = plane_of(in);
    let row = i32(in.position.y);
    let cells = 3 * plane.left + i32(in.position.x) + plane.quarter * vec4i(0, 1, 2, 3);
    let bits = vec4u(bin_at(row, cells.x), bin_at(row, cells.y), bin_at(row, cells.z), bin_at(row, cells.w));
    return select(bits, bitcast<vec4u>(vec4f(bitcast<vec4i>(bits))), in.step.w != 0);
}

// A row's part and shift.
fn row_of(in: Fragment) -> vec2i {
    let shifts = 2 * in.step.y + 1;
    let part = i32(in.position.y / f32(shifts));
    return vec2i(part, i32(in.position.y) - part * shifts - in.step.y);
}

// The lines that cross the left half of a part with this shift, from this height. `side` 1 is the right half.
fn half_lines(in: Fragment, part: i32, side: i32, shift: i32) -> vec4f {
    let plane = plane_of(in);
    let y = i32(in.position.x) - plane.left - side * shift;
    let odd = lines(plane, part, 2 * shift - 1, y + side) + lines(plane, part, 2 * shift + 1, y - side);
    return lines(plane, part, 2 * shift, y) + 0.5 * odd;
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

// A line that shifts by a pixel lies half in each of two.
fn crossing(plane: Plane, column: i32, y: i32) -> vec4f {
    let falling = lines(plane, column, 1, y) + lines(plane, column, 1, y - 1);
    let rising = lines(plane, column, -1, y) + lines(plane, column, -1, y + 1);
    return lines(plane, column, 0, y) + 0.5 * (falling + rising);
}

@fragment
fn finish(in: Fragment) -> @location(0) vec4u {
    let plane = plane_of(in);
    let y = i32(in.position.x) - plane.left;
    let own = y + plane.quarter * vec4i(0, 1, 2, 3);
    // What strayed into the padding goes to the nearest pixel, so that no row is lost.
    let above = select(vec4i(0), own, own == vec4i(PADDING));
    let below = select(vec4i(0), 4 * plane.quarter - 1 - own, own == vec4i(PADDING + in.height - 1));
    let last = dot(below, vec4i(1));
    var counts = vec4f(0.0);
    var away = -dot(above, vec4i(1));
    loop {
        let is_gathered = (vec4i(away) >= -above) & (vec4i(away) <= below);
        counts += select(vec4f(0.0), crossing(plane, i32(in.position.y), y + away), is_gathered);
        continuing {
            away++;
            break if away > last;
        }
    }
    return bitcast<vec4u>(counts);
}
