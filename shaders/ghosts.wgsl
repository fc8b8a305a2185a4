// Tones the layer that counts past lines. Follows tone.wgsl.

@group(1) @binding(0) var counts: texture_2d<f32>;

@fragment
fn plain(in: Fragment) -> @location(0) vec4f {
    return toned(in, textureLoad(counts, cell_of(in), 0).r, 0);
}
