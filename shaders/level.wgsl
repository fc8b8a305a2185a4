// Reads one level of the transform. Twin: `Lines` in src/render/density/transform.rs.
//
// A level is a texture with a row for each part of the gap and each shift. A texel holds four heights, a quarter of the
// row apart, so a row that is moved by any number of heights is still one read for each texel. Heights wrap round:
// what would leave at one end holds no lines.

struct Level {
    // The largest shift.
    reach: i32,
    // The texels in a row.
    quarter: i32,
    // Whether it holds the bins' whole numbers, and not the bits of floats.
    is_whole: bool,
}
@group(1) @binding(0) var source: texture_2d<u32>;

// The lines with this shift at `y`, and at one, two and three quarters past it.
fn lines(level: Level, part: i32, shift: i32, y: i32) -> vec4f {
    let all = 4 * level.quarter;
    var at = y + select(0, all, y < 0) - select(0, all, y >= all);
    let is_half_on = at >= 2 * level.quarter;
    at -= select(0, 2 * level.quarter, is_half_on);
    let is_quarter_on = at >= level.quarter;
    at -= select(0, level.quarter, is_quarter_on);
    let row = part * (2 * level.reach + 1) + level.reach + clamp(shift, -level.reach, level.reach);
    var bits = textureLoad(source, vec2i(at, row), 0);
    bits = select(bits, bits.zwxy, is_half_on);
    bits = select(bits, bits.yzwx, is_quarter_on);
    let counts = select(bitcast<vec4f>(bits), vec4f(bitcast<vec4i>(bits)), level.is_whole);
    return select(counts, vec4f(0.0), abs(shift) > level.reach);
}
