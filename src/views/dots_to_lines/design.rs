//! The design space of one dot's way to its line (Salako, Hagen and Tominski, sections 3.3 and 4).

use glam::Vec2;

use crate::marks::{Color, Piece};
use crate::spec::{DotsSpec, LineForm, Path, StageOrder, StaggerBy, Strategy, Timing};
use crate::timing::{ease, lerp, stage};

pub(super) const ALIGNMENT_SECONDS: f32 = 1.0;
pub(super) const STAGE_SECONDS: f32 = 2.0;
const NODE_DELAY: f32 = 0.02;
const CLUSTER_DELAY: f32 = 0.4;
/// On a large graph the delays shrink to fit within this.
const LONGEST_STAGGER: f32 = 6.0;
/// Half the length of the small line that a dot first becomes.
const STUB: f32 = 10.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Design {
    strategy: Strategy,
    line: LineForm,
    path: Path,
    order: StageOrder,
    pub stagger: StaggerBy,
}

/// One node's two ends.
#[derive(Clone, Copy, Debug)]
pub(super) struct Journey {
    pub dot: Vec2,
    pub radius: f32,
    pub ends: [Vec2; 2],
    pub width: f32,
    pub color: Color,
    pub line_opacity: f32,
}

impl Design {
    /// The study's basic or advanced variant, with whatever the spec overrides.
    pub fn new(spec: &DotsSpec, timing: Timing) -> Self {
        let (line, path, order, stagger) = match timing {
            Timing::Basic => (LineForm::Geometric, Path::Shortest, StageOrder::Together, StaggerBy::None),
            Timing::Staged | Timing::Auto => {
                (LineForm::Oriented, Path::Vertical, StageOrder::ShapePositionSize, StaggerBy::Cluster)
            }
        };
        Self {
            strategy: spec.strategy.unwrap_or(Strategy::Connected),
            line: spec.line.unwrap_or(line),
            path: spec.path.filter(|own| own.is_for_graphs()).unwrap_or(path),
            order: spec.order.unwrap_or(order),
            stagger: match spec.stagger_by.unwrap_or(stagger) {
                StaggerBy::Group => StaggerBy::Cluster,
                other => other,
            },
        }
    }

    /// Which stage changes the shape, which the size and which the position.
    fn stages(&self) -> [f32; 3] {
        match (self.strategy, self.order) {
            (Strategy::Successive, _) => [0.0, 1.0, 0.0],
            (Strategy::Simultaneous, _) | (_, StageOrder::Together) => [0.0; 3],
            (_, StageOrder::PositionShapeSize) => [1.0, 2.0, 0.0],
            (_, StageOrder::ShapeSizePosition) => [0.0, 1.0, 2.0],
            (_, StageOrder::ShapePositionSize) => [0.0, 2.0, 1.0],
        }
    }

    /// How long one node takes.
    pub fn seconds(&self) -> f32 {
        STAGE_SECONDS * (1.0 + self.stages().into_iter().fold(0.0, f32::max))
    }

    /// The delay for each node and for each cluster, and that of the last node.
    pub fn delays(&self, nodes: usize, clusters: usize) -> [f32; 3] {
        let per_node = if self.stagger == StaggerBy::None { 0.0 } else { NODE_DELAY };
        let per_cluster = if self.stagger == StaggerBy::Cluster { CLUSTER_DELAY } else { 0.0 };
        let total = per_node * (nodes - 1) as f32 + per_cluster * (clusters - 1) as f32;
        [per_node, per_cluster, total].map(|seconds| seconds * (LONGEST_STAGGER / total).min(1.0))
    }

    /// Where on its line a dot goes.
    pub fn landing(&self, Journey { dot, ends: [left, right], .. }: &Journey) -> Vec2 {
        let along = match (self.strategy, self.path) {
            (Strategy::Successive, _) => 0.0,
            (_, Path::Vertical) => (dot.x - left.x) / (right.x - left.x).max(1e-3),
            _ => (*dot - *left).dot(*right - *left) / left.distance_squared(*right).max(1e-3),
        };
        left.lerp(*right, along.clamp(0.0, 1.0))
    }

