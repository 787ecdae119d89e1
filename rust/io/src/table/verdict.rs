//! What the evidence on the columns of a table comes to.

use super::columns::Columns;

pub type Pair = [usize; 2];

pub enum Verdict {
    Sure(Pair),
    /// The first pair is likelier than the second.
    Likely(Pair, Pair),
    /// The first pair is what position alone would choose.
    Split(Vec<Pair>),
    /// The table holds no edges, for this reason.
    None(String),
}

pub fn flag([u, v]: Pair) -> String {
    format!("--columns {},{}", u + 1, v + 1)
}

pub fn describe_split(table: &Columns, pairs: &[Pair]) -> String {
    let shown = || pairs.iter().copied().take(4);
    let titles: Vec<_> = shown().map(|pair| table.title_of_pair(pair)).collect();
    let flags: Vec<_> = shown().map(flag).collect();
    format!(
        "the ends of an edge could be columns {}; pass {}",
        titles.join(", or "),
        flags.join(" or ")
    )
}
