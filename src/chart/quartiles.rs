//! The quartiles of some rows' values, and the values that lie far beyond them.

use rayon::prelude::*;

use super::Chart;

/// Values from the least to the greatest.
pub(crate) struct Sorted {
    values: Vec<f64>,
    /// If they have weights: how many rows each value and those before it count for.
    passed: Option<Vec<f64>>,
}

impl Sorted {
    /// Of the rows that have a value and are wholly there. In a sketch, of all the events that these rows stand for.
    pub fn of(chart: &Chart, value: impl Fn(usize) -> Option<f64>, rows: &[u32]) -> Self {
        if let (Some(sketch), &[row]) = (chart.sketch(), rows) {
            return Self { values: sketch.values(row as usize), passed: None };
        }
        let rows = rows.iter().map(|&row| row as usize).filter(|&row| chart.is_present(row));
        let Some(weights) = chart.weights.as_ref().map(|weights| chart.column_at(weights.column)) else {
            let mut values = Vec::from_iter(rows.filter_map(value));
            values.par_sort_unstable_by(f64::total_cmp);
            return Self { values, passed: None };
        };
        Self::weighed(
            rows.filter_map(|row| value(row).zip(weights.number(row).filter(|&weight| weight > 0.0))).collect(),
        )
    }

    /// Each value counts as often as its weight says.
    fn weighed(mut values: Vec<(f64, f64)>) -> Self {
        values.par_sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        // Weights below 1 are shares, and the lightest then counts once.
        let unit = values.iter().map(|(_, weight)| *weight).fold(1.0, f64::min);
        let mut total = 0.0;
        let passed = values.iter().map(|(_, weight)| {
            total += weight / unit;
            total
        });
        Self { passed: Some(passed.collect()), values: values.into_iter().map(|(value, _)| value).collect() }
    }

    fn quantile(&self, share: f64) -> Option<f64> {
        let count = self.passed.as_ref().map_or(Some(self.values.len() as f64), |passed| passed.last().copied())?;
        let at_rank = |rank: f64| {
            let by_weight = |passed: &Vec<f64>| passed.partition_point(|&rows| rows <= rank + 1e-9);
            self.values.get(self.passed.as_ref().map_or(rank as usize, by_weight)).or(self.values.last()).copied()
        };
        let rank = share * (count - 1.0);
        let [below, above] = [at_rank(rank.floor())?, at_rank(rank.ceil())?];
        Some(below + (above - below) * rank.fract())
    }

    /// The lower whisker's end, the three quartiles, and the upper whisker's end.
    pub fn five_numbers(&self) -> Option<[f64; 5]> {
        let [q1, median, q3] = [self.quantile(0.25)?, self.quantile(0.5)?, self.quantile(0.75)?];
        let reach = 1.5 * (q3 - q1);
        let [below, above] = self.beyond([q1 - reach, q3 + reach]).map(<[f64]>::len);
        let within = self.values.get(below..self.values.len() - above).unwrap_or_default();
        Some([*within.first().unwrap_or(&q1), q1, median, q3, *within.last().unwrap_or(&q1)])
    }

    /// The values below `low`, and those above `high`.
    pub fn beyond(&self, [low, high]: [f64; 2]) -> [&[f64]; 2] {
        let values = &self.values;
        [
            &values[..values.partition_point(|&value| value < low)],
            &values[values.partition_point(|&value| value <= high)..],
        ]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quartiles_are_interpolated_and_a_weight_repeats_its_value() {
        let plain = Sorted { values: vec![1.0, 2.0, 2.0, 2.0, 5.0, 30.0], passed: None };
        assert_eq!(plain.five_numbers(), Some([1.0, 2.0, 2.0, 4.25, 5.0]));
        let weighed = Sorted::weighed(vec![(5.0, 1.0), (2.0, 3.0), (1.0, 1.0), (30.0, 1.0)]);
        assert_eq!(weighed.five_numbers(), plain.five_numbers());
        assert_eq!(Sorted::weighed(Vec::new()).five_numbers(), None);
        assert_eq!(Sorted { values: Vec::new(), passed: None }.five_numbers(), None);
    }
}
