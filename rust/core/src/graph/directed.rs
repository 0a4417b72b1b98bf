//! Links that lead one way.

use super::Graph;
use crate::Result;
use crate::control::Control;

/// A node's "neighbours" are the nodes that its links lead to in `out`, and come from in `inward`.
#[derive(Debug)]
pub struct Directed {
    pub out: Graph,
    pub inward: Graph,
    /// Whether some node has a link into it but none out of it.
    pub has_sink: bool,
}

impl Directed {
    /// On the nodes `0..n`, without self-loops and repeated links.
    pub fn new(n: usize, arcs: &[[u32; 2]], control: &Control) -> Result<Self> {
        let out = Graph::from_rows(n, arcs, |[from, to]| [(from, to)], control)?;
        let inward = Graph::from_rows(n, arcs, |[from, to]| [(to, from)], control)?;
        let has_sink = out.nodes().any(|node| out.degree(node) == 0 && inward.degree(node) > 0);
        Ok(Self { out, inward, has_sink })
    }

    /// Whether each node is in the largest part in which every node reaches every other. Among
    /// equals the lowest node decides. This is Kosaraju's method.
    pub fn in_largest_strong_part(&self, control: &Control) -> Result<Vec<bool>> {
        let n = self.out.n_nodes();
        let (mut seen, mut finished, mut path) = (vec![false; n], Vec::new(), Vec::new());
        for root in self.out.nodes() {
            if !std::mem::replace(&mut seen[root as usize], true) {
                path.push((root, self.out.neighbours(root).iter()));
            }
            while let Some((node, onward)) = path.last_mut() {
                control.check()?;
                if let Some(&next) = onward.find(|&&next| !seen[next as usize]) {
                    seen[next as usize] = true;
                    path.push((next, self.out.neighbours(next).iter()));
                } else {
                    finished.push(*node);
                    path.pop();
                }
            }
        }
        let (mut root_of, mut sizes, mut open) = (vec![None; n], vec![0; n], Vec::new());
        for &root in finished.iter().rev() {
            open.push(root);
            while let Some(node) = open.pop() {
                control.check()?;
                if root_of[node as usize].is_none() {
                    root_of[node as usize] = Some(root);
                    sizes[root as usize] += 1;
                    open.extend(self.inward.neighbours(node));
                }
            }
        }
        let most = sizes.iter().max();
        let largest = root_of.iter().flatten().find(|&&root| sizes.get(root as usize) == most);
        Ok(root_of.iter().map(|root| root.as_ref() == largest).collect())
    }
}
