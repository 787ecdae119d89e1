//! An order of a piece's vertices that keeps the frontier of a sweep narrow.

use super::piece::Piece;

/// The most greedy runs for one piece, each from the vertex at which the last one ended.
const TRIES: usize = 6;
/// A denser piece has no narrow order, and looking for one would be slow.
const MOST_MEAN_DEGREE: usize = 24;

#[derive(Default)]
pub struct Order {
    pub best: Vec<u32>,
    trial: Vec<u32>,
    /// For each vertex, its neighbours that are not taken.
    to_come: Vec<u32>,
    stage: Vec<Stage>,
    candidates: Vec<u32>,
    pub work: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Unseen,
    Candidate,
    Taken,
}

/// About the logarithm of the number of states that a frontier vertex has, in tenths of a bit.
fn weight(capacity: u32, to_come: u32) -> i32 {
    match capacity.min(to_come) {
        _ if to_come == 0 => 0,
        0 => 7,
        1 => 13,
        2 => 16,
        more => 16 + more as i32,
    }
}

impl Order {
    /// Sets `best`, and returns its estimated number of states, if that is at most `most`.
    pub fn find(&mut self, piece: &Piece, most: usize) -> Option<usize> {
        if piece.num_entries() > MOST_MEAN_DEGREE * piece.len() {
            return None;
        }
        // A first order that is not far off is worth improving.
        let mut limit = most * 16;
        let mut start = 0;
        let mut found = None;
        for attempt in 0..TRIES {
            if let Some(states) = self.grow(piece, start, limit) {
                (limit, found) = (states, Some(states));
                std::mem::swap(&mut self.best, &mut self.trial);
                start = self.best[piece.len() - 1] as usize;
            } else if found.is_none() && attempt > 0 {
                return None;
            } else {
                start = (start + piece.len() * 5 / 13 + 1) % piece.len();
            }
            // Another run would cost more than it could save.
            if found.is_some_and(|states| states < 64 * piece.len()) {
                break;
            }
        }
        found.filter(|&states| states <= most)
    }

    /// Takes the vertex that widens the frontier least, again and again, while under `limit`.
    fn grow(&mut self, piece: &Piece, start: usize, limit: usize) -> Option<usize> {
        let size = piece.len();
        self.trial.clear();
        self.to_come.clear();
        self.to_come
            .extend((0..size).map(|v| piece.neighbors(v).len() as u32));
        self.stage.clear();
        self.stage.resize(size, Stage::Unseen);
        self.candidates.clear();
        let mut starts = (start..size).chain(0..start);
        let (mut width, mut states) = (0, 0usize);
        while self.trial.len() < size {
            if self.candidates.is_empty() {
                self.candidates
                    .push(starts.find(|&v| self.stage[v] == Stage::Unseen)? as u32);
            }
            let scores = self
                .candidates
                .iter()
                .map(|&v| self.widening(piece, v as usize));
            let (place, (change, _)) = scores
                .enumerate()
                .rev()
                .min_by_key(|(_, (change, fresh))| change + 4 * fresh)?;
            self.work += 4 * self.candidates.len();
            let v = self.candidates.remove(place);
            self.stage[v as usize] = Stage::Taken;
            self.trial.push(v);
            for &u in piece.neighbors(v as usize) {
                self.to_come[u as usize] -= 1;
                if self.stage[u as usize] == Stage::Unseen {
                    self.stage[u as usize] = Stage::Candidate;
                    self.candidates.push(u);
                }
            }
            width += change;
            // In whole numbers, so that every platform finds the same order.
            let tenths = width.min(260) as usize;
            states += ((10 + tenths % 10) << (tenths / 10)) / 10;
            if states >= limit {
                return None;
            }
        }
        Some(states)
    }

    /// The change in the frontier's weight if `v` is taken, and the candidates that this adds.
    #[inline]
    fn widening(&self, piece: &Piece, v: usize) -> (i32, i32) {
        let (mut change, mut fresh) = (weight(piece.capacity[v], self.to_come[v]), 0);
        for &u in piece.neighbors(v) {
            let (capacity, to_come) = (piece.capacity[u as usize], self.to_come[u as usize]);
            match self.stage[u as usize] {
                Stage::Taken => change += weight(capacity, to_come - 1) - weight(capacity, to_come),
                Stage::Unseen => fresh += 1,
                Stage::Candidate => {}
            }
        }
        (change, fresh)
    }
}
