//! The tables of particular programs, whose columns are known even without a header.

use super::columns::Columns;
use super::fields::is_text;
use super::sample::Row;
use super::verdict::Pair;
use crate::line::{natural, number};

const BLAST: &str =
    "qseqid sseqid pident length mismatch gapopen qstart qend sstart send evalue bitscore";
const MASH: &str = "reference query distance pvalue hashes";
const FASTANI: &str = "query reference ani matched fragments";

/// The names that the program's manual gives to the columns. Its pairs are in the first two.
pub fn titles(body: &[Row]) -> Option<Vec<&'static [u8]>> {
    type Fits = fn(&Row) -> bool;
    let known: [(&str, Fits); 3] = [(BLAST, is_hit), (MASH, is_sketch), (FASTANI, is_mapping)];
    // A few bad cells are named when their rows are read.
    let fits_most = |fits: Fits| 2 * body.iter().filter(|row| fits(row)).count() > body.len();
    let (names, _) = known.into_iter().find(|&(_, fits)| fits_most(fits))?;
    Some(names.split(' ').map(str::as_bytes).collect())
}

fn whole(row: &Row, at: usize) -> Option<f64> {
    number(row.get(at)).filter(|x| x.fract() == 0.0 || row.get(at).contains(&b','))
}

fn lies_in(row: &Row, at: usize, least: f64, most: f64) -> bool {
    number(row.get(at)).is_some_and(|x| (least..=most).contains(&x))
}

/// BLAST, DIAMOND and MMseqs2. Positions count from 1, and an e-value is no large number.
fn is_hit(row: &Row) -> bool {
    lies_in(row, 2, f64::MIN_POSITIVE, 100.0)
        && (3..10).all(|at| whole(row, at).is_some())
        && [3, 6, 7, 8, 9, 11]
            .iter()
            .all(|&at| lies_in(row, at, 1.0, f64::MAX))
        && lies_in(row, 10, 0.0, 1e4)
}

/// `mash dist` ends with the shared hashes, as `456/1000`.
fn is_sketch(row: &Row) -> bool {
    let mut parts = row.get(4).split(|&byte| byte == b'/').map(natural);
    let is_share = matches!(
        [parts.next(), parts.next(), parts.next()],
        [Some(Some(_)), Some(Some(_)), None]
    );
    row.used() == 5 && is_share && lies_in(row, 2, 0.0, 1.0) && lies_in(row, 3, 0.0, 1.0)
}

fn is_mapping(row: &Row) -> bool {
    let is_file = |at: usize| is_text(&row.get(at).into()) && row.get(at).contains(&b'.');
    let counts = whole(row, 3).zip(whole(row, 4));
    row.used() == 5
        && (0..2).all(is_file)
        && lies_in(row, 2, 70.0, 100.0)
        && counts.is_some_and(|(matched, all)| matched <= all)
}

/// The two columns whose names are one of `stems`, with one of PLINK's two suffixes each.
fn pair(table: &Columns, stems: &str, suffixes: [&str; 2]) -> Option<Pair> {
    let column = |stem: &str, suffix: &str| {
        let mut all = table.profiles.iter();
        all.position(|column| column.name.words() == [stem, suffix])
    };
    let both = |stem| Some([column(stem, suffixes[0])?, column(stem, suffixes[1])?]);
    stems.split(' ').find_map(both)
}

/// The ids in a table of PLINK or KING. Its header is believed, since values mislead there:
/// replicates pair an id with itself.
pub fn samples(table: &Columns) -> Option<Pair> {
    let has = |names| table.profiles.iter().any(|column| column.name.is(names));
    let ids = || pair(table, "id", ["1", "2"]).filter(|_| has("fid fid1 sid1 kinship"));
    pair(table, "iid", ["1", "2"]).or_else(ids)
}

/// The columns that tell the replicates of one sample apart.
pub fn replicates(table: &Columns) -> Option<Pair> {
    pair(table, "sid", ["1", "2"])
}

/// The names of the variants in a table of linkage disequilibrium, their chromosomes and positions.
pub fn variants(table: &Columns) -> Option<[Pair; 3]> {
    let [names, chromosomes, positions] =
        ["snp id", "chr chrom", "bp pos"].map(|stems| pair(table, stems, ["a", "b"]));
    Some([names?, chromosomes?, positions?])
}
