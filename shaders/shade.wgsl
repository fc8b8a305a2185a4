// Gives each pixel the colour of the dots that were counted in it. Twin: src/render/splat/shade.rs.

// Twin: `Shading` in src/render/splat/gpu.rs.
struct Params {
    size: vec2u,
    stride: u32,
    classes: u32,
    // Colours to a class if the hue is a mean, and otherwise 0.
    mean_steps: f32,
    first_step: i32,
    first_context_step: i32,
}
@group(0) @binding(0) var<uniform> params: Params;
@group(1) @binding(0) var<storage> bins: array<u32>;
// The plain colours, the strengths, the context's colours, and then the hues.
@group(1) @binding(1) var<storage> tables: array<u32>;
@group(1) @binding(2) var<storage, read_write> pixels: array<u32>;

const STEPS = 512;

// A dot is two pixels wide, so that a lone one can be seen.
fn covering(plane: u32, pixel: vec2u) -> f32 {
    let at = (plane * (params.size.y + 1u) + pixel.y) * params.stride + pixel.x;
    return f32(bins[at] + bins[at + 1u] + bins[at + params.stride] + bins[at + params.stride + 1u]);
}

@compute @workgroup_size(64)
fn shade(@builtin(global_invocation_id) id: vec3u) {
    if id.x >= params.size.x {
        return;
    }
    let noise = (id.x * 0x9e3779b1u) ^ (id.y * 0x85ebca6bu);
    var total = 0.0;
    var ranks = 0.0;
    var leader = 0u;
    for (var index = 0u; index < params.classes; index++) {
        let count = covering(index + 1u, id.xy);
        let score = count * f32(2048u + (((noise ^ (index * 0xc2b2ae35u)) * 0x27d4eb2fu) >> 24u));
        leader = max(leader, (bitcast<u32>(score) & ~255u) | index);
        total += count;
        ranks += count * f32(index);
    }
    let mean = u32(ranks / max(total, 1.0) * params.mean_steps + 0.5);
    let hue = tables[3u * u32(STEPS) + select(leader & 255u, mean, params.mean_steps > 0.0)];
    let step = tone_step(total, params.first_step);
    let own = select(unpack4x8unorm(hue) * f32(tables[STEPS + step]) / 255.0, unpack4x8unorm(tables[step]), hue == 0u);
    let context = unpack4x8unorm(tables[2 * STEPS + tone_step(covering(0u, id.xy), params.first_context_step)]);
    pixels[id.y * params.stride + id.x] = pack4x8unorm(own + context * (1.0 - own.a));
}