    /// A node's dot and the two arms of its line, so many seconds after it set off. What is not there is clear.
    pub fn pieces(&self, journey: &Journey, seconds: f32) -> [Piece; 3] {
        let [shape, size, position] =
            self.stages().map(|index| ease(stage(seconds / STAGE_SECONDS, index, index + 1.0)));
        let Journey { dot, radius, ends, width, color, line_opacity } = *journey;
        let landing = self.landing(journey);
        let (center, ink) = (dot.lerp(landing, position), color.faded(lerp(1.0, line_opacity, size)));
        let none = Piece::dot(center, 0.0, color.faded(0.0));
        let shrunk =
            |by: f32| Piece::dot(center, lerp(radius, width / 2.0, by), color.faded(1.0 - stage(by, 0.8, 1.0)));
        let growing = Piece::segment(ends[0], ends[0].lerp(ends[1], size), width, ink.faded(stage(size, 0.0, 0.02)));
        if self.strategy != Strategy::Connected {
            let gone = if self.strategy == Strategy::Successive { 0.7 * position + 0.3 * size } else { size };
            return [shrunk(gone), growing, none];
        }
        let along = (ends[1] - ends[0]).normalize_or(Vec2::X);
        let tips = [0, 1].map(|side| {
            let is_bent = self.line == LineForm::Bent;
            let outward = along * (side as f32 * 2.0 - 1.0);
            let full = ends[side] - if is_bent { center } else { landing };
            // The small addition keeps an arm of no length pointing the right way.
            let direction = if is_bent { (full + outward).normalize_or(outward) } else { outward };
            center + (direction * STUB * shape).lerp(full, size)
        });
        let thickness = lerp(2.2_f32.min(radius), width, size);
        let stroke = |from: Vec2, to: Vec2| Piece::segment(from, to, thickness, ink.faded(stage(shape, 0.0, 0.05)));
        match self.line {
            LineForm::Geometric => {
                [none, Piece::segment(tips[0], tips[1], lerp(2.0 * radius, thickness, shape), ink), none]
            }
            LineForm::Bent => [shrunk(shape), stroke(tips[0], center), stroke(center, tips[1])],
            LineForm::Oriented => [shrunk(shape), stroke(tips[0], tips[1]), none],
        }
    }
}

#[cfg(test)]
mod tests {
    use glam::vec2;

    use super::*;

    fn every_design() -> Vec<Design> {
        let mut designs = Vec::new();
        for (strategy, _) in Strategy::ALL {
            for ((line, _), path) in
                LineForm::ALL.into_iter().flat_map(|line| [Path::Vertical, Path::Shortest].map(|path| (line, path)))
            {
                let design = |(order, _)| Design { strategy, line, path, order, stagger: StaggerBy::None };
                designs.extend(StageOrder::ALL.map(design));
            }
        }
        designs
    }

    const JOURNEY: Journey = Journey {
        dot: vec2(300.0, 100.0),
        radius: 6.0,
        ends: [vec2(50.0, 500.0), vec2(900.0, 200.0)],
        width: 1.2,
        color: Color::rgb(1, 2, 3),
        line_opacity: 0.6,
    };

    #[test]
    fn every_design_takes_the_dot_to_the_line_with_no_jump() {
        for design in every_design() {
            let seen = |seconds: f32| {
                design
                    .pieces(&JOURNEY, seconds)
                    .into_iter()
                    .filter(|piece| !piece.color.is_invisible())
                    .collect::<Vec<_>>()
            };
            assert_eq!(seen(0.0), [Piece::dot(JOURNEY.dot, 6.0, JOURNEY.color)], "{design:?}");
            let line = seen(design.seconds());
            let tips = [line[0].point(-1.0, 0.0), line[line.len() - 1].point(1.0, 0.0)];
            assert!(tips[0].distance(JOURNEY.ends[0]) < 0.01 && tips[1].distance(JOURNEY.ends[1]) < 0.01, "{design:?}");
            for step in 0..1000 {
                let [a, b] =
                    [step, step + 1].map(|step| design.pieces(&JOURNEY, design.seconds() * step as f32 / 1000.0));
                assert!(
                    a.iter().zip(&b).all(|(a, b)| a.center.distance(b.center) + a.reach.distance(b.reach) < 5.0),
                    "{design:?} at {step}"
                );
            }
        }
    }

    #[test]
    fn a_vertical_path_keeps_x_and_bent_arms_point_at_the_values() {
        let staged = Design::new(&DotsSpec::default(), Timing::Staged);
        assert!((staged.pieces(&JOURNEY, 3.0)[1].center.x - 300.0).abs() < 0.01);
        let [_, left, right] = Design { line: LineForm::Bent, ..staged }.pieces(&JOURNEY, 2.0);
        assert!(
            (-left.reach).angle_to(JOURNEY.ends[0] - JOURNEY.dot).abs() < 0.01
                && right.reach.angle_to(JOURNEY.ends[1] - JOURNEY.dot).abs() < 0.01
        );
    }

    #[test]
    fn the_presets_are_the_studys_and_a_large_graph_is_capped() {
        let [basic, staged] = [Timing::Basic, Timing::Staged].map(|timing| Design::new(&DotsSpec::default(), timing));
        assert_eq!((basic.seconds(), basic.delays(77, 11), staged.seconds()), (2.0, [0.0; 3], 6.0));
        assert_eq!(staged.delays(77, 11), [0.02, 0.4, 0.02 * 76.0 + 4.0]);
        assert!((staged.delays(10_000, 40)[2] - LONGEST_STAGGER).abs() < 1e-4);
    }
}
