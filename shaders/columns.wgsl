// Writes the last level of the transform out as pixel columns. Twin: `Lines::finish` in src/render/density/transform.rs.

// Twin: `Finish` in src/render/density/gpu.rs.
struct Params {
    quarter: i32,
    is_whole: i32,
    padding: i32,
    height: i32,
    width: i32,
    stride: i32,
}
@group(0) @binding(0) var<uniform> params: Params;
@group(1) @binding(1) var<storage, read_write> columns: array<f32>;

// A line that shifts by a pixel lies half in each of two.
fn crossing(column: i32, y: i32) -> vec4f {
    let level = Level(1, params.quarter, params.is_whole != 0);
    let falling = lines(level, column, 1, y) + lines(level, column, 1, y - 1);
    let rising = lines(level, column, -1, y) + lines(level, column, -1, y + 1);
    return lines(level, column, 0, y) + 0.5 * (falling + rising);
}

fn store(column: i32, y: i32, count: f32) {
    if u32(y) < u32(params.height) {
        columns[column * params.stride + y] = count;
    }
}

@compute @workgroup_size(32)
fn finish(@builtin(global_invocation_id) thread: vec3u) {
    let id = vec2i(thread.xy);
    if id.x < params.quarter {
        let counts = crossing(id.y, id.x);
        let y = id.x - params.padding + params.quarter * vec4i(0, 1, 2, 3);
        store(id.y, y.x, counts.x);
        store(id.y, y.y, counts.y);
        store(id.y, y.z, counts.z);
        store(id.y, y.w, counts.w);
    }
}

// What strayed into the padding goes to the nearest pixel, so that no row is lost.
@compute @workgroup_size(32)
fn gather_strays(@builtin(global_invocation_id) thread: vec3u) {
    let column = i32(thread.x);
    if column >= params.width {
        return;
    }
    var strays = vec2f(0.0);
    for (var y = params.padding + params.height; y < 4 * params.quarter + params.padding; y++) {
        strays += crossing(column, y).x * select(vec2f(1.0, 0.0), vec2f(0.0, 1.0), y < 4 * params.quarter);
    }
    columns[column * params.stride] += strays.x;
    columns[column * params.stride + params.height - 1] += strays.y;
}
