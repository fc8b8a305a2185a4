// Moves each dot and counts it in its pixel, by its class. All in integers, so that the result is the same as that of
// the twin, src/render/splat/cpu.rs.

// Twin: `Aim` in src/render/splat/mod.rs.
struct Params {
    // The factors of the easing's cubic.
    easing: vec4i,
    // What a dot's two places add to x, and to y.
    per_x: vec2i,
    per_y: vec2i,
    origin: vec2i,
    size: vec2i,
    fraction_bits: u32,
    // How far the first dot has gone, and how much less each later rank has.
    progress: i32,
    delay: i32,
    stride: u32,
    dots: u32,
    has_amounts: u32,
    has_bows: u32,
}
@group(0) @binding(0) var<uniform> params: Params;
// A plane for each class but the absent one, with an empty row and column first.
@group(1) @binding(0) var<storage, read_write> bins: array<atomic<u32>>;
// Twins: the lists of `DotDensity` in src/marks/splat.rs.
@group(1) @binding(1) var<storage> starts: array<u32>;
@group(1) @binding(2) var<storage> ends: array<u32>;
@group(1) @binding(3) var<storage> looks: array<u32>;
@group(1) @binding(4) var<storage> amounts: array<u32>;
@group(1) @binding(5) var<storage> bows: array<u32>;

const USUAL_AMOUNT = 64u;

fn halves(word: u32) -> vec2i {
    return vec2i(vec2u(word & 0xffffu, word >> 16u));
}

@compute @workgroup_size(256)
fn count(@builtin(global_invocation_id) id: vec3u) {
    if id.x >= params.dots {
        return;
    }
    let look = looks[id.x];
    let time = clamp(params.progress - i32((look >> 16u) & 255u) * params.delay, 0, 1 << 14u);
    let eased = (time * ((params.easing.x << 14u) + ((time * ((params.easing.y << 14u) + time * params.easing.z)) >> 14u))) >> 14u;
    let start = halves(starts[id.x]);
    let bow = bitcast<i32>(bows[id.x * params.has_bows] * params.has_bows);
    let arch = (eased * ((1 << 14u) - eased)) >> 12u;
    let aside = (vec2i((bow << 16u) >> 16u, bow >> 16u) * arch) >> vec2u(13u);
    let place = start + (((halves(ends[id.x]) - start) * eased) >> vec2u(14u)) + aside;
    let cell = (params.origin + vec2i(dot(params.per_x, place), dot(params.per_y, place))) >> vec2u(params.fraction_bits);
    let end = u32(eased > i32(look >> 24u) * 64 + 32);
    let plane = (look >> (8u * end)) & 255u;
    if plane == 0u || any(vec2u(cell) >= vec2u(params.size)) {
        return;
    }
    // As in bin.wgsl, no branch is on a uniform alone.
    let amount = select(USUAL_AMOUNT, (amounts[id.x * params.has_amounts] >> (16u * end)) & 0xffffu, params.has_amounts != 0u);
    let row = (plane - 1u) * u32(params.size.y + 1) + u32(cell.y) + 1u;
    atomicAdd(&bins[row * params.stride + u32(cell.x) + 1u], amount);
}
