//! Where the systems that a window opens on differ.

use std::path::PathBuf;

use crate::{Error, Result};

fn variable(name: &str) -> Option<std::ffi::OsString> {
    std::env::var_os(name).filter(|value| !value.is_empty())
}

/// By the rule that winit follows. There it takes no dropped files.
pub(crate) fn is_wayland() -> bool {
    cfg!(target_os = "linux") && variable("WAYLAND_DISPLAY").or(variable("WAYLAND_SOCKET")).is_some()
}

pub(super) fn has_global_keys() -> bool {
    !is_wayland() || variable("DISPLAY").is_some()
}

/// Keys as this system's keyboard names them.
pub(super) fn key_names(keys: &str) -> String {
    keys.replace("Ctrl+", if cfg!(target_os = "macos") { "Cmd+" } else { "Ctrl+" })
}

/// A file in the folder of the user's own settings.
pub(super) fn own_file(name: &str) -> Result<PathBuf> {
    if cfg!(test) {
        // Each test has its own, so that none is offered another's unsaved work, or touches the user's.
        thread_local!(static FOLDER: Option<tempfile::TempDir> = tempfile::tempdir().ok());
        let own = FOLDER.with(|folder| Some(folder.as_ref()?.path().join(name)));
        return own.ok_or_else(|| Error::setting("there is no temporary folder"));
    }
    let named = variable("XDG_CONFIG_HOME").or(variable("APPDATA")).map(PathBuf::from);
    let folder = named.or_else(|| Some(std::env::home_dir()?.join(".config")));
    let folder = folder.ok_or_else(|| Error::setting(format!("there is no home folder to keep {name} in")))?;
    Ok(folder.join("vizmorph").join(name))
}

/// What is missing for a window, and how to install it. winit loads these as it runs, and panics without them.
#[cfg(target_os = "linux")]
pub(crate) fn missing_libraries() -> Option<String> {
    let needed: &[(&str, &str)] = if is_wayland() {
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
    let packages = Vec::from_iter(needed.iter().filter(is_missing).map(|(_, package)| *package)).join(" ");
    let remedy = format!("on Debian or Ubuntu, run `sudo apt-get install {packages}`");
    (!packages.is_empty()).then(|| format!("a window needs more system libraries; {remedy}"))
}

#[cfg(not(target_os = "linux"))]
pub(crate) fn missing_libraries() -> Option<String> {
    None
}
