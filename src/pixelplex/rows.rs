//! Sampled rows fade in over a view, hang, and fade to grey (section 4.3 of the paper, which calls it Paramation).
//!
//! A sample is drawn from the pieces that the view gives its rows, so it follows any zoom and any panels.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;
use std::sync::Arc;

use glam::Vec2;

use super::population::Population;
use super::pulse::Pulse;
use crate::chart::{Chart, Legend};
use crate::guides::KeyedLabel;
use crate::layout::{Rect, count};
use crate::marks::{Align, Color, Font, Form, Frame, Ghosts, Label, Marks, Particle, Particles, Rows, Shared, Tone};
use crate::spec::{Backdrop, PixelplexSpec, PixelplexView};
use crate::stage::{Controls, Memo, Steps, choose};
use crate::views::Layers;

/// How much is left of the dots or the lines that lie behind a sample.
const BACKDROP_OPACITY: f32 = 0.3;
/// Of the lines of a line chart, one in so many is on show at most, or there would be nothing to take turns.
const LINES_A_SAMPLE: u64 = 5;
const NAME: Font = Font::bold(11.5);

/// What is drawn at random: rows, or the whole lines of a line chart.
#[derive(Clone)]
struct Members {
    population: Population,
    /// The rows of each line.
    lines: Option<Arc<Vec<Vec<u32>>>>,
    seed: u64,
}

impl Members {
    fn of(chart: &Chart, view: PixelplexView) -> Self {
        let seed = chart.structure.seed;
        let colors = chart.color_column().and_then(|column| chart.column_at(column).as_codes());
        if let Some((codes, names)) = colors.filter(|(_, names)| view == PixelplexView::Line && names.len() > 1) {
            let mut lines = vec![Vec::new(); names.len() + 1];
            for row in (0..chart.rows()).filter(|&row| chart.is_selected(row)) {
                lines[names.len().min(codes[row] as usize)].push(row as u32);
            }
            lines.retain(|rows| !rows.is_empty());
            return Self { population: Population::new(lines.len(), None, None), lines: Some(lines.into()), seed };
        }
        let weights = chart.weights.as_ref().map(|weights| {
            // Whole weights are that many tickets. Others are measured in sixteenths of the lightest.
            let one = 1.0 / weights.unit;
            let is_whole = one >= 1.0 && weights.amounts.iter().all(|&amount| f64::from(amount) % one == 0.0);
            (weights.amounts.clone(), if is_whole { one } else { (weights.lightest / weights.unit / 16.0).max(1.0) })
        });
        let mask = chart.selection.as_ref().map(|selection| selection.mask.clone());
        Self { population: Population::new(chart.rows(), mask, weights), lines: None, seed }
    }

    /// The rows of the draw with this number. There is at least one.
    fn rows(&self, draw: u64) -> Vec<usize> {
        let member = self.population.draw(self.seed, draw);
        self.lines.as_ref().map_or(vec![member], |lines| lines[member].iter().map(|&row| row as usize).collect())
    }
}

/// A view's rows, and how a sample of them is drawn.
#[derive(Clone)]
struct Pen {
    members: Members,
    rows: Rows,
    form: Form,
}

impl Pen {
    /// That of its rows. Where that would not tell it from the others, it has one of its own.
    fn color(&self, draw: u64, chart: &Chart) -> Color {
        let own = chart.coloring.of(self.members.rows(draw)[0]);
        let is_grey_line = self.members.lines.is_some() && own == chart.inks.context;
        if chart.coloring.is_plain() || is_grey_line { chart.inks.distinct(draw) } else { own }
    }

    /// The name of a sampled line, above its right end.
    fn name(&self, draw: u64, chart: &Chart) -> Option<Label> {
        let rows = self.members.rows(draw);
        let name = chart.column_at(chart.color_column()?).text(rows[0])?;
        let dots = rows.iter().filter_map(|&row| self.rows.of(row).last());
        let end = dots.map(|dot| dot.center).max_by(|a, b| a.x.total_cmp(&b.x))?;
        Some(Label::new(NAME.shortened(&name, 160.0), NAME, end - Vec2::Y * 9.0, Align::End, self.color(draw, chart)))
    }

