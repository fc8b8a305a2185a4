//! Tests and filters with no branch. The events on show lie among the others at random, so a branch would be mispredicted.

use std::ops::Range;

#[inline(always)]
pub(crate) fn is_within(rank: u32, range: &Range<u32>) -> bool {
    rank.wrapping_sub(range.start) < range.end - range.start
}

/// The items that come with `true`, in order. There must be no more than `most` of those.
#[inline(always)]
pub(crate) fn kept<T: Copy + Default>(most: usize, items: impl Iterator<Item = (T, bool)>) -> Vec<T> {
    let mut kept = vec![T::default(); most + 1];
    let mut count = 0;
    // Every item is written, and the next one overwrites it unless it is kept.
    items.for_each(|(item, is_kept)| {
        kept[count] = item;
        count += usize::from(is_kept);
    });
    kept.truncate(count);
    kept
}

/// Those of some indices that pass a test.
pub(crate) fn passing(indices: Range<usize>, passes: impl Fn(usize) -> bool) -> Vec<u32> {
    kept(indices.len(), indices.map(|index| (index as u32, passes(index))))
}
