//! Which adapter to draw with: hardware before software, and among equals a native back end before GL.

use std::path::Path;

use crate::{Error, Result};

/// Opens the best adapter of a native back end. GL, whose start-up is slow and noisy, is tried only if it may do better.
pub(super) fn best<T>(
    descriptor: impl Fn() -> wgpu::InstanceDescriptor,
    open: impl Fn(&wgpu::Instance) -> Result<T>,
    is_software: impl Fn(&T) -> bool,
) -> Result<T> {
    let attempt = |backends: wgpu::Backends| {
        let mut descriptor = descriptor();
        descriptor.backends &= backends;
        open(&wgpu::Instance::new(descriptor))
    };
    match attempt(wgpu::Backends::PRIMARY) {
        Ok(native) if is_software(&native) && may_have_hardware() => {
            Ok(attempt(wgpu::Backends::SECONDARY).ok().filter(|gl| !is_software(gl)).unwrap_or(native))
        }
        native => native.or_else(|error| attempt(wgpu::Backends::SECONDARY).map_err(|_| error)),
    }
}

/// On Linux a GPU has a device file, unless the user names a Mesa driver that reaches one in another way.
fn may_have_hardware() -> bool {
    !cfg!(target_os = "linux")
        || std::env::var_os("GALLIUM_DRIVER").is_some()
        || ["/dev/dri", "/dev/nvidiactl", "/dev/dxg", "/dev/mali0"].iter().any(|file| Path::new(file).exists())
}

#[cfg(not(browser))]
pub(super) fn request(instance: &wgpu::Instance, compatible_surface: Option<&wgpu::Surface>) -> Result<wgpu::Adapter> {
    let power_preference = wgpu::PowerPreference::from_env().unwrap_or(wgpu::PowerPreference::HighPerformance);
    let options = wgpu::RequestAdapterOptions { power_preference, compatible_surface, ..Default::default() };
    pollster::block_on(instance.request_adapter(&options))
        .map_err(|_| Error::NoAdapter("no Vulkan, Metal, DirectX or GL driver answered".into()))
}

pub(super) fn describe(info: &wgpu::AdapterInfo) -> String {
    let kind = if info.device_type == wgpu::DeviceType::Cpu { "software" } else { "hardware" };
    format!("{} ({:?}, {kind})", info.name, info.backend)
}

/// Every adapter on this machine.
#[cfg(not(browser))]
pub(crate) fn describe_adapters() -> Vec<String> {
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let adapters = pollster::block_on(instance.enumerate_adapters(wgpu::Backends::all()));
    adapters.iter().map(|adapter| describe(&adapter.get_info())).collect()
}
