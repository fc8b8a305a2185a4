//! The overlay of recent frame times.

use std::collections::VecDeque;
use std::time::Duration;

use egui::{Align2, Rect, pos2, vec2};

use crate::timing::Percentiles;

const KEPT: usize = 120;
/// The height of the plot is two frames at 60 a second.
const TALLEST_MS: f32 = 1000.0 / 30.0;

#[derive(Default)]
pub(super) struct FrameTimes {
    pub is_shown: bool,
    milliseconds: VecDeque<f64>,
}

impl FrameTimes {
    pub fn record(&mut self, time: Duration) {
        self.milliseconds.push_back(time.as_secs_f64() * 1000.0);
        self.milliseconds.drain(..self.milliseconds.len().saturating_sub(KEPT));
    }

    pub fn show(&mut self, context: &egui::Context, chart: Rect, adapter: &str) {
        if !self.is_shown {
            return;
        }
        let times = Percentiles::of(self.milliseconds.make_contiguous());
        let area = egui::Area::new(egui::Id::unique("frame times"))
            .pivot(Align2::RIGHT_BOTTOM)
            .fixed_pos(chart.max - vec2(12.0, 12.0));
        area.interactable(false).show(context, |ui| {
            egui::Frame::popup(ui.style()).show(ui, |ui| {
                ui.set_width(2.0 * KEPT as f32);
                ui.label(format!("p50 {:.1} ms, p95 {:.1} ms", times.p50, times.p95));
                let (plot, _) = ui.allocate_exact_size(vec2(2.0 * KEPT as f32, 48.0), egui::Sense::hover());
                for (index, &time) in self.milliseconds.iter().enumerate() {
                    let x = plot.left() + 2.0 * index as f32;
                    let height = (time as f32 / TALLEST_MS).min(1.0) * plot.height();
                    let is_slow = height > plot.height() / 2.0;
                    let color = if is_slow { ui.visuals().warn_fg_color } else { ui.visuals().hyperlink_color };
                    let bar = Rect::from_min_max(pos2(x, plot.bottom() - height), pos2(x + 2.0, plot.bottom()));
                    ui.painter().rect_filled(bar, 0.0, color);
                }
                ui.painter().hline(plot.x_range(), plot.center().y, (1.0, ui.visuals().weak_text_color()));
                ui.small(format!("The line is 60 frames a second.\n{adapter}"));
            });
        });
    }
}
