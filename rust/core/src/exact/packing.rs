//! Bytes for the state of a search, which only the same build reads again.

use super::Bits;
use crate::problem::Weight;

/// Writes and reads the fields of a struct in the order given.
macro_rules! packable {
    ([$($generics:tt)*] $type:ty { $($field:tt),* }) => {
        impl<$($generics)*> borsh::BorshSerialize for $type {
            fn serialize<O: std::io::Write>(&self, out: &mut O) -> std::io::Result<()> {
                $(borsh::BorshSerialize::serialize(&self.$field, out)?;)*
                Ok(())
            }
        }

        impl<$($generics)*> borsh::BorshDeserialize for $type {
            fn deserialize_reader<I: std::io::Read>(input: &mut I) -> std::io::Result<Self> {
                Ok(Self { $($field: borsh::BorshDeserialize::deserialize_reader(input)?),* })
            }
        }
    };
}

pub(super) use packable;

packable!([const W: usize] Bits<W> { 0 });

/// A part of a search that can go on in another process.
#[derive(Clone)]
pub struct Subproblem {
    /// They leave out the graph.
    pub bytes: Vec<u8>,
    /// None of its solutions keeps more.
    pub limit: Weight,
    /// A rough estimate of its share of the whole search.
    pub share: f64,
}
