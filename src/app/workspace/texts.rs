//! Titles, captions and notes, typed where they stand on the chart.

use egui::{Key, Rect, Sense, pos2, vec2};

use super::{Sight, Work, Workspace, as_step, step_mut, step_of};
use crate::app::style::focused_field;
use crate::app::transport::hold_keys;
use crate::morph::caption_height;
use crate::spec::{Anchor, Note, Spec};

#[derive(Clone, PartialEq)]
enum Text {
    Title,
    Caption,
    /// With where its field stands.
    Note(Anchor, egui::Pos2),
}

#[derive(Default)]
pub(super) struct Texts {
    /// With what has been typed so far.
    typing: Option<(Text, String)>,
    is_new: bool,
    is_placing: bool,
    /// How far a note has been dragged.
    dragged: egui::Vec2,
}

fn written(text: &Text, state: &Spec) -> Option<String> {
    match text {
        Text::Title => state.look.title.clone(),
        Text::Caption => step_of(state)?.caption.clone(),
        Text::Note(anchor, _) => {
            step_of(state)?.notes.iter().find(|note| note.anchor == *anchor).map(|note| note.text.clone())
        }
    }
}

/// A place on the chart that takes clicks away from it.
fn hot_spot(context: &egui::Context, id: impl std::hash::Hash + std::fmt::Debug, rect: Rect) -> egui::Response {
    let area = egui::Area::new(egui::Id::unique("text").with(id)).fixed_pos(rect.min).constrain(false);
    area.show(context, |ui| ui.allocate_exact_size(rect.size(), Sense::click_and_drag()).1).inner
}

fn move_note(work: &mut Work, anchor: &Anchor, offset: glam::Vec2) {
    let is_chosen = work.talk.is_chosen(&work.state);
    let notes = step_mut(&mut work.state).into_iter().flat_map(|step| &mut step.notes);
    notes.filter(|note| note.anchor == *anchor).for_each(|note| note.offset = Some(offset.round().as_dvec2().into()));
    if is_chosen {
        work.talk.update(&work.state);
    }
}

impl Texts {
    /// From the right.
    pub fn buttons(&mut self, ui: &mut egui::Ui, state: &Spec) {
        let note = ui.add(egui::Button::new("Note").selected(self.is_placing));
        self.is_placing ^= note.on_hover_text("Pin a few words to a row or a bar").clicked();
        for (text, name) in [(Text::Caption, "Caption"), (Text::Title, "Title")] {
            if ui.button(name).clicked() {
                self.begin(text, state);
            }
        }
    }

    /// Shows where a card would go while it is dragged. Gives how far that is once it is let go.
    fn drag(&mut self, spot: &egui::Response, card: Rect) -> Option<egui::Vec2> {
        if let Some((from, to)) = spot
            .ctx
            .input(|input| input.pointer.press_origin().zip(input.pointer.latest_pos()))
            .filter(|_| spot.dragged())
        {
            self.dragged = to - from;
            let painter = spot.ctx.layer_painter(spot.layer_id).with_clip_rect(Rect::EVERYTHING);
            let outline = egui::Stroke::new(1.5, spot.ctx.global_style().visuals.hyperlink_color);
            painter.rect_stroke(card.translate(self.dragged), 5, outline, egui::StrokeKind::Inside);
        }
        spot.drag_stopped().then(|| std::mem::take(&mut self.dragged))
    }

    fn begin(&mut self, text: Text, state: &Spec) {
        let words = written(&text, state).unwrap_or_default();
        (self.typing, self.is_new, self.is_placing) = (Some((text, words)), true, false);
    }

    /// Gives the text once it is finished. Escape leaves it as it was.
    fn field(&mut self, context: &egui::Context, rect: Rect) -> Option<(Text, String)> {
        let (text, words) = self.typing.as_mut()?;
        let (size, align, hint) = match text {
            Text::Title => (19.0, egui::Align::Min, "Title"),
            Text::Caption => (17.0, egui::Align::Center, "Caption"),
            Text::Note(..) => (14.0, egui::Align::Min, "Note"),
        };
        let id = egui::Id::unique("typing");
        let letters = words.chars().count();
        hold_keys(context);
        let field = egui::TextEdit::singleline(words)
            .font(egui::FontId::proportional(size))
            .align(egui::Align2([align, egui::Align::Center]));
        let area = egui::Area::new(id.with("area"))
            .fixed_pos(rect.min)
            .order(egui::Order::Foreground)
            .default_size(rect.size());
        let field = field.hint_text(hint).desired_width(rect.width());
        area.fade_in(false).show(context, |ui| focused_field(ui, id, field, letters, &mut self.is_new));
        if self.is_new || context.memory(|memory| memory.has_focus(id)) {
            return None;
        }
        self.typing.take().filter(|_| !context.input(|input| input.key_pressed(Key::Escape)))
    }
}

