//! Lemma 4.3: a blend of two assignments with valid candidate menus has one too.

use menusmith::{Game, Verdict};

use super::{Outcome, is_refuted, verdict};
use crate::naive;
use crate::naive::answers::has_answers;
use crate::naive::cases::Draw;

pub fn holds(game: &Game, draw: &mut Draw) -> Outcome {
    let mut members = Vec::new();
    for _ in 0..6 {
        let assignment = draw.assignment(game);
        if members.len() < 2 && verdict(game, &naive::caps(game, &assignment))? == Verdict::Valid {
            members.push(assignment);
        }
    }
    let [first, second] = &members[..] else {
        return Ok(false);
    };
    let share = draw.share();
    let blended: Vec<_> = first
        .iter()
        .zip(second)
        .map(|(a, b)| naive::blend(a, b, &share))
        .collect();
    let caps = naive::caps(game, &blended);
    ensure!(has_answers(game, &caps) && !is_refuted(game, &caps)?);
    Ok(true)
}
