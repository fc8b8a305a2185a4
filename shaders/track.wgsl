// Tiles along a curve that bends. Only the curve's parameters change from frame to frame.

// Twin: `TrackParams` in src/render/pieces.rs, and `Track` in src/marks/piece.rs.
struct Params {
    view: Surface,
    start: vec2f,
    heading: f32,
    length: f32,
    turn: f32,
    growth: f32,
    breadth: f32,
    blend: f32,
    opacity: f32,
    steps: u32,
}
@group(0) @binding(0) var<uniform> params: Params;

// Twin: `TrackTile` in src/marks/piece.rs.
struct Tile {
    @location(0) along: vec2f,
    @location(1) across: vec4f,
    @location(2) color: vec4f,
}

const TAU = 6.2831853;

@vertex
fn place(@builtin(vertex_index) vertex: u32, tile: Tile) -> Fragment {
    let across = mix(tile.across.xy, tile.across.zw, params.blend) * params.breadth;
    let along = (tile.along.x + tile.along.y) / 2.0;
    let share = tile.along.y - tile.along.x;
    let offset = params.growth * along + (across.x + across.y) / 2.0;
    let turn = along * params.turn;
    // An adapter's sine is exact only near zero, and a spiral may turn thousands of times.
    let within_turn = turn - TAU * round(turn / TAU);
    let tangent = vec2f(cos(within_turn), sin(within_turn));
    let walked = select(arc(within_turn) * within_turn / turn, arc(turn), turn < 1.0) * params.length * along;
    let center = params.start + turned(walked + vec2f(tangent.y, -tangent.x) * offset, params.heading);
    let reach = turned(rotated(vec2f(params.length + offset * params.turn, -params.growth), tangent), params.heading) * share / 2.0;
    let piece = Piece(center, reach, (across.y - across.x) / 2.0, params.turn * share, 0.0, premultiplied(tile.color) * params.opacity);
    return piece_corner(params.view, piece, vertex, params.steps);
}
