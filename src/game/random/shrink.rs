//! The games that are one step simpler than another.

use super::{RandomGames, SmallGame};

/// Every step removes something, or moves numbers toward their simplest value. So no chain of them is endless.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Step {
    DropType(usize),
    DropRow(usize),
    DropColumn(usize),
    EvenPrior,
    /// Halves a whole table, which keeps its order roughly where one entry alone could not move.
    Halve {
        table: usize,
    },
    Move {
        table: usize,
        row: usize,
        column: usize,
        by: Distance,
    },
}

/// How far an entry moves toward the centre.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Distance {
    AllTheWay,
    Halfway,
    One,
}

impl RandomGames {
    /// The boldest steps come first. Each game is of this distribution's sizes, range and ties.
    pub(super) fn simpler(&self, game: &SmallGame) -> impl Iterator<Item = SmallGame> + use<> {
        let (games, game) = (self.clone(), game.clone());
        self.steps(&game).into_iter().filter_map(move |step| {
            let simpler = games.after(step, game.clone());
            (simpler != game && games.admits(&simpler)).then_some(simpler)
        })
    }

    /// The game without the types, rows and columns for which `choose` gives 0. A tool that shrinks its choices
    /// can then drop any of them, and not only the last.
    pub(super) fn thinned<E>(
        &self,
        mut game: SmallGame,
        choose: &mut dyn FnMut(i64, i64) -> Result<i64, E>,
    ) -> Result<SmallGame, E> {
        // Hypothesis favours 0, so it must be one of many choices to stay rare.
        const CHOICES: i64 = 100;

        let types = (0..*self.types.end()).rev().map(Step::DropType);
        let rows = (0..*self.rows.end()).rev().map(Step::DropRow);
        let columns = (0..*self.columns.end()).rev().map(Step::DropColumn);
        for step in types.chain(rows).chain(columns) {
            if choose(0, CHOICES)? == 0 && self.steps(&game).contains(&step) {
                game = self.after(step, game);
            }
        }
        Ok(game)
    }

    fn steps(&self, game: &SmallGame) -> Vec<Step> {
        let tables = game.tables.len();
        let rows = game.tables[0].len();
        let columns = game.tables[0][0].len();
        let droppable = |count: usize, least: &usize| if count > *least { 0..count } else { 0..0 };

        let mut steps = Vec::new();
        steps.extend(droppable(tables - 1, self.types.start()).map(Step::DropType));
        steps.extend(droppable(rows, self.rows.start()).map(Step::DropRow));
        steps.extend(droppable(columns, self.columns.start()).map(Step::DropColumn));
        steps.push(Step::EvenPrior);
        steps.extend((0..tables).map(|table| Step::Halve { table }));

        for by in [Distance::AllTheWay, Distance::Halfway, Distance::One] {
            for place in 0..tables * rows * columns {
                steps.push(Step::Move {
                    table: place / (rows * columns),
                    row: place / columns % rows,
                    column: place % columns,
                    by,
                });
            }
        }
        steps
    }

    fn after(&self, step: Step, mut game: SmallGame) -> SmallGame {
        let centre = self.centre();
        let moved = |entry: i64, by: Distance| match by {
            Distance::AllTheWay => centre,
            Distance::Halfway => centre + (entry - centre) / 2,
            Distance::One => entry - (entry - centre).signum(),
        };

        match step {
            Step::DropType(index) => {
                game.tables.remove(1 + index);
                game.weights.remove(index);
                if game.weights.iter().all(|weight| *weight == 0) {
                    game.weights.fill(1);
                }
            }
            Step::DropRow(row) => {
                for table in &mut game.tables {
                    table.remove(row);
                }
            }
            Step::DropColumn(column) => {
                for row in game.tables.iter_mut().flatten() {
                    row.remove(column);
                }
            }
            Step::EvenPrior => game.weights.fill(1),
            Step::Halve { table } => {
                for entry in game.tables[table].iter_mut().flatten() {
                    *entry = moved(*entry, Distance::Halfway);
                }
            }
            Step::Move {
                table,
                row,
                column,
                by,
            } => {
                let entry = &mut game.tables[table][row][column];
                *entry = moved(*entry, by);
            }
        }
        game
    }
}
