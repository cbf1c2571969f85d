//! The JSON menu file: a list of half-spaces, or of vertices.

use super::node::JsonNode;
use super::{NumberReader, survey};
use crate::base::{Diagnosed, Monitor, quoted};
use crate::format::budget::Budget;
use crate::game::menu::Menu;
use crate::game::{Game, Matrix, Profile};
use crate::learn::OfferedMenu;

/// Reads a menu for this game.
pub fn read(text: &str, game: &Game, monitor: &Monitor) -> Diagnosed<OfferedMenu> {
    let mut file = MenuFile {
        numbers: NumberReader {
            marks: survey(text)?,
            budget: &mut Budget::new(monitor),
        },
        game,
    };
    let top = JsonNode::top(text)?;
    let [rows, columns, half_spaces, vertices, including] =
        top.fields(["rows", "columns", "half_spaces", "vertices", "including"])?;
    file.expect_count(&top.required(rows, "rows")?, game.rows(), "rows")?;
    file.expect_count(
        &top.required(columns, "columns")?,
        game.columns(),
        "columns",
    )?;

    match (half_spaces, vertices, including) {
        (Some(list), None, None) => Ok(OfferedMenu::given(file.half_spaces(&list)?, game)),
        (None, Some(list), None) => {
            let hull = Menu::hull(&file.vertices(&list)?);
            let hull = hull.map_err(|error| list.locate(error))?;
            Ok(OfferedMenu::given(hull, game))
        }
        (None, Some(list), Some(including)) => {
            let name = including.text()?;
            if name != "no-swap-regret" {
                let name = quoted(&name);
                return Err(
                    including.fault(format!("only `no-swap-regret` can be included, not {name}"))
                );
            }
            Ok(OfferedMenu::around_no_swap_regret(
                game,
                &file.vertices(&list)?,
                monitor,
            )?)
        }
        (Some(_), None, Some(including)) => {
            Err(including.fault("this key goes with `vertices`, not with `half_spaces`"))
        }
        (Some(_), Some(_), _) => Err(top.fault("a menu has `half_spaces` or `vertices`, not both")),
        (None, None, _) => {
            Err(top.fault("a menu needs the key `half_spaces` or the key `vertices`"))
        }
    }
}

struct MenuFile<'a, 'm> {
    numbers: NumberReader<'a, 'm>,
    game: &'a Game,
}

impl MenuFile<'_, '_> {
    fn expect_count(&mut self, node: &JsonNode, wanted: usize, noun: &str) -> Diagnosed<()> {
        let count = self.numbers.number(node)?;
        if count == wanted.into() {
            return Ok(());
        }
        let count = count.to_readable();
        Err(node.fault(format!(
            "the menu has {count} {noun}, but the game has {wanted}"
        )))
    }

    fn half_spaces(&mut self, list: &JsonNode) -> Diagnosed<Menu> {
        let mut menu = Menu::everything(self.game);
        for node in list.list("a list of half-spaces")? {
            let [matrix, bound] = &node.list("a half-space, as [matrix, bound]")?[..] else {
                return Err(node.fault("a half-space is a list of two: a matrix, and its bound"));
            };
            menu = menu.with_half_space(self.matrix(matrix)?, self.numbers.number(bound)?)?;
        }
        Ok(menu)
    }

    fn vertices(&mut self, list: &JsonNode) -> Diagnosed<Vec<Profile>> {
        let vertex =
            |node: &JsonNode| Profile::new(&self.matrix(node)?).map_err(|error| node.locate(error));
        list.list("a list of profiles")?
            .iter()
            .map(vertex)
            .collect()
    }

    fn matrix(&mut self, node: &JsonNode) -> Diagnosed<Matrix> {
        self.numbers.matrix_like(node, self.game.learner())
    }
}
