// Turns binned lines into the density of each pixel column. Twin: src/render/density/transform.rs, which explains it.
//
// A level is laid out as [part of the gap][shift][height]. There are only sums and halvings of counts, so nothing
// cancels. WGSL lets a driver reorder the sums, and then the two results differ in their last bits.

// Twin: `Step` in src/render/density/gpu.rs.
struct Params {
    // The largest shift in the source, and in the result.
    source_reach: i32,
    reach: i32,
    // The padded height, which is a multiple of four.
    stride: i32,
    padding: i32,
    height: i32,
    // How many parts the result has.
    parts: i32,
    // Of the finished columns.
    result_stride: i32,
    has_carries: u32,
}
@group(0) @binding(0) var<uniform> params: Params;
@group(1) @binding(0) var<storage> source: array<u32>;
// The same buffer, for the passes that take four heights to a thread.
@group(1) @binding(0) var<storage> source_by_four: array<vec4u>;
@group(1) @binding(1) var<storage, read_write> result: array<u32>;

fn lines(part: i32, shift: i32, y: i32) -> f32 {
    if abs(shift) > params.source_reach || y < 0 || y >= params.stride {
        return 0.0;
    }
    let row = part * (2 * params.source_reach + 1) + shift + params.source_reach;
    return bitcast<f32>(source[row * params.stride + y]);
}

// The lines that cross the left half of a part with this shift, from this height. `side` 1 is the right half.
fn half_lines(part: i32, side: i32, shift: i32, y: i32) -> f32 {
    let odd = lines(part, 2 * shift - 1, y - side * (shift - 1)) + lines(part, 2 * shift + 1, y - side * (shift + 1));
    return lines(part, 2 * shift, y - side * shift) + 0.5 * odd;
}

fn cell(id: vec3i) -> i32 {
    return (id.z * (2 * params.reach + 1) + id.y) * params.stride + id.x;
}

fn store_four(at: i32, sums: vec4f) {
    let bits = bitcast<vec4u>(sums);
    result[at] = bits.x;
    result[at + 1] = bits.y;
    result[at + 2] = bits.z;
    result[at + 3] = bits.w;
}

// The bins are the source. Their carries lie in the result, which takes the sums' place.
@compute @workgroup_size(32)
fn to_floats(@builtin(global_invocation_id) thread: vec3u) {
    let id = vec3i(thread) * vec3i(4, 1, 1);
    if id.x < params.stride {
        let at = cell(id);
        let carries = vec4u(result[at], result[at + 1], result[at + 2], result[at + 3]) * params.has_carries;
        store_four(at, vec4f(source_by_four[at / 4]) + vec4f(carries) * 4294967296.0);
    }
}

// Four heights from `y` on. A shift that the source does not have, or a height past either end, has no lines.
fn four_lines(part: i32, shift: i32, y: i32) -> vec4f {
    if abs(shift) > params.source_reach || y < 0 || y >= params.stride {
        return vec4f(0.0);
    }
    let row = part * (2 * params.source_reach + 1) + shift + params.source_reach;
    return bitcast<vec4f>(source_by_four[(row * params.stride + y) / 4]);
}

// Makes both halves of a part at once, since they read nearly the same cells.
@compute @workgroup_size(32)
fn split(@builtin(global_invocation_id) thread: vec3u) {
    let id = vec3i(thread) * vec3i(4, 1, 1);
    if id.x >= params.stride {
        return;
    }
    let shift = id.y - params.reach;
    let even = four_lines(id.z, 2 * shift, id.x);
    let below = four_lines(id.z, 2 * shift - 1, id.x);
    let above = four_lines(id.z, 2 * shift + 1, id.x);
    store_four(cell(vec3i(id.xy, 2 * id.z)), even + 0.5 * (below + above));
    if 2 * id.z + 1 >= params.parts {
        return;
    }
    let later = vec4f(below.yzw, four_lines(id.z, 2 * shift - 1, id.x + 4).x);
    let earlier = vec4f(four_lines(id.z, 2 * shift + 1, id.x - 4).w, above.xyz);
    let right = bitcast<vec4u>(even + 0.5 * (later + earlier));
    // What would leave at one end holds no lines, so it comes round to clear the other end.
    let heights = (id.x + vec4i(0, 1, 2, 3) + shift + 2 * params.stride) % params.stride;
    let at = cell(vec3i(0, id.y, 2 * id.z + 1)) + heights;
    result[at.x] = right.x;
    result[at.y] = right.y;
    result[at.z] = right.z;
    result[at.w] = right.w;
}

@compute @workgroup_size(32)
fn fold(@builtin(global_invocation_id) thread: vec3u) {
    let id = vec3i(thread);
    if id.x < params.stride {
        let shift = id.y - params.reach;
        result[cell(id)] = bitcast<u32>(0.5 * (half_lines(id.z, 0, shift, id.x) + half_lines(id.z, 1, shift, id.x)));
    }
}

fn crossing(column: i32, y: i32) -> f32 {
    let falling = lines(column, 1, y) + lines(column, 1, y - 1);
    let rising = lines(column, -1, y) + lines(column, -1, y + 1);
    return lines(column, 0, y) + 0.5 * (falling + rising);
}

@compute @workgroup_size(32)
fn finish(@builtin(global_invocation_id) thread: vec3u) {
    let id = vec3i(thread);
    let height = params.height;
    if id.x >= height {
        return;
    }
    // What strayed into the padding goes to the nearest pixel, so that no row is lost.
    let first = select(id.x + params.padding, 0, id.x == 0);
    let last = select(id.x + params.padding, params.stride - 1, id.x == height - 1);
    var sum = 0.0;
    for (var y = first; y <= last; y++) {
        sum += crossing(id.z, y);
    }
    result[id.z * params.result_stride + id.x] = bitcast<u32>(sum);
}
