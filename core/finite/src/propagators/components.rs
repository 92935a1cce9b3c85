//! The strongly connected components of a graph, by Tarjan's algorithm with a stack of its own.

/// Lists of successors, all in one vector.
#[derive(Default)]
pub(super) struct Graph {
    /// Where the list of each node ends.
    ends: Vec<u32>,
    successors: Vec<u32>,
}

impl Graph {
    pub(super) fn clear(&mut self) {
        self.ends.clear();
        self.successors.clear();
    }

    pub(super) fn add_node(&mut self, successors: impl IntoIterator<Item = usize>) {
        for successor in successors {
            self.successors.push(successor as u32);
        }
        self.ends.push(self.successors.len() as u32);
    }

    pub(super) fn node_count(&self) -> usize {
        self.ends.len()
    }

    #[inline]
    fn list(&self, node: usize) -> &[u32] {
        let start = node.checked_sub(1).map_or(0, |previous| self.ends[previous]);
        &self.successors[start as usize..self.ends[node] as usize]
    }

    #[inline]
    pub(super) fn successors(&self, node: usize) -> impl Iterator<Item = usize> {
        self.list(node).iter().map(|&successor| successor as usize)
    }
}

const UNVISITED: u32 = 0;

#[derive(Default)]
pub(super) struct Components {
    /// While a node is open, the earliest visit that it reaches. Then a number for its component, which is
    /// above that of any visit.
    labels: Vec<u32>,
    open: Vec<usize>,
    /// The nodes being explored, each with its visit and the number of its successors that are done.
    path: Vec<(usize, u32, usize)>,
}

impl Components {
    pub(super) fn find(&mut self, graph: &Graph) {
        self.labels.clear();
        self.labels.resize(graph.node_count(), UNVISITED);
        let mut visits = 0;
        for root in 0..graph.node_count() {
            let mut entered = (self.labels[root] == UNVISITED).then_some(root);
            loop {
                if let Some(node) = entered {
                    visits += 1;
                    self.labels[node] = visits;
                    self.open.push(node);
                    self.path.push((node, visits, 0));
                } else if self.path.is_empty() {
                    break;
                }
                entered = self.explore(graph);
            }
        }
    }

    /// Goes on with the last node of the path: gives a successor to enter, or else leaves the node.
    #[inline]
    fn explore(&mut self, graph: &Graph) -> Option<usize> {
        let &mut (node, visit, ref mut done) = self.path.last_mut()?;
        for &successor in &graph.list(node)[*done..] {
            match self.labels[successor as usize] {
                UNVISITED => return Some(successor as usize),
                label => self.labels[node] = self.labels[node].min(label),
            }
            *done += 1;
        }
        self.path.pop();
        if self.labels[node] == visit {
            while let Some(member) = self.open.pop() {
                self.labels[member] = u32::MAX - visit;
                if member == node {
                    break;
                }
            }
        }
        None
    }

    #[inline]
    pub(super) fn are_joined(&self, left: usize, right: usize) -> bool {
        self.labels[left] == self.labels[right]
    }
}
