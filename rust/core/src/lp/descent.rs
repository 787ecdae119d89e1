//! One round of the first-order method, on the rows and columns that matter at its start.
//!
//! The method is the primal-dual hybrid gradient with the diagonal steps of Pock and Chambolle
//! (2011), reflected and drawn towards the start of the round as by Lu and Yang (2024). A step is
//! two sparse products. Nothing here needs to be exact: see `evaluation.rs`.

use super::cuts::Cuts;
use super::matrix::{Filling, Matrix};
use super::model::Model;
use crate::budgets::lp::{BALANCE, COLUMN_MARGIN, EDGE_SLACK};
use crate::cpu::dispatched;
use crate::graph::NONE;
use crate::watch::{Pace, Stopped};

/// Where the search stands, on all columns and rows. Weights are scaled to a mean of about 1.
#[derive(Clone)]
pub struct Point {
    pub weights: Vec<f32>,
    pub primal: Vec<f32>,
    pub dual: Vec<f32>,
}

/// The columns or the rows of a round.
#[derive(Default)]
struct Side {
    /// The number of each in the model.
    names: Vec<u32>,
    /// The weights, or the right sides.
    constants: Vec<f32>,
    steps: Vec<f32>,
    start: Vec<f32>,
    now: Vec<f32>,
    slopes: Vec<f32>,
}

impl Side {
    fn begin(&mut self, values: &[f32]) {
        self.start = self.names.iter().map(|&at| values[at as usize]).collect();
        self.now = padded(&self.start);
        self.slopes = self.constants.clone();
    }

    fn end(&self, values: &mut [f32]) {
        for (&name, &value) in self.names.iter().zip(&self.now) {
            values[name as usize] = value;
        }
    }
}

fn padded(values: &[f32]) -> Vec<f32> {
    let mut longer = vec![0.0; values.len().next_power_of_two()];
    longer[..values.len()].copy_from_slice(values);
    longer
}

pub struct Descent {
    columns: Side,
    rows: Side,
    by_column: Matrix,
    by_row: Matrix,
    /// 1 for a pinned vertex.
    floors: Vec<f32>,
    reflected: Vec<f32>,
    taken: usize,
    length: usize,
}

impl Descent {
    /// Prepares a round of `length` steps from `point`.
    pub fn new(
        model: &Model,
        cuts: &Cuts,
        point: &Point,
        length: usize,
        pace: &mut Pace,
    ) -> Result<Self, Stopped> {
        let (mut rows, mut columns) = (Side::default(), Side::default());
        (rows.names, columns.names) = sift(model, cuts, point, pace)?;
        let mut places = vec![NONE; model.num_columns()];
        for (place, &column) in (0..).zip(&columns.names) {
            places[column as usize] = place;
        }
        let mut heights = vec![0; columns.names.len()];
        let mut widths = Vec::with_capacity(rows.names.len());
        for &row in &rows.names {
            let (mut width, mut read) = (0, 0);
            let right_side = model.read_row(cuts, row as usize, |column, value| {
                read += 1;
                if places[column] != NONE && value != 0 {
                    heights[places[column] as usize] += 1;
                    width += 1;
                }
            });
            widths.push(width);
            rows.constants.push(right_side as f32);
            pace.spend(2 * read)?;
        }

        let (mut by_row, mut by_column) = (Filling::new(&widths), Filling::new(&heights));
        let mut loads = vec![0f32; heights.len()];
        for (index, &row) in (0..).zip(&rows.names) {
            let urgency = urgency(model, cuts, point, row as usize);
            let (mut sum, mut read) = (0.0, 0);
            model.read_row(cuts, row as usize, |column, value| {
                let (place, value) = (places[column], value as f32);
                read += 1;
                if place != NONE && value != 0.0 {
                    by_row.push(index, place, value);
                    by_column.push(place, index, value);
                    loads[place as usize] += urgency * value.abs();
                    sum += value.abs();
                }
            });
            rows.steps.push(BALANCE * urgency / sum.max(1.0));
            pace.spend(4 * read)?;
        }
        let step = |load: &f32| 1.0 / (BALANCE * load.max(1e-12));
        columns.steps = loads.iter().map(step).collect();
        let names = || columns.names.iter().map(|&column| column as usize);
        let weight = |column| point.weights.get(column).copied().unwrap_or(0.0);
        columns.constants = names().map(weight).collect();
        let floor = |column| f32::from(model.pinned.get(column) == Some(&true));
        let floors = names().map(floor).collect();
        columns.begin(&point.primal);
        rows.begin(&point.dual);
        Ok(Self {
            reflected: columns.now.clone(),
            columns,
            rows,
            by_column: by_column.finish(),
            by_row: by_row.finish(),
            floors,
            taken: 0,
            length,
        })
    }

