//! A piece respects the caps: by one constant answer, or by a cover of a simplex.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use super::cover::{Cover, Table};
use super::numbers::{
    Mix, Sparse, add_multiple, common_denominator, mix, over, pair_weights, positive,
    require_count, show, total,
};
use super::{Checked, Context, Locate, require};
use crate::check::Class;
use crate::check::certificate::{Answer, Node, Piece, Proof};

/// The piece's actions must be in range, and distinct.
pub(super) fn check(context: Context, piece: &Piece, caps: &[BigRational]) -> Checked {
    let Context { game, watch, .. } = context;
    fits_class(context, &piece.actions)?;

    match &piece.proof {
        Proof::Constant(answer) => Rules::new(context, piece, caps)?.constant(answer),
        Proof::OpponentCover(nodes) => {
            let rules = Rules::new(context, piece, caps)?;
            rules.pay_for_cover(nodes, game.columns)?;

            let table = &|answer: &Answer| rules.excess(answer).map(transposed);
            Cover {
                size: game.columns,
                across: "type",
                table,
                watch,
            }
            .check(nodes)
        }
        Proof::TypeCover(nodes) => {
            // This cover adds rows of different types, so they must share one denominator.
            let common = common_denominator(caps)?;
            let over_common = |numerator| BigRational::new_raw(numerator, common.clone());
            let caps: Vec<BigRational> = over(caps, &common).into_iter().map(over_common).collect();
            let rules = Rules::new(context, piece, &caps)?;
            rules.pay_for_cover(nodes, game.types)?;

            let table = &|answer: &Answer| rules.excess(answer);
            Cover {
                size: game.types,
                across: "column",
                table,
                watch,
            }
            .check(nodes)
        }
    }
}

/// The piece has the actions that its class asks for, and so at least one.
fn fits_class(context: Context, actions: &[usize]) -> Checked {
    let Context { game, class, .. } = context;
    let (fits, wanted) = match class {
        Class::General => (actions.len() == game.rows, "every action"),
        Class::Fixed => unreachable!("this class has no menu"),
        Class::Algorithm1 => (actions.len() == 1, "one action"),
        Class::NoRegret | Class::NoSwapRegret => {
            let row = |action: &usize| game.row(&game.learner, *action);
            let all_equal = |first| actions.iter().all(|action| row(action) == row(first));
            (
                actions.first().is_some_and(all_equal),
                "one or more actions with equal rows",
            )
        }
    };
    require(fits, "class", || {
        format!("a piece of the class `{class}` has {wanted}, not {actions:?}")
    })
}

fn transposed(table: Table) -> Table {
    let mut columns: Table = vec![Vec::new(); table[0].len()];
    for row in table {
        for (column, entry) in columns.iter_mut().zip(row) {
            column.push(entry);
        }
    }
    columns
}

/// What the answers of one piece are measured by.
struct Rules<'a> {
    context: Context<'a>,
    /// The action whose leads define the region.
    first: usize,
    /// By action.
    in_piece: Vec<bool>,
    caps: &'a [BigRational],
    /// By type.
    factors: Vec<Factors>,
}

/// The products that all of a type's answers need, which may be long. Its cap is `p / q`.
struct Factors {
    /// `s_i q`.
    of_payoffs: BigInt,
    /// `s_i p`, times the game's denominator.
    of_cap: BigInt,
}

impl<'a> Rules<'a> {
    fn new(context: Context<'a>, piece: &Piece, caps: &'a [BigRational]) -> Checked<Self> {
        require_count(piece.scales.len(), context.game.types, "scales")?;
        let mut factors = Vec::with_capacity(caps.len());
        for (scale, cap) in piece.scales.iter().zip(caps) {
            context.watch.poll()?;
            let scale = positive(scale).at("scales")?;
            factors.push(Factors {
                of_payoffs: &scale * cap.denom(),
                of_cap: scale * cap.numer() * &context.game.denominator,
            });
        }

        let mut in_piece = vec![false; context.game.rows];
        for &action in &piece.actions {
            in_piece[action] = true;
        }
        Ok(Self {
            context,
            first: piece.actions[0],
            in_piece,
            caps,
            factors,
        })
    }

    /// Each answer of a cell has a row for each type, which is written once, and is read once for
    /// each coordinate of a vertex that is not zero. A vertex gains at most one with each split.
    fn pay_for_cover(&self, nodes: &[Node], vertices: usize) -> Checked {
        let cells = nodes.len().div_ceil(2);
        let words = |factors: &Factors| {
            1 + factors.of_payoffs.bits().max(factors.of_cap.bits()) as usize / 64
        };
        let passes = 1 + vertices.min(cells);
        let work = [
            cells,
            vertices,
            passes,
            self.context.game.columns,
            self.factors.iter().map(words).sum(),
        ];
        self.context.budget.spend(&work, "its cover")
    }

    /// The answer's table `G`, with a row per type.
    fn excess(&self, answer: &Answer) -> Checked<Table> {
        let Context { game, class, .. } = self.context;
        let x = mix(&answer.mix, game.rows)?;
        for (action, _) in &x.weights {
            require(self.in_piece[*action], "answer", || {
                format!("the mix uses action {action}, which is not in the piece")
            })?;
        }
        require(
            class != Class::General || answer.multipliers.is_empty(),
            "class",
            || "the class `general` allows no region multipliers".into(),
        )?;

        let by_type = pair_weights(&answer.multipliers, game.types, game.rows)?;
        let row = |owner: usize| self.excess_of_type(owner, &x, &by_type[owner]);
        (0..game.types).map(row).collect()
    }

    /// For type `i`, by column `j`: `s_i Σ_a x_a (U_i(a, j) − c_i) + Σ_b λ_b (L(A, j) − L(b, j))`,
    /// times the denominators of the game and of `c_i`.
    fn excess_of_type(&self, owner: usize, x: &Mix, multipliers: &Sparse) -> Checked<Vec<BigInt>> {
        let Context { game, watch, .. } = self.context;
        watch.poll()?;
        let Factors { of_payoffs, of_cap } = &self.factors[owner];

        let mut payoffs = vec![BigInt::zero(); game.columns];
        for (action, weight) in &x.weights {
            add_multiple(
                &mut payoffs,
                weight,
                game.row(&game.payoffs[owner], *action),
            );
        }
        let mut excess = vec![-(of_cap * &x.total); game.columns];
        add_multiple(&mut excess, of_payoffs, &payoffs);
        if multipliers.is_empty() {
            return Ok(excess);
        }

        let mut leads = vec![BigInt::zero(); game.columns];
        add_multiple(
            &mut leads,
            &total(multipliers),
            game.row(&game.learner, self.first),
        );
        for (rival, weight) in multipliers {
            add_multiple(&mut leads, &-weight, game.row(&game.learner, *rival));
        }
        add_multiple(&mut excess, self.caps[owner].denom(), &leads);
        Ok(excess)
    }

    /// `G(i, j) ≤ 0` for all `i` and `j`.
    fn constant(&self, answer: &Answer) -> Checked {
        let game = self.context.game;
        let x = mix(&answer.mix, game.rows)?;
        for (owner, (row, cap)) in self.excess(answer)?.iter().zip(self.caps).enumerate() {
            for (column, excess) in row.iter().enumerate() {
                require(!excess.is_positive(), "constant", || {
                    let excess = game.show(excess, &(&self.factors[owner].of_payoffs * &x.total));
                    let cap = show(cap);
                    format!("in column {column}, type {owner} is {excess} above its cap {cap}")
                })?;
            }
        }
        Ok(())
    }
}
