//! Random parts of a graph. The first three methods are those of Rafiei and Curial (2005).

use std::collections::HashSet;

use crate::layout::{Adjacency, Visit};
use crate::pixelplex::population::Population;
use crate::random::Draws;

/// Random walks get this many steps a node. Only very long paths and rings need more.
const STEPS_A_NODE: usize = 400;

#[derive(Default)]
pub(super) struct Sample {
    /// Each with its hops from the nodes that were drawn, or that the sample grew from.
    pub nodes: Vec<(u32, u32)>,
    pub edges: Vec<[u32; 2]>,
}

/// A simple random sample: every set of this size is as likely.
fn drawn(population: usize, size: usize, seed: u64) -> impl Iterator<Item = usize> {
    let members = Population::new(population, None, None);
    (0..size.min(population) as u64).map(move |index| members.draw(seed, index))
}

impl Sample {
    /// With each node as its entry in `names`.
    pub fn renamed(mut self, names: &[u32]) -> Self {
        let nodes = self.nodes.iter_mut().map(|(node, _)| node);
        nodes.chain(self.edges.as_flattened_mut()).for_each(|node| *node = names[*node as usize]);
        self
    }

    pub fn of_nodes(adjacency: &Adjacency, size: usize, seed: u64) -> Self {
        Self::among(adjacency, drawn(adjacency.nodes(), size, seed).map(|node| (node as u32, 0)))
    }

    pub fn of_neighbourhoods(adjacency: &Adjacency, size: usize, seed: u64) -> Self {
        let centers: Vec<u32> = drawn(adjacency.nodes(), size, seed).map(|node| node as u32).collect();
        let neighbours = centers.iter().flat_map(|&center| adjacency.of(center)).map(|&node| (node, 1));
        Self::among(adjacency, centers.iter().map(|&center| (center, 0)).chain(neighbours))
    }

    /// These nodes, once each, and every edge between two of them.
    fn among(adjacency: &Adjacency, nodes: impl Iterator<Item = (u32, u32)>) -> Self {
        let mut members = HashSet::new();
        let nodes: Vec<_> = nodes.filter(|&(node, _)| members.insert(node)).collect();
        let edges = nodes.iter().flat_map(|&(node, _)| adjacency.of(node).iter().map(move |&other| [node, other]));
        Self { edges: edges.filter(|[node, other]| node < other && members.contains(other)).collect(), nodes }
    }

    pub fn of_edges(edges: &[[u32; 2]], size: usize, seed: u64) -> Self {
        let edges: Vec<[u32; 2]> = drawn(edges.len(), size, seed).map(|edge| edges[edge]).collect();
        let mut members = HashSet::new();
        Self {
            nodes: edges.iter().flatten().filter(|&&node| members.insert(node)).map(|&node| (node, 0)).collect(),
            edges,
        }
    }

    /// Every spanning forest is as likely: each node walks at random until it meets the tree, and its path without
    /// loops joins it (Wilson, 1996). `roots` holds one node of each connected part.
    pub fn spanning_forest(adjacency: &Adjacency, roots: &[u32], seed: u64) -> Self {
        let (count, mut draws) = (adjacency.nodes(), Draws::new(seed, 0));
        let (mut is_joined, mut next) = (vec![false; count], vec![0; count]);
        roots.iter().for_each(|&root| is_joined[root as usize] = true);
        let (mut edges, mut steps_left) = (Vec::new(), STEPS_A_NODE * count + 100_000);
        for start in 0..count {
            let mut node = start;
            while !is_joined[node] && steps_left > 0 {
                let neighbours = adjacency.of(node as u32);
                // Overwriting a node's way out erases the loop that led back to it.
                next[node] = neighbours[(draws.uniform() * neighbours.len() as f64) as usize];
                (node, steps_left) = (next[node] as usize, steps_left - 1);
            }
            let has_arrived = is_joined[std::mem::replace(&mut node, start)];
            while has_arrived && !std::mem::replace(&mut is_joined[node], true) {
                edges.push([next[node], node as u32]);
                node = next[node] as usize;
            }
        }
        // If the steps ran out, the rest is joined breadth first: still a spanning forest, though not a uniform one.
        for node in (0..count).filter(|_| steps_left == 0) {
            if is_joined[node] {
                edges.extend(
                    adjacency.walk(node as u32, &mut is_joined)[1..].iter().map(|visit| [visit.from, visit.node]),
                );
            }
        }
        Self { nodes: (0..count as u32).map(|node| (node, 0)).collect(), edges }
    }

