//! Refuses rows that will not fit in memory, before they are read.
//!
//! Waiting for an allocation to fail is not enough. Linux grants more than it has, and later kills the process.

use std::path::Path;

use super::DataError;

/// What to do about rows that do not fit.
pub(crate) const REMEDY: &str =
    "use fewer rows or columns, or pass reduce=True in Python, so that DuckDB or Spark keeps the rows and counts them";

/// A table that is about to be read.
#[derive(Clone, Copy, Debug)]
pub(super) struct Footprint {
    pub rows: usize,
    pub columns: usize,
    /// What the values of one row take.
    pub row_bytes: usize,
}

/// How many more bytes the process can have, and the words that say what sets that bound.
type Room = (u64, &'static str);

impl Footprint {
    /// What it takes to hold the rows and to draw them as dots or bars.
    fn bytes(self) -> u64 {
        let rows = self.rows as u64;
        // Each column has its places on an axis, and each row has a colour and a place in a group.
        let of_chart = 2 * self.columns as u64 + 6;
        // Dots are merged, so their memory levels off.
        let of_dots = rows.saturating_mul(50).min(300_000_000);
        rows.saturating_mul(self.row_bytes as u64 + of_chart).saturating_add(of_dots)
    }

    /// Refuses a table that does not fit. So many of its rows are in memory already.
    pub fn check(self, rows_held: usize) -> Result<(), DataError> {
        /// So little is not worth asking the system about.
        const SLIGHT_BYTES: u64 = 100_000_000;
        let held = rows_held as u64 * self.row_bytes as u64;
        let wanted = self.bytes().saturating_sub(held);
        if wanted < SLIGHT_BYTES {
            return Ok(());
        }
        let gigabytes = |bytes: u64| format!("{:.1} GB", bytes as f64 / 1e9);
        let shortage = match room(Path::new("/")) {
            Some((free, bound)) if free < wanted => format!("but only {} is free {bound}", gigabytes(free + held)),
            None if !can_allocate(wanted) => "which is more than the system gives".to_owned(),
            _ => return Ok(()),
        };
        let rows = if self.rows < 2_000_000 {
            self.rows.to_string()
        } else {
            format!("{:.0} million", self.rows as f64 / 1e6)
        };
        let columns = super::error::counted(self.columns, "column");
        let needed = gigabytes(self.bytes());
        Err(DataError::OutOfMemory(format!(
            "{rows} rows of {columns} need about {needed} of memory, {shortage}; {REMEDY}"
        )))
    }
}

/// For a system that does not tell how much is free.
fn can_allocate(bytes: u64) -> bool {
    // WebAssembly never gives memory back, so only the size of its addresses is checked.
    let is_granted =
        |bytes: usize| cfg!(browser) || std::hint::black_box(&mut Vec::<u8>::new()).try_reserve_exact(bytes).is_ok();
    usize::try_from(bytes).is_ok_and(is_granted)
}

/// The number after a name that starts a line.
fn field(text: &str, name: &str) -> Option<u64> {
    let rests = text.lines().filter_map(|line| line.strip_prefix(name));
    rests
        .filter(|rest| rest.starts_with(char::is_whitespace))
        .find_map(|rest| rest.split_whitespace().next()?.parse().ok())
}

fn text_of(file: impl AsRef<Path>) -> String {
    std::fs::read_to_string(file).unwrap_or_default()
}

/// The tightest of the bounds that Linux's files under `root` tell of. Other systems have no such files.
fn room(root: &Path) -> Option<Room> {
    let machine = text_of(root.join("proc/meminfo"));
    let limits = text_of(root.join("proc/self/limits"));
    let status = text_of(root.join("proc/self/status"));
    let free_kibibytes = field(&machine, "MemAvailable:").map(|free| free + field(&machine, "SwapFree:").unwrap_or(0));
    let under = |limit: &str, used: &str| Some(field(&limits, limit)?.saturating_sub(1024 * field(&status, used)?));
    let bounds = [
        (free_kibibytes.map(|free| 1024 * free), "on this machine"),
        (room_in_cgroups(root), "under the memory limit of this container (cgroup)"),
        (under("Max address space", "VmSize:"), "under ulimit -v"),
        (under("Max data size", "VmData:"), "under ulimit -d"),
    ];
    bounds.into_iter().filter_map(|(free, bound)| Some((free?, bound))).min()
}

/// The least that is left in the process's control group and in those above it. Cached files count as free.
fn room_in_cgroups(root: &Path) -> Option<u64> {
    let room_of_line = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(":/")?;
        let [mount, limit_file, used] = match controllers {
            "" => ["sys/fs/cgroup", "memory.max", "anon"],
            "memory" => ["sys/fs/cgroup/memory", "memory.limit_in_bytes", "total_rss"],
            _ => return None,
        };
        let left_in = |group: &Path| {
            let folder = root.join(mount).join(group);
            let limit: u64 = text_of(folder.join(limit_file)).trim().parse().ok()?;
            Some(limit.saturating_sub(field(&text_of(folder.join("memory.stat")), used).unwrap_or(0)))
        };
        Path::new(group).ancestors().filter_map(left_in).min()
    };
    text_of(root.join("proc/self/cgroup")).lines().filter_map(room_of_line).min()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::data::Synthetic;

    #[test]
    fn the_tightest_bound_on_memory_is_the_one_that_counts() {
        let root = tempfile::tempdir().unwrap();
        let room_with = |files: &[(&str, &str)]| {
            for (name, text) in files {
                let path = root.path().join(name);
                std::fs::create_dir_all(path.parent().unwrap()).unwrap();
                std::fs::write(path, text).unwrap();
            }
            room(root.path()).map(|(free, bound)| format!("{free} {bound}")).unwrap_or_default()
        };
        assert_eq!(room_with(&[]), "");
        let machine = "MemTotal: 900 kB\nMemAvailable:   70 kB\nSwapFree:  30 kB\n";
        assert_eq!(room_with(&[("proc/meminfo", machine)]), "102400 on this machine");

        let version_2 = [
            ("proc/self/cgroup", "4:memory:/job\n1:cpu:/\n0::/pod/app\n"),
            ("sys/fs/cgroup/pod/app/memory.max", "max\n"),
            ("sys/fs/cgroup/pod/memory.max", "90000\n"),
            ("sys/fs/cgroup/pod/memory.stat", "anon_thp 7\nanon 10000\nfile 60000\n"),
        ];
        assert_eq!(room_with(&version_2), "80000 under the memory limit of this container (cgroup)");
        // Inside a container, the top of the tree is its own group.
        let version_1 = [
            ("sys/fs/cgroup/memory/memory.limit_in_bytes", "70000\n"),
            ("sys/fs/cgroup/memory/memory.stat", "rss 1\ntotal_rss 5000\n"),
        ];
        assert!(room_with(&version_1).starts_with("65000 under the memory limit"));

        let limits = "Max data size    unlimited    unlimited    bytes\nMax address space    61440    99999    bytes\n";
        let process = [("proc/self/limits", limits), ("proc/self/status", "VmSize:\t  20 kB\nVmData:\t 10 kB\n")];
        assert_eq!(room_with(&process), "40960 under ulimit -v");
    }

    #[test]
    fn a_table_too_large_for_any_machine_is_refused_before_it_is_made() {
        let refusal = Synthetic::Wide.table(1_000_000_000_000, 0).unwrap_err().to_string();
        assert!(refusal.starts_with("1000000 million rows of 80 columns need about 486000.3 GB"), "{refusal}");
        assert!(refusal.contains("reduce=True"), "{refusal}");
    }
}
