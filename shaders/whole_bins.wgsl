// Bins of whole numbers, for counts and for sums of amounts. Follows bin.wgsl.

@group(1) @binding(3) var<storage, read_write> bins: array<atomic<u32>>;
// The upper halves of 64-bit sums.
@group(1) @binding(6) var<storage, read_write> carries: array<atomic<u32>>;
@group(1) @binding(7) var<storage> amounts: array<u32>;

fn count_in(cell: i32, rows: u32) {
    if cell >= 0 {
        atomicAdd(&bins[cell], rows);
    }
}

fn add_one(cell: i32, row: u32) {
    if cell >= 0 {
        let amount = amounts[row];
        if atomicAdd(&bins[cell], amount) > ~amount {
            atomicAdd(&carries[cell], 1u);
        }
    }
}

fn add_four(cell: vec4i, row: vec4u) {
    add_one(cell.x, row.x);
    add_one(cell.y, row.y);
    add_one(cell.z, row.z);
    add_one(cell.w, row.w);
}

@compute @workgroup_size(256)
fn sum(@builtin(global_invocation_id) id: vec3u) {
    let cell = cells(id.x, planes(id.x));
    add_four(cell.even, 8u * id.x + EVEN);
    add_four(cell.odd, 8u * id.x + EVEN + 1u);
}
