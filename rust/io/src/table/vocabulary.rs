//! What the name of a column says of it.

/// No more columns are considered as ends or scores.
pub const MAX_COLUMNS: usize = 64;

/// Names of the two ends, the likeliest first.
const ENDS: [(&str, &str); 21] = [
    ("source", "target destination dest sink"),
    ("src", "dst dest tgt trg target"),
    ("from", "to"),
    ("origin", "destination dest"),
    ("sender", "receiver recipient"),
    ("follower", "followee followed"),
    ("citing", "cited"),
    ("parent", "child"),
    ("head", "tail"),
    ("start", "end"),
    ("first", "second"),
    ("left", "right"),
    ("row", "col column"),
    ("subject", "object"),
    ("bait", "prey"),
    ("ego", "alter"),
    ("query", "target reference ref subject"),
    ("qseqid", "sseqid"),
    ("qaccver", "saccver"),
    ("qacc", "sacc"),
    ("qname", "tname rname"),
];
/// What tells two columns of one kind apart, as in `gene1, gene2`, and what a third would have.
const SUFFIXES: [(&str, &str, &str); 6] = [
    ("1", "2", "0 3"),
    ("a", "b", "c"),
    ("0", "1", "2"),
    ("i", "j", "k"),
    ("u", "v", ""),
    ("x", "y", "z"),
];
const KINDS: &str = "actor airport author character city col column country entity feature friend \
    gene hero id iid ind individual indv interactor item level marker name node participant \
    person protein sample snp user var variable variant vertex word";
const SAMPLES: &str = "id iid ind individual indv sample";
/// The scores that a threshold is meant for, and then those that it may be meant for.
pub const SCORES: [&str; 2] = [
    "ani combinedscore cor corr correlation fident identity kin kinship phasedr2 pident pihat r \
     r2 relatedness relatednessphi rho rsq similarity unphasedr2",
    "propibd score value weight",
];
/// The scores that are small for the pairs that are close.
pub const DISTANCES: &str = "dissimilarity dist distance distances divergence eval evalue \
    mashdist mashdistance rmsd snpdist snpdistance snps";
const CORRELATIONS: &str = "cor corr correlation r rho";
const KINSHIPS: &str = "kin kinship pihat relatedness relatednessphi";
const MEASURES: &str = "age count date degree depth dist distance freq frequency pval pvalue rating \
    score time timestamp weight year";
const TAGS: &str = "category class color colour directed gender group interaction kind label \
    modularityclass predicate rel relation relationship sex sharedinteraction sign type";
const INDEXES: &str = "edge edgeid id idx index key no nr row rowid suid";
const KEYS: &str = "id iid label name node nodeid sample vertex";
const LISTS: &str = "adjacency adjacent friends neighbors neighbours targets";

pub fn is_in(list: &str, word: &str) -> bool {
    list.split_ascii_whitespace().any(|known| known == word)
}

/// What kind of score a column holds, by its name.
#[derive(Debug, Default, Clone, Copy, PartialEq, Eq)]
pub enum Sense {
    #[default]
    Unknown,
    Distance,
    Similarity,
    /// A similarity whose negative values are as telling.
    Correlation,
    /// A similarity whose negative values mean none.
    Kinship,
}

impl Sense {
    pub fn of(title: &[u8]) -> Self {
        Name::new(title).sense()
    }
}

/// The words of a column's name in lower case: `FromNodeId` and `from_node_id` have the same three.
#[derive(Default, Clone, PartialEq, Eq)]
pub struct Name(Vec<String>);

impl Name {
    pub fn new(name: &[u8]) -> Self {
        let (mut words, mut previous) = (Vec::<String>::new(), ' ');
        for next in String::from_utf8_lossy(&name[..name.len().min(100)]).chars() {
            if next.is_alphanumeric() {
                let continues = previous.is_alphanumeric()
                    && previous.is_numeric() == next.is_numeric()
                    && !(previous.is_lowercase() && next.is_uppercase());
                match words.last_mut().filter(|_| continues) {
                    Some(word) => word.extend(next.to_lowercase()),
                    None => words.push(next.to_lowercase().collect()),
                }
            }
            previous = next;
        }
        Self(words)
    }

    pub fn words(&self) -> &[String] {
        &self.0
    }

    pub fn is(&self, list: &str) -> bool {
        is_in(list, &self.0.concat())
    }

    pub fn has(&self, list: &str) -> bool {
        self.0.iter().any(|word| is_in(list, word))
    }

    pub fn has_kind(&self) -> bool {
        self.has(KINDS)
    }

    pub fn is_kind(&self) -> bool {
        self.is(KINDS)
    }

    pub fn is_measure(&self) -> bool {
        self.is(MEASURES) || self.is(DISTANCES) || SCORES.iter().any(|list| self.is(list))
    }

