// Reads one level of the transform. Twin: `Lines` in src/render/density/transform.rs.
//
// A level is a texture with a row for each part of the gap and each shift. A texel holds four heights, a quarter of the
// row apart, so a row that is moved by any number of heights is still one read for each texel. Heights wrap round:
// what would leave at one end holds no lines. Each gap and class has a plane of such rows, and they lie side by side.
//
// The finished level holds the counts, with a row for each pixel column.

// Twin: `PADDING` in src/render/density/plan.rs.
const PADDING = 8;

struct Plane {
    // Its first texel in a row, and how many it has.
    left: i32,
    quarter: i32,
    // The largest shift.
    reach: i32,
}
@group(1) @binding(0) var source: texture_storage_2d<rgba32uint, read>;

// The heights at `y`, and at one, two and three quarters past it. `y` is from zero to four quarters.
fn heights(left: i32, quarter: i32, row: i32, y: i32) -> vec4u {
    let is_half_on = y >= 2 * quarter;
    var at = y - select(0, 2 * quarter, is_half_on);
    let is_quarter_on = at >= quarter;
    at -= select(0, quarter, is_quarter_on);
    var bits = textureLoad(source, vec2i(left + at, row));
    bits = select(bits, bits.zwxy, is_half_on);
    return select(bits, bits.yzwx, is_quarter_on);
}

// The lines with this shift at four such heights.
fn lines(plane: Plane, part: i32, shift: i32, y: i32) -> vec4f {
    let all = 4 * plane.quarter;
    let row = part * (2 * plane.reach + 1) + plane.reach + clamp(shift, -plane.reach, plane.reach);
    let bits = heights(plane.left, plane.quarter, row, y + select(0, all, y < 0) - select(0, all, y >= all));
    return select(bitcast<vec4f>(bits), vec4f(0.0), abs(shift) > plane.reach);
}

// One cell of the finished level.
fn count_at(left: i32, quarter: i32, cell: vec2i) -> f32 {
    return bitcast<f32>(heights(left, quarter, cell.x, PADDING + cell.y).x);
}
