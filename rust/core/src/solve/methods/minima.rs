//! The least of many keys that change far more often than they are asked for.
//!
//! Each node of a wide tree holds a value that is at most the least key below it. Raising a key
//! leaves the nodes stale, and a query mends only those that it runs into. A heap would pay for
//! every change.

const WIDTH: usize = 8;

pub struct Minima {
    /// The keys first, then each level of nodes; the last holds the root alone.
    levels: Vec<Vec<u64>>,
}

impl Minima {
    /// All keys start at the maximum.
    pub fn new(len: usize) -> Self {
        let mut levels = Vec::new();
        let mut nodes = len.max(2);
        while nodes > 1 {
            levels.push(vec![u64::MAX; nodes.next_multiple_of(WIDTH)]);
            nodes = nodes.div_ceil(WIDTH);
        }
        levels.push(vec![u64::MAX]);
        Self { levels }
    }

    #[inline]
    pub fn set(&mut self, mut index: usize, key: u64) {
        self.levels[0][index] = key;
        for level in &mut self.levels[1..] {
            index /= WIDTH;
            if level[index] <= key {
                break;
            }
            level[index] = key;
        }
    }

    /// The index of a least key.
    pub fn least(&mut self) -> usize {
        let root = self.levels.len() - 1;
        let (mut level, mut index) = (root, 0);
        while level > 0 {
            let children = &self.levels[level - 1][index * WIDTH..][..WIDTH];
            let (mut child, mut least) = (0, children[0]);
            for (other, &key) in children.iter().enumerate().skip(1) {
                child = std::hint::select_unpredictable(key < least, other, child);
                least = least.min(key);
            }
            if std::mem::replace(&mut self.levels[level][index], least) == least || level == root {
                (level, index) = (level - 1, index * WIDTH + child);
            } else {
                (level, index) = (level + 1, index / WIDTH);
            }
        }
        index
    }
}
