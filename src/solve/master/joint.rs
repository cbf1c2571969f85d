//! The master program with a root cell's answers among its unknowns, so that the caps and the proof
//! that they are valid are chosen together.

use super::{Master, link_unit};
use crate::base::Stop;
use crate::base::number::{Integer, ONE, Rational, ZERO, clear_denominators, reduce};
use crate::lp::{Effort, Line, Row};
use crate::solve::approach::Root;

impl Master<'_> {
    /// The answers with which that cell proves the most. They have one total.
    pub fn best_answers(&self, root: &Root, effort: &Effort) -> Result<Vec<Integer>, Stop> {
        let payoffs = self.game.payoffs();
        let actions = &root.piece.actions;
        let width = root.weights();
        let mut program = self.program.clone();

        // One more block holds all the answers, and each is a distribution.
        let firsts = (0..width).step_by(actions.len()).collect();
        let block = program.add_block(&Line::constant(0, width), ZERO, firsts);
        for answer in 0..root.corners() {
            let mut ones = vec![ZERO; width];
            ones[answer * actions.len()..][..actions.len()].fill(ONE);
            program.add_row(Row::at_most(block, &Line::new(&ones), Rational::ONE).exactly());
        }

        // s_i (U_i − c_i) is `factors[i]` times the centred payoff less the centred cap.
        let per_centred_unit: Vec<Rational> = (root.scales().iter().zip(payoffs))
            .map(|(scale, payoff)| Rational::ratio(scale, payoff.denominator()))
            .collect();
        let (factors, _) = clear_denominators(&per_centred_unit);
        for condition in root.conditions() {
            effort.poll()?;
            let mut line = vec![ZERO; width];
            for term in condition.terms {
                let entries = line[term.answer * actions.len()..].iter_mut();
                for (entry, &action) in entries.zip(actions) {
                    *entry += &factors[term.type_index]
                        * &payoffs[term.type_index].row(action)[term.column];
                }
            }

            let mut row = Row::at_most(block, &Line::new(&line), Rational::ZERO);
            for (type_index, factor) in condition.on_caps(&factors) {
                row = row.plus(type_index, -(factor * link_unit(&payoffs[type_index])));
            }
            program.add_row(row);
        }

        let optimum = program.solve(self.basis.clone(), effort)?.optimum();
        let point = optimum
            .expect("any answers hold each type to its favourite")
            .point;
        let mut answers = point.dense(block, width);
        reduce(&mut answers);
        Ok(answers)
    }
}
