//! What each method has spent, and what it has achieved.

/// What one method has spent and achieved in a run.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct MethodStats {
    pub name: &'static str,
    /// On all cores together. No decision depends on it.
    pub seconds: f64,
    /// In the units of a work limit.
    pub work: f64,
    /// The turns in which it improved a solution, and a bound.
    pub solutions: usize,
    pub bounds: usize,
    /// The components whose gap it closed.
    pub closed: usize,
}

/// A row for each method that has worked, in the order of their first turns.
#[derive(Default)]
pub struct Stats(pub Vec<MethodStats>);

impl Stats {
    pub fn of(&mut self, name: &'static str) -> &mut MethodStats {
        let place = self.0.iter().position(|row| row.name == name);
        let place = place.unwrap_or(self.0.len());
        if place == self.0.len() {
            let empty = MethodStats::default();
            self.0.push(MethodStats { name, ..empty });
        }
        &mut self.0[place]
    }
}