impl Workspace {
    pub fn type_texts(&mut self, context: &egui::Context, work: &mut Work, sight: &mut Sight) {
        let (area, scale) = (sight.area, sight.at.viewport.scale() / context.pixels_per_point());
        let Some((pair, at)) = sight.scene.pair(sight.at) else { return };
        let title = Rect::from_min_size(area.min + vec2(18.0, 10.0) * scale, vec2(area.width() - 36.0, 32.0 * scale));
        let height =
            caption_height(step_of(&work.state).into_iter(), sight.at.viewport) as f32 / context.pixels_per_point();
        let band = pos2(area.left() + 18.0, area.bottom() - height.max(58.0 * scale));
        let caption = Rect::from_min_max(band, area.max - vec2(18.0, 12.0));
        let mut spots = vec![(Text::Title, title, None), (Text::Caption, caption, None)];
        spots.extend(pair.cards().map(|(note, (point, card))| {
            let offset = card.center() - point;
            let card = Rect::from_min_max(pos2(card.left, card.top) * scale, pos2(card.right, card.bottom) * scale);
            (Text::Note(note.anchor.clone(), card.min), card, Some(offset))
        }));
        for (index, (text, rect, offset)) in spots.into_iter().enumerate() {
            if written(&text, &work.state).is_none() {
                continue;
            }
            let spot = hot_spot(context, index, rect).on_hover_cursor(egui::CursorIcon::Text);
            if let (Text::Note(anchor, _), Some(offset)) = (&text, offset)
                && let Some(by) = self.texts.drag(&spot, rect)
            {
                move_note(work, anchor, offset + glam::vec2(by.x, by.y) / scale);
            } else if spot.clicked() {
                self.texts.begin(text, &work.state);
            }
        }
        if self.texts.is_placing {
            let cover = hot_spot(context, "placing", area).on_hover_cursor(egui::CursorIcon::Crosshair);
            let cover = cover.on_hover_text_at_pointer("Click the row or the bar that the note is about");
            if let Some(pointer) = cover.interact_pointer_pos().filter(|_| cover.clicked()) {
                match pair.anchor_at(glam::vec2(pointer.x, pointer.y) / scale, at) {
                    Some(anchor) => self.texts.begin(Text::Note(anchor, pointer + vec2(14.0, -50.0)), &work.state),
                    None => sight.notices.tell("There is no row or bar there"),
                }
            }
            self.texts.is_placing &= !context.input(|input| input.key_pressed(Key::Escape));
        }
        let rect = match &self.texts.typing {
            Some((Text::Title, _)) => title,
            Some((Text::Note(_, corner), _)) => Rect::from_min_size(*corner, vec2(260.0, 36.0)),
            _ => caption,
        };
        let Some((text, words)) = self.texts.field(context, rect) else { return };
        let words = Some(words.trim().to_owned()).filter(|words| !words.is_empty());
        if words == written(&text, &work.state) {
            return;
        }
        let is_chosen = work.talk.is_chosen(&work.state);
        if text != Text::Title {
            work.state = as_step(&work.state, pair.view(at.seconds));
        }
        match (text, step_mut(&mut work.state)) {
            (Text::Caption, Some(step)) => step.set_caption(words),
            (Text::Note(anchor, _), Some(step)) => {
                let offset = step.notes.iter().find(|note| note.anchor == anchor).and_then(|note| note.offset);
                step.notes.retain(|note| note.anchor != anchor);
                step.notes.extend(words.map(|words| Note { offset, ..Note::new(words, anchor) }));
            }
            _ => work.state.look.title = words,
        }
        // Words that are typed on a step are meant for it.
        if is_chosen {
            work.talk.update(&work.state);
        }
    }
}
