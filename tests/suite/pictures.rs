//! What is drawn, measured in pixels.

use image::RgbaImage;
use vizmorph::data::{Column, Synthetic, Table};
use vizmorph::spec::{Backdrop, Brush, Show, Spec, Timing, ViewKind};
use vizmorph::{Compute, Renderer, Scene, Viewport};

use crate::support::{difference, pixels_near};

const ORANGE: [u8; 3] = [0xf5, 0x7c, 0x00];
const PURPLE: [u8; 3] = [0x8e, 0x2f, 0xd0];

fn small() -> Viewport {
    Viewport::new(640, 360)
}

fn morph(file: &str, timing: Timing) -> Spec {
    let mut spec = Spec::morph(file, ViewKind::Table, ViewKind::Parallel);
    if let Show::Morph(morph) = &mut spec.show {
        morph.timing = timing;
    }
    spec
}

fn sampled(file: &str, edit: impl FnOnce(&mut vizmorph::spec::PixelplexSpec)) -> Spec {
    let mut spec = Spec::pixelplex(file);
    if let Show::Pixelplex(sampling) = &mut spec.show {
        edit(sampling);
    }
    spec
}

fn is_colourful(pixel: &image::Rgba<u8>) -> bool {
    pixel.0[..3].iter().max().unwrap() - pixel.0[..3].iter().min().unwrap() > 70
}

#[test]
fn a_morph_ends_on_the_plain_views_and_plays_the_same_backwards() {
    let mut renderer = Renderer::headless().unwrap();
    let mut draw = |spec: &Spec, at: f64| Scene::load(spec).unwrap().render(&mut renderer, small(), at).unwrap();
    let plain = [ViewKind::Table, ViewKind::Parallel].map(|view| draw(&Spec::morph("demo:cars", view, view), 0.5));
    for timing in [Timing::Staged, Timing::Basic] {
        assert!(
            draw(&morph("demo:cars", timing), 0.0) == plain[0] && draw(&morph("demo:cars", timing), 1.0) == plain[1]
        );
    }
    let backwards = Spec::morph("demo:cars", ViewKind::Parallel, ViewKind::Table);
    assert!(difference(&draw(&backwards, 0.25), &draw(&morph("demo:cars", Timing::Staged), 0.75)) < 0.05);
}

#[test]
fn followed_rows_keep_their_colours_all_the_way() {
    let mut spec = morph("demo:cars", Timing::Staged);
    spec.chart.highlight = vec![3, 300];
    let (mut scene, mut renderer) = (Scene::load(&spec).unwrap(), Renderer::headless().unwrap());
    for at in [0.15, 0.3, 0.55, 0.8, 1.0] {
        let frame = scene.render(&mut renderer, Viewport::default(), at).unwrap();
        for color in [ORANGE, PURPLE] {
            let columns: std::collections::BTreeSet<u32> =
                pixels_near(&frame, color).into_iter().map(|(x, _)| x).collect();
            assert!(columns.len() > 600, "{color:?} is in {} columns at {at}", columns.len());
        }
    }
}

#[test]
fn one_outlier_among_a_million_rows_is_an_unbroken_line() {
    let column = |name: &str, outlier: f64| {
        Column::numbers(name, (0..1_000_000).map(|row| if row == 7 { outlier } else { f64::from(row % 100) }).collect())
    };
    let table = Table::new(vec![column("a", 2000.0), column("b", 50.0)]).unwrap();
    let mut spec = sampled("", |sampling| sampling.sample = 0);
    spec.look.bare = true;
    let mut scene = Scene::new(table, &spec).unwrap();
    let frame = scene.render(&mut Renderer::headless().unwrap(), Viewport::new(150, 700), 1.0).unwrap();
    // It falls from the top left to the middle of the right, through air that no other row crosses at first.
    for y in 0..150 {
        let darkest = (0..70).map(|x| frame.get_pixel(x, y)[0]).min().unwrap();
        assert!(darkest < 215, "row {y} is no darker than {darkest}");
    }
}

