//! The three ways in which a program can end, each with its proof.

use std::collections::BTreeSet;

use crate::base::number::{Integer, ZERO};

/// The rows that hold with equality and the columns that may be non-zero, equal in number.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Basis {
    pub rows: Vec<usize>,
    pub columns: Vec<usize>,
}

impl Basis {
    /// Whether the two differ only in their order.
    pub fn has_the_variables_of(&self, other: &Self) -> bool {
        let set = |numbers: &[usize]| BTreeSet::from_iter(numbers.iter().copied());
        set(&self.rows) == set(&other.rows) && set(&self.columns) == set(&other.columns)
    }
}

/// Per block, the place and the value of each column that is not zero. It is not trusted.
pub(crate) type FloatPoint = Vec<Vec<(usize, f64)>>;

/// Where the guide ended.
pub(crate) struct Guidance {
    pub basis: Basis,
    /// The basis's point, if the guide takes it to be optimal.
    pub optimum: Option<FloatOptimum>,
}

/// Its objective is the program's, times a power of two that depends on the costs alone.
pub(crate) struct FloatOptimum {
    pub point: FloatPoint,
    pub objective: f64,
    /// For each row, what the objective gains as its bound rises by its largest coefficient on a link.
    pub prices: Vec<f64>,
}

/// Numerators over one positive denominator.
#[derive(Debug, Clone)]
pub(crate) struct Fractions {
    pub numerators: Vec<Integer>,
    pub denominator: Integer,
}

/// Values of all columns over one positive denominator.
#[derive(Debug, Clone)]
pub(crate) struct Point {
    pub links: Vec<Integer>,
    /// Per block, the place and the value of each column that is not zero.
    pub blocks: Vec<Vec<(usize, Integer)>>,
    pub denominator: Integer,
}

impl Point {
    /// A block's numerators, zeros included.
    pub fn dense(&self, block: usize, width: usize) -> Vec<Integer> {
        let mut values = vec![ZERO; width];
        for (place, value) in &self.blocks[block] {
            values[*place] = value.clone();
        }
        values
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Optimum {
    pub point: Point,
    /// One multiplier per row.
    pub duals: Fractions,
    pub basis: Basis,
}

/// The solver's own programs are all bounded, so only tests read the last two proofs.
#[derive(Debug, Clone)]
#[cfg_attr(not(test), expect(dead_code))]
pub(crate) enum Outcome {
    Optimal(Optimum),
    /// Multipliers that sum the rows to a contradiction.
    Infeasible(Vec<Integer>),
    /// A feasible point, and a direction in which it stays feasible and improves for ever.
    Unbounded {
        point: Point,
        ray: Point,
    },
}

impl Outcome {
    pub fn optimum(self) -> Option<Optimum> {
        match self {
            Self::Optimal(optimum) => Some(optimum),
            Self::Infeasible(_) | Self::Unbounded { .. } => None,
        }
    }
}