    pub fn work_per_step(&self) -> usize {
        let lines = self.columns.names.len() + self.rows.names.len();
        (self.by_column.size() + self.by_row.size()) / 8 + lines / 2 + 16
    }

    pub fn is_over(&self) -> bool {
        self.taken >= self.length
    }

    pub fn step(&mut self) {
        dispatched(
            #[inline(always)]
            || self.step_inlined(),
        );
    }

    #[inline(always)]
    fn step_inlined(&mut self) {
        self.taken += 1;
        // The last step is a plain one, which ends within the bounds of each variable.
        let pull = 1.0 / (self.taken + 1) as f32;
        let [ahead, behind, anchor] = match self.is_over() {
            true => [1.0, 0.0, 0.0],
            false => [2.0 * (1.0 - pull), pull - 1.0, pull],
        };
        let (columns, rows) = (&mut self.columns, &mut self.rows);

        columns.slopes.copy_from_slice(&columns.constants);
        (self.by_column).subtract_product(&rows.now, &mut columns.slopes);
        let count = columns.names.len();
        let (now, reflected) = (&mut columns.now[..count], &mut self.reflected[..count]);
        let (steps, slopes) = (&columns.steps[..count], &columns.slopes[..count]);
        let (start, floors) = (&columns.start[..count], &self.floors[..count]);
        for at in 0..count {
            let next = at_least(now[at] + steps[at] * slopes[at], floors[at]);
            let next = if next < 1.0 { next } else { 1.0 };
            reflected[at] = 2.0 * next - now[at];
            now[at] = ahead * next + behind * now[at] + anchor * start[at];
        }

        rows.slopes.copy_from_slice(&rows.constants);
        (self.by_row).subtract_product(&self.reflected, &mut rows.slopes);
        let count = rows.names.len();
        let (now, start) = (&mut rows.now[..count], &rows.start[..count]);
        let (steps, slacks) = (&rows.steps[..count], &rows.slopes[..count]);
        for at in 0..count {
            let next = at_least(now[at] - steps[at] * slacks[at], 0.0);
            now[at] = ahead * next + behind * now[at] + anchor * start[at];
        }
    }

    /// Moves `point` to where the round has ended.
    pub fn finish(&self, point: &mut Point) {
        self.columns.end(&mut point.primal);
        self.rows.end(&mut point.dual);
    }
}

/// Unlike `f32::max`, this is one vector instruction.
#[inline(always)]
fn at_least(value: f32, floor: f32) -> f32 {
    if value > floor { value } else { floor }
}

/// The size that a row's multiplier can be expected to have. Steps in proportion to it serve light
/// and heavy regions alike, and rows with large coefficients as well as those with small ones.
fn urgency(model: &Model, cuts: &Cuts, point: &Point, row: usize) -> f32 {
    let (mut weights, mut count, mut largest) = (0.0, 0f32, 1);
    if row < model.num_vertices() {
        return point.weights[row].abs().max(1e-6);
    }
    model.read_row(cuts, row, |column, value| {
        if let Some(weight) = point.weights.get(column) {
            (weights, count) = (weights + weight.abs(), count + 1.0);
        }
        largest = largest.max(value.abs());
    });
    (weights / count).max(1e-6) / largest as f32
}

/// The rows that are used or nearly tight, and the columns that are used or nearly profitable.
fn sift(
    model: &Model,
    cuts: &Cuts,
    point: &Point,
    pace: &mut Pace,
) -> Result<(Vec<u32>, Vec<u32>), Stopped> {
    let (n, mut rows) = (model.num_vertices(), Vec::new());
    // For each column, what it earns and what it pays. An edge that eases no row earns nothing.
    let mut accounts = vec![[0f32; 2]; model.num_columns()];
    for (row, &dual) in point.dual.iter().enumerate() {
        let is_edge = (n..model.num_columns()).contains(&row);
        if is_edge && dual == 0.0 {
            let [u, v] = model.ends[row - n].map(|v| point.primal[v as usize]);
            if u + v - point.primal[row] < 1.0 - EDGE_SLACK {
                continue;
            }
        }
        rows.push(row as u32);
        let mut read = 0;
        model.read_row(cuts, row, |column, value| {
            accounts[column][usize::from(value > 0)] += dual * value.abs() as f32 + 1e-20;
            read += 1;
        });
        if is_edge {
            accounts[row][0] = f32::INFINITY;
        }
        pace.spend(2 * read)?;
    }
    let matters = |&column: &usize| {
        let [earned, paid] = accounts[column];
        let is_wanted = point.primal[column] > 0.0 || earned > COLUMN_MARGIN * paid;
        model.allowed[column] && (column < n || is_wanted)
    };
    let columns = (0..model.num_columns()).filter(matters);
    Ok((rows, columns.map(|column| column as u32).collect()))
}