#[test]
fn a_column_colours_the_density_alike_on_both_back_ends() {
    for color in ["group", "mass"] {
        let mut spec = morph("", Timing::Basic);
        spec.chart.color = Some(color.into());
        spec.chart.brushes = vec![Brush::range("length", 0.0, 70.0)];
        spec.look.palette = ["#ff0000", "#00c000", "#0000ff"].map(|color| color.parse().unwrap()).into();
        spec.look.bare = true;
        let mut scene = Scene::new(Synthetic::Clusters.table(20_000, 0).unwrap(), &spec).unwrap();
        let [cpu, gpu] = [Compute::Cpu, Compute::Gpu].map(|compute| {
            scene
                .render(&mut Renderer::headless().unwrap().with_compute(compute), Viewport::new(300, 160), 0.9)
                .unwrap()
        });
        assert!(difference(&cpu, &gpu) < 0.5, "{}", difference(&cpu, &gpu));
        for channel in 0..3 {
            let leads = |pixel: &&image::Rgba<u8>| {
                is_colourful(pixel) && pixel.0[..3].iter().all(|&other| other <= pixel[channel])
            };
            assert!(cpu.pixels().filter(leads).count() > 200, "channel {channel} by {color}");
        }
    }
}

#[test]
fn a_single_row_lies_across_the_middle() {
    let mut spec = morph("", Timing::Staged);
    spec.look.bare = true;
    let table = Table::new(["a", "b", "c"].map(|name| Column::numbers(name, vec![7.0])).into()).unwrap();
    let frame = Scene::new(table, &spec).unwrap().render(&mut Renderer::headless().unwrap(), small(), 1.0).unwrap();
    let inked: Vec<_> = frame.enumerate_pixels().filter(|(.., pixel)| pixel[0] < 250).collect();
    assert!(inked.len() >= 640 && inked.iter().all(|(_, y, _)| y.abs_diff(180) < 5));
}

#[test]
fn seeking_gives_the_frame_that_playing_does() {
    let spec = sampled("demo:cars", |sampling| (sampling.background, sampling.sample) = (Backdrop::Ghosts, 30));
    let play = |spec: &Spec, positions: &[f64]| -> RgbaImage {
        let (mut scene, mut renderer) = (Scene::load(spec).unwrap(), Renderer::headless().unwrap());
        positions.iter().map(|&at| scene.render(&mut renderer, small(), at).unwrap()).last().unwrap()
    };
    let direct = play(&spec, &[0.6]);
    assert!(direct == play(&spec, &[0.0, 0.1, 0.3, 0.59, 0.6]) && direct == play(&spec, &[1.0, 0.6]));

    let (mut cleared, mut reseeded) = (spec.clone(), spec);
    if let Show::Pixelplex(sampling) = &mut cleared.show {
        sampling.cleared_at = 6.0;
    }
    reseeded.playback.seed = 1;
    let ink = |frame: &RgbaImage| frame.pixels().map(|pixel| u64::from(255 - pixel[1])).sum::<u64>();
    assert!(ink(&play(&cleared, &[0.6])) < ink(&direct));
    assert!(difference(&direct, &play(&reseeded, &[0.6])) > 1.0);
}

#[test]
fn a_sampled_line_fades_in_hangs_and_fades_out() {
    let mut spec = sampled("", |sampling| {
        (sampling.sample, sampling.fade_in, sampling.hang, sampling.fade_out) = (1, 2.0, 4.0, 4.0)
    });
    spec.look.bare = true;
    let table = Table::new(["a", "b"].map(|name| Column::numbers(name, vec![7.0])).into()).unwrap();
    let (mut scene, mut renderer) = (Scene::new(table, &spec).unwrap(), Renderer::headless().unwrap());
    let [born, rising, up, hanging, falling, gone] = [0.001, 0.1, 0.2, 0.6, 0.75, 0.999].map(|at| {
        let pixel = *scene.render(&mut renderer, Viewport::new(64, 61).with_scale(1.0), at).unwrap().get_pixel(32, 30);
        pixel.0[..3].iter().max().unwrap() - pixel.0[..3].iter().min().unwrap()
    });
    assert!(
        born < 15 && born < rising && rising < up && up == hanging && up > 100 && falling < up && gone < 15,
        "{born} {rising} {up} {hanging} {falling} {gone}"
    );
}

