//! Compiles each shader and pipeline when it is first needed.

use std::collections::HashMap;

use super::Gpu;
use super::context::Context;

/// WGSL files under `shaders/`, with the common helpers in front of them.
pub(super) struct Shader {
    pub name: &'static str,
    pub source: &'static str,
}

macro_rules! shader {
    ($($name:literal),+) => {
        $crate::render::pipelines::Shader {
            name: concat!($($name, ".wgsl "),+),
            source: concat!(
                include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/shaders/common.wgsl")),
                $(include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/shaders/", $name, ".wgsl")),)+
            ),
        }
    };
}
pub(super) use shader;

/// A way to draw. The vertex stage of every shader is called `place`.
pub(super) struct Program {
    pub shader: Shader,
    pub buffer: Option<wgpu::VertexBufferLayout<'static>>,
    pub topology: wgpu::PrimitiveTopology,
}

impl Program {
    /// A strip of triangles, with no vertex buffer.
    pub const fn strip(shader: Shader) -> Self {
        Self { shader, buffer: None, topology: wgpu::PrimitiveTopology::TriangleStrip }
    }

    /// A strip for each `T` of a buffer.
    pub const fn instanced<T>(shader: Shader, attributes: &'static [wgpu::VertexAttribute]) -> Self {
        let step_mode = wgpu::VertexStepMode::Instance;
        let layout = wgpu::VertexBufferLayout { array_stride: size_of::<T>() as u64, step_mode, attributes };
        Self { buffer: Some(layout), ..Self::strip(shader) }
    }
}

/// What a pipeline draws into.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Target {
    pub format: wgpu::TextureFormat,
    pub blend: wgpu::BlendState,
}

impl Target {
    pub const BLENDED: Self =
        Self { format: wgpu::TextureFormat::Rgba8Unorm, blend: wgpu::BlendState::PREMULTIPLIED_ALPHA_BLENDING };
}

#[derive(Default)]
pub(super) struct Pipelines {
    modules: HashMap<&'static str, wgpu::ShaderModule>,
    drawing: HashMap<(&'static str, &'static str, Target), wgpu::RenderPipeline>,
    computing: HashMap<(&'static str, &'static str), wgpu::ComputePipeline>,
}

impl Context {
    pub fn render_pipeline(&mut self, program: &Program, fragment: &'static str) -> wgpu::RenderPipeline {
        let Self { gpu, target, pipelines, .. } = self;
        let pipeline = pipelines.drawing.entry((program.shader.name, fragment, *target)).or_insert_with(|| {
            let module = &module(&mut pipelines.modules, gpu, &program.shader);
            // Whole numbers cannot be blended at all.
            let blend = Some(target.blend).filter(|&blend| blend != wgpu::BlendState::REPLACE);
            let color = wgpu::ColorTargetState { blend, ..target.format.into() };
            gpu.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
                label: Some(program.shader.name),
                layout: None,
                vertex: wgpu::VertexState {
                    module,
                    entry_point: Some("place"),
                    compilation_options: Default::default(),
                    buffers: if program.buffer.is_some() { std::slice::from_ref(&program.buffer) } else { &[] },
                },
                fragment: Some(wgpu::FragmentState {
                    module,
                    entry_point: Some(fragment),
                    compilation_options: Default::default(),
                    targets: &[Some(color)],
                }),
                primitive: wgpu::PrimitiveState { topology: program.topology, ..Default::default() },
                depth_stencil: None,
                multisample: Default::default(),
                multiview_mask: None,
                cache: None,
            })
        });
        pipeline.clone()
    }

    pub fn compute_pipeline(&mut self, shader: &Shader, entry: &'static str) -> wgpu::ComputePipeline {
        let Self { gpu, pipelines, .. } = self;
        let pipeline = pipelines.computing.entry((shader.name, entry)).or_insert_with(|| {
            gpu.device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
                label: Some(entry),
                layout: None,
                module: &module(&mut pipelines.modules, gpu, shader),
                entry_point: Some(entry),
                compilation_options: Default::default(),
                cache: None,
            })
        });
        pipeline.clone()
    }
}

fn module(modules: &mut HashMap<&'static str, wgpu::ShaderModule>, gpu: &Gpu, shader: &Shader) -> wgpu::ShaderModule {
    let source = wgpu::ShaderSource::Wgsl(shader.source.into());
    let compile = || gpu.device.create_shader_module(wgpu::ShaderModuleDescriptor { label: Some(shader.name), source });
    modules.entry(shader.name).or_insert_with(compile).clone()
}