    /// A tree that grows from `origin` along random edges, in order of growth. Each edge leads to the next node.
    pub fn grown(adjacency: &Adjacency, origin: u32, size: usize, seed: u64) -> Self {
        let (mut sample, mut members, mut draws) = (Self::default(), HashSet::new(), Draws::new(seed, 0));
        let mut frontier = vec![Visit { node: origin, from: origin, hops: 0 }];
        while !frontier.is_empty() && sample.nodes.len() < size {
            let Visit { node, from, hops } = frontier.swap_remove((draws.uniform() * frontier.len() as f64) as usize);
            if members.insert(node) {
                sample.nodes.push((node, hops));
                sample.edges.extend((hops > 0).then_some([from, node]));
                let visit = |&other: &u32| Visit { node: other, from: node, hops: hops + 1 };
                frontier.extend(adjacency.of(node).iter().map(visit));
            }
        }
        sample
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashMap;

    use super::*;

    /// With loops, repeated edges, isolated nodes and several parts.
    fn tangle(nodes: usize, edges: u64) -> Vec<[u32; 2]> {
        let end = |edge: u64, end: u64| (crate::random::hash(edge, end) % nodes as u64) as u32;
        (0..edges).map(|edge| [end(edge, 0), end(edge, 1)]).chain([[3, 3], [1, 2], [2, 1]]).collect()
    }

    fn chi_squared<K>(seen: &HashMap<K, f64>, kinds: usize) -> f64 {
        assert_eq!(seen.len(), kinds);
        let expected = seen.values().sum::<f64>() / kinds as f64;
        seen.values().map(|seen| (seen - expected).powi(2) / expected).sum()
    }

    fn assert_spans(adjacency: &Adjacency, seed: u64) {
        let parts = adjacency.components();
        let forest = Sample::spanning_forest(adjacency, &parts.iter().map(|part| part[0]).collect::<Vec<_>>(), seed);
        assert!(forest.edges.iter().all(|&[from, to]| adjacency.of(from).contains(&to)));
        // So many edges can connect as much as the graph does only if they form no cycle.
        assert_eq!(forest.edges.len(), adjacency.nodes() - parts.len());
        assert_eq!(Adjacency::new(adjacency.nodes(), &forest.edges).components().len(), parts.len());
    }

    #[test]
    fn a_forest_spans_each_part_of_the_graph_without_a_cycle() {
        (0..40).for_each(|seed| assert_spans(&Adjacency::new(200, &tangle(200, seed * 10)), seed));
    }

    #[test]
    fn a_ring_too_long_for_random_walks_is_still_spanned() {
        let ring: Vec<[u32; 2]> = (0..4000).map(|node| [node, (node + 1) % 4000]).collect();
        assert_spans(&Adjacency::new(4000, &ring), 1);
    }

    #[test]
    fn each_of_the_sixteen_trees_of_four_nodes_is_as_likely() {
        let (adjacency, mut seen) =
            (Adjacency::new(4, &[[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]]), HashMap::new());
        for seed in 0..8000 {
            let edges = Sample::spanning_forest(&adjacency, &[0], seed).edges;
            *seen.entry(edges.iter().map(|&[a, b]| 1 << (a.min(b) * 4 + a.max(b))).sum::<u32>()).or_default() += 1.0;
        }
        // The 99.9th percentile at 15 degrees of freedom.
        assert!(chi_squared(&seen, 16) < 37.7, "{seen:?}");
    }

    #[test]
    fn every_node_and_every_edge_is_as_likely_whatever_its_degree() {
        let star: Vec<[u32; 2]> = (1..20).map(|leaf| [0, leaf]).chain([[1, 2]]).collect();
        let (adjacency, mut nodes, mut edges) = (Adjacency::new(20, &star), HashMap::new(), HashMap::new());
        for seed in 0..4000 {
            Sample::of_nodes(&adjacency, 3, seed).nodes.iter().for_each(|&node| *nodes.entry(node).or_default() += 1.0);
            Sample::of_edges(&star, 3, seed).edges.iter().for_each(|&edge| *edges.entry(edge).or_default() += 1.0);
        }
        // The 99.9th percentile at 19 degrees of freedom.
        assert!(chi_squared(&nodes, 20) < 43.8 && chi_squared(&edges, 20) < 43.8, "{nodes:?} {edges:?}");
    }

    #[test]
    fn a_neighbourhood_sample_holds_the_neighbours_and_all_edges_among_its_nodes() {
        let edges = tangle(100, 200);
        let sample = Sample::of_neighbourhoods(&Adjacency::new(100, &edges), 6, 9);
        let hops: HashMap<u32, u32> = sample.nodes.iter().copied().collect();
        assert_eq!(hops.values().filter(|&&hops| hops == 0).count(), 6);
        for &[a, b] in edges.iter().filter(|[a, b]| a != b) {
            let are_in = hops.contains_key(&a) && hops.contains_key(&b);
            assert!(are_in || (hops.get(&a) != Some(&0) && hops.get(&b) != Some(&0)));
            assert_eq!(sample.edges.contains(&[a.min(b), a.max(b)]), are_in);
        }
    }

    #[test]
    fn a_grown_sample_reaches_each_node_from_an_earlier_one() {
        let adjacency = Adjacency::new(100, &tangle(100, 300));
        let sample = Sample::grown(&adjacency, 7, 30, 1);
        assert_eq!((sample.nodes[0], sample.nodes.len(), sample.edges.len()), ((7, 0), 30, 29));
        for (index, &[from, to]) in sample.edges.iter().enumerate() {
            let (node, hops) = sample.nodes[index + 1];
            assert!(
                node == to && sample.nodes[..=index].contains(&(from, hops - 1)) && adjacency.of(from).contains(&to)
            );
        }
    }
}
