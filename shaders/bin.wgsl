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
    // As in level.wgsl.
    quarter: i32,
    rows: u32,
    has_mask: u32,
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
// Four to a word.
@group(1) @binding(4) var<storage> classes: array<u32>;
@group(1) @binding(5) var<storage, read_write> bins: array<atomic<u32>>;
// The upper halves of 64-bit sums.
@group(1) @binding(6) var<storage, read_write> carries: array<atomic<u32>>;
@group(1) @binding(7) var<storage> amounts: array<u32>;

const UNPLACED = vec4i(0xffff);
const LANES = vec4u(0u, 1u, 2u, 3u);

fn places(first: u32, second: u32) -> vec4i {
    return vec4i(vec4u(first & 0xffffu, first >> 16u, second & 0xffffu, second >> 16u));
}

fn pixels(end: vec4i, here: vec4i, climb: vec4i) -> vec4i {
    return (clamp(here + ((climb * end.w) >> vec4u(14u)), vec4i(0), vec4i(0xffff)) * params.height) >> vec4u(16u);
}

// The bins of a thread's four rows, or -1 for those that are left out.
fn cells(thread: u32) -> vec4i {
    let word = min(2u * thread + vec2u(0u, 1u), vec2u((params.rows - 1u) / 2u));
    let left_places = places(left[word.x], left[word.y]);
    let right_places = places(right[word.x], right[word.y]);
    let order_places = places(order[word.x], order[word.y]);
    // No branch is on a uniform alone: lavapipe 22 would compile, and keep, the shader anew for each dispatch.
    let bits = vec4u(mask[word.x / 16u * params.has_mask] >> (thread % 8u * 4u)) >> LANES;
    let own_classes = (vec4u(classes[word.x / 2u * params.has_classes]) >> (8u * LANES)) & vec4u(255u);
    let is_placed = max(left_places, right_places) != UNPLACED;
    let is_wanted = own_classes * params.has_classes == vec4u(params.wanted_class);
    let is_shown = (bits & vec4u(1u)) >= vec4u(params.has_mask);
    let is_counted = is_placed & is_wanted & is_shown & (4u * thread + LANES < vec4u(params.rows));

    let at_left = (params.left.x + params.left.y * left_places + params.left.z * order_places) >> vec4u(14u);
    let at_right = (params.right.x + params.right.y * right_places + params.right.z * order_places) >> vec4u(14u);
    let start = pixels(params.left, at_left, at_right - at_left);
    let end = pixels(params.right, at_right, at_right - at_left);
    let shift = ((end - start) * params.stretch + (1 << 13u)) >> vec4u(14u);
    let y = params.first_cell + start;
    let channel = vec4i((vec4f(y) + 0.5) / f32(params.quarter));
    let cell = (shift + params.reach) * params.stride + 4 * (y - channel * params.quarter) + channel;
    return select(vec4i(-1), cell, is_counted);
}

fn count_in(cell: i32) {
    if cell >= 0 {
        atomicAdd(&bins[cell], 1u);
    }
}

@compute @workgroup_size(256)
fn count(@builtin(global_invocation_id) id: vec3u) {
    let cell = cells(id.x);
    count_in(cell.x);
    count_in(cell.y);
    count_in(cell.z);
    count_in(cell.w);
}

fn add_to(cell: i32, row: u32) {
    if cell >= 0 {
        let amount = amounts[row];
        if atomicAdd(&bins[cell], amount) > ~amount {
            atomicAdd(&carries[cell], 1u);
        }
    }
}

@compute @workgroup_size(256)
fn sum(@builtin(global_invocation_id) id: vec3u) {
    let cell = cells(id.x);
    add_to(cell.x, 4u * id.x);
    add_to(cell.y, 4u * id.x + 1u);
    add_to(cell.z, 4u * id.x + 2u);
    add_to(cell.w, 4u * id.x + 3u);
}
