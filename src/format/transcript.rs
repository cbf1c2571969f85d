//! The lines of a transcript, and of a dialogue with an opponent.

use crate::base::Strategy;

/// One round, as a line of a transcript.
pub(crate) fn round_line(x: &Strategy, y: &Strategy) -> String {
    format!("{{\"x\": {}, \"y\": {}}}\n", move_json(x), move_json(y))
}

/// The learner's move, as the line that asks an opponent for its reply.
pub(crate) fn prompt_line(round: u64, x: &Strategy) -> String {
    format!("{{\"round\": {round}, \"x\": {}}}\n", move_json(x))
}

/// A move as a JSON list of strings. A fraction has no character that JSON would escape.
fn move_json(strategy: &Strategy) -> String {
    let probabilities = strategy.probabilities().into_iter();
    let strings: Vec<String> = probabilities.map(|share| format!("\"{share}\"")).collect();
    format!("[{}]", strings.join(", "))
}
