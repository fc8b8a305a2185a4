//! Adapters that are old, unusual or failing, as Mesa can be told to play them.

use std::process::Output;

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
