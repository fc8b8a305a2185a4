//! Where a graph's nodes go: where its file puts them, or where forces leave them.
//!
//! Edges are springs, nodes repel each other, and a pull to the middle keeps loose parts near. Forces alone leave a
//! large graph folded over itself, so each part starts from its hop distances to a few far-apart nodes.

use glam::{Vec2, vec2};
use rayon::prelude::*;

use super::Adjacency;
use super::quadtree::Quadtree;
use crate::data::Graph;
use crate::random::Draws;

const REPULSION: f32 = 0.06;
const GRAVITY: f32 = 0.035;
/// Nodes without edges repel less, so that they form a narrow halo and leave the room to the rest.
const LONE_CHARGE: f32 = 0.3;
/// Parts with under a twentieth of the nodes are pulled this much harder, which closes the gap inside that halo.
const HALO_GRAVITY: f32 = 1.25;
/// How much of its speed a node keeps from step to step.
const INERTIA: f32 = 0.65;
const LAST_HEAT: f32 = 0.005;
const GOLDEN_ANGLE: f32 = 2.399_963;

/// Positions around the origin, wider than tall, in units of an edge's length at rest. `progress` hears 0 to 1.
///
/// Each step reads only the step before, so the number of threads makes no difference.
pub(crate) fn force_layout(nodes: usize, edges: &[[u32; 2]], seed: u64, progress: &(dyn Fn(f32) + Sync)) -> Vec<Vec2> {
    let adjacency = Adjacency::new(nodes, edges);
    let degree = |node: u32| adjacency.of(node).len() as f32;
    // Hubs repel more, which opens up a dense core.
    let charges: Vec<f32> = (0..nodes as u32).map(|node| degree(node).powf(0.3).max(LONE_CHARGE)).collect();
    let (components, mut gravities) = (adjacency.components(), vec![GRAVITY; nodes]);
    let halo = components.iter().filter(|members| members.len() * 20 < nodes).flatten();
    halo.for_each(|&node| gravities[node as usize] *= HALO_GRAVITY);
    let (mut places, mut speeds) = (first_places(&adjacency, &components, &charges, seed), vec![Vec2::ZERO; nodes]);
    let steps = (2_500_000 / nodes.max(1)).clamp(60, 500);
    for step in 0..steps {
        let heat = LAST_HEAT.powf(step as f32 / steps as f32);
        let tree = Quadtree::new(&places, &charges);
        speeds.par_iter_mut().with_min_len(256).enumerate().for_each(|(node, speed)| {
            let (place, own) = (places[node], degree(node as u32));
            let (mut pull, mut stiffness) = (Vec2::ZERO, 0.0);
            for &other in adjacency.of(node as u32) {
                // Edges between hubs are slack, and the end with fewer edges does most of the moving.
                let strength = degree(other) / (own + degree(other)) / own.min(degree(other));
                let along = places[other as usize] - place;
                pull += (along - along.normalize_or_zero()) * strength;
                stiffness += strength;
            }
            // The stronger pull along y suits the layout to a screen.
            let force = pull + tree.repulsion(place) * REPULSION - place * vec2(0.8, 1.2) * gravities[node];
            *speed = (*speed + force * heat / stiffness.max(1.0)) * INERTIA;
        });
        places.iter_mut().zip(&speeds).for_each(|(place, speed)| *place += *speed);
        progress((step + 1) as f32 / steps as f32);
    }
    places
}

/// The largest part in the middle, and the others on a spiral around it, each with the room that it will take.
fn first_places(adjacency: &Adjacency, components: &[Vec<u32>], charges: &[f32], seed: u64) -> Vec<Vec2> {
    let radius_of = |charge: f32| (charge * REPULSION / GRAVITY).sqrt();
    let (mut places, mut seen) = (vec![Vec2::ZERO; charges.len()], vec![false; charges.len()]);
    let mut placed = 0.0;
    for (index, members) in components.iter().enumerate() {
        let charge: f32 = members.iter().map(|&node| charges[node as usize]).sum();
        let distance = if index == 0 { 0.0 } else { radius_of(placed + charge / 2.0) };
        let center = Vec2::from_angle(index as f32 * GOLDEN_ANGLE) * distance;
        for (&node, place) in members.iter().zip(unfolded(adjacency, members, &mut seen)) {
            let mut draws = Draws::new(seed, node.into());
            let jitter = vec2(draws.normal() as f32, draws.normal() as f32) * 0.3;
            places[node as usize] = center + place * radius_of(charge) * 0.4 + jitter;
        }
        placed += charge;
    }
    places
}

/// The two main axes of the members' hop distances to some pivots, each with unit variance (Harel and Koren, 2002).
fn unfolded(adjacency: &Adjacency, members: &[u32], seen: &mut [bool]) -> Vec<Vec2> {
    const PIVOTS: usize = 24;
    let mut by_node: Vec<usize> = (0..members.len()).collect();
    by_node.sort_unstable_by_key(|&member| members[member]);
    let (mut nearest, mut columns) = (vec![u32::MAX; members.len()], Vec::new());
    for _ in 0..PIVOTS.min(members.len()) {
        let farthest = (0..members.len()).max_by_key(|&member| nearest[member]).unwrap_or(0);
        let mut visits = adjacency.walk(members[farthest], seen);
        visits.sort_unstable_by_key(|visit| visit.node);
        let mean = visits.iter().map(|visit| visit.hops as f32).sum::<f32>() / members.len() as f32;
        let mut column = vec![0.0; members.len()];
        for (visit, &member) in visits.iter().zip(&by_node) {
            seen[visit.node as usize] = false;
            (column[member], nearest[member]) = (visit.hops as f32 - mean, nearest[member].min(visit.hops));
        }
        columns.push(column);
    }
    let [xs, ys] = [(); 2].map(|()| take_main_axis(&mut columns));
    xs.into_iter().zip(ys).map(|(x, y)| vec2(x, y) * (members.len() as f32).sqrt()).collect()
}

