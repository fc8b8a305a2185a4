//! The words round a chart: its title and subtitle above, and its source and footnote below.

use glam::vec2;

use crate::layout::Rect;
use crate::marks::{Align, Color, Font, Inks, Label, Viewport};
use crate::spec::Look;

const TITLE: Font = Font::bold(22.0);
const SUBTITLE: Font = Font::regular(15.0);
const SMALL: Font = Font::regular(11.0);
/// The distance from line to line, in sizes of the font.
const LEADING: f32 = 1.27;
/// In points.
const LOGO: [f32; 2] = [84.0, 30.0];

/// The frame inside its margins.
pub(super) fn page(viewport: Viewport) -> Rect {
    let frame = viewport.rect();
    let margin = (frame.size().min_element() * 0.04).clamp(4.0, 28.0);
    frame.grown(-margin, -margin * 0.8)
}

/// Where a logo may lie.
pub(crate) fn logo_room(viewport: Viewport) -> Rect {
    let page = page(viewport);
    Rect::new(page.right - LOGO[0], page.top, page.right, page.top + LOGO[1])
}

/// Lines of one font, from the top.
struct Block {
    lines: Vec<String>,
    font: Font,
    top: f32,
}

impl Block {
    /// It takes no more than a quarter of the page.
    fn new(text: &Option<String>, font: Font, page: Rect) -> Self {
        let most = (page.height() / 4.0 / (font.size * LEADING)) as usize;
        Self { lines: font.prose(text.as_deref().unwrap_or_default(), page.width(), most), font, top: page.top }
    }

    fn height(&self) -> f32 {
        self.lines.len() as f32 * self.font.size * LEADING
    }

    fn labels(&self, left: f32, ink: Color) -> Vec<Label> {
        let y = |line: usize| self.top + (line as f32 + 0.5) * self.font.size * LEADING;
        let label =
            |(line, text): (usize, &String)| Label::new(text, self.font, vec2(left, y(line)), Align::Start, ink);
        self.lines.iter().enumerate().map(label).collect()
    }
}

pub(super) struct Titles {
    /// The title, the subtitle and the source.
    blocks: [Block; 3],
    /// What they leave of the page.
    pub rest: Rect,
    viewport: Viewport,
}

impl Titles {
    pub fn new(look: &Look, viewport: Viewport) -> Self {
        let page = page(viewport);
        let logo = look.logo.as_ref().map(|_| logo_room(viewport));
        let beside_logo = Rect { right: logo.map_or(page.right, |logo| logo.left - 12.0), ..page };
        let title = Block::new(&look.title, TITLE, beside_logo);
        let top = page.top + title.height() + if title.lines.is_empty() { 0.0 } else { 3.0 };
        let subtitle = Block::new(&look.subtitle, SUBTITLE, if title.lines.is_empty() { beside_logo } else { page });
        let subtitle = Block { top, ..subtitle };
        let source = Block::new(&look.source, SMALL, page);
        let source = Block { top: page.bottom - source.height(), ..source };
        let rest = Rect {
            top: (top + subtitle.height() + if subtitle.lines.is_empty() { 0.0 } else { 4.0 })
                .max(logo.map_or(0.0, |logo| logo.bottom)),
            bottom: source.top - if source.lines.is_empty() { 0.0 } else { 6.0 },
            ..page
        };
        Self { blocks: [title, subtitle, source], rest, viewport }
    }

    /// Whether the chart has words of its own, and so has its counts only in a footnote.
    pub fn is_titled(&self) -> bool {
        !self.blocks[0].lines.is_empty() || !self.blocks[1].lines.is_empty()
    }

    /// The lines of the title, of the subtitle and of the source.
    pub fn labels(&self, inks: &Inks) -> [Vec<Label>; 3] {
        let colors = [inks.text, inks.text.mix(inks.muted, 0.6), inks.muted];
        [0, 1, 2].map(|index| self.blocks[index].labels(self.rest.left, colors[index]))
    }

    /// It lies in the bottom margin, so that the chart stays where it is as the footnote comes and goes.
    pub fn footnote(&self, text: &str, inks: &Inks) -> Label {
        let bottom = self.viewport.rect().bottom;
        let at = vec2(self.rest.left, (page(self.viewport).bottom + 7.5).min(bottom - 6.5));
        Label::new(SMALL.shortened(text, self.rest.width()), SMALL, at, Align::Start, inks.muted)
    }
}
