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
// Four places to a texel. A software adapter reads texels in vectors, but buffers a word at a time.
@group(1) @binding(0) var left: texture_2d<u32>;
@group(1) @binding(1) var right: texture_2d<u32>;
@group(1) @binding(2) var order: texture_2d<u32>;
@group(1) @binding(3) var<storage, read_write> bins: array<atomic<u32>>;
@group(1) @binding(4) var<storage> mask: array<u32>;
// Four to a word.
@group(1) @binding(5) var<storage> classes: array<u32>;
// The upper halves of 64-bit sums.
@group(1) @binding(6) var<storage, read_write> carries: array<atomic<u32>>;
@group(1) @binding(7) var<storage> amounts: array<u32>;

const UNPLACED = vec4i(0xffff);
const LANES = vec4u(0u, 1u, 2u, 3u);

// Twin: `PLACES_ACROSS` in src/render/context.rs.
const PLACES_ACROSS = 2048u;

// Whether each of a thread's four rows is in the mask and of the class.
fn are_wanted(thread: u32) -> vec4<bool> {
    let own = min(thread, (params.rows - 1u) / 4u);
    // No branch is on a uniform alone: lavapipe 22 would compile, and keep, the shader anew for each dispatch.
    let bits = vec4u(mask[own / 8u * params.has_mask] >> (thread % 8u * 4u)) >> LANES;
    let own_classes = (vec4u(classes[own * params.has_classes]) >> (8u * LANES)) & vec4u(255u);
    return (own_classes * params.has_classes == vec4u(params.wanted_class)) & ((bits & vec4u(1u)) >= vec4u(params.has_mask));
}

fn pixels(end: vec4i, here: vec4i, climb: vec4i) -> vec4i {
    return (clamp(here + ((climb * end.w) >> vec4u(14u)), vec4i(0), vec4i(0xffff)) * params.height) >> vec4u(16u);
}

// The bins of a thread's four rows, or -1 for those that are left out.
fn cells(thread: u32, is_wanted: vec4<bool>) -> vec4i {
    let texel = vec2u(thread % PLACES_ACROSS, thread / PLACES_ACROSS);
    let left_places = vec4i(textureLoad(left, texel, 0));
    let right_places = vec4i(textureLoad(right, texel, 0));
    let order_places = vec4i(textureLoad(order, texel, 0));
    let is_placed = max(left_places, right_places) != UNPLACED;
    let is_counted = is_placed & is_wanted & (4u * thread + LANES < vec4u(params.rows));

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

fn count_one(cell: i32) {
    if cell >= 0 {
        atomicAdd(&bins[cell], 1u);
    }
}

fn count_in(cell: vec4i) {
    count_one(cell.x);
    count_one(cell.y);
    count_one(cell.z);
    count_one(cell.w);
}

@compute @workgroup_size(256)
fn count_all(@builtin(global_invocation_id) id: vec3u) {
    count_in(cells(id.x, vec4(true)));
}

@compute @workgroup_size(256)
fn count(@builtin(global_invocation_id) id: vec3u) {
    count_in(cells(id.x, are_wanted(id.x)));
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
    let cell = cells(id.x, are_wanted(id.x));
    add_to(cell.x, 4u * id.x);
    add_to(cell.y, 4u * id.x + 1u);
    add_to(cell.z, 4u * id.x + 2u);
    add_to(cell.w, 4u * id.x + 3u);
}
