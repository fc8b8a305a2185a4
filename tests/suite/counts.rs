//! `--counts`, against the definition of the density.

use crate::support::Folder;

/// Rows from the top.
fn counts(folder: &Folder, flags: &str, (width, height): (usize, usize)) -> Vec<Vec<f64>> {
    folder.run(&format!("pixelplex t.csv --view parallel --bare --size {width}x{height} --counts c.npy {flags}"));
    let file = folder.bytes("c.npy");
    let (header, values) = file.split_at(10 + usize::from(u16::from_le_bytes([file[8], file[9]])));
    assert!(header.len() % 64 == 0 && String::from_utf8_lossy(header).contains(&format!("({height}, {width})")));
    let values: Vec<f64> = values.as_chunks().0.iter().map(|bytes| f32::from_le_bytes(*bytes).into()).collect();
    assert_eq!(values.len(), width * height);
    values.chunks(width).map(<[f64]>::to_vec).collect()
}

fn column_sum(counts: &[Vec<f64>], x: usize) -> f64 {
    counts.iter().map(|row| row[x]).sum()
}

#[test]
fn every_row_is_in_every_pixel_column_at_its_true_height_on_both_back_ends() {
    let (folder, size) = (Folder::new(), (503, 211));
    folder.run("generate particles --rows 30000 -o t.csv");
    let drawn = counts(&folder, "--compute cpu", size);
    assert_eq!(drawn, counts(&folder, "--compute gpu", size));

    let rows: Vec<Vec<f64>> = folder
        .text("t.csv")
        .lines()
        .skip(1)
        .map(|line| line.split(',').map(|cell| cell.parse().unwrap()).collect())
        .collect();
    let ranges: Vec<_> = (0..6)
        .map(|axis| {
            rows.iter().fold((f64::MAX, f64::MIN), |(low, high), row| (low.min(row[axis]), high.max(row[axis])))
        })
        .collect();
    let height_of =
        |row: &[f64], axis: usize| (ranges[axis].1 - row[axis]) / (ranges[axis].1 - ranges[axis].0) * size.1 as f64;
    for x in 0..size.0 {
        assert!((column_sum(&drawn, x) - 30_000.0).abs() < 0.1, "column {x}");
        let along = (x as f64 + 0.5) / size.0 as f64 * 5.0;
        let (gap, share) = (along as usize, along.fract());
        let mut truth = vec![0.0; size.1];
        for row in &rows {
            truth
                [((height_of(row, gap) * (1.0 - share) + height_of(row, gap + 1) * share) as usize).min(size.1 - 1)] +=
                1.0;
        }
        let (mut carried, mut moved) = (0.0, 0.0);
        for (row, truth) in drawn.iter().zip(truth) {
            carried += row[x] - truth;
            moved += carried.abs() / 30_000.0;
        }
        assert!(moved < 0.75, "rows lie {moved} px from their places in column {x}");
    }
}

#[test]
fn the_gl_back_end_counts_the_same() {
    let folder = Folder::new();
    folder.run("generate particles --rows 5000 -o t.csv");
    let line = "pixelplex t.csv --bare --size 150x90 --brush radius=0.3..0.8 --counts";
    folder.run(&format!("{line} cpu.npy --compute cpu"));
    assert!(
        folder.command(&format!("{line} gl.npy --compute gpu")).env("WGPU_BACKEND", "gl").status().unwrap().success()
    );
    assert!(folder.bytes("cpu.npy") == folder.bytes("gl.npy"));
}

#[test]
fn a_missing_value_drops_only_the_segments_that_touch_it() {
    let folder = Folder::new();
    folder.write("t.csv", "a,b,c,d\n1,1,1,1\n2,,2,2\n3,3,3,\n4,4,4,4\n5,5,5,5\n");
    let drawn = counts(&folder, "", (90, 40));
    assert_eq!([15, 45, 75].map(|x| column_sum(&drawn, x)), [4.0, 4.0, 4.0]);
    let brushed = counts(&folder, "--brush a=1..2", (90, 40));
    assert_eq!([15, 45, 75].map(|x| column_sum(&brushed, x)), [1.0, 1.0, 2.0]);
}

#[test]
fn weights_stand_for_billions_of_rows_and_lose_none() {
    let folder = Folder::new();
    folder.write("t.csv", "a,b,n\n0,0,2000000000\n0,0,2000000000\n0,0,2000000000\n9,9,1\n");
    for compute in ["cpu", "gpu"] {
        let drawn = counts(&folder, &format!("--weight n --compute {compute}"), (33, 20));
        assert_eq!((drawn[0][16], drawn[19][16]), (1.0, 6e9));
    }
}

#[test]
fn flipped_and_logarithmic_axes_move_the_rows() {
    let folder = Folder::new();
    folder.write("t.csv", "a,b\n1,1\n10,10\n10000,10000\n");
    let drawn = counts(&folder, "--log a --log b --flip a --flip b --brush a=10", (30, 102));
    assert_eq!(drawn[25][15], 1.0);
}
