//! Draws into a texture on the program's own wgpu device: `cargo run --release --example own_texture`.

use vizmorph::spec::Spec;
use vizmorph::{Gpu, Renderer, Scene, Viewport, wgpu};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let adapter = pollster::block_on(instance.request_adapter(&Default::default()))?;
    let (device, queue) = pollster::block_on(adapter.request_device(&Default::default()))?;
    let texture = device.create_texture(&wgpu::TextureDescriptor {
        label: Some("chart"),
        size: wgpu::Extent3d { width: 800, height: 450, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: wgpu::TextureFormat::Rgba8Unorm,
        usage: wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::TEXTURE_BINDING,
        view_formats: &[],
    });

    let mut renderer = Renderer::new(&Gpu::from_device(device.clone(), queue));
    let mut scene = Scene::load(&Spec::pixelplex("demo:particles"))?;
    for frame in 0..60 {
        scene.draw(&mut renderer, &texture, Viewport::new(800, 450), f64::from(frame) / 59.0)?;
        // Here the program would sample the texture in a pass of its own.
    }
    device.poll(wgpu::PollType::wait_indefinitely())?;
    println!("drew 60 frames on {}", renderer.gpu().description());
    Ok(())
}
