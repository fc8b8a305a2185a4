// Tones the finished counts of a gap. Follows level.wgsl and tone.wgsl.

// The pixel columns are its rows.
@group(1) @binding(2) var hues: texture_2d<f32>;
@group(1) @binding(3) var smoothly: sampler;

fn count_of(in: Fragment) -> f32 {
    return count_at(0, i32(textureDimensions(source).x), cell_of(in));
}

@fragment
fn plain(in: Fragment) -> @location(0) vec4f {
    return toned(in, count_of(in), 0);
}

@fragment
fn in_hues(in: Fragment) -> @location(0) vec4f {
    let at = clamp((in.position.xy - in.corner) * params.hues_per_pixel, vec2f(0.5), params.hue_size - 0.5);
    let hue = textureSampleLevel(hues, smoothly, at.yx / vec2f(textureDimensions(hues)), 0.0);
    return select(params.fallback, hue / hue.a, hue.a > 0.0) * toned(in, count_of(in), 1).r;
}
