// Textured strips. Triangles only cover each cell: the fragment stage finds its place in the cell from its distances
// to the cell's sides, so cells may be large, and a boundary that shrinks to a point is as true as the rest.

// Twins: src/render/paint/cell.rs and strip.rs, which paint the same on the processor.

// Twin: `BONES` in src/marks/warp.rs.
const BONES = 64;
// Twins: the flags of `WarpCell` in src/marks/warp.rs.
const STARTS = 1u;
const ENDS = 2u;
const SEAM = 4u;
// How far past an edge pixels are shaded, to smooth it, and to close a seam.
const FRINGE = 1.5;
const OVERLAP = 0.85;
const NO_EDGE = 2.0;
const MOST_TAPS = 16.0;
// How many texels one bilinear read may stand for.
const WIDEST_TAP = 1.55;

// Twin: `Params` in src/render/warp.rs.
struct Params {
    view: Surface,
    // From the cells' units to pixels, and to the tile's texels: an origin, then a scale.
    to_pixels: vec4f,
    to_texels: vec4f,
    // The left, top, right and bottom of what this tile draws, in its texels, and how sharply each side ends.
    window: vec4f,
    sharpness: vec4f,
    // The skeleton's anchor, heading and bend.
    pose: vec4f,
    per_texel: vec2f,
    progress: f32,
    stagger: f32,
    opacity: f32,
    has_skeleton: u32,
}
@group(0) @binding(0) var<uniform> params: Params;
@group(1) @binding(0) var picture: texture_2d<f32>;
@group(1) @binding(1) var bilinear: sampler;
@group(1) @binding(2) var<uniform> bones: array<vec4f, BONES>;

// Twin: `WarpCell` in src/marks/warp.rs. Each vec4f is two points.
struct Cell {
    @location(0) from_spine: vec4f,
    @location(1) from_edge: vec4f,
    @location(2) to_spine: vec4f,
    @location(3) to_edge: vec4f,
    @location(4) from_spine_on_skeleton: vec4f,
    @location(5) from_edge_on_skeleton: vec4f,
    @location(6) to_spine_on_skeleton: vec4f,
    @location(7) to_edge_on_skeleton: vec4f,
    @location(8) u: vec2f,
    @location(9) flags: u32,
    @location(10) bow: vec4f,
    @location(11) bulge: f32,
}

// In a cell, s runs along the spine and t from the spine to the boundary.
struct Fragment {
    @builtin(position) position: vec4f,
    // s is x / y. That is exact if the two ribs are parallel or the spine and the boundary are, and else very near.
    // z is t times the cell's height, which is the two `heights` mixed by s.
    @location(0) place: vec3f,
    // How far inside the start, the end and the boundary, in pixels, plus a half.
    @location(1) depths: vec3f,
    // The two heights, and four times how far the boundary bulges, in pixels.
    @location(2) @interpolate(flat) heights_bulge: vec3f,
    // The source is corner + along * s + (outward + twist * s) * t, in texels.
    @location(3) @interpolate(flat) corner_along: vec4f,
    @location(4) @interpolate(flat) outward_twist: vec4f,
    // Where the cell is curved, (bow.xy + bow.zw * t) * s * (1 - s) is added.
    @location(5) @interpolate(flat) bow: vec4f,
    // `per_texel` and the opacity, which a software adapter reads faster from here than from the uniform.
    @location(6) @interpolate(flat) reading: vec3f,
}

fn cross2(a: vec2f, b: vec2f) -> f32 {
    return a.x * b.y - a.y * b.x;
}

fn nonzero(value: f32) -> f32 {
    return select(value, 1e-9, abs(value) < 1e-9);
}

fn direction(vector: vec2f) -> vec2f {
    return vector / max(length(vector), 1e-6);
}

// Twin: `staggered` in src/transmogrify/tween.rs.
fn staggered(progress: f32, u: f32) -> f32 {
    let wait = abs(params.stagger);
    return saturate(progress * (1.0 + wait) - wait * select(u, 1.0 - u, params.stagger < 0.0));
}

// The skeleton's place and heading at `u`. Twin: `Posed::joint` in src/transmogrify/tween.rs.
fn joint(u: f32) -> vec3f {
    var joint = params.pose.xyz;
    let side = select(-1.0, 1.0, u >= 0.5);
    let reach = select(0.0, abs(u - 0.5) * f32(BONES), params.has_skeleton != 0u);
    for (var step = 0.0; step < reach; step += 1.0) {
        let middle = f32(BONES / 2) + side * (step + 0.5);
        let bone = bones[u32(middle)];
        let share = side * min(reach - step, 1.0);
        let turn = share * mix(bone.x, bone.y, staggered(params.pose.w, middle / f32(BONES)));
        let stride = turned(vec2f(share * mix(bone.z, bone.w, params.progress), 0.0), joint.z + turn / 2.0);
        joint += vec3f(stride, turn);
    }
    return joint;
}

