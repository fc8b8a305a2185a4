//! The most memory that the process has held. Only Linux tells.

/// Starts to count again from what is held now.
pub(crate) fn reset_peak() {
    // Where this is refused, the peak is that of the whole run so far.
    if cfg!(target_os = "linux") {
        std::fs::write("/proc/self/clear_refs", "5").ok();
    }
}

pub(super) fn peak_megabytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes: f64 = status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()?;
    Some((kibibytes * 1024.0 / 1e6).round())
}
