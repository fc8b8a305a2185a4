// Moves each row's dot and counts it in its pixel. All in integers, so that the result is the same as that of the
// twin, src/render/splat/cpu.rs.

// Twin: `Aim` in src/render/splat/mod.rs.
struct Params {
    // What each of a row's four places adds to x, and to y.
    per_x: vec4i,
    per_y: vec4i,
    origin: vec2i,
    size: vec2i,
    fraction_bits: u32,
    stride: u32,
    rows: u32,
    has_mask: u32,
    has_amounts: u32,
    amount_shift: u32,
}
@group(0) @binding(0) var<uniform> params: Params;
@group(1) @binding(0) var<storage, read_write> bins: array<atomic<u32>>;
// Two 16-bit places to a word.
@group(1) @binding(1) var<storage> start_x: array<u32>;
@group(1) @binding(2) var<storage> start_y: array<u32>;
@group(1) @binding(3) var<storage> end_x: array<u32>;
@group(1) @binding(4) var<storage> end_y: array<u32>;
@group(1) @binding(5) var<storage> mask: array<u32>;
@group(1) @binding(6) var<storage> amounts: array<u32>;

fn add(row: u32, places: vec4i) {
    let cell = (params.origin + vec2i(dot(params.per_x, places), dot(params.per_y, places))) >> vec2u(params.fraction_bits);
    if row >= params.rows || any(places == vec4i(0xffff)) || any(vec2u(cell) >= vec2u(params.size)) {
        return;
    }
    // As in bin.wgsl, no branch is on a uniform alone.
    if (mask[row / 32u * params.has_mask] >> (row % 32u) & 1u) < params.has_mask {
        return;
    }
    let own = select(1u, amounts[row * params.has_amounts], params.has_amounts != 0u);
    let amount = max(own >> params.amount_shift, min(own, 1u));
    atomicAdd(&bins[(u32(cell.x) + 1u) * params.stride + u32(cell.y) + 1u], amount);
}

@compute @workgroup_size(256)
fn count(@builtin(global_invocation_id) id: vec3u) {
    if 2u * id.x < params.rows {
        let words = vec4u(start_x[id.x], start_y[id.x], end_x[id.x], end_y[id.x]);
        add(2u * id.x, vec4i(words & vec4u(0xffffu)));
        add(2u * id.x + 1u, vec4i(words >> vec4u(16u)));
    }
}
