// Bins of floats, which count exactly up to 2^24. Follows bin.wgsl.
//
// Lavapipe puts each lane's old value back in a vector, used or not. AVX2 can do that in a register only for floats,
// so there these additions take less than half as long as those of whole numbers.

@group(1) @binding(3) var<storage, read_write> bins: array<atomic<f32>>;

fn count_in(cell: i32, rows: u32) {
    if cell >= 0 {
        atomicAdd(&bins[cell], f32(rows));
    }
}
