//! [`RandomGames`] for quickcheck, which takes a distribution from a type alone.

use std::fmt;

use quickcheck::{Arbitrary, Gen};

use super::{RandomGames, SmallGame};
use crate::base::or_panic;
use crate::game::Game;

/// A game of [`RandomGames`], with at most these numbers of actions and types, and payoffs from `LEAST` to `MOST`.
/// The learner has no ties unless `TIES`. It shows as a game file.
///
/// ```
/// use menusmith::RandomGame;
///
/// fn is_small(drawn: RandomGame<2, 2, 1, 0, 9, false>) -> bool {
///     drawn.game().rows() <= 2
/// }
/// quickcheck::quickcheck(is_small as fn(_) -> bool);
/// ```
///
/// Drawing one panics where [`RandomGames::game`] has an error.
#[derive(Clone)]
pub struct RandomGame<
    const ROWS: usize = 4,
    const COLUMNS: usize = 3,
    const TYPES: usize = 3,
    const LEAST: i64 = -30,
    const MOST: i64 = 30,
    const TIES: bool = true,
>(SmallGame);

impl<
    const ROWS: usize,
    const COLUMNS: usize,
    const TYPES: usize,
    const LEAST: i64,
    const MOST: i64,
    const TIES: bool,
> RandomGame<ROWS, COLUMNS, TYPES, LEAST, MOST, TIES>
{
    /// The game.
    pub fn game(&self) -> Game {
        or_panic(self.0.to_game())
    }

    fn distribution() -> RandomGames {
        let sized = RandomGames::default()
            .rows(1..=ROWS)
            .columns(1..=COLUMNS)
            .types(1..=TYPES);
        sized.payoffs(LEAST..=MOST).ties(TIES)
    }
}

impl<
    const ROWS: usize,
    const COLUMNS: usize,
    const TYPES: usize,
    const LEAST: i64,
    const MOST: i64,
    const TIES: bool,
> Arbitrary for RandomGame<ROWS, COLUMNS, TYPES, LEAST, MOST, TIES>
{
    fn arbitrary(source: &mut Gen) -> Self {
        // A whole number of quickcheck's is often one of a few special ones, which would repeat their games.
        let bytes: Vec<u8> = (0..=u8::MAX).collect();
        let seed = std::array::from_fn(|_| *source.choose(&bytes).expect("there is a byte"));
        Self(or_panic(
            Self::distribution().seeded(u64::from_le_bytes(seed)),
        ))
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        Box::new(Self::distribution().simpler(&self.0).map(Self))
    }
}

impl<
    const ROWS: usize,
    const COLUMNS: usize,
    const TYPES: usize,
    const LEAST: i64,
    const MOST: i64,
    const TIES: bool,
> fmt::Debug for RandomGame<ROWS, COLUMNS, TYPES, LEAST, MOST, TIES>
{
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.game().to_json())
    }
}
