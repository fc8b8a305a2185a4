// Turns the 64-bit sums of bin.wgsl into floats.

struct Params {
    stride: u32,
}
@group(0) @binding(0) var<uniform> params: Params;
@group(1) @binding(0) var<storage, read_write> bins: array<u32>;
@group(1) @binding(1) var<storage> carries: array<u32>;

@compute @workgroup_size(64)
fn to_floats(@builtin(global_invocation_id) id: vec3u) {
    let cell = id.y * params.stride + id.x;
    bins[cell] = bitcast<u32>(f32(bins[cell]) + f32(carries[cell]) * 4294967296.0);
}