    /// The particles of one draw. `width` is that of a line. A row that has no place gives none.
    fn particles(&self, draw: u64, width: f32, color: Color) -> Vec<Particle> {
        let rows = self.members.rows(draw).into_iter();
        if self.form == Form::Dot {
            // A row's last piece is its dot. A ring's middle lies on its rim, which is near enough.
            let dots = rows.filter_map(|row| self.rows.of(row).last());
            return dots.map(|dot| Particle::glyph(dot.center, dot.half_width.max(2.4 * width), color)).collect();
        }
        let segments = rows.flat_map(|row| self.rows.of(row)).filter(|piece| piece.reach != Vec2::ZERO);
        segments.map(|own| Particle::line(own.center - own.reach, own.center + own.reach, width, color)).collect()
    }

    /// Changes whenever the draws or their places do. The view makes its rows anew far more often than that.
    fn fingerprint(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        self.members.population.id().hash(&mut hasher);
        let probes = (0..self.rows.count).step_by(self.rows.count / 61 + 1);
        for piece in probes.flat_map(|row| self.rows.of(row)) {
            [piece.center, piece.reach].map(|own| own.to_array().map(f32::to_bits)).hash(&mut hasher);
        }
        hasher.finish()
    }
}

/// The ids of the selection, the weights and the colours.
type MembersKey = [Option<u64>; 3];

/// The particles of some births, and where those of each birth start.
type Batch = (Shared<Particle>, Shared<u32>);

#[derive(Default)]
pub(super) struct RowSampler {
    members: Option<(MembersKey, Members)>,
    /// By the fingerprint, the bits of the width and the first birth.
    batches: Memo<(u64, u32, u64), Batch>,
}

impl RowSampler {
    fn pen(&mut self, chart: &Chart, rows: Rows, view: PixelplexView) -> Pen {
        let key = [
            chart.selection.as_ref().map(|selection| selection.mask.id()),
            chart.weights.as_ref().map(|weights| weights.amounts.id()),
            Some(chart.coloring.palette.id()),
        ];
        self.members.take_if(|(made_for, _)| *made_for != key);
        let (_, members) = self.members.get_or_insert_with(|| (key, Members::of(chart, view)));
        let form = match view {
            PixelplexView::Parallel => Form::Strand,
            _ if members.lines.is_some() => Form::Line,
            _ => Form::Dot,
        };
        Pen { members: members.clone(), rows, form }
    }

    /// Changes whenever the samples would lie elsewhere.
    pub fn fingerprint(&mut self, chart: &Chart, rows: Rows, view: PixelplexView) -> u64 {
        self.pen(chart, rows, view).fingerprint()
    }

    /// Adds the sample to a view's layers, and says so under the title. `body` is where the view lies.
    pub fn draw(
        &mut self,
        chart: &Chart,
        rows: Rows,
        sampling: &PixelplexSpec,
        seconds: f64,
        body: Rect,
        layers: &mut Layers,
    ) {
        let pen = self.pen(chart, rows, sampling.view);
        let size = pen.members.population.size();
        let is_of_lines = pen.members.lines.is_some();
        let pulse = Pulse::new(sampling, if is_of_lines { size.div_ceil(LINES_A_SAMPLE) } else { size });
        let mut remark = format!("{} sampled at a time", count(pulse.alive as usize));
        let mut frame = Frame::clear(layers.ground.viewport);
        if sampling.background == Backdrop::Ghosts {
            let draws = ghost_draws(pulse, size, sampling.cleared_at, seconds);
            remark += &format!(", {} so far", count((draws.end - draws.start) as usize));
            frame.push(layers.window, Marks::Ghosts(ghosts(&pen, draws, chart, body)));
        } else if let Some(rows) = layers.rows.take() {
            // Parallel coordinates tone themselves down.
            let is_faded = sampling.sample > 0 && pen.form != Form::Strand;
            let opacity = if is_faded { BACKDROP_OPACITY } else { 1.0 };
            frame.append(rows, opacity);
            for legend in &mut layers.caption.legends {
                let Legend::Density { steps, .. } = legend else { continue };
                steps.iter_mut().for_each(|(_, color)| *color = color.faded(opacity));
            }
        }

        // A busy sample is drawn more finely.
        let crowding = (40.0 * body.height() / 600.0 / pulse.alive.max(1) as f32).min(1.0);
        let width = if is_of_lines { 2.2 } else { 0.9 + 0.7 * crowding.sqrt() };
        let fingerprint = pen.fingerprint();
        // A whole line is many particles, so none is made before its turn.
        for batch in if is_of_lines { pulse.batches_of(1, seconds) } else { pulse.batches(seconds) } {
            let first = batch.births.start;
            let (instances, starts) = self.batches.get((fingerprint, crowding.to_bits(), first), || {
                let (mut particles, mut starts) = (Vec::new(), vec![0]);
                for draw in batch.births {
                    let own = pen.particles(draw, width, pen.color(draw, chart).faded(crowding.powf(0.3)));
                    particles
                        .extend(own.into_iter().map(|own| Particle { birth: pulse.birth_since(first, draw), ..own }));
                    starts.push(particles.len() as u32);
                }
                (particles.into(), starts.into())
            });
            let life = pulse.life(seconds, first, chart.inks.context);
            let shown = starts[batch.shown.start as usize]..starts[batch.shown.end as usize];
            let particles = Particles { shown, ..Particles::new(pen.form, instances, Some(life)) };
            frame.push(layers.window, Marks::Particles(particles));
        }
        self.batches.sweep();
        if is_of_lines && !chart.look.bare {
            let lives = pulse.living(seconds).map(|draw| (draw, pulse.life(seconds, draw, chart.inks.context)));
            for (life, name) in lives.filter_map(|(draw, life)| Some((life, pen.name(draw, chart)?))) {
                let color = name.color.faded(life.arrival(0.0) * life.presence(0.0));
                layers.labels.push(KeyedLabel::title("sampled line", Label { color, ..name }));
            }
            layers.decluttering = 1.0;
        }
        layers.rows = Some(frame);
        if sampling.sample > 0 {
            layers.caption.remark(&remark);
        }
    }
}

