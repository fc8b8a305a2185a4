// Turns binned lines into the density of each pixel column. Twin: src/render/density/transform.rs, which explains it.
//
// A level is laid out as [part of the gap][shift][height]. There are only sums and halvings, in the twin's order,
// so a fused multiply-add rounds the same and the two results are equal to the last bit.

// Twin: `Step` in src/render/density/gpu.rs.
struct Params {
    // The largest shift in the source, and in the result.
    source_reach: i32,
    reach: i32,
    // The padded height.
    stride: i32,
    padding: i32,
    // Of the finished columns.
    result_stride: i32,
    has_carries: u32,
}
@group(0) @binding(0) var<uniform> params: Params;
@group(1) @binding(0) var<storage> source: array<u32>;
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

// The bins are the source. Their carries lie in the result, which takes the sums' place.
@compute @workgroup_size(64)
fn to_floats(@builtin(global_invocation_id) thread: vec3u) {
    let id = vec3i(thread);
    if id.x < params.stride {
        var sum = f32(source[cell(id)]);
        if params.has_carries != 0u {
            sum += f32(result[cell(id)]) * 4294967296.0;
        }
        result[cell(id)] = bitcast<u32>(sum);
    }
}

@compute @workgroup_size(64)
fn split(@builtin(global_invocation_id) thread: vec3u) {
    let id = vec3i(thread);
    if id.x < params.stride {
        result[cell(id)] = bitcast<u32>(half_lines(id.z >> 1u, id.z & 1, id.y - params.reach, id.x));
    }
}

@compute @workgroup_size(64)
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

@compute @workgroup_size(64)
fn finish(@builtin(global_invocation_id) thread: vec3u) {
    let id = vec3i(thread);
    let height = params.stride - 2 * params.padding;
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
