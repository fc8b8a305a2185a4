//! Measures and clusters for the nodes of a graph. Edges count as undirected, and self-loops not at all.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::Adjacency;

impl Adjacency {
    fn lists(&self) -> impl Iterator<Item = &[u32]> {
        (0..self.nodes() as u32).map(|node| self.of(node))
    }

    pub fn degrees(&self) -> Vec<f64> {
        self.lists().map(|list| list.len() as f64).collect()
    }

    /// The share of each node's pairs of neighbours that are linked.
    pub fn clustering(&self) -> Vec<f64> {
        let shared = |a: &[u32], b: &[u32]| {
            let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
            short.iter().filter(|node| long.binary_search(node).is_ok()).count()
        };
        let linked = |list: &[u32]| list.iter().map(|&other| shared(list, self.of(other))).sum::<usize>() as f64;
        let share = |list: &[u32]| linked(list) / (list.len() * list.len().saturating_sub(1)).max(1) as f64;
        (0..self.nodes() as u32).into_par_iter().map(|node| share(self.of(node))).collect()
    }

    /// With the usual damping of 0.85. The ranks add up to 1.
    pub fn page_rank(&self) -> Vec<f64> {
        let count = self.nodes() as f64;
        (0..80).fold(vec![1.0 / count; self.nodes()], |ranks, _| {
            let stranded: f64 =
                ranks.iter().zip(self.lists()).filter(|(_, list)| list.is_empty()).map(|(rank, _)| rank).sum();
            let received = |list: &[u32]| {
                list.iter().map(|&other| ranks[other as usize] / self.of(other).len() as f64).sum::<f64>()
            };
            self.lists().map(|list| (0.15 + 0.85 * stranded) / count + 0.85 * received(list)).collect()
        })
    }

    /// Each node's cluster by the Louvain method, numbered from the largest.
    pub fn clusters(&self) -> Vec<usize> {
        let mut links: Vec<BTreeMap<usize, f64>> =
            self.lists().map(|list| list.iter().map(|&other| (other as usize, 1.0)).collect()).collect();
        let mut clusters: Vec<usize> = (0..links.len()).collect();
        while let Some(joined) = join_neighbours(&links) {
            let mut merged = vec![BTreeMap::new(); joined.iter().max().map_or(0, |last| last + 1)];
            for (node, list) in links.iter().enumerate() {
                list.iter()
                    .for_each(|(&other, weight)| *merged[joined[node]].entry(joined[other]).or_insert(0.0) += weight);
            }
            clusters.iter_mut().for_each(|cluster| *cluster = joined[*cluster]);
            links = merged;
        }
        by_size(&clusters)
    }
}

/// Moves nodes to whichever neighbouring cluster raises modularity most. `None` if none gains by moving.
fn join_neighbours(links: &[BTreeMap<usize, f64>]) -> Option<Vec<usize>> {
    let strengths: Vec<f64> = links.iter().map(|list| list.values().sum()).collect();
    let (total, mut sums) = (strengths.iter().sum::<f64>(), strengths.clone());
    let mut clusters: Vec<usize> = (0..links.len()).collect();
    for _ in 0..20 {
        let mut has_moved = false;
        for (node, list) in links.iter().enumerate() {
            let mut ties = BTreeMap::from([(clusters[node], 0.0)]);
            list.iter()
                .filter(|(other, _)| **other != node)
                .for_each(|(&other, weight)| *ties.entry(clusters[other]).or_insert(0.0) += weight);
            sums[clusters[node]] -= strengths[node];
            let gain = |cluster: usize| ties[&cluster] - sums[cluster] * strengths[node] / total;
            let better = |best, &other| if gain(other) > gain(best) + 1e-9 { other } else { best };
            let best = ties.keys().fold(clusters[node], better);
            sums[best] += strengths[node];
            has_moved |= std::mem::replace(&mut clusters[node], best) != best;
        }
        if !has_moved {
            break;
        }
    }
    let clusters = by_size(&clusters);
    clusters.iter().max().is_some_and(|last| last + 1 < links.len()).then_some(clusters)
}

/// The same clusters, numbered from 0 with the largest first.
fn by_size(clusters: &[usize]) -> Vec<usize> {
    let mut sizes = vec![0_usize; clusters.len()];
    clusters.iter().for_each(|&cluster| sizes[cluster] += 1);
    let mut order: Vec<usize> = (0..sizes.len()).collect();
    order.sort_by_key(|&cluster| std::cmp::Reverse(sizes[cluster]));
    let mut numbers = vec![0; order.len()];
    order.iter().enumerate().for_each(|(number, &cluster)| numbers[cluster] = number);
    clusters.iter().map(|&cluster| numbers[cluster]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_triangles_joined_by_a_bridge_are_two_clusters() {
        let network = Adjacency::new(7, &[[0, 1], [1, 2], [2, 0], [2, 3], [3, 4], [4, 5], [5, 3], [0, 0], [1, 0]]);
        assert_eq!(network.degrees(), [2.0, 2.0, 3.0, 3.0, 2.0, 2.0, 0.0]);
        assert_eq!(network.clustering(), [1.0, 1.0, 1.0 / 3.0, 1.0 / 3.0, 1.0, 1.0, 0.0]);
        assert_eq!(network.clusters(), [0, 0, 0, 1, 1, 1, 2]);
        let ranks = network.page_rank();
        assert!((ranks.iter().sum::<f64>() - 1.0).abs() < 1e-9 && ranks[2] > ranks[0] && ranks[0] > ranks[6]);
    }
}
