//! Any menu as one linear program over weights on some profiles.

use menusmith::{Game, Matrix, Profile, Rational};
use serde_json::Value;

use super::lp::{self, Row};
use super::{Table, dot, flat, leads};

/// The sums `Σ w_g generators[g]` with `w ≥ 0`, `Σ w = 1` and the conditions.
#[derive(Clone, Default)]
pub struct Lifted {
    generators: Table,
    /// Each may leave out zeros at its end.
    conditions: Vec<Row>,
}

/// What a type gets at best, and the least and the most that the learner then earns.
pub type Triple = [Rational; 3];

fn unit(place: usize, length: usize) -> Vec<Rational> {
    (0..length)
        .map(|index| u32::from(index == place).into())
        .collect()
}

impl Lifted {
    pub fn of_half_spaces(game: &Game, half_spaces: &[(Matrix, Rational)]) -> Self {
        let cells = game.rows() * game.columns();
        let condition = |(matrix, bound): &(Matrix, Rational)| (flat(matrix), bound.clone());
        Self {
            generators: (0..cells).map(|cell| unit(cell, cells)).collect(),
            conditions: half_spaces.iter().map(condition).collect(),
        }
    }

    pub fn of_vertices(vertices: &[Profile]) -> Self {
        Self {
            generators: vertices
                .iter()
                .map(|vertex| vertex.to_rows().concat())
                .collect(),
            conditions: Vec::new(),
        }
    }

    /// Adds `x ⊗ y` for each `y` against which no row of `leads` is below `−regret`, over the
    /// weight of all those products.
    pub fn add_products(&mut self, x: &[Rational], leads: &Table, regret: &Rational) {
        let columns = leads[0].len();
        for lead in leads {
            let mut row = vec![Rational::ZERO; self.generators.len()];
            row.extend(lead.iter().map(|entry| -entry));
            self.conditions.push((row, regret.clone()));
        }
        for y in (0..columns).map(|column| unit(column, columns)) {
            let product = x
                .iter()
                .flat_map(|share| y.iter().map(move |other| share * other));
            self.generators.push(product.collect());
        }
    }

    pub fn with_no_swap_regret(mut self, game: &Game) -> Self {
        for action in 0..game.rows() {
            let leads = leads(game.learner(), action);
            self.add_products(&unit(action, game.rows()), &leads, &Rational::ZERO);
        }
        self
    }

    /// The hull of a certificate's profiles and its pieces' answers, if all of those are constant.
    /// Each piece may have this much regret.
    pub fn played(
        game: &Game,
        profiles: &[Profile],
        certificate: &str,
        regret: &Rational,
    ) -> Option<Self> {
        let file: Value = serde_json::from_str(certificate).unwrap();
        let pieces = file["menu"]["pieces"].as_array()?;
        let first_action = |piece: &Value| piece["actions"][0].as_u64().unwrap() as usize;

        let mut menu = Self::of_vertices(profiles);
        for piece in pieces {
            let mut x = vec![Rational::ZERO; game.rows()];
            for entry in piece["proof"]["constant"]["mix"].as_array()? {
                let weight = entry[1].to_string().trim_matches('"').parse().unwrap();
                x[entry[0].as_u64().unwrap() as usize] = weight;
            }
            let total: Rational = x.iter().sum();
            let x: Vec<Rational> = x.iter().map(|weight| weight / &total).collect();

            let all = leads(game.learner(), first_action(piece));
            let over_pieces = pieces.iter().map(|rival| all[first_action(rival)].clone());
            menu.add_products(&x, &over_pieces.collect(), regret);
        }
        Some(menu)
    }

    fn costs(&self, entries: &[Rational], sign: i64) -> Vec<Rational> {
        let cost = |generator: &Vec<Rational>| dot(generator, entries) * Rational::from(sign);
        self.generators.iter().map(cost).collect()
    }

    fn maximise(&self, costs: &[Rational], more: &[Row]) -> Option<Rational> {
        let mut rows = [&self.conditions, more].concat();
        for (row, _) in &mut rows {
            row.resize(costs.len(), Rational::ZERO);
        }
        rows.extend(lp::equal(vec![Rational::ONE; costs.len()], Rational::ONE));
        lp::maximise(costs, &rows).map(|(value, _)| value)
    }

    /// `None` if the menu is empty.
    pub fn support(&self, payoff: &Matrix) -> Option<Rational> {
        self.maximise(&self.costs(&flat(payoff), 1), &[])
    }

    pub fn contains(&self, profile: &Profile) -> bool {
        let cells = profile.to_rows().concat();
        let matches = |(cell, share): (usize, &Rational)| {
            lp::equal(self.costs(&unit(cell, cells.len()), 1), share.clone())
        };
        let rows: Vec<Row> = cells.iter().enumerate().flat_map(matches).collect();
        self.maximise(&vec![Rational::ZERO; self.generators.len()], &rows)
            .is_some()
    }

    pub fn takings(&self, game: &Game, index: usize, slack: &Rational) -> Option<Triple> {
        let payoff = &game.payoffs()[index];
        let best = self.support(payoff)?;
        let near_best = [(self.costs(&flat(payoff), -1), slack - &best)];
        let extreme =
            |sign| self.maximise(&self.costs(&flat(game.reward(index)), sign), &near_best);
        Some([best, -extreme(-1)?, extreme(1)?])
    }
}
