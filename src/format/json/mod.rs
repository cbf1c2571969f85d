//! The JSON game file, and the reading of numbers that it shares with the menu file.

pub(super) mod menu;
mod node;
pub(super) mod write;

use super::Reader;
use super::budget::Budget;
use super::marks::Marks;
use super::text::line_of;
use crate::base::limits::expect_dimensions;
use crate::base::number::Rational;
use crate::base::{Diagnosed, Diagnostic, Result};
use crate::game::{Game, Matrix, Player, Size};
use node::JsonNode;

/// A game nests five deep.
const MAX_NESTING: usize = 64;
/// The numbers of a shorter matrix take at most some 50 MB, so its size can wait until they are read.
const LONG_MATRIX_BYTES: usize = 1 << 20;

impl Game {
    /// Reads the text of a JSON game file. [`Reader`] takes the other formats.
    ///
    /// # Errors
    /// If it is not a game within the limits. The message names the line and the path.
    pub fn from_json(text: &str) -> Result<Self> {
        let reader = Reader::default();
        let text = text.trim_start_matches('\u{feff}');
        Ok(read(text, &reader, &mut Budget::new(&reader.monitor))?)
    }
}

/// JSON under a comment or in a code fence counts, so that the error is about that.
pub(super) fn recognises(text: &str) -> bool {
    text.starts_with('{')
        || (text.starts_with('[') && text.contains('{'))
        || (text.starts_with(['/', '#', '`']) && text.contains("\"types\""))
}

pub(super) fn read(text: &str, reader: &Reader, budget: &mut Budget) -> Diagnosed<Game> {
    let numbers = &mut NumberReader {
        marks: survey(text)?,
        budget,
    };
    let top = JsonNode::top(text)?;
    let [title, actions, learner, types] = top.fields(["title", "actions", "learner", "types"])?;

    let learner = top.required(learner, "learner")?;
    let Size { rows, columns } = claimed_size(&learner);
    expect_dimensions(rows, columns, types.as_ref().map_or(1, length))
        .map_err(|error| learner.locate(error))?;

    let learner = numbers.matrix(&learner)?;
    let mut game = read_types(&top.required(types, "types")?, learner, reader, numbers)?;
    if let Some(actions) = actions {
        game = with_labels(game, &actions)?;
    }
    if let Some(title) = title {
        game = game.with_title(title.text()?);
    }
    Ok(game)
}

/// Of a list, and 1 for anything else, whose fault is named when it is read.
fn length(node: &JsonNode) -> usize {
    node.entries("").map_or(1, |entries| entries.len().max(1))
}

/// Going by its first row. Sizes are checked first, since numbers take far more room than their text.
fn claimed_size(matrix: &JsonNode) -> Size {
    let rows = matrix.list("").unwrap_or_default();
    Size {
        rows: rows.len().max(1),
        columns: rows.first().map_or(1, length),
    }
}

struct TypeEntry {
    name: Option<String>,
    prior: Option<Rational>,
    payoff: Matrix,
    reward: Option<Matrix>,
}

impl TypeEntry {
    fn read(node: &JsonNode, learner: &Matrix, numbers: &mut NumberReader) -> Diagnosed<Self> {
        let [name, prior, payoff, reward] = node.fields(["name", "prior", "payoff", "learner"])?;
        let mut matrix = |node: JsonNode| numbers.matrix_like(&node, learner);
        let payoff = matrix(node.required(payoff, "payoff")?)?;
        let reward = reward.map(matrix).transpose()?;

        let name = name.as_ref().map(JsonNode::text).transpose()?;
        let prior = prior.map(|node| numbers.number(&node));
        Ok(Self {
            name,
            prior: prior.transpose()?,
            payoff,
            reward,
        })
    }
}

fn read_types(
    list: &JsonNode,
    learner: Matrix,
    reader: &Reader,
    numbers: &mut NumberReader,
) -> Diagnosed<Game> {
    let nodes = list.list("a list of types")?;
    let types = nodes
        .iter()
        .map(|node| TypeEntry::read(node, &learner, numbers));
    let types: Vec<TypeEntry> = types.collect::<Diagnosed<_>>()?;

    let payoffs = types.iter().map(|kind| kind.payoff.clone()).collect();
    let rewards = types.iter().map(|kind| kind.reward.clone()).collect();
    let mut game = Game::new(learner, payoffs)
        .and_then(|game| game.with_rewards(rewards))
        .map_err(|error| list.locate(error))?;

    let prior: Vec<Rational> = types.iter().filter_map(|kind| kind.prior.clone()).collect();
    if !prior.is_empty() {
        if let Some(index) = types.iter().position(|kind| kind.prior.is_none()) {
            return Err(nodes[index].fault(
                "this type has no `prior`, though another has; give one to every type or to none",
            ));
        }
        let prior = reader
            .prior(&game, prior)
            .map_err(|error| list.locate(error))?;
        game = game.with_prior(prior)?;
    }

    for (index, kind) in types.into_iter().enumerate() {
        if let Some(name) = kind.name {
            game = game.with_type_name(index, name);
        }
    }
    Ok(game)
}

