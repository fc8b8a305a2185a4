// Adds one class's counts to those before it, and writes the hue that they give so far.
// Twin: src/render/density/hue.rs.

// Twin: `HueStep` in src/render/density/gpu.rs.
struct Params {
    height: i32,
    stride: i32,
    index: u32,
    // Colours to a class if the hue is a mean, and otherwise 0.
    mean_steps: f32,
    overlay: f32,
}
@group(0) @binding(0) var<uniform> params: Params;

struct Tally {
    // The counts times red, green and blue, or for a mean times the class, then the counts themselves.
    sums: vec4f,
    // The greatest count and its class, then the next greatest and its class.
    leaders: vec4f,
}
@group(1) @binding(0) var<storage> counts: array<f32>;
@group(1) @binding(1) var<storage> colors: array<u32>;
@group(1) @binding(2) var<storage, read_write> tallies: array<Tally>;
@group(1) @binding(3) var<storage, read_write> hues: array<u32>;

@compute @workgroup_size(64)
fn add_class(@builtin(global_invocation_id) thread: vec3u) {
    let y = i32(thread.x);
    if y >= params.height {
        return;
    }
    let column = i32(thread.y) * params.stride;
    let count = counts[column + max(y - 1, 0)] + 2.0 * counts[column + y] + counts[column + min(y + 1, params.height - 1)];
    var tally = tallies[column + y];
    let index = f32(params.index);
    tally.sums += vec4f(select(unpack4x8unorm(colors[params.index]).rgb, vec3f(index), params.mean_steps > 0.0), 1.0) * count;
    let behind = select(tally.leaders, vec4f(tally.leaders.xy, count, index), count > tally.leaders.z);
    tally.leaders = select(behind, vec4f(count, index, tally.leaders.xy), count > tally.leaders.x);
    tallies[column + y] = tally;

    let total = max(tally.sums.w, 1e-30);
    let mean = colors[u32(tally.sums.x / total * params.mean_steps + 0.5)];
    let ratio = tally.leaders.z / max(tally.leaders.x, 1e-30);
    let first = unpack4x8unorm(colors[u32(tally.leaders.y)]);
    let second = unpack4x8unorm(colors[u32(tally.leaders.w)]);
    let leading = mix(mix(first, second, 0.5 * ratio * ratio * ratio * ratio), tally.sums / total, params.overlay);
    hues[column + y] = select(0u, select(pack4x8unorm(leading), mean, params.mean_steps > 0.0), tally.sums.w > 0.0);
}
