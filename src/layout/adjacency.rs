//! Each node's neighbours, whichever way the edges point.

/// Without self-loops, and with repeated edges taken once.
pub(crate) struct Adjacency {
    /// Where each node's neighbours start, and then where the last node's end.
    starts: Vec<usize>,
    neighbours: Vec<u32>,
}

impl Adjacency {
    pub fn new(nodes: usize, edges: &[[u32; 2]]) -> Self {
        let mut ends: Vec<[u32; 2]> =
            edges.iter().filter(|[a, b]| a != b).flat_map(|&[a, b]| [[a, b], [b, a]]).collect();
        ends.sort_unstable();
        ends.dedup();
        let starts = (0..=nodes).map(|node| ends.partition_point(|end| (end[0] as usize) < node)).collect();
        Self { starts, neighbours: ends.into_iter().map(|end| end[1]).collect() }
    }

    pub fn nodes(&self) -> usize {
        self.starts.len() - 1
    }

    /// The mean number of neighbours.
    pub fn mean_degree(&self) -> f64 {
        self.neighbours.len() as f64 / self.nodes().max(1) as f64
    }

    pub fn of(&self, node: u32) -> &[u32] {
        &self.neighbours[self.starts[node as usize]..self.starts[node as usize + 1]]
    }

    /// Walks breadth first from `start` over the nodes that are not yet `seen`, and marks them.
    pub fn walk(&self, start: u32, seen: &mut [bool]) -> Vec<Visit> {
        seen[start as usize] = true;
        let (mut visits, mut done) = (vec![Visit { node: start, from: start, hops: 0 }], 0);
        while let Some(&Visit { node: from, hops, .. }) = visits.get(done) {
            let unseen = self.of(from).iter().filter(|&&node| !std::mem::replace(&mut seen[node as usize], true));
            visits.extend(unseen.map(|&node| Visit { node, from, hops: hops + 1 }));
            done += 1;
        }
        visits
    }

    /// The nodes of each connected part, largest part first.
    pub fn components(&self) -> Vec<Vec<u32>> {
        let (mut seen, mut components) = (vec![false; self.nodes()], Vec::<Vec<u32>>::new());
        for node in 0..self.nodes() {
            if !seen[node] {
                components.push(self.walk(node as u32, &mut seen).iter().map(|visit| visit.node).collect());
            }
        }
        components.sort_by_key(|component| std::cmp::Reverse(component.len()));
        components
    }
}

/// One step of a walk. The first comes from itself.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Visit {
    pub node: u32,
    pub from: u32,
    pub hops: u32,
}