#[test]
fn only_brushed_rows_are_sampled() {
    let column = |name: &str| Column::numbers(name, (0..1000).map(f64::from).collect());
    let mut spec = Spec::pixelplex("");
    spec.look.bare = true;
    spec.chart.brushes = vec![Brush::range("a", 750.0, 999.0)];
    let mut scene = Scene::new(Table::new(vec![column("a"), column("b")]).unwrap(), &spec).unwrap();
    let frame = scene.render(&mut Renderer::headless().unwrap(), small(), 0.5).unwrap();
    let heights: Vec<u32> =
        frame.enumerate_pixels().filter(|(.., pixel)| is_colourful(pixel)).map(|(_, y, _)| y).collect();
    assert!(heights.len() > 2000 && heights.iter().all(|&y| y <= 92));
}

#[test]
fn nothing_is_too_small_or_too_odd_to_draw() {
    let mut renderer = Renderer::headless().unwrap();
    let odd = || {
        let names = Column::categories("名前\n\u{202e}", [Some("=1+1"), None, Some("👩‍🔬")]);
        Table::new(vec![
            Column::numbers("huge", vec![-1e308, 1e308, f64::NAN]),
            Column::times("when", vec![-9e15, 0.0, 9e15]),
            names,
        ])
        .unwrap()
    };
    for (columns, max_lines) in [(vec![], None), (vec!["huge".to_owned()], Some(0)), (vec![], Some(0))] {
        for mut spec in [morph("", Timing::Staged), Spec::pixelplex("")] {
            (spec.chart.columns, spec.chart.max_lines, spec.chart.highlight) = (columns.clone(), max_lines, vec![1, 2]);
            let mut scene = Scene::new(odd(), &spec).unwrap();
            for (width, height) in [(1, 1), (2, 300), (300, 2), (97, 61)] {
                for at in [0.0, 0.4, 1.0] {
                    assert_eq!(
                        scene.render(&mut renderer, Viewport::new(width, height), at).unwrap().dimensions(),
                        (width, height)
                    );
                }
            }
        }
    }
}

#[test]
fn a_callers_own_texture_gets_the_same_frame_and_a_lost_device_is_an_error() {
    use vizmorph::{Gpu, wgpu};
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let adapter = pollster::block_on(instance.request_adapter(&Default::default())).unwrap();
    let (device, queue) = pollster::block_on(adapter.request_device(&Default::default())).unwrap();
    let size = wgpu::Extent3d { width: 640, height: 360, depth_or_array_layers: 1 };
    let mut descriptor = wgpu::TextureDescriptor {
        label: None,
        size,
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: wgpu::TextureFormat::Rgba8UnormSrgb,
        usage: wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::COPY_SRC,
        view_formats: &[wgpu::TextureFormat::Rgba8Unorm],
    };
    let (texture, mut scene) =
        (device.create_texture(&descriptor), Scene::load(&Spec::pixelplex("demo:clusters")).unwrap());
    let mut renderer = Renderer::new(&Gpu::from_device(device.clone(), queue.clone())).with_compute(Compute::Gpu);
    scene.draw(&mut renderer, &texture, small(), 0.5).unwrap();

    let usage = wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ;
    let buffer = device.create_buffer(&wgpu::BufferDescriptor {
        label: None,
        size: 640 * 360 * 4,
        usage,
        mapped_at_creation: false,
    });
    let mut encoder = device.create_command_encoder(&Default::default());
    let layout = wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(640 * 4), rows_per_image: None };
    encoder.copy_texture_to_buffer(
        texture.as_image_copy(),
        wgpu::TexelCopyBufferInfo { buffer: &buffer, layout },
        size,
    );
    queue.submit([encoder.finish()]);
    buffer.map_async(wgpu::MapMode::Read, .., Result::unwrap);
    device.poll(wgpu::PollType::wait_indefinitely()).unwrap();
    assert!(*buffer.get_mapped_range(..).unwrap() == *scene.render(&mut renderer, small(), 0.5).unwrap());

    descriptor.view_formats = &[];
    assert!(scene.draw(&mut renderer, &device.create_texture(&descriptor), small(), 0.5).is_err());
    device.destroy();
    assert!(matches!(scene.render(&mut renderer, small(), 0.6), Err(vizmorph::Error::Device(_))));
}
