//! Asks for long lists to lie in large pages of memory. Filling small ones costs as much as decoding a Parquet file does.

/// It is only advice, and counts for the part of the list's capacity that has not been written yet.
pub(crate) fn advise<T>(list: &mut Vec<T>) {
    #[cfg(target_os = "linux")]
    {
        const PAGE: usize = 1 << 21;
        let start = list.as_mut_ptr().cast::<u8>();
        let skipped = start.align_offset(PAGE);
        let length = (list.capacity() * size_of::<T>()).saturating_sub(skipped) / PAGE * PAGE;
        if length > 0 {
            // SAFETY: the range lies within the list's own allocation, and this advice never changes what that holds.
            unsafe { libc::madvise(start.add(skipped).cast(), length, libc::MADV_HUGEPAGE) };
        }
    }
    #[cfg(not(target_os = "linux"))]
    let _ = list;
}

pub(crate) fn zeroed<T: bytemuck::Zeroable>(length: usize) -> Vec<T> {
    let mut list = bytemuck::zeroed_vec(length);
    advise(&mut list);
    list
}
