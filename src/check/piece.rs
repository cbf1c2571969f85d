//! A piece respects the caps: by one constant answer, or by a cover of a simplex.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Signed;

use super::answer::{Factors, RivalSums, Rules};
use super::cover::Cover;
use super::integer::Integer;
use super::numbers::{common_denominator, mix, over, show};
use super::{Checked, Context, Locate, require};
use crate::check::Class;
use crate::check::certificate::{Answer, MAX_COVER_DEPTH, Node, Piece, Proof};

/// What the vertices of a cover's simplex stand for.
#[derive(Clone, Copy)]
enum Simplex {
    Columns,
    Types,
}

/// The piece's actions must be in range, and distinct.
pub(super) fn check(
    context: Context,
    piece: &Piece,
    caps: &[BigRational],
    last: &mut RivalSums<BigInt>,
) -> Checked {
    fits_class(context, &piece.actions)?;

    match &piece.proof {
        Proof::Constant(answer) => constant(&Rules::new(context, piece, caps)?, answer, caps, last),
        Proof::OpponentCover(nodes) => {
            cover(&Rules::new(context, piece, caps)?, Simplex::Columns, nodes)
        }
        Proof::TypeCover(nodes) => {
            // This cover adds rows of different types, so they must share one denominator.
            let common = common_denominator(caps)?;
            let over_common = |numerator| BigRational::new_raw(numerator, common.clone());
            let caps: Vec<BigRational> = over(caps, &common).into_iter().map(over_common).collect();
            cover(&Rules::new(context, piece, &caps)?, Simplex::Types, nodes)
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

/// `G(i, j) ≤ 0` for all `i` and `j`.
fn constant(
    rules: &Rules,
    answer: &Answer,
    caps: &[BigRational],
    last: &mut RivalSums<BigInt>,
) -> Checked {
    let game = rules.context.game;
    let x = mix(&answer.mix, game.rows)?;
    let table = rules.tables::<BigInt>().of(answer, last)?;
    for (owner, (row, cap)) in table.chunks(game.columns).zip(caps).enumerate() {
        for (column, excess) in row.iter().enumerate() {
            require(!excess.is_positive(), "constant", || {
                let excess = game.show(excess, &(&rules.factors[owner].of_payoffs * &x.total));
                let cap = show(cap);
                format!("in column {column}, type {owner} is {excess} above its cap {cap}")
            })?;
        }
    }
    Ok(())
}

/// Checks it in the shortest integers that cannot overflow.
fn cover(rules: &Rules, simplex: Simplex, nodes: &[Node]) -> Checked {
    pay_for_cover(rules, simplex, nodes)?;
    let bits = most_bits(rules, nodes)?;
    let check = if bits < i64::BITS as usize {
        cover_in::<i64>
    } else if bits < i128::BITS as usize {
        cover_in::<i128>
    } else {
        cover_in::<BigInt>
    };
    check(rules, simplex, nodes, 1 + bits / 64)
}

/// No number in the check of a cover is longer. A condition adds D + 1 tables, each at a vertex. The
/// coordinates of that are whole, and their sum at most doubles with each split.
fn most_bits(rules: &Rules, nodes: &[Node]) -> Checked<usize> {
    let mut splits = 0;
    let mut most_units = BigInt::from(1);
    for (number, node) in nodes.iter().enumerate() {
        let Some((degree, answers)) = node.as_cell() else {
            splits += 1;
            continue;
        };
        for answer in answers {
            let units = rules.units(answer).at(format_args!("node {number}"))?;
            most_units = most_units.max(&units * degree + &units);
        }
    }
    Ok((most_units * rules.bound_per_unit()).bits() as usize + splits.min(MAX_COVER_DEPTH))
}

fn cover_in<T: Integer>(rules: &Rules, simplex: Simplex, nodes: &[Node], words: usize) -> Checked {
    let Context { game, watch, .. } = rules.context;
    let tables = rules.tables::<T>();
    let by_type = |answer: &Answer| tables.of(answer, &mut RivalSums::default());
    let by_column = |answer: &Answer| {
        let table = by_type(answer)?;
        let column = |column: usize| table[column..].iter().step_by(game.columns).cloned();
        Ok((0..game.columns).flat_map(column).collect())
    };
    let cover = match simplex {
        Simplex::Columns => Cover {
            size: game.columns,
            lines: game.types,
            across: "type",
            table: &by_column,
            words,
            watch,
        },
        Simplex::Types => Cover {
            size: game.types,
            lines: game.columns,
            across: "column",
            table: &by_type,
            words,
            watch,
        },
    };
    cover.check(nodes)
}

/// Each answer of a cell has a row for each type, which is written once, and is read once for
/// each coordinate of a vertex that is not zero. A vertex gains at most one with each split.
fn pay_for_cover(rules: &Rules, simplex: Simplex, nodes: &[Node]) -> Checked {
    let Context { game, budget, .. } = rules.context;
    let vertices = match simplex {
        Simplex::Columns => game.columns,
        Simplex::Types => game.types,
    };
    let cells = nodes.iter().filter_map(Node::as_cell);
    let answers = cells.map(|(_, answers)| answers.len()).sum();
    let passes = 1 + vertices.min(nodes.len().div_ceil(2));

    let words = |factors: &Factors<BigInt>| {
        1 + factors.of_payoffs.bits().max(factors.of_cap.bits()) as usize / 64
    };
    let words = rules.factors.iter().map(words).sum();
    budget.spend(&[answers, passes, game.columns, words], "its cover")
}