/// The unit vector that the columns have most in common, by power iteration. It is then removed from each.
fn take_main_axis(columns: &mut [Vec<f32>]) -> Vec<f32> {
    let dot = |a: &[f32], b: &[f32]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f32>();
    let add = |to: &mut [f32], times: f32, from: &[f32]| to.iter_mut().zip(from).for_each(|(a, b)| *a += times * b);
    let mut axis = columns.iter().max_by(|a, b| dot(a, a).total_cmp(&dot(b, b))).cloned().unwrap_or_default();
    for _ in 0..20 {
        let mut next = vec![0.0; axis.len()];
        columns.iter().for_each(|column| add(&mut next, dot(column, &axis), column));
        let length = dot(&next, &next).sqrt().max(1e-9);
        axis = next.iter().map(|value| value / length).collect();
    }
    for column in columns {
        let shared = dot(column, &axis);
        add(column, -shared, &axis);
    }
    axis
}

/// The positions that the file gives, with y down, if most nodes have one. The others go beside their neighbours.
pub(crate) fn node_positions(graph: &Graph) -> Option<Vec<Vec2>> {
    let column = |names: &[&str]| {
        let columns = graph.nodes().columns().iter();
        let mut named = columns.filter(|column| names.iter().any(|name| column.name().eq_ignore_ascii_case(name)));
        named.find_map(|column| Some((column.as_numbers()?, column.range()?)))
    };
    let geographic = column(&["longitude", "lon", "lng", "long"]).zip(column(&["latitude", "lat"]));
    let ((xs, (left, right)), (ys, (low, high))) = geographic.or_else(|| column(&["x"]).zip(column(&["y"])))?;
    let middle = [left.midpoint(right), low.midpoint(high)];
    let stretch = if geographic.is_some() { [middle[1].to_radians().cos().max(0.2), -1.0] } else { [1.0, 1.0] };
    let place = |(x, y): (f64, f64)| vec2(((x - middle[0]) * stretch[0]) as f32, ((y - middle[1]) * stretch[1]) as f32);
    let given: Vec<Vec2> = xs.iter().zip(ys.iter()).map(place).collect();
    let extent = (right - left).max(high - low) as f32;
    if !extent.is_normal() || given.iter().filter(|place| place.is_finite()).count() * 2 <= given.len() {
        return None;
    }
    let adjacency = Adjacency::new(given.len(), graph.edges());
    let beside_neighbours = |node: usize| {
        let known = adjacency.of(node as u32).iter().map(|&other| given[other as usize]).filter(|at| at.is_finite());
        let (sum, count) = known.fold((Vec2::ZERO, 0.0_f32), |(sum, count), at| (sum + at, count + 1.0));
        sum / count.max(1.0) + Vec2::from_angle(node as f32 * GOLDEN_ANGLE) * extent * 0.04
    };
    let position = |node: usize| if given[node].is_finite() { given[node] } else { beside_neighbours(node) };
    Some((0..given.len()).map(position).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::data::{Dataset, ReadOptions, read_bytes};

    fn grid(side: u32) -> Vec<[u32; 2]> {
        let across = (0..side * side).filter(|node| node % side > 0).map(|node| [node - 1, node]);
        across.chain((side..side * side).map(|node| [node - side, node])).collect()
    }

    #[test]
    fn a_grid_is_laid_out_without_a_fold() {
        let places = force_layout(144, &grid(12), 1, &|_| {});
        let corners = (0..132).filter(|node| node % 12 < 11);
        let turns = corners.map(|node| (places[node + 1] - places[node]).perp_dot(places[node + 12] - places[node]));
        assert_eq!(turns.map(f32::signum).sum::<f32>().abs(), 121.0);
    }

    #[test]
    fn the_layout_is_the_same_on_any_number_of_threads() {
        let on = |threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| force_layout(530, &grid(20), 4, &|_| {}))
        };
        assert_eq!(on(1), on(3));
    }

    #[test]
    fn nodes_without_edges_stay_near_and_apart() {
        for (nodes, edges) in [(0, vec![]), (1, vec![[0, 0]]), (2, vec![[0, 1]]), (30, vec![]), (30, grid(4))] {
            let places = force_layout(nodes, &edges, 0, &|_| {});
            for (node, place) in places.iter().enumerate() {
                assert!(place.length() < 8.0, "{place} among {nodes}");
                assert!(places[..node].iter().all(|other| other.distance(*place) > 0.3));
            }
        }
    }

    #[test]
    fn north_is_up_and_a_node_without_a_position_goes_beside_its_neighbour() {
        let json = br#"{"nodes": [{"id": "n", "lon": 0, "lat": 60}, {"id": "s", "lon": 5, "lat": 40}, {"id": "?"}],
            "links": [{"source": "?", "target": "s"}]}"#;
        let Dataset::Graph(graph) = read_bytes("g.json", json, &ReadOptions::default()).unwrap().dataset else {
            panic!("not read as a graph");
        };
        let places = node_positions(&graph).unwrap();
        assert!(places[0].y < places[1].y && places[0].x < places[1].x);
        assert!(places[2].distance(places[1]) < 1.0);
    }
}