// A point of the spine and its point of the boundary, in pixels. Twin: `Posed::rib` in src/transmogrify/tween.rs.
fn rib(u: f32, start: vec4f, end: vec4f, start_on_skeleton: vec4f, end_on_skeleton: vec4f) -> vec4f {
    let flown = ease(staggered(params.progress, u));
    let straight = start * (1.0 - flown) + end * flown;
    let joint = joint(u);
    let offsets = mix(start_on_skeleton, end_on_skeleton, params.progress);
    let bent = joint.xyxy + vec4f(turned(offsets.xy, joint.z), turned(offsets.zw, joint.z));
    return params.to_pixels.xyxy + params.to_pixels.zwzw * select(straight, bent, params.has_skeleton != 0u);
}

fn rib_of(cell: Cell, is_second: bool) -> vec4f {
    return rib(
        select(cell.u.x, cell.u.y, is_second),
        pick(cell.from_spine, cell.from_edge, is_second),
        pick(cell.to_spine, cell.to_edge, is_second),
        pick(cell.from_spine_on_skeleton, cell.from_edge_on_skeleton, is_second),
        pick(cell.to_spine_on_skeleton, cell.to_edge_on_skeleton, is_second),
    );
}

fn pick(spine: vec4f, edge: vec4f, is_second: bool) -> vec4f {
    return select(vec4f(spine.xy, edge.xy), vec4f(spine.zw, edge.zw), is_second);
}

// Vertices come in three rows of two: on the spine, on the boundary, and on the fringe beyond it. Neighbours share
// the first two rows exactly, so that no pixel falls between them.
@vertex
fn place(@builtin(vertex_index) vertex: u32, cell: Cell) -> Fragment {
    let first = rib_of(cell, false);
    let second = rib_of(cell, true);
    let along = second.xy - first.xy;
    let along_edge = second.zw - first.zw;
    let ribs = vec4f(first.zw - first.xy, second.zw - second.xy);
    // A rib of no length borrows the other's direction.
    let way_in = direction(ribs.xy + 1e-5 * ribs.zw);
    let way_out = direction(ribs.zw + 1e-5 * ribs.xy);
    let middle = (along + along_edge) / 2.0;
    let side = select(-1.0, 1.0, cross2(middle, ribs.xy + ribs.zw) >= 0.0);
    // At a fold or at the heart of a spiral the boundary may run backward, or along the ribs, and then it cuts nothing.
    let inward = side * direction(vec2f(along_edge.y, -along_edge.x));
    let is_across = max(dot(inward, way_in), dot(inward, way_out)) < -0.05;
    // In flight, a ring has opened and a seam has parted.
    let in_flight = select(0u, STARTS, cell.u.x == 0.0) | select(0u, ENDS, cell.u.y == 1.0);
    let flags = select(select(in_flight, cell.flags >> 4u, params.progress >= 1.0), cell.flags, params.progress <= 0.0);
    let is_point = length(along_edge) < 1e-3;
    let is_smooth = vec3<bool>((flags & STARTS) != 0u, (flags & ENDS) != 0u, (flags & SEAM) == 0u && is_across && !is_point);

    let is_second = (vertex & 1u) == 1u;
    let row = vertex >> 1u;
    let own = select(first, second, is_second);
    let other = select(second, first, is_second);
    var pixel = select(own.zw, own.xy, row == 0u);
    if select(is_smooth.x, is_smooth.y, is_second) {
        pixel += FRINGE * direction(pixel - select(other.zw, other.xy, row == 0u));
    }
    let bulge = cell.bulge * params.to_pixels.z;
    if row == 2u && !is_point {
        pixel += (select(OVERLAP, FRINGE, is_smooth.z) + 1.01 * max(bulge, 0.0)) * direction(own.zw - own.xy);
    }

    let spine = params.to_texels.xyxy + params.to_texels.zwzw * cell.from_spine;
    let edge = params.to_texels.xyxy + params.to_texels.zwzw * cell.from_edge;
    let bow = params.to_texels.zwzw * cell.bow;
    let slack = max(abs(bow.xy), abs(bow.zw));
    let low = min(min(spine.xy, spine.zw), min(edge.xy, edge.zw)) - slack;
    let high = max(max(spine.xy, spine.zw), max(edge.xy, edge.zw)) + slack;
    let is_elsewhere = any(high < params.window.xy) || any(low > params.window.zw);

    var out: Fragment;
    out.position = select(clip_from_pixel(params.view, pixel), NOWHERE, is_elsewhere);
    out.reading = vec3f(params.per_texel, params.opacity);
    out.corner_along = vec4f(spine.xy, spine.zw - spine.xy);
    out.outward_twist = vec4f(edge.xy - spine.xy, (edge.zw - edge.xy) - (spine.zw - spine.xy));

    let from_ribs = vec2f(cross2(pixel - first.xy, way_in), cross2(way_out, pixel - second.xy));
    let shares = from_ribs / vec2f(nonzero(cross2(middle, way_in)), nonzero(cross2(middle, way_out)));
    out.place = vec3f(shares.x, shares.x + shares.y, cross2(along, pixel - first.xy));
    out.heights_bulge = vec3f(cross2(along, ribs.xy), cross2(along, ribs.zw), select(0.0, 4.0 * bulge, is_smooth.z));
    out.bow = 4.0 * vec4f(bow.xy, bow.zw - bow.xy);
    let depths = vec3f(side * from_ribs, dot(pixel - first.zw, inward));
    out.depths = select(vec3f(NO_EDGE), depths + 0.5, is_smooth);
    return out;
}