/// The draws that have left a ghost. One is laid down as its sample starts to fade, hidden beneath it.
fn ghost_draws(pulse: Pulse, population: u64, cleared_at: f64, seconds: f64) -> Range<u64> {
    let first = if cleared_at > 0.0 && cleared_at <= seconds { pulse.retired_by(cleared_at) } else { 0 };
    // After one round of the population there is nothing new to add.
    first..pulse.retired_by(seconds).min(first + population)
}

fn ghosts(pen: &Pen, draws: Range<u64>, chart: &Chart, body: Rect) -> Ghosts {
    /// In points, about what a dot covers.
    const DOT_AREA: f32 = 18.0;
    // The tone goes by the ink in a column of pixels. Counting some that are yet to come keeps the first ghosts faint.
    let ink = (draws.end - draws.start) as f32 * if pen.form == Form::Dot { DOT_AREA / body.width() } else { 1.0 };
    let to_come = if pen.form == Form::Strand { 900.0 } else { 300.0 };
    let own = pen.clone();
    let particles = move |draws: Range<u64>| {
        Particles::new(own.form, draws.flat_map(|draw| own.particles(draw, 1.0, Color::hex(0xffffff))).collect(), None)
    };
    let tone = Tone::new(chart.inks.backdrop, ink + to_come, 2.0);
    Ghosts { key: pen.fingerprint(), lines: draws, particles: Arc::new(particles), tone }
}

pub(super) fn controls(sampling: &mut PixelplexSpec, ui: &mut dyn Controls, seconds: f64) {
    ui.section("Sampling", true, &mut |ui| {
        let before = sampling.clone();
        let mut sample = sampling.sample as f64;
        ui.slider("Rows at a time", &mut sample, 0.0..=2000.0, Steps::Count);
        sampling.sample = sample as usize;
        ui.slider("Fade in, s", &mut sampling.fade_in, 0.0..=5.0, Steps::Even);
        ui.slider("Hang, s", &mut sampling.hang, 0.05..=10.0, Steps::Even);
        ui.slider("Fade out, s", &mut sampling.fade_out, 0.0..=5.0, Steps::Even);
        // A faster pace would rewrite the past with many more ghosts than were seen.
        let has_new_pace = *sampling != before;
        let backdrops = [(Backdrop::Density, "All rows"), (Backdrop::Ghosts, "Ghosts so far")];
        choose(ui, "Behind", &mut sampling.background, &backdrops);
        if (sampling.background == Backdrop::Ghosts && ui.button("Clear ghosts")) || has_new_pace {
            sampling.cleared_at = seconds;
        }
    });
}
