//! winit loads some system libraries as it runs, and panics without them. This looks first.

/// What is missing for a window, and how to install it.
#[cfg(target_os = "linux")]
pub(crate) fn missing_libraries() -> Option<String> {
    let is_wayland = std::env::var_os("WAYLAND_DISPLAY").is_some_and(|name| !name.is_empty());
    let needed: &[(&str, &str)] = if is_wayland {
        &[("libxkbcommon.so.0", "libxkbcommon0"), ("libwayland-client.so.0", "libwayland-client0")]
    } else {
        &[
            ("libxkbcommon-x11.so.0", "libxkbcommon-x11-0"),
            ("libX11-xcb.so.1", "libx11-xcb1"),
            ("libXcursor.so.1", "libxcursor1"),
            ("libXi.so.6", "libxi6"),
        ]
    };
    // SAFETY: these are the libraries that winit is about to load itself, and nothing is called in them.
    let is_missing = |(file, _): &&(&str, &str)| unsafe { libloading::Library::new(*file) }.is_err();
    let packages: Vec<&str> = needed.iter().filter(is_missing).map(|(_, package)| *package).collect();
    (!packages.is_empty()).then(|| {
        format!(
            "a window needs more system libraries; on Debian or Ubuntu, run `sudo apt-get install {}`",
            packages.join(" ")
        )
    })
}

#[cfg(not(target_os = "linux"))]
pub(crate) fn missing_libraries() -> Option<String> {
    None
}
