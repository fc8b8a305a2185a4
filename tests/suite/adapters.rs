//! Adapters that are old, unusual or failing, as Mesa can be told to play them.

use std::process::Output;

use vizmorph::spec::{Backdrop, Show, Spec};
use vizmorph::{Renderer, Scene, Viewport};

use crate::support::{Folder, assert_refusal, difference};

const DENSE: &str = "morph demo:cars --from table --to parallel --max-lines 0";
/// wgpu knows a software driver for GL only by its name.
const GL_HARDWARE: [(&str, &str); 2] = [("GALLIUM_DRIVER", "llvmpipe"), ("force_gl_renderer", "Old GPU")];
const NO_COMPUTE: [(&str, &str); 3] = [
    ("MESA_GL_VERSION_OVERRIDE", "3.3"),
    ("MESA_GLES_VERSION_OVERRIDE", "3.0"),
    ("MESA_EXTENSION_OVERRIDE", "-GL_ARB_compute_shader"),
];

fn on_old_hardware(folder: &Folder, line: &str) -> Output {
    folder.command(line).envs(GL_HARDWARE).envs(NO_COMPUTE).env("WGPU_BACKEND", "gl").output().unwrap()
}

#[test]
fn hardware_without_compute_shaders_draws_dense_charts_on_the_processor() {
    let folder = Folder::new();
    let drawn = on_old_hardware(&folder, &format!("{DENSE} -o old.png"));
    assert!(drawn.status.success(), "{}", String::from_utf8_lossy(&drawn.stderr));
    assert!(difference(&folder.image("old.png"), &folder.picture(DENSE)) < 1.0);
    let forced = on_old_hardware(&folder, &format!("{DENSE} --compute gpu -o old.png"));
    assert_refusal(&forced, 1, &["Old GPU (Gl, hardware)", "compute shaders", "--compute cpu"]);
}

#[test]
fn hardware_with_only_gl_comes_before_a_software_adapter() {
    let output = Folder::new().command("doctor").envs(GL_HARDWARE).env_remove("WGPU_BACKEND").output().unwrap();
    let said = String::from_utf8_lossy(&output.stdout);
    let drawing = said.lines().find(|line| line.starts_with("drawing")).unwrap();
    assert!(said.contains("(Vulkan, software)") && drawing.contains("hardware"), "{said}");
}

#[test]
fn a_driver_that_loses_the_device_during_a_wait_is_an_error_and_no_panic() {
    let folder = Folder::new();
    folder.write("loader.c", include_str!("support/failing_vulkan.c"));
    let mut gcc = std::process::Command::new("gcc");
    let loader = gcc.arg("-print-file-name=libvulkan.so.1").output().unwrap().stdout;
    let mut gcc = std::process::Command::new("gcc");
    gcc.arg(format!("-DLOADER=\"{}\"", String::from_utf8_lossy(&loader).trim()));
    gcc.args("-Wall -Werror -shared -fPIC loader.c -o libvulkan.so.1".split(' ')).current_dir(folder.path(""));
    assert!(gcc.status().unwrap().success());
    folder.write("vkWaitSemaphores", "");
    let mut command = folder.command(&format!("{DENSE} --compute gpu -o lost.png"));
    command.env("LD_LIBRARY_PATH", folder.path("")).env("WGPU_BACKEND", "vulkan");
    assert_refusal(&command.output().unwrap(), 1, &["the device was lost"]);
}

/// What `doctor --verify` prints, once it has passed.
fn verified(settings: &[(&str, &str)]) -> String {
    let folder = Folder::new();
    let output = folder.command("doctor --verify").envs(settings.iter().copied()).output().unwrap();
    let said = String::from_utf8(output.stdout).unwrap();
    assert!(output.status.success(), "{said}{}", String::from_utf8_lossy(&output.stderr));
    said
}

#[test]
fn on_hardware_shaders_draw_every_kind_of_mark_as_the_cpu_paints_it() {
    let said = verified(&[&GL_HARDWARE[..], &[("WGPU_BACKEND", "gl")]].concat());
    assert!(said.contains("(Gl, hardware)") && said.contains("left to the CPU: none\n"), "{said}");
}

#[test]
fn on_hardware_without_compute_shaders_the_cpu_paints_only_what_is_counted() {
    let said = verified(&[&GL_HARDWARE[..], &NO_COMPUTE, &[("WGPU_BACKEND", "gl")]].concat());
    assert!(said.contains("(Gl, hardware)") && said.contains("left to the CPU: density, splats\n"), "{said}");
}

#[test]
fn through_vulkan_shaders_draw_every_kind_of_mark_as_the_cpu_paints_it() {
    let said = verified(&[("WGPU_BACKEND", "vulkan")]);
    assert!(said.contains("(Vulkan, ") && said.contains("left to the CPU: none\n"), "{said}");
}

#[test]
fn with_no_driver_every_format_is_written() {
    const NO_DRIVER: [(&str, &str); 2] = [("VK_ICD_FILENAMES", "none"), ("__EGL_VENDOR_LIBRARY_FILENAMES", "none")];
    const SCENE: &str = "pixelplex demo:provinces --size 320x200 --duration 0.5";
    let folder = Folder::new();
    let run = |line: &str| folder.command(line).envs(NO_DRIVER).output().unwrap();
    let said = String::from_utf8(run("doctor").stdout).unwrap();
    assert!(said.contains("drawn on the CPU (no adapter)") && said.contains("mesa-vulkan-drivers"), "{said}");
    let outputs = ["png", "svg", "pdf", "gif", "apng", "mp4", "webm", "html"].map(|kind| format!("-o a.{kind}"));
    for output in outputs.iter().map(String::as_str).chain(["--interactive -o b.html", "--bench a.json"]) {
        let done = run(&format!("{SCENE} {output}"));
        assert!(done.status.success(), "{output}: {}", String::from_utf8_lossy(&done.stderr));
        assert!(folder.bytes(output.rsplit(' ').next().unwrap()).len() > 200, "{output}");
    }
    assert!(difference(&folder.image("a.png"), &folder.picture(SCENE)) < 0.6);
    assert_refusal(&run(&format!("{DENSE} --compute gpu -o b.png")), 1, &["no adapter", "--compute cpu"]);
}

#[test]
fn without_an_adapter_playback_shows_what_a_seek_does() {
    let mut ghosts = Spec::pixelplex("demo:cars");
    if let Show::Pixelplex(sampling) = &mut ghosts.show {
        sampling.background = Backdrop::Ghosts;
    }
    for spec in [Spec::pixelplex("demo:provinces"), ghosts] {
        let mut scene = Scene::load(&spec).unwrap();
        let mut frame = |renderer: &mut Renderer, at: f64| scene.render(renderer, Viewport::new(320, 200), at).unwrap();
        let mut player = Renderer::without_adapter();
        let played = [0.9, 0.2, 0.4, 0.6].map(|at| frame(&mut player, at));
        assert!(played[3] == frame(&mut Renderer::without_adapter(), 0.6));
        assert!(played[3] != played[1]);
    }
}
