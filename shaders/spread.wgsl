// Makes each counted dot two pixels wide, so that a lone one can be seen. Twin: `spread` in src/render/splat/cpu.rs.

// Twin: `Spread` in src/render/splat/gpu.rs.
struct Params {
    height: u32,
    stride: u32,
}
@group(0) @binding(0) var<uniform> params: Params;
@group(1) @binding(0) var<storage> bins: array<u32>;
@group(1) @binding(1) var<storage, read_write> result: array<f32>;

@compute @workgroup_size(64)
fn spread(@builtin(global_invocation_id) id: vec3u) {
    if id.x < params.height {
        let at = id.y * params.stride + id.x;
        result[at] = f32(bins[at] + bins[at + 1u] + bins[at + params.stride] + bins[at + params.stride + 1u]);
    }
}
