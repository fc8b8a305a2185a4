// Counts rows by the pixel where they enter a gap and by how far they shift. Nothing is left to rounding, so the result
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
    padded_height: i32,
    rows: u32,
    has_mask: u32,
    has_classes: u32,
    // There is a plane for each class.
    planes: i32,
}
@group(0) @binding(0) var<uniform> params: Params;
// Eight places to a texel, and `UNPLACED` past the last row.
@group(1) @binding(0) var left: texture_storage_2d<rgba32uint, read>;
@group(1) @binding(1) var right: texture_storage_2d<rgba32uint, read>;
@group(1) @binding(2) var order: texture_storage_2d<rgba32uint, read>;
// Binding 3 is the bins. They and `count_in` follow, in whole_bins.wgsl or float_bins.wgsl.
@group(1) @binding(4) var<storage> mask: array<u32>;
// Four to a word.
@group(1) @binding(5) var<storage> classes: array<u32>;

const UNPLACED = vec4i(0xffff);
// A thread has the eight rows of a texel, and takes the even ones apart from the odd ones.
const EVEN = vec4u(0u, 2u, 4u, 6u);

// Twin: `PLACES_ACROSS` in src/render/context.rs.
const PLACES_ACROSS = 2048u;

struct Rows {
    even: vec4i,
    odd: vec4i,
}

// The plane of each of a thread's rows, or -1 for those that are left out.
fn planes(thread: u32) -> Rows {
    // No branch is on a uniform alone: lavapipe 22 would compile, and keep, the shader anew for each dispatch.
    let words = min(2u * thread + vec2u(0u, 1u), vec2u((params.rows - 1u) / 4u));
    let bits = vec4u(mask[words.x / 8u * params.has_mask] >> (thread % 4u * 8u)) >> EVEN;
    let bytes = vec2u(classes[words.x * params.has_classes], classes[words.y * params.has_classes]) * params.has_classes;
    let own = bytes.xxyy >> vec4u(0u, 16u, 0u, 16u);
    return Rows(planes_of(own, bits), planes_of(own >> vec4u(8u), bits >> vec4u(1u)));
}

// From the lowest byte and the lowest bit.
fn planes_of(bytes: vec4u, bits: vec4u) -> vec4i {
    let plane = vec4i(bytes & vec4u(255u));
    return select(vec4i(-1), plane, (plane < vec4i(params.planes)) & ((bits & vec4u(1u)) >= vec4u(params.has_mask)));
}

fn pixels(end: vec4i, here: vec4i, climb: vec4i) -> vec4i {
    return (clamp(here + ((climb * end.w) >> vec4u(14u)), vec4i(0), vec4i(0xffff)) * params.height) >> vec4u(16u);
}

fn locate(left_places: vec4i, right_places: vec4i, order_places: vec4i, plane: vec4i) -> vec4i {
    let at_left = (params.left.x + params.left.y * left_places + params.left.z * order_places) >> vec4u(14u);
    let at_right = (params.right.x + params.right.y * right_places + params.right.z * order_places) >> vec4u(14u);
    let start = pixels(params.left, at_left, at_right - at_left);
    let end = pixels(params.right, at_right, at_right - at_left);
    let shift = ((end - start) * params.stretch + (1 << 13u)) >> vec4u(14u);
    let cell = params.first_cell + (shift + params.reach) * params.stride + plane * params.padded_height + start;
    return select(vec4i(-1), cell, (max(left_places, right_places) != UNPLACED) & (plane >= vec4i(0)));
}

fn unpacked(texel: vec4u) -> Rows {
    return Rows(vec4i(texel & vec4u(0xffffu)), vec4i(texel >> vec4u(16u)));
}

// The bins of a thread's rows, or -1 for those that are left out.
fn cells(thread: u32, plane: Rows) -> Rows {
    let texel = vec2u(thread % PLACES_ACROSS, thread / PLACES_ACROSS);
    let left_places = unpacked(textureLoad(left, texel));
    let right_places = unpacked(textureLoad(right, texel));
    let order_places = unpacked(textureLoad(order, texel));
    return Rows(
        locate(left_places.even, right_places.even, order_places.even, plane.even),
        locate(left_places.odd, right_places.odd, order_places.odd, plane.odd),
    );
}

fn count_cells(cell: Rows) {
    // Neighbouring rows of a table, or of a sorted column, share a bin, and additions to one bin wait for each other.
    let is_run = all(cell.even == cell.even.xxxx) & all(cell.odd == cell.even.xxxx);
    let even = select(cell.even, vec4i(-1), is_run);
    let odd = select(cell.odd, vec4i(-1), is_run);
    count_in(cell.even.x, select(1u, 8u, is_run));
    count_in(even.y, 1u);
    count_in(even.z, 1u);
    count_in(even.w, 1u);
    count_in(odd.x, 1u);
    count_in(odd.y, 1u);
    count_in(odd.z, 1u);
    count_in(odd.w, 1u);
}

@compute @workgroup_size(256)
fn count_all(@builtin(global_invocation_id) id: vec3u) {
    count_cells(cells(id.x, Rows()));
}

@compute @workgroup_size(256)
fn count(@builtin(global_invocation_id) id: vec3u) {
    count_cells(cells(id.x, planes(id.x)));
}
