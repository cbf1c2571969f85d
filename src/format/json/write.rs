//! Writes game files. serde_json spells every value; only the layout is ours.

use serde::Serialize;

use crate::check::{certificate, inert};
use crate::game::{Game, Matrix};

fn json(value: &impl Serialize) -> String {
    inert::json(serde_json::to_string(value).expect("it has no keys but strings"))
}

fn list(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", items.into_iter().collect::<Vec<_>>().join(", "))
}

/// Items between brackets, one to a line, inside `depth` other brackets.
fn block([opening, closing]: [char; 2], items: Vec<String>, depth: usize) -> String {
    let indent = "  ".repeat(depth);
    let items = items.join(&format!(",\n{indent}  "));
    format!("{opening}\n{indent}  {items}\n{indent}{closing}")
}

fn matrix(rows: &certificate::Matrix, depth: usize) -> String {
    let rows = rows.iter().map(|row| list(row.iter().map(json)));
    block(['[', ']'], rows.collect(), depth)
}

fn object(fields: [(&str, Option<String>); 4], depth: usize) -> String {
    let present = fields
        .into_iter()
        .filter_map(|(key, value)| Some(format!("\"{key}\": {}", value?)));
    block(['{', '}'], present.collect(), depth)
}

impl Game {
    /// The text of a JSON game file, with every number exact.
    pub fn to_json(&self) -> String {
        let record = self.record();
        let type_object = |kind: &certificate::Type| {
            let fields = [
                ("name", kind.name.as_ref().map(json)),
                ("prior", kind.prior.as_ref().map(json)),
                ("learner", kind.learner.as_ref().map(|own| matrix(own, 3))),
                ("payoff", Some(matrix(&kind.payoff, 3))),
            ];
            object(fields, 2)
        };

        let types = record.types.iter().map(type_object).collect();
        let fields = [
            ("title", record.title.as_ref().map(json)),
            ("actions", record.actions.as_ref().map(json)),
            ("learner", Some(matrix(&record.learner, 1))),
            ("types", Some(block(['[', ']'], types, 1))),
        ];
        object(fields, 0) + "\n"
    }
}

/// A generated game on one line, so that a sweep can keep a game to a line. Its payoffs are whole,
/// and go bare, and its types are equally likely.
pub(crate) fn one_line(game: &Game) -> String {
    let bare = |matrix: &Matrix| {
        debug_assert!(*matrix.denominator() == 1);
        let mut numbers = matrix.numerators().map(|number| number.to_string());
        list((0..matrix.rows()).map(|_| list(numbers.by_ref().take(matrix.columns()))))
    };
    let prior = json(&format!("1/{}", game.types()));
    let type_object = |payoff| format!(r#"{{"prior": {prior}, "payoff": {}}}"#, bare(payoff));

    let title = json(&game.title());
    let learner = bare(game.learner());
    let types = list(game.payoffs().iter().map(type_object));
    format!("{{\"title\": {title}, \"learner\": {learner}, \"types\": {types}}}\n")
}
