//! A hierarchy laid out as rectangles: how its tiles, their borders and their names are drawn.

use glam::vec2;

use crate::data::Hierarchy;
use crate::guides::{Backing, Counter, KeyedLabel};
use crate::layout::{Rect, SizeWriter};
use crate::marks::{Align, Color, Font, Inks, Key, Label, Move, Occupied, Piece, Runs, Sheet};

const BRANCH: Font = Font::bold(12.0);
const LEAF: Font = Font::regular(11.0);
const LINE: f32 = 13.0;

/// Each node's rectangle and colour.
#[derive(Clone, Copy)]
pub(crate) struct Tiles<'a> {
    pub hierarchy: &'a Hierarchy,
    pub rects: &'a [Rect],
    pub colors: &'a [Color],
}

impl Tiles<'_> {
    pub fn blocks(self, nodes: impl Iterator<Item = usize>) -> Runs<Move> {
        Runs::still(nodes.map(|node| Piece::tile(self.rects[node], self.colors[node])))
    }

    /// The outlines of those nodes that lie in the two upper levels. Each is given with its depth.
    pub fn borders(self, nodes: impl Iterator<Item = (usize, usize)>, inks: &Inks) -> Runs<Move> {
        let outlined =
            nodes.filter(|&(node, depth)| (1..=2).contains(&depth) && self.rects[node].size().min_element() > 8.0);
        Runs::still(outlined.flat_map(|(node, depth)| {
            let Rect { left, top, right, bottom } = self.rects[node];
            let corners = [vec2(left, top), vec2(right, top), vec2(right, bottom), vec2(left, bottom)];
            (0..4).map(move |side| {
                Piece::segment(corners[side], corners[(side + 1) % 4], [3.0, 1.6][depth - 1], inks.background)
            })
        }))
    }

    /// Draws the `names` of a treemap that no morph carries.
    pub fn draw_names(self, nodes: impl Iterator<Item = usize>, inks: &Inks, sheet: &mut Sheet) {
        let writer = SizeWriter::new(self.hierarchy, Default::default());
        self.names(nodes, inks, |_| Key::default(), ("", &writer)).into_iter().for_each(|label| label.draw(sheet));
    }

    /// Of these nodes, parents first: a branch at its top left corner, and a leaf in whatever room is left.
    /// `measure` is the title of their sizes.
    pub fn names(
        self,
        nodes: impl Iterator<Item = usize>,
        inks: &Inks,
        key: impl Fn(usize) -> Key,
        (measure, writer): (&str, &SizeWriter),
    ) -> Vec<KeyedLabel> {
        let hierarchy = self.hierarchy;
        let mut occupied = Occupied::default();
        let mut labels = Vec::new();
        for node in nodes.filter(|&node| self.rects[node].width() > 30.0 && self.rects[node].height() > 17.0) {
            let rect = self.rects[node];
            if hierarchy.children(node).is_empty() {
                let (name, size) = self.leaf_labels(node, writer);
                if !name.is_empty() && name.iter().chain(&size).all(|label| occupied.clearance(label.rect()) == 1.0) {
                    labels.push(KeyedLabel::name(key(node), name));
                    let writer = writer.clone();
                    let counter = Counter::of(hierarchy.size(node), move |size| writer.write(size));
                    labels.extend(size.map(|size| KeyedLabel::amount(key(node), measure, vec![size], counter)));
                }
            } else if hierarchy.parent(node) == Some(0) {
                let name = BRANCH.shortened(hierarchy.name(node), rect.width() - 14.0);
                let label = Label::new(name, BRANCH, vec2(rect.left + 7.0, rect.top + 11.0), Align::Start, inks.text);
                occupied.claim(label.rect().grown(3.0, 1.0), 1.0);
                let backing = Backing::Patch(inks.background.faded(0.9));
                labels.push(KeyedLabel { backing, ..KeyedLabel::name(key(node), vec![label]) });
            }
        }
        labels
    }

    /// Its name, and its size if there is a line to spare. None if too little of the name fits to be read.
    fn leaf_labels(self, leaf: usize, writer: &SizeWriter) -> (Vec<Label>, Option<Label>) {
        let rect = self.rects[leaf];
        let room = ((rect.height() - 6.0) / LINE).max(1.0) as usize;
        let mut lines = LEAF.wrapped(self.hierarchy.name(leaf), rect.width() - 8.0, room.min(3));
        if lines.iter().any(|line| line.is_empty() || (line.ends_with('…') && line.chars().count() <= 5)) {
            return (Vec::new(), None);
        }
        let size = writer.write(self.hierarchy.size(leaf));
        let has_size = lines.len() < room && LEAF.width(&size) < rect.width() - 8.0;
        lines.extend(has_size.then_some(size));
        let top = rect.center().y - LINE * (lines.len() - 1) as f32 / 2.0;
        let at = |line: usize| vec2(rect.center().x, top + LINE * line as f32);
        let ink = self.colors[leaf].contrasting();
        let label = |(line, text): (usize, &String)| Label::new(text, LEAF, at(line), Align::Middle, ink);
        let mut name = Vec::from_iter(lines.iter().enumerate().map(label));
        let size = name.pop_if(|_| has_size);
        (name, size)
    }

    /// The deepest node at a point.
    pub fn node_at(self, at: glam::Vec2) -> Option<usize> {
        let inside = |&node: &usize| self.hierarchy.children(node).find(|&child| self.rects[child].contains(at));
        std::iter::successors(self.rects[0].contains(at).then_some(0), inside).last()
    }
}
