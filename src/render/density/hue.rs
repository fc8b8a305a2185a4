//! From the counts of each class to a hue for each cell. Twin: `shaders/hue.wgsl`.

use glam::Vec4;

use crate::marks::{Color, Hues};

#[derive(Clone, Copy, Default)]
struct Tally {
    /// The counts times red, green and blue, then the counts themselves.
    sums: Vec4,
    /// The counts times the class.
    ranks: f32,
    /// The two greatest counts, each with its class.
    leaders: [(f32, u8); 2],
}

#[derive(Default)]
pub(super) struct Tallies(Vec<Tally>);

impl Tallies {
    pub fn reset(&mut self, cells: usize) {
        self.0.clear();
        self.0.resize(cells, Tally::default());
    }

    /// A line also counts in the cells above and below it, so that its finer twin never strays from its hue.
    pub fn add(&mut self, class: usize, hues: &Hues, columns: &[f32], height: usize) {
        let color = Vec4::from(hues.colors[class].to_floats()).with_w(1.0);
        for (tallies, counts) in self.0.chunks_mut(height).zip(columns.chunks(height)) {
            for (y, tally) in tallies.iter_mut().enumerate() {
                let count = counts[y.saturating_sub(1)] + 2.0 * counts[y] + counts[(y + 1).min(height - 1)];
                tally.sums += color * count;
                tally.ranks += class as f32 * count;
                let own = (count, class as u8);
                let [first, second] = tally.leaders;
                tally.leaders =
                    if count > first.0 { [own, first] } else { [first, if count > second.0 { own } else { second }] };
            }
        }
    }

    /// Opaque, or 0 where there is no line. `overlay` is how much of the classes' mean colour is mixed in.
    pub fn finish(&self, hues: &Hues, overlay: f32, cells: &mut [u32]) {
        for (cell, tally) in cells.iter_mut().zip(&self.0) {
            let total = tally.sums.w;
            // The hue gives way to the next only as they near a tie, which keeps the border between them soft.
            let [first, second] = tally.leaders.map(|(_, class)| hues.colors[usize::from(class)]);
            let leading = first.mix(second, 0.5 * (tally.leaders[1].0 / tally.leaders[0].0.max(1e-30)).powi(4));
            *cell = match total > 0.0 {
                false => 0,
                true if hues.is_mean => {
                    let step = (tally.ranks / total * Hues::MEAN_STEPS as f32 + 0.5) as usize;
                    hues.colors[step.min(hues.colors.len() - 1)].to_word()
                }
                true if overlay > 0.0 => leading.mix(Color::from_floats(tally.sums / total), overlay).to_word(),
                true => leading.to_word(),
            };
        }
    }
}
