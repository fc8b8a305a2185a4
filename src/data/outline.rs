//! A polygon that says quickly whether it holds a point.

const BANDS: usize = 256;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Outline {
    /// The least and the greatest corner.
    pub bounds: [[f64; 2]; 2],
    /// The edges that reach into each of some level bands.
    bands: Vec<Vec<[[f64; 2]; 2]>>,
}

impl Outline {
    pub fn new(corners: &[[f64; 2]]) -> Self {
        let least = |side: usize| corners.iter().map(|corner| corner[side]).fold(f64::INFINITY, f64::min);
        let greatest = |side: usize| corners.iter().map(|corner| corner[side]).fold(f64::NEG_INFINITY, f64::max);
        let mut outline = Self { bounds: [[0, 1].map(least), [0, 1].map(greatest)], bands: vec![Vec::new(); BANDS] };
        for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            let [a, b] = [from, to].map(|end| outline.band(end[1]));
            outline.bands[a.min(b)..=a.max(b)].iter_mut().for_each(|band| band.push([from, to]));
        }
        outline
    }

    fn band(&self, y: f64) -> usize {
        let [[_, low], [_, high]] = self.bounds;
        (((y - low) / (high - low) * BANDS as f64) as usize).min(BANDS - 1)
    }

    /// By its winding number, so that a lasso which goes round a place twice still holds it.
    pub fn holds(&self, [x, y]: [f64; 2]) -> bool {
        let [low, high] = self.bounds;
        let winding = |&[from, to]: &[[f64; 2]; 2]| {
            let is_crossed =
                (from[1] <= y) != (to[1] <= y) && x < from[0] + (y - from[1]) / (to[1] - from[1]) * (to[0] - from[0]);
            i32::from(is_crossed) * if from[1] < to[1] { 1 } else { -1 }
        };
        (low[0]..=high[0]).contains(&x)
            && (low[1]..=high[1]).contains(&y)
            && self.bands[self.band(y)].iter().map(winding).sum::<i32>() != 0
    }
}