    pub fn sense(&self) -> Sense {
        let lists = [
            (KINSHIPS, Sense::Kinship),
            (CORRELATIONS, Sense::Correlation),
            (SCORES[0], Sense::Similarity),
            (DISTANCES, Sense::Distance),
        ];
        match lists.into_iter().find(|(list, _)| self.is(list)) {
            Some((_, sense)) => sense,
            None if self.has("dist distance evalue") => Sense::Distance,
            None => Sense::Unknown,
        }
    }

    pub fn is_tag(&self) -> bool {
        self.is(TAGS)
    }

    /// The name that pandas or R gives to row numbers.
    pub fn is_blank(&self) -> bool {
        self.0.first().is_none_or(|word| word == "unnamed")
    }

    pub fn is_index(&self) -> bool {
        self.is_blank() || self.is(INDEXES)
    }

    /// Whether it may head the vertices in a table of vertices.
    pub fn is_key(&self) -> bool {
        self.is(KEYS)
    }

    pub fn is_list(&self) -> bool {
        self.has(LISTS)
    }

    pub fn is_family(&self) -> bool {
        self.has("fid famid fam family")
    }

    pub fn is_sample(&self) -> bool {
        self.has(SAMPLES)
    }

    pub fn is_known(&self) -> bool {
        self.is_kind() || self.is_measure() || self.is_tag()
    }

    /// The place and the words of the one difference between two names.
    pub fn difference<'a>(&'a self, other: &'a Self) -> Option<(usize, &'a str, &'a str)> {
        let pairs = self.0.iter().zip(&other.0).enumerate();
        let mut unequal = pairs.filter(|(_, (a, b))| a != b);
        let (at, (x, y)) = unequal.next().filter(|_| self.0.len() == other.0.len())?;
        unequal.next().is_none().then_some((at, x, y))
    }
}

/// How much two names say that their columns are the ends of an edge. The best comes first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
    /// `Source, Target` or `IID1, IID2`.
    Certain,
    /// `from, to` or `gene1, gene2`.
    Known,
    /// Any other word with a 1 and a 2, or an A and a B.
    Paired,
}

/// The pairs of columns whose names pair up, from left to right.
pub fn named_pairs(names: &[Name]) -> Vec<(Standing, [usize; 2])> {
    let count = names.len().min(MAX_COLUMNS);
    let pairs = (0..count).flat_map(|i| (i + 1..count).map(move |j| [i, j]));
    pairs
        .filter_map(|pair| Some((standing(&names[..count], pair)?, pair)))
        .collect()
}

fn standing(names: &[Name], [i, j]: [usize; 2]) -> Option<Standing> {
    let (name, (at, x, y)) = (&names[i], names[i].difference(&names[j])?);
    let alone = name.0.len() == 1;
    let by_role = ENDS
        .iter()
        .position(|(from, to)| (x == *from && is_in(to, y)) || (y == *from && is_in(to, x)));
    let has_third = |others: &str| {
        let mut differences = names.iter().filter_map(|other| name.difference(other));
        differences.any(|(place, _, z)| place == at && is_in(others, z))
    };
    let by_suffix = SUFFIXES.iter().any(|&(a, b, third)| {
        let is_suffix = a != "x" || (at > 0 && at + 1 == name.0.len());
        ((x, y) == (a, b) || (y, x) == (a, b)) && is_suffix && !has_third(third)
    });
    if name.has(MEASURES) || name.has("label type") || name.is_family() {
        return None;
    }
    match by_role {
        // Alone and further right, "start" and "end" are more often times.
        Some(_) if alone && x == "start" && i > 0 => None,
        Some(0 | 1) if alone => Some(Standing::Certain),
        Some(_) => Some(Standing::Known),
        None if !by_suffix => None,
        None if name.0.len() == 2 && name.has("iid snp") => Some(Standing::Certain),
        None if name.has_kind() || name.0 == ["v", "1"] => Some(Standing::Known),
        None => Some(Standing::Paired),
    }
}

pub fn are_usual_ends(u: &Name, v: &Name) -> bool {
    ENDS[..3].iter().any(|(from, to)| u.is(from) && v.is(to))
}

/// How programs write a value that is missing.
pub fn is_missing(field: &[u8]) -> bool {
    const MARKS: &str = "NA N/A n/a NaN nan NAN -nan <NA> NaT NULL null None \\N . - ?";
    let is_mark = |mark: &str| mark.as_bytes() == field;
    (field.len() <= 4 && MARKS.split(' ').any(is_mark)) || is_cell_error(field)
}

/// Whether text begins with what a spreadsheet shows for a failed formula.
pub fn is_cell_error(text: &[u8]) -> bool {
    const ERRORS: &str = "#N/A #REF! #VALUE! #NAME? #DIV/0! #NUM! #NULL!";
    text.first() == Some(&b'#') && ERRORS.split(' ').any(|e| text.starts_with(e.as_bytes()))
}
