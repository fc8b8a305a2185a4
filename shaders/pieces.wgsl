// Pieces, each on its way from one form to another.

// Twin: `Params` in src/render/pieces.rs.
struct Params {
    view: Surface,
    // The two columns of a matrix.
    spread: vec4f,
    origin: vec2f,
    progress: f32,
    stagger: f32,
    // The easing is a cubic through the origin. These are its factors.
    easing: vec4f,
    // Twin: `Keyframe` in src/marks/piece.rs. When the pieces move, and when they are shown.
    keyframe: vec4f,
    opacity: f32,
    steps: u32,
}
@group(0) @binding(0) var<uniform> params: Params;

// Twin: `Move` in src/marks/piece.rs. A spine is a centre and a reach; a form is half a width, a bend and a cap.
struct Move {
    @location(0) start_spine: vec4f,
    @location(1) start_form: vec3f,
    @location(2) start_color: vec4f,
    @location(3) end_spine: vec4f,
    @location(4) end_form: vec3f,
    @location(5) end_color: vec4f,
    @location(6) rank: f32,
    @location(7) bow: vec2f,
}

// Eased from 0 to 1, and even before and after.
fn paced(rank: f32) -> f32 {
    let t = (params.progress - rank * params.stagger) / (1.0 - params.stagger);
    return select(t, t * (params.easing.x + t * (params.easing.y + t * params.easing.z)), t >= 0.0 && t < 1.0);
}

// Twin: `Pieces::now` in src/marks/piece.rs.
@vertex
fn place(@builtin(vertex_index) vertex: u32, step: Move) -> Fragment {
    let time = paced(step.rank);
    let t = saturate((time - params.keyframe.x) / (params.keyframe.y - params.keyframe.x));
    let opacity = select(0.0, params.opacity, time >= params.keyframe.z && time < params.keyframe.w);
    let spine = mix(step.start_spine, step.end_spine, t);
    var form = mix(step.start_form, step.end_form, t);
    // Twin: `Piece::mix` in src/marks/piece.rs.
    let start_weight = (length(step.start_spine.zw) + step.start_form.x * step.start_form.z + 1e-3) * (1.0 - t);
    let end_weight = (length(step.end_spine.zw) + step.end_form.x * step.end_form.z + 1e-3) * t;
    form.x = mix(step.start_form.x, step.end_form.x, end_weight / (start_weight + end_weight));
    let caps = mix(step.start_form.x * step.start_form.z, step.end_form.x * step.end_form.z, t);
    form.z = min(form.z, 1.5 * caps / max(form.x, 1e-6));
    let bowed = spine.xy + 4.0 * t * (1.0 - t) * step.bow;
    let center = params.origin + params.spread.xy * bowed.x + params.spread.zw * bowed.y;
    let color = premultiplied(mix(step.start_color, step.end_color, t)) * opacity;
    return piece_corner(params.view, Piece(center, spine.zw, form.x, form.y, form.z, color), vertex, params.steps);
}
