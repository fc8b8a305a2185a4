// Draws one piece as a strip of quads. Put in front of the shaders that place pieces.

// In radians, less a little for rounding.
const WHOLE_TURN = 6.28309;

// Twin: `Piece` in src/marks/piece.rs.
struct Piece {
    center: vec2f,
    reach: vec2f,
    half_width: f32,
    bend: f32,
    cap: f32,
    // Premultiplied.
    color: vec4f,
}

struct Fragment {
    @builtin(position) position: vec4f,
    // In pixels along and across from the middle, then half the length at this distance from the spine.
    @location(0) local: vec3f,
    // Half the width and the corner radius, in pixels.
    @location(1) @interpolate(flat) girth: vec2f,
    @location(2) @interpolate(flat) color: vec4f,
}

// Twin: `arc` in src/marks/piece.rs.
//
// WGSL lets `sin` be off by 2^-11 however small its argument is, and dividing by a small turn would magnify that.
// So a small turn takes the Taylor series, which is true to a millionth up to 2.
fn arc(turn: f32) -> vec2f {
    let square = turn * turn;
    var series = 1.0 - square / vec2f(110.0, 132.0);
    series = 1.0 - series * square / vec2f(72.0, 90.0);
    series = 1.0 - series * square / vec2f(42.0, 56.0);
    series = 1.0 - series * square / vec2f(20.0, 30.0);
    series = 1.0 - series * square / vec2f(6.0, 12.0);
    let half_sine = sin(turn / 2.0);
    let closed = vec2f(sin(turn), 2.0 * half_sine * half_sine) / turn;
    return select(closed, series * vec2f(1.0, turn / 2.0), abs(turn) < 2.0);
}

fn rotated(offset: vec2f, by: vec2f) -> vec2f {
    return offset * by.x + vec2f(-offset.y, offset.x) * by.y;
}

// `vertex` counts along a strip of `steps` quads.
fn piece_corner(view: Surface, piece: Piece, vertex: u32, steps: u32) -> Fragment {
    let scale = view.pixels_per_point;
    let spine = length(piece.reach) * scale;
    let direction = select(piece.reach * scale / spine, vec2f(1.0, 0.0), spine < 1e-6);
    let radius = piece.half_width * scale;
    let true_half = vec2f(spine + piece.cap * radius, radius);

    // Large tiles part, to show their edges. Small ones overlap, or the ground would show through their seams.
    let tile = 1.0 - piece.cap;
    let parting = mix(-0.3, 0.4 * scale, smoothstep(1.2, 3.5, min(true_half.x, true_half.y) / scale));
    // The ends of a whole ring overlap too.
    let partings = vec2f(select(parting, -0.5, piece.bend > WHOLE_TURN), parting);
    // Anything thinner than a pixel is drawn one pixel wide and fainter, so that it does not sparkle.
    let half_size = max(true_half - tile * partings, vec2f(0.5));
    let thinness = saturate(true_half * (2.0 + 4.0 * tile));
    let color = piece.color * thinness.x * thinness.y;

    let along = f32(vertex >> 1u) / f32(steps) * 2.0 - 1.0;
    let curvature = piece.bend / max(2.0 * spine, 1e-6);
    // The inner edge stops at the hub.
    let across = max((f32(vertex & 1u) * 2.0 - 1.0) * (half_size.y + 0.5), -1.0 / max(curvature, 1e-6));
    let turn = along * piece.bend / 2.0;
    let tangent = vec2f(cos(turn), sin(turn));
    let arc_length = spine * (1.0 + curvature * across);
    let beyond = max(half_size.x - spine + 0.5, -arc_length);
    let local = arc(turn) * spine * along + rotated(vec2f(along * beyond, -across), tangent);

    var out: Fragment;
    out.position = select(clip_from_pixel(view, piece.center * scale + rotated(local, direction)), NOWHERE, color.a < 0.002);
    out.local = vec3f(along * (arc_length + beyond), across, arc_length + beyond - 0.5);
    out.girth = vec2f(half_size.y, piece.cap * min(half_size.x, half_size.y));
    out.color = color;
    return out;
}

@fragment
fn paint(in: Fragment) -> @location(0) vec4f {
    return in.color * box_coverage(in.local.xy, vec2f(in.local.z, in.girth.x), in.girth.y);
}
