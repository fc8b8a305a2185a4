//! The steps of the talk, as pictures in a row.

use egui::{Button, Rect, Sense, TextureHandle, vec2};

use super::{Sight, Work, Workspace, step_mut, step_of};
use crate::marks::Font;

pub(crate) const STRIP_HEIGHT: f32 = 100.0;
const PICTURE: egui::Vec2 = vec2(120.0, 67.5);
const GAP: f32 = 10.0;

pub(crate) enum StripRequest {
    Play,
    Present,
}

#[derive(Default)]
pub(super) struct Strip {
    /// So that a step which has just been chosen is scrolled to.
    last_chosen: Option<usize>,
}

fn card(ui: &mut egui::Ui, work: &Work, index: usize, picture: Option<&TextureHandle>) -> egui::Response {
    let (rect, response) = ui.allocate_exact_size(PICTURE + vec2(0.0, 20.0), Sense::click_and_drag());
    let (frame, visuals) = (Rect::from_min_size(rect.min, PICTURE), ui.visuals());
    ui.painter().rect_filled(frame, 5, visuals.extreme_bg_color);
    picture.into_iter().for_each(|picture| egui::Image::new(picture).corner_radius(5).paint_at(ui, frame));
    let outline = match work.talk.chosen == Some(index) {
        true => egui::Stroke::new(2.5, visuals.hyperlink_color),
        false if response.hovered() => egui::Stroke::new(1.0, visuals.text_color()),
        false => egui::Stroke::new(1.0, visuals.window_stroke.color),
    };
    ui.painter().rect_stroke(frame, 5, outline, egui::StrokeKind::Inside);
    let state = &work.talk.states[index];
    let name = step_of(state)
        .map_or("", |step| step.caption.as_deref().or(state.look.title.as_deref()).unwrap_or(step.view.kind.title()));
    let label = Font::regular(12.0).shortened(&format!("{}  {name}", index + 1), PICTURE.x - 2.0);
    let at = frame.left_bottom() + vec2(1.0, 3.0);
    ui.painter().text(at, egui::Align2::LEFT_TOP, label, egui::FontId::proportional(12.0), visuals.text_color());
    response
}

impl Workspace {
    /// `pictures` are those of the steps, where they have been drawn.
    pub fn strip(
        &mut self,
        ui: &mut egui::Ui,
        work: &mut Work,
        pictures: &[Option<TextureHandle>],
        sight: &mut Sight,
    ) -> Option<StripRequest> {
        let buttons =
            egui::Panel::right("step buttons").exact_size(290.0_f32.min(ui.available_width())).resizable(false);
        let buttons = buttons.frame(egui::Frame::NONE).show_separator_line(false);
        let request = buttons.show(ui, |ui| self.step_buttons(ui, work, sight));
        ui.add_space(5.0);
        ui.style_mut().always_scroll_the_only_direction = true;
        egui::ScrollArea::horizontal().show(ui, |ui| ui.horizontal_top(|ui| self.cards(ui, work, pictures)));
        request.inner
    }

    fn cards(&mut self, ui: &mut egui::Ui, work: &mut Work, pictures: &[Option<TextureHandle>]) {
        ui.spacing_mut().item_spacing.x = GAP;
        let (left, steps, theme) = (ui.cursor().left(), work.talk.states.len(), work.state.look.theme);
        let cards =
            Vec::from_iter((0..steps).map(|index| card(ui, work, index, pictures.get(index).and_then(Option::as_ref))));
        for (index, card) in cards.into_iter().enumerate() {
            if work.talk.chosen == Some(index) && self.strip.last_chosen.replace(index) != Some(index) {
                card.scroll_to_me(None);
            }
            let pitch = PICTURE.x + GAP;
            let gap = card.interact_pointer_pos().map(|at| (((at.x - left) / pitch).round() as usize).min(steps));
            match gap {
                Some(gap) if card.drag_stopped() => work.talk.reorder(index, gap),
                Some(gap) if card.dragged() => {
                    let x = (left + gap as f32 * pitch - GAP / 2.0).max(left + 1.0);
                    ui.painter().vline(x, card.rect.y_range(), egui::Stroke::new(3.0, ui.visuals().hyperlink_color));
                    continue;
                }
                _ if card.clicked() => work.talk.chosen = Some(index),
                _ => continue,
            }
            if let Some(state) = work.talk.chosen.and_then(|chosen| work.talk.state(chosen, theme)) {
                work.state = state;
            }
        }
    }

    fn step_buttons(&mut self, ui: &mut egui::Ui, work: &mut Work, sight: &mut Sight) -> Option<StripRequest> {
        let (chosen, theme) = (work.talk.chosen?, work.state.look.theme);
        let (mut own, is_changed) = (work.talk.state(chosen, theme)?, !work.talk.is_chosen(&work.state));
        ui.add_space(8.0);
        ui.horizontal(|ui| {
            let update = ui.add_enabled(is_changed, Button::new("Update"));
            let update = update.on_hover_text("Put the current chart in this step's place");
            if let Some(state) = update.clicked().then(|| self.as_plain_chart(&work.state, sight)).flatten() {
                work.talk.update(&state);
                work.state = state;
            }
            if ui.button("Duplicate").clicked() {
                work.talk.insert(&own);
            }
            if ui.button("Delete").clicked() {
                work.talk.delete();
                let next = work.talk.chosen.and_then(|chosen| work.talk.state(chosen, theme));
                next.filter(|_| !is_changed).into_iter().for_each(|state| work.state = state);
            }
        });
        let row = ui.horizontal(|ui| {
            let step = step_mut(&mut own)?;
            let hold =
                egui::DragValue::new(&mut step.hold).range(0.0..=600.0).clamp_existing_to_range(false).speed(0.05);
            let hold = ui.add(hold.max_decimals(1).prefix("Hold ").suffix(" s"));
            if hold.on_hover_text("How long it stays, in a video").changed() {
                step_mut(&mut work.state).into_iter().for_each(|shown| shown.hold = step.hold);
                work.talk.update(&own);
            }
            let plays = ui.button("Play all").clicked().then_some(StripRequest::Play);
            ui.button("Present").clicked().then_some(StripRequest::Present).or(plays)
        });
        row.inner
    }
}
