// Rounded boxes, each eased from its start to its end.

// Twin: `Params` in src/render/shapes.rs. A placement is an origin and a spread.
struct Params {
    view: Surface,
    start_placement: vec4f,
    end_placement: vec4f,
    // The start's size factors, then the end's.
    sizes: vec4f,
    progress: f32,
    opacity: f32,
}
@group(0) @binding(0) var<uniform> params: Params;

// Twin: `Shape` in src/marks/shape.rs. A box is a centre and half a size; a form is an angle and a corner radius.
struct Instance {
    @location(0) start_box: vec4f,
    @location(1) start_form: vec2f,
    @location(2) start_color: vec4f,
    @location(3) end_box: vec4f,
    @location(4) end_form: vec2f,
    @location(5) end_color: vec4f,
}

struct Fragment {
    @builtin(position) position: vec4f,
    // In pixels from the centre.
    @location(0) local: vec2f,
    // Half the size and the corner radius, in pixels.
    @location(1) @interpolate(flat) box: vec3f,
    @location(2) @interpolate(flat) color: vec4f,
}

@vertex
fn place(@builtin(vertex_index) vertex: u32, shape: Instance) -> Fragment {
    let t = ease(params.progress);
    let scale = params.view.pixels_per_point;
    let center = scale * mix(
        params.start_placement.xy + params.start_placement.zw * shape.start_box.xy,
        params.end_placement.xy + params.end_placement.zw * shape.end_box.xy,
        t,
    );
    let true_half = scale * abs(mix(shape.start_box.zw * params.sizes.xy, shape.end_box.zw * params.sizes.zw, t));
    // Anything thinner than a pixel is drawn one pixel wide and fainter, so that it does not sparkle.
    let half_size = max(true_half, vec2f(0.5));
    let thinness = true_half / half_size;
    let form = mix(shape.start_form, shape.end_form, t);
    let color = mix(premultiplied(shape.start_color), premultiplied(shape.end_color), t)
        * params.opacity * thinness.x * thinness.y;
    let local = (2.0 * quad_corner(vertex) - 1.0) * (half_size + 0.5);

    let position = select(clip_from_pixel(params.view, center + turned(local, form.x)), NOWHERE, color.a < 0.002);
    let radius = clamp(form.y * scale, 0.0, min(half_size.x, half_size.y));
    return Fragment(position, local, vec3f(half_size, radius), color);
}

@fragment
fn paint(in: Fragment) -> @location(0) vec4f {
    return in.color * box_coverage(in.local, in.box.xy, in.box.z);
}
