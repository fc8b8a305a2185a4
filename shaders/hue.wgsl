// From the counts of each class to a hue for each cell. Twin: src/render/density/hue.rs.

// Twin: `Tally` in src/render/density/gpu.rs.
struct Params {
    height: i32,
    quarter: i32,
    first_plane: i32,
    classes: i32,
    // Colours to a class if the hue is a mean, and otherwise 0.
    mean_steps: f32,
    overlay: f32,
}
@group(0) @binding(0) var<uniform> params: Params;
@group(1) @binding(1) var colors: texture_2d<f32>;

// It carries the parameters that the loop needs, which a software adapter reads faster from here.
struct Fragment {
    @builtin(position) position: vec4f,
    @location(0) @interpolate(flat) height: i32,
    @location(1) @interpolate(flat) quarter: i32,
    @location(2) @interpolate(flat) first_plane: i32,
    @location(3) @interpolate(flat) classes: i32,
}

@vertex
fn place(@builtin(vertex_index) vertex: u32) -> Fragment {
    return Fragment(over_everything(vertex), params.height, params.quarter, params.first_plane, params.classes);
}

fn color(index: f32) -> vec4f {
    return textureLoad(colors, vec2i(i32(index), 0), 0);
}

// A line also counts in the cells above and below it. The pixel columns are the rows of the target.
fn spread_count(in: Fragment, plane: i32) -> f32 {
    let cell = vec2i(in.position.yx);
    let left = (in.first_plane + plane) * in.quarter;
    let above = count_at(left, in.quarter, vec2i(cell.x, max(cell.y - 1, 0)));
    let below = count_at(left, in.quarter, vec2i(cell.x, min(cell.y + 1, in.height - 1)));
    return above + 2.0 * count_at(left, in.quarter, cell) + below;
}

@fragment
fn hue(in: Fragment) -> @location(0) vec4f {
    let is_mean = params.mean_steps > 0.0;
    // The counts times red, green and blue, or for a mean times the class, then the counts themselves.
    var sums = vec4f(0.0);
    // The greatest count and its class, then the next greatest and its class.
    var leaders = vec4f(0.0);
    for (var plane = 0; plane < in.classes; plane++) {
        let count = spread_count(in, plane);
        let index = f32(plane);
        sums += vec4f(select(color(index).rgb, vec3f(index), is_mean), 1.0) * count;
        let behind = select(leaders, vec4f(leaders.xy, count, index), count > leaders.z);
        leaders = select(behind, vec4f(count, index, leaders.xy), count > leaders.x);
    }
    let total = max(sums.w, 1e-30);
    let mean = color(sums.x / total * params.mean_steps + 0.5);
    let ratio = leaders.z / max(leaders.x, 1e-30);
    let leading = mix(color(leaders.y), color(leaders.w), 0.5 * ratio * ratio * ratio * ratio);
    return select(vec4f(0.0), select(mix(leading, sums / total, params.overlay), mean, is_mean), sums.w > 0.0);
}