struct Lookup {
    // Where the pixel's centre falls in the picture.
    texel: vec2f,
    coverage: f32,
}

fn look_up(in: Fragment) -> Lookup {
    // Neighbouring pixels may lie a few narrow cells away. Only a fold sends s or t further.
    let s = clamp(in.place.x / nonzero(in.place.y), -16.0, 16.0);
    // The height is found without s, so that neither division waits for the other.
    let height = in.heights_bulge.x * in.place.y + (in.heights_bulge.y - in.heights_bulge.x) * in.place.x;
    let t = clamp(in.place.z * in.place.y / nonzero(height), -16.0, 16.0);
    let arch = s - s * s;
    let spine = in.corner_along.xy + in.corner_along.zw * s + in.bow.xy * arch;
    let rib = in.outward_twist.xy + in.outward_twist.zw * s + in.bow.zw * arch;
    let cover = saturate(in.depths + vec3f(0.0, 0.0, in.heights_bulge.z * arch));
    return Lookup(spine + rib * t, cover.x * cover.y * cover.z);
}

// A float's bits are its log2 to within 0.09, with 23 bits after the point, for far less than log2 costs.
fn rough_log(value: f32) -> i32 {
    return bitcast<i32>(value) - (127 << 23u);
}

// The mean over a pixel's footprint: the mipmap that suits its short axis, read as often as its long axis needs.
// Most pixels take one bilinear read, which a software adapter does far faster than trilinear or anisotropic ones.
fn filtered(texel: vec2f, right: vec2f, down: vec2f, reading: vec3f) -> vec4f {
    let squares = vec2f(dot(right, right), dot(down, down));
    let major = sqrt(max(squares.x, squares.y));
    let log_major = rough_log(max(squares.x, squares.y)) >> 1u;
    let log_minor = rough_log(abs(cross2(right, down)) * (2.0 / WIDEST_TAP)) - log_major;
    let level = clamp(max(log_minor, log_major - rough_log(MOST_TAPS * WIDEST_TAP / 2.0)) >> 23u, 0, 19);
    let per_level = bitcast<f32>((127 - level) << 23u);
    let taps = min(floor(major * per_level * (1.0 / WIDEST_TAP)) + 1.0, MOST_TAPS);
    let share = 1.0 / taps;
    let stride = select(down, right, squares.x > squares.y) * share * reading.xy;
    var at = texel * reading.xy - stride * (taps - 1.0) * 0.5;
    var sum = vec4f(0.0);
    var left = taps;
    // With the test anywhere but last, llvmpipe reads once more than it needs to.
    loop {
        sum += textureSampleLevel(picture, bilinear, at, f32(level));
        at += stride;
        left -= 1.0;
        if !(left > 0.5) {
            break;
        }
    }
    return sum * (reading.z * share);
}

// For a source that lies wholly on the picture.
@fragment
fn whole(in: Fragment) -> @location(0) vec4f {
    let found = look_up(in);
    let texel = found.texel;
    return filtered(texel, dpdx(texel), dpdy(texel), in.reading) * found.coverage;
}

@fragment
fn cropped(in: Fragment) -> @location(0) vec4f {
    let found = look_up(in);
    let texel = found.texel;
    let right = dpdx(texel);
    let down = dpdy(texel);
    let per_texel = inverseSqrt(right * right + down * down + 1e-12);
    let depth = vec4f(texel - params.window.xy, params.window.zw - texel);
    let cover = saturate(0.5 + depth * per_texel.xyxy * params.sharpness);
    return filtered(texel, right, down, in.reading) * min(found.coverage, cover.x * cover.y * cover.z * cover.w);
}
