//! One alternating search from a short centre, for repairs that touch little of the graph.

use super::{Matching, UNSEEN};
use crate::graph::{Graph, Vertex};

impl Matching {
    /// Finds `root` one more leaf, going through `usable` leaves only.
    ///
    /// On failure, the centres in [`Self::reached`] own every usable leaf next to any of them.
    pub fn augment(
        &mut self,
        graph: &Graph,
        root: Vertex,
        usable: impl Fn(Vertex) -> bool,
    ) -> bool {
        self.reached.clear();
        self.reached.push(root);
        // Here a level holds the centre that the search came from.
        self.level[root as usize] = root;
        let mut next = 0;
        let mut found = None;
        'search: while let Some(&x) = self.reached.get(next) {
            next += 1;
            for &y in graph.neighbors(x) {
                self.work += 1;
                if !self.is_leaf(y) || !usable(y) {
                    continue;
                }
                let Some(owner) = self.owner(y) else {
                    found = Some((y, x));
                    break 'search;
                };
                if self.level[owner as usize] == UNSEEN {
                    self.level[owner as usize] = x;
                    self.centres[owner as usize].cursor = y;
                    self.reached.push(owner);
                }
            }
        }
        if let Some((mut y, mut x)) = found {
            while x != root {
                let passed_on = self.centres[x as usize].cursor;
                self.release(passed_on);
                self.assign(y, x);
                (y, x) = (passed_on, self.level[x as usize]);
            }
            self.assign(y, root);
        }
        self.forget_levels();
        found.is_some()
    }

    /// Fills the slots of `x` from `usable` leaves. Fails as [`Self::augment`] does.
    pub fn fill(&mut self, graph: &Graph, x: Vertex, usable: impl Fn(Vertex) -> bool) -> bool {
        // One sweep first, or a centre with many empty slots would rescan its row for each.
        for &y in graph.neighbors(x) {
            if !self.is_short(x) {
                return true;
            }
            self.work += 1;
            if self.is_free(y) && usable(y) {
                self.assign(y, x);
            }
        }
        while self.is_short(x) {
            if !self.augment(graph, x, &usable) {
                return false;
            }
        }
        true
    }
}
