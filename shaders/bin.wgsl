// Counts rows by the pixel where they enter a gap and by how far they shift. All in integers, so that the result
// is the same as that of the twin, src/render/density/bin.rs, in whatever order the rows are added.

// Twin: `Binning` in src/render/density/plan.rs.
struct Params {
    // An offset, then factors for the value and the order, then the overhang.
    left: vec4i,
    right: vec4i,
    height: i32,
    stretch: i32,
    reach: i32,
    stride: i32,
    first_cell: i32,
    rows: u32,
    has_mask: u32,
    has_amounts: u32,
    // If it has classes, only the rows of one are counted.
    has_classes: u32,
    wanted_class: u32,
}
@group(0) @binding(0) var<uniform> params: Params;
// Two 16-bit places to a word.
@group(1) @binding(0) var<storage> left: array<u32>;
@group(1) @binding(1) var<storage> right: array<u32>;
@group(1) @binding(2) var<storage> order: array<u32>;
@group(1) @binding(3) var<storage> mask: array<u32>;
@group(1) @binding(4) var<storage> amounts: array<u32>;
@group(1) @binding(5) var<storage, read_write> bins: array<atomic<u32>>;
// The upper halves of 64-bit sums.
@group(1) @binding(6) var<storage, read_write> carries: array<atomic<u32>>;
// Four to a word.
@group(1) @binding(7) var<storage> classes: array<u32>;

const UNPLACED = 0xffff;
const ROWS_PER_THREAD = 2u;

fn pixel(end: vec4i, here: i32, climb: i32) -> i32 {
    return (clamp(here + ((climb * end.w) >> 14u), 0, 0xffff) * params.height) >> 16u;
}

fn add(row: u32, left_place: i32, right_place: i32, order_place: i32) {
    if row >= params.rows || left_place == UNPLACED || right_place == UNPLACED {
        return;
    }
    // No branch is on a uniform alone: lavapipe 22 would compile, and keep, the shader anew for each dispatch.
    if (mask[row / 32u * params.has_mask] >> (row % 32u) & 1u) < params.has_mask {
        return;
    }
    if ((classes[row / 4u * params.has_classes] >> (row % 4u * 8u)) & 255u) * params.has_classes != params.wanted_class {
        return;
    }
    let at_left = (params.left.x + params.left.y * left_place + params.left.z * order_place) >> 14u;
    let at_right = (params.right.x + params.right.y * right_place + params.right.z * order_place) >> 14u;
    let start = pixel(params.left, at_left, at_right - at_left);
    let end = pixel(params.right, at_right, at_right - at_left);
    let shift = ((end - start) * params.stretch + (1 << 13u)) >> 14u;
    let cell = params.first_cell + (shift + params.reach) * params.stride + start;
    let amount = select(1u, amounts[row * params.has_amounts], params.has_amounts != 0u);
    if atomicAdd(&bins[cell], amount) > ~amount {
        atomicAdd(&carries[cell], 1u);
    }
}

@compute @workgroup_size(256)
fn bin(@builtin(global_invocation_id) id: vec3u) {
    let row = id.x * ROWS_PER_THREAD;
    if row >= params.rows {
        return;
    }
    let words = vec3u(left[id.x], right[id.x], order[id.x]);
    let even = vec3i(words & vec3u(0xffffu));
    let odd = vec3i(words >> vec3u(16u));
    add(row, even.x, even.y, even.z);
    add(row + 1u, odd.x, odd.y, odd.z);
}
