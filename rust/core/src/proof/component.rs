//! A component of the kernel, and the lemmas about it that all provers use.

use crate::graph::Vertex;
use crate::problem::{Problem, Weight};
use crate::veripb::{Constraint, Formula, Id, Literal, Writer};

pub struct Component {
    /// Their numbers in the formula.
    vertices: Vec<Vertex>,
    /// Its pins weigh 0.
    pub problem: Problem,
    /// The weight that the known solution deletes in it.
    pub target: Weight,
}

impl Component {
    /// The smallest first, and none in which the known solution deletes nothing.
    pub fn all(formula: &Formula) -> Vec<Self> {
        let (live, kernel) = formula.kernel();
        let component = |(places, problem): (Vec<Vertex>, Problem)| {
            let vertices: Vec<Vertex> = places.iter().map(|&v| live[v as usize]).collect();
            let deleted = vertices.iter().filter(|&&v| !formula.keeps(v));
            Self {
                target: deleted.map(|&v| formula.weight(v)).sum(),
                vertices,
                problem,
            }
        };
        let all = kernel.components().into_iter().map(component);
        all.filter(|component| component.target > 0).collect()
    }
}

/// Vertices of which at least `loss` are deleted, provided that `kept` are not.
pub struct Group {
    pub members: Vec<Vertex>,
    pub loss: usize,
    /// The vertex whose capacity says so. Without one, the members are a clique.
    pub centre: Option<Vertex>,
    pub kept: Vec<Vertex>,
}

/// The formula, with the vertices numbered as in a component.
pub struct Scope<'a> {
    pub formula: &'a mut Formula,
    pub problem: &'a Problem,
    vertices: &'a [Vertex],
}

impl<'a> Scope<'a> {
    pub fn new(formula: &'a mut Formula, component: &'a Component) -> Self {
        Self {
            formula,
            problem: &component.problem,
            vertices: &component.vertices,
        }
    }

    pub fn writer(&mut self) -> &mut Writer {
        &mut self.formula.writer
    }

    pub fn name(&self, v: Vertex) -> Vertex {
        self.vertices[v as usize]
    }

    pub fn x(&self, v: Vertex) -> Literal {
        self.formula.x(self.name(v))
    }

    pub fn literals(&self, vertices: &[Vertex]) -> impl Iterator<Item = Literal> {
        vertices.iter().map(|&v| self.x(v))
    }

    /// Derives a lemma that goes once the component is done.
    pub fn lemma(&mut self, derive: impl FnOnce(&mut Writer) -> Id) -> Id {
        let id = derive(self.writer());
        self.formula.until_end_of_step(id)
    }

    /// That `vertices` lose this much weight.
    pub fn loss(&self, vertices: impl Iterator<Item = Vertex>, bound: Weight) -> Constraint {
        Constraint::new(vertices.map(|v| (self.problem.weight(v), self.x(v))), bound)
    }

    /// Derives that the component loses `bound`. `reason` must show that for `scale` times its
    /// weights, but for rounding and the pins.
    pub fn claim(&mut self, bound: Weight, scale: Weight, reason: Id) -> Id {
        let claim = self.loss(self.problem.graph.vertices(), bound);
        self.writer().refute(&claim, |writer, negation| {
            writer.sum(&[(scale, negation), (1, reason)], "");
        })
    }

    /// If too many stayed, the centre would be overdrawn, or each member that lacks the capacity.
    pub fn group(&mut self, group: &Group) -> Id {
        let loss = Constraint::at_least(group.loss, self.literals(&group.members));
        let loss = loss.unless(self.literals(&group.kept));
        if group.loss == 1 {
            return self.lemma(|writer| writer.rup(&loss));
        }
        let limiting = match &group.centre {
            Some(centre) => std::slice::from_ref(centre),
            None => &group.members,
        };
        let row = |&v: &Vertex| {
            (
                self.formula.row(self.name(v)),
                self.x(v),
                self.problem.excess(v),
            )
        };
        let rows: Vec<_> = limiting.iter().map(row).collect();
        self.lemma(|writer| {
            writer.refute(&loss, |writer, negation| {
                for (row, x, _) in rows.into_iter().filter(|row| row.2 > 0) {
                    match row {
                        Some(row) => writer.add(negation, row),
                        None => writer.rup(&Constraint::clause([x])),
                    };
                }
            })
        })
    }

    /// That a clique of two or more loses all members but one, if at most one has any capacity.
    pub fn at_most_one(&mut self, clique: &[Vertex]) -> Id {
        if let &[u, v] = clique
            && let Some(edge) = self.formula.edge(self.name(u), self.name(v))
        {
            return edge;
        }
        self.group(&Group {
            members: clique.to_vec(),
            loss: clique.len() - 1,
            centre: None,
            kept: Vec::new(),
        })
    }
}