fn with_labels(mut game: Game, actions: &JsonNode) -> Diagnosed<Game> {
    let lists = actions.fields(["learner", "opponent"])?;
    for (player, list) in [Player::Learner, Player::Opponent].into_iter().zip(lists) {
        let Some(list) = list else { continue };
        let labels = list.list("a list of labels")?;
        let labels = labels
            .iter()
            .map(JsonNode::text)
            .collect::<Diagnosed<_>>()?;
        game = game
            .with_actions(player, labels)
            .map_err(|error| list.locate(error))?;
    }
    Ok(game)
}

struct NumberReader<'a, 'm> {
    budget: &'a mut Budget<'m>,
    /// The marks of the numbers that are written in strings. A bare one is spelt as JSON spells it.
    marks: Marks,
}

impl NumberReader<'_, '_> {
    fn read(&mut self, raw: &str) -> Diagnosed<Rational> {
        if raw.starts_with('"')
            && let Ok(text) = serde_json::from_str::<String>(raw)
        {
            return self.budget.read(&text, self.marks);
        }
        self.budget.read(raw, Marks::default())
    }

    fn number(&mut self, node: &JsonNode) -> Diagnosed<Rational> {
        self.read(node.raw).map_err(|error| node.locate(error))
    }

    /// A matrix of the learner's size.
    fn matrix_like(&mut self, node: &JsonNode, learner: &Matrix) -> Diagnosed<Matrix> {
        let expect_fit = |size| {
            learner
                .expect_size(size, "the matrix")
                .map_err(|error| node.locate(error))
        };
        if node.raw.len() > LONG_MATRIX_BYTES {
            expect_fit(claimed_size(node))?;
        }
        let matrix = self.matrix(node)?;
        expect_fit(matrix.size()).map(|()| matrix)
    }

    fn matrix(&mut self, node: &JsonNode) -> Diagnosed<Matrix> {
        let mut rows = Vec::new();
        for row in node.list("a matrix, as a list of rows")? {
            let members = row.entries("a row, as a list of numbers")?;
            let mut payoffs = Vec::with_capacity(members.len());
            for (index, member) in members.iter().enumerate() {
                let payoff = self.read(member.raw);
                payoffs.push(payoff.map_err(|error| row.entry(index, member).locate(error))?);
            }

            // A ragged matrix is refused below, and the rest of it could be past any limit.
            let is_ragged = rows
                .first()
                .is_some_and(|first: &Vec<_>| first.len() != payoffs.len());
            rows.push(payoffs);
            if is_ragged {
                break;
            }
        }
        Matrix::new(rows).map_err(|error| node.locate(error))
    }
}

/// One pass before parsing. It refuses deep nesting, and returns what the strings in the matrices
/// show about decimal marks.
fn survey(text: &str) -> Diagnosed<Marks> {
    let mut marked_numbers = Vec::new();
    let mut depth = 0usize;
    // A row is a list that is not the value of a key.
    let mut in_row = false;
    let mut previous = 0;

    let mut bytes = text.bytes().enumerate();
    while let Some((place, byte)) = bytes.next() {
        match byte {
            b'"' => {
                let Some(end) = closing_quote(&mut bytes) else {
                    break;
                };
                let string = &text[place + 1..end];
                if in_row && string.contains([',', '.']) {
                    marked_numbers.push(string);
                }
            }
            b'[' | b'{' => {
                depth += 1;
                in_row = byte == b'[' && previous != b':';
            }
            b']' | b'}' => {
                depth = depth.saturating_sub(1);
                in_row = false;
            }
            _ => {}
        }
        if !byte.is_ascii_whitespace() {
            previous = byte;
        }

        if depth > MAX_NESTING {
            let line = line_of(text, &text[place..]);
            return Err(Diagnostic::input(format!(
                "brackets nest deeper than the limit of {MAX_NESTING}"
            ))
            .at(format_args!("line {line}")));
        }
    }
    Ok(Marks::of(marked_numbers.into_iter(), false))
}

fn closing_quote(bytes: &mut impl Iterator<Item = (usize, u8)>) -> Option<usize> {
    loop {
        match bytes.next()? {
            (place, b'"') => return Some(place),
            (_, b'\\') => bytes.next()?,
            _ => continue,
        };
    }
}
