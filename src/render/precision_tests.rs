//! Runs shader functions with the worst arithmetic that WGSL allows, which the software adapter does not have.

use wgpu::BufferUsages as Usage;

use super::context::Context;
use super::dispatch::Dispatch;
use super::offscreen::mapped;
use super::pipelines::Shader;
use super::{Gpu, pieces};

/// Its `sin` hides the built-in one.
const ARCS: &str = "
    fn sin(angle: f32) -> f32 { return cos(angle - 1.5707963) + 0.00048; }
    @group(0) @binding(0) var<uniform> spacing: vec4f;
    @group(1) @binding(0) var<storage, read_write> ends: array<vec2f>;
    @compute @workgroup_size(1)
    fn arcs(@builtin(global_invocation_id) id: vec3u) { ends[id.x] = arc(f32(id.x + 1u) * spacing.x); }
";

#[test]
fn a_nearly_straight_arc_stays_true_with_a_rough_sine() {
    const COUNT: usize = 1000;
    const SPACING: f32 = 0.003;
    let gpu = Gpu::headless().unwrap();
    let mut context = Context::new(gpu.clone());
    let (helpers, _) = pieces::PROGRAM.shader.source.split_once("fn rotated").unwrap();
    let shader = Shader { name: "arcs", source: format!("{helpers}{ARCS}").leak() };
    let written = gpu.buffer(8 * COUNT, Usage::STORAGE | Usage::COPY_SRC);
    let readable = gpu.buffer(8 * COUNT, Usage::MAP_READ | Usage::COPY_DST);
    let dispatch =
        Dispatch::new(&mut context, (&shader, "arcs"), &[SPACING; 4], [written.as_entire_binding()], [COUNT, 1, 1]);
    Dispatch::record(&mut context, &[dispatch]);
    context.encoder().copy_buffer_to_buffer(&written, 0, &readable, 0, None);
    let ends: Vec<[f32; 2]> = bytemuck::pod_collect_to_vec(&mapped(&gpu, &readable, context.submit()).unwrap());

    for (step, end) in (1..).zip(ends) {
        let turn = f64::from(step) * f64::from(SPACING);
        let truth = glam::dvec2(turn.sin(), 1.0 - turn.cos()) / turn;
        let error = truth.distance(glam::Vec2::from(end).as_dvec2());
        assert!(error < if turn < 1.9 { 2e-6 } else { 1e-3 }, "{error} at a turn of {turn}");
    }
}
