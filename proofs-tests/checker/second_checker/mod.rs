//! A second checker, which follows `docs/certificates.md` word for word in plain fractions.
//! It is the real checker's naive twin. It reads numbers only as `p` and `p/q` strings.

mod fixed;
mod guarantee;

use num_rational::BigRational as Q;
use num_traits::{One, Signed, Zero};
use serde_json::Value;

type Table = Vec<Vec<Q>>;

fn need(condition: bool) -> Option<()> {
    condition.then_some(())
}

fn number(value: &Value) -> Option<Q> {
    value.as_str()?.parse().ok()
}

fn weight(value: &Value) -> Option<Q> {
    number(value).filter(|weight| {
        !weight.is_negative() && !value.as_str().is_some_and(|text| text.contains('/'))
    })
}

fn list<T>(value: &Value, item: impl FnMut(&Value) -> Option<T>) -> Option<Vec<T>> {
    value.as_array()?.iter().map(item).collect()
}

fn sized<T>(value: &Value, count: usize, item: impl FnMut(&Value) -> Option<T>) -> Option<Vec<T>> {
    list(value, item).filter(|items| items.len() == count)
}

fn index(value: &Value, count: usize) -> Option<usize> {
    Some(value.as_u64()? as usize).filter(|index| *index < count)
}

fn sparse(value: &Value, count: usize) -> Option<Vec<Q>> {
    let mut dense = vec![Q::zero(); count];
    for entry in value.as_array()? {
        need(entry.as_array()?.len() == 2)?;
        dense[index(&entry[0], count)?] += weight(&entry[1])?;
    }
    Some(dense)
}

fn pairs(value: &Value, firsts: usize, seconds: usize) -> Option<Table> {
    let mut dense = vec![vec![Q::zero(); seconds]; firsts];
    for entry in value.as_array()? {
        need(entry.as_array()?.len() == 3)?;
        dense[index(&entry[0], firsts)?][index(&entry[1], seconds)?] += weight(&entry[2])?;
    }
    Some(dense)
}

fn total(values: &[Q]) -> Q {
    values.iter().sum()
}

fn nonzero(value: &Value, count: usize) -> Option<Vec<Q>> {
    sparse(value, count).filter(|weights| total(weights).is_positive())
}

fn mix(value: &Value, count: usize) -> Option<Vec<Q>> {
    nonzero(value, count).map(|weights| {
        weights
            .iter()
            .map(|weight| weight / total(&weights))
            .collect()
    })
}

fn dot(left: &[Q], right: &[Q]) -> Q {
    left.iter().zip(right).map(|(a, b)| a * b).sum()
}

fn identity(size: usize) -> Table {
    let row = |p| {
        (0..size)
            .map(|q| Q::from_integer(u8::from(p == q).into()))
            .collect()
    };
    (0..size).map(row).collect()
}

/// The first entries of a sparse list.
fn named(value: &Value) -> Option<Vec<usize>> {
    list(value, |entry| Some(entry[0].as_u64()? as usize))
}

struct Game<'a> {
    class: &'a str,
    m: usize,
    n: usize,
    k: usize,
    learner: Table,
    payoffs: Vec<Table>,
    rewards: Vec<Table>,
    prior: Vec<Q>,
}

fn distribution(values: Vec<Q>) -> Option<Vec<Q>> {
    (total(&values).is_one() && !values.iter().any(Q::is_negative)).then_some(values)
}

impl<'a> Game<'a> {
    fn read(file: &'a Value) -> Option<Self> {
        let (game, types) = (&file["game"], file["game"]["types"].as_array()?);
        let (m, n, k) = (
            game["learner"].as_array()?.len(),
            game["learner"][0].as_array()?.len(),
            types.len(),
        );
        need(n > 0 && k > 0)?;
        let matrix = |value: &Value| sized(value, m, |row| sized(row, n, number));
        let prior = match types.iter().any(|kind| kind.get("prior").is_some()) {
            true => distribution(list(&game["types"], |kind| number(&kind["prior"]))?)?,
            false => vec![Q::new(1.into(), k.into()); k],
        };
        let learner = matrix(&game["learner"])?;
        let mut payoffs = list(&game["types"], |kind| matrix(&kind["payoff"]))?;
        let rewards = list(&game["types"], |kind| {
            matrix(kind.get("learner").unwrap_or(&game["learner"]))
        })?;
        if let Some(spite) = file.get("spite") {
            let spite = number(spite).filter(Q::is_positive)?;
            let entries = payoffs.iter_mut().flatten().flatten();
            for (entry, reward) in entries.zip(rewards.iter().flatten().flatten()) {
                *entry -= &spite * reward;
            }
        }
        Some(Self {
            class: file["class"].as_str()?,
            m,
            n,
            k,
            learner,
            payoffs,
            rewards,
            prior,
        })
    }

    fn cells(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.m).flat_map(|a| (0..self.n).map(move |j| (a, j)))
    }

    /// Σ_b λ_b (L(a, j) − L(b, j)).
    fn lead(&self, multipliers: &[Q], a: usize, j: usize) -> Q {
        multipliers
            .iter()
            .zip(&self.learner)
            .map(|(multiplier, row)| multiplier * (&self.learner[a][j] - &row[j]))
            .sum()
    }

    fn allows(&self, multipliers: &Value) -> Option<()> {
        need(self.class != "general" || multipliers.as_array()?.is_empty())
    }

    /// Multipliers by the action that is played and the one that could replace it.
    fn swaps(&self, multipliers: Option<&Value>) -> Option<Table> {
        let none = Value::Array(Vec::new());
        let multipliers = multipliers.unwrap_or(&none);
        need(self.class == "no-swap-regret" || *multipliers == none)?;
        pairs(multipliers, self.m, self.m)
    }

    fn swap_regrets(&self, by_type: Option<&Value>) -> Option<Vec<Table>> {
        let Some(by_type) = by_type else {
            return Some(vec![self.swaps(None)?; self.k]);
        };
        sized(by_type, self.k, |entry| {
            let denominator = weight(&entry["denominator"]).filter(Q::is_positive)?;
            let divided = |row: &Vec<Q>| row.iter().map(|weight| weight / &denominator).collect();
            Some(
                self.swaps(Some(entry.get("multipliers")?))?
                    .iter()
                    .map(divided)
                    .collect(),
            )
        })
    }

    fn floor(&self, actions: &[usize], h: &[Q], y: &[Q]) -> Option<Q> {
        actions
            .iter()
            .map(|&a| {
                h.iter()
                    .zip(&self.payoffs)
                    .map(|(weight, payoff)| weight * dot(&payoff[a], y))
                    .sum()
            })
            .min()
    }

    /// The caps, and each piece's actions.
    fn menu(&self, menu: &Value) -> Option<(Vec<Q>, Vec<Vec<usize>>)> {
        let caps = sized(&menu["caps"], self.k, number)?;
        let pieces = list(&menu["pieces"], |piece| {
            list(&piece["actions"], |action| index(action, self.m))
        })?;
        let mut all = [
            pieces.concat(),
            list(&menu["dropped"], |dropped| {
                index(&dropped["action"], self.m)
            })?,
        ]
        .concat();
        all.sort_unstable();
        need(all.into_iter().eq(0..self.m))?;
        for dropped in menu["dropped"].as_array()? {
            need(
                named(&dropped["mix"])?
                    .iter()
                    .all(|action| pieces.concat().contains(action)),
            )?;
            let (x, action) = (
                mix(&dropped["mix"], self.m)?,
                index(&dropped["action"], self.m)?,
            );
            let worst = (0..self.n).map(|j| self.lead(&x, action, j)).max()?;
            need(worst.is_negative() || (worst.is_zero() && self.class != "algorithm-1"))?;
        }
        for (piece, actions) in menu["pieces"].as_array()?.iter().zip(&pieces) {
            let first = *actions.first()?;
            need(match self.class {
                "general" => actions.len() == self.m,
                "algorithm-1" => actions.len() == 1,
                _ => actions
                    .iter()
                    .all(|&action| self.learner[action] == self.learner[first]),
            })?;
            self.piece(piece, actions, &caps)?;
        }
        Some((caps, pieces))
    }

    fn piece(&self, piece: &Value, actions: &[usize], caps: &[Q]) -> Option<()> {
        let scales = sized(&piece["scales"], self.k, |scale| {
            weight(scale).filter(Q::is_positive)
        })?;
        let excess = |answer: &Value| -> Option<Table> {
            need(
                named(&answer["mix"])?
                    .iter()
                    .all(|action| actions.contains(action)),
            )?;
            let given = answer
                .get("multipliers")
                .cloned()
                .unwrap_or(Value::Array(Vec::new()));
            self.allows(&given)?;
            let (x, multipliers) = (
                nonzero(&answer["mix"], self.m)?,
                pairs(&given, self.k, self.m)?,
            );
            let above = |i: usize, j: usize| {
                (0..self.m)
                    .map(|a| &x[a] * (&self.payoffs[i][a][j] - &caps[i]))
                    .sum::<Q>()
            };
            Some(
                (0..self.k)
                    .map(|i| {
                        (0..self.n)
                            .map(|j| {
                                &scales[i] * above(i, j) + self.lead(&multipliers[i], actions[0], j)
                            })
                            .collect()
                    })
                    .collect(),
            )
        };
        let (kind, proof) = piece["proof"].as_object()?.iter().next()?;
        if kind == "constant" {
            return need(!excess(proof)?.iter().flatten().any(Q::is_positive));
        }
        let (size, nodes) = (
            if kind == "type-cover" { self.k } else { self.n },
            &mut proof.as_array()?.iter(),
        );
        let at = |table: &Table, point: &[Q]| match kind.as_str() {
            "type-cover" => (0..self.n)
                .map(|j| {
                    table
                        .iter()
                        .zip(point)
                        .map(|(row, share)| &row[j] * share)
                        .sum()
                })
                .collect(),
            _ => table.iter().map(|row| dot(row, point)).collect(),
        };
        cover(nodes, identity(size), &excess, &at)?;
        need(nodes.next().is_none())
    }

    fn weightings(&self, objective: &Value) -> Option<Table> {
        match objective.as_str() {
            Some("expected") => Some(vec![self.prior.clone()]),
            Some("maximin") => Some(identity(self.k)),
            _ => list(&objective["priors"], |prior| {
                distribution(sized(prior, self.k, number)?)
            }),
        }
    }

    fn enclosure(&self, file: &Value) -> Option<()> {
        let (k, bound) = (self.k, &file["bound"]);
        let weightings = self.weightings(&file["objective"])?;
        let denominator = weight(&file["assignment"]["denominator"]).filter(Q::is_positive)?;
        let read = |cells: &Value| {
            distribution(
                pairs(cells, self.m, self.n)?
                    .concat()
                    .iter()
                    .map(|weight| weight / &denominator)
                    .collect(),
            )
        };
        let profiles = sized(&file["assignment"]["profiles"], k, read)?;
        let values: Vec<Q> = (0..k)
            .map(|i| dot(&profiles[i], &self.payoffs[i].concat()))
            .collect();
        for profile in &profiles {
            need((0..k).all(|i| dot(profile, &self.payoffs[i].concat()) <= values[i]))?;
            let fixed = |row: &Vec<Q>| {
                self.cells()
                    .zip(profile)
                    .map(|((_, j), share)| share * &row[j])
                    .sum::<Q>()
            };
            need(
                self.class == "general"
                    || self
                        .learner
                        .iter()
                        .all(|row| fixed(row) <= dot(profile, &self.learner.concat())),
            )?;
            let mut rows = profile.chunks(self.n).zip(&self.learner);
            let is_best = |(played, own): (&[Q], &Vec<Q>)| {
                self.learner
                    .iter()
                    .all(|row| dot(played, row) <= dot(played, own))
            };
            need(self.class != "no-swap-regret" || rows.all(is_best))?;
        }
        let earned: Vec<Q> = (0..k)
            .map(|i| dot(&profiles[i], &self.rewards[i].concat()))
            .collect();
        need(
            weightings
                .iter()
                .map(|weighting| dot(weighting, &earned))
                .min()?
                >= number(&file["lower"])?,
        )?;

        let (caps, pieces) = self.menu(&file["menu"])?;
        let exempt = list(&file["menu"]["ceilings"], |ceiling| {
            self.allows(&ceiling["multipliers"])?;
            let (i, scale, multipliers) = (
                index(&ceiling["type"], k)?,
                weight(&ceiling["scale"])?,
                sparse(&ceiling["multipliers"], self.m)?,
            );
            let swaps = self.swaps(ceiling.get("swap_multipliers"))?;
            let within = |(a, j): (usize, usize)| {
                &scale * (&self.payoffs[i][a][j] - &values[i])
                    + self.lead(&multipliers, a, j)
                    + self.lead(&swaps[a], a, j)
                    <= Q::zero()
            };
            need(scale.is_positive() && self.cells().all(within)).map(|()| i)
        })?;
        need((0..k).all(|i| exempt.contains(&i) || caps[i] <= values[i]))?;

        self.allows(&bound["regrets"])?;
        let shares = nonzero(&bound["weightings"], weightings.len())?;
        let (incentives, regrets) = (
            pairs(&bound["incentives"], k, k)?,
            pairs(&bound["regrets"], k, self.m)?,
        );
        let swaps = self.swap_regrets(bound.get("swap_regrets"))?;
        let cuts = list(&bound["cuts"], |cut| self.cut(cut, &pieces))?;
        let term = |t: usize, a: usize, j: usize| {
            let share: Q = shares
                .iter()
                .zip(&weightings)
                .map(|(share, weighting)| share * &weighting[t])
                .sum();
            let own = total(&incentives[t]) + cuts.iter().map(|(h, _)| &h[t]).sum::<Q>();
            let envy: Q = (0..k)
                .map(|i| &incentives[i][t] * &self.payoffs[i][a][j])
                .sum();
            share * &self.rewards[t][a][j] + own * &self.payoffs[t][a][j] - envy
                + self.lead(&regrets[t], a, j)
                + self.lead(&swaps[t][a], a, j)
        };
        let peaks: Option<Q> = (0..k)
            .map(|t| self.cells().map(|(a, j)| term(t, a, j)).max())
            .sum();
        need(
            (peaks? - cuts.iter().map(|(_, floor)| floor).sum::<Q>()) / total(&shares)
                <= number(&file["upper"])?,
        )
    }

    /// `h` and the floor, both times the multiplier.
    fn cut(&self, cut: &Value, pieces: &[Vec<usize>]) -> Option<(Vec<Q>, Q)> {
        let (actions, multiplier, y) = (
            &pieces[index(&cut["piece"], pieces.len())?],
            weight(&cut["multiplier"])?,
            mix(&cut["y"], self.n)?,
        );
        let h: Vec<Q> = nonzero(&cut["h"], self.k)?
            .iter()
            .map(|weight| weight * &multiplier)
            .collect();
        let lead = |rival: usize, y: &[Q]| {
            dot(&self.learner[actions[0]], y) - dot(&self.learner[rival], y)
        };
        need(self.class == "general" || !(0..self.m).any(|rival| lead(rival, &y).is_negative()))?;
        let needs_interior = ["no-regret", "no-swap-regret"].contains(&self.class);
        need(cut.get("interior").is_some() == needs_interior)?;
        if needs_interior {
            let interior = mix(&cut["interior"], self.n)?;
            need(
                (0..self.m)
                    .all(|rival| actions.contains(&rival) || lead(rival, &interior).is_positive()),
            )?;
        }
        let floor = self.floor(actions, &h, &y)?;
        Some((h, floor))
    }

    fn verdict(&self, file: &Value) -> Option<()> {
        need(self.class == "general")?;
        let caps = sized(&file["caps"], self.k, number)?;
        if file["verdict"] == "invalid" {
            let (h, y) = (
                mix(&file["witness"]["h"], self.k)?,
                mix(&file["witness"]["y"], self.n)?,
            );
            return need(self.floor(&(0..self.m).collect::<Vec<_>>(), &h, &y)? > dot(&h, &caps));
        }
        let slack = file.get("slack").map_or(Some(Q::zero()), number)?;
        need(!slack.is_negative() && file["menu"]["ceilings"].as_array()?.is_empty())?;
        need(
            self.menu(&file["menu"])?
                .0
                .iter()
                .zip(caps)
                .all(|(proved, cap)| *proved <= cap + &slack),
        )
    }
}

fn cover<'a>(
    nodes: &mut impl Iterator<Item = &'a Value>,
    vertices: Table,
    excess: &dyn Fn(&Value) -> Option<Table>,
    at: &dyn Fn(&Table, &[Q]) -> Vec<Q>,
) -> Option<()> {
    let (node, size) = (nodes.next()?, vertices.len());
    if let Some(edge) = node.get("split") {
        let ends = sized(edge, 2, |end| index(end, size)).filter(|ends| ends[0] != ends[1])?;
        return ends.iter().try_for_each(|&replaced| {
            let mut half = vertices.clone();
            half[replaced] = vertices[ends[0]]
                .iter()
                .zip(&vertices[ends[1]])
                .map(|(a, b)| (a + b) / Q::from_integer(2.into()))
                .collect();
            cover(nodes, half, excess, at)
        });
    }
    let (degree, answers) = match node.get("polynomial-cell") {
        Some(cell) => (index(&cell["degree"], 65)?, &cell["answers"]),
        None => (1, &node["cell"]),
    };
    let sets = multisets(size, degree);
    let tables = sized(answers, sets.len(), excess)?;
    let passes = |members: &Vec<usize>| {
        let term = |place: usize| {
            let mut rest = members.clone();
            let vertex = &vertices[rest.remove(place)];
            at(&tables[sets.binary_search(&rest).unwrap()], vertex)
        };
        let terms: Table = (0..=degree).map(term).collect();
        (0..terms[0].len()).all(|line| terms.iter().map(|term| &term[line]).sum::<Q>() <= Q::zero())
    };
    need(multisets(size, degree + 1).iter().all(passes))
}

/// Each from its largest member down, and in lexicographic order.
fn multisets(vertices: usize, size: usize) -> Vec<Vec<usize>> {
    if size == 0 {
        return vec![Vec::new()];
    }
    let with_largest = |largest: usize| {
        let rests = multisets(largest + 1, size - 1).into_iter();
        rests.map(move |rest| [vec![largest], rest].concat())
    };
    (0..vertices).flat_map(with_largest).collect()
}

pub fn accepts(file: &Value) -> bool {
    let file = &without_nulls(file);
    let mut wanted = vec!["version", "class", "game"];
    wanted.extend(match file["verdict"].as_str() {
        None if file["class"] == "fixed" => {
            &["objective", "lower", "upper", "commitment", "search"][..]
        }
        None => &["objective", "lower", "upper", "assignment", "menu", "bound"],
        Some("valid") => &["verdict", "caps", "menu"],
        Some("valid-within") => &["verdict", "caps", "slack", "menu"],
        Some(_) => &["verdict", "caps", "witness"],
    });
    let version = file["version"].as_u64().unwrap_or(0);
    let first_version = match file["class"].as_str() {
        _ if file["menu"].to_string().contains("polynomial-cell") => 4,
        Some("no-swap-regret") => 3,
        Some("fixed") => 2,
        _ => 1,
    };
    if version >= 2 && file["verdict"].is_null() && file.get("spite").is_some() {
        wanted.push("spite");
    }
    let terms = ["horizon", "opponent_slack"]
        .into_iter()
        .filter(|key| file.get(key).is_some());
    let terms: Vec<&str> = terms.collect();
    if version >= 4 && wanted.contains(&"spite") && !terms.is_empty() {
        wanted.extend(terms);
        wanted.push("guaranteed");
    }
    let shaped = (first_version..=4).contains(&version)
        && file.as_object().unwrap().len() == wanted.len()
        && wanted.iter().all(|key| file.get(key).is_some());
    shaped
        && Game::read(file)
            .and_then(|game| {
                match (file["verdict"].is_null(), game.class) {
                    (false, _) => game.verdict(file),
                    (true, "fixed") => game.fixed(file),
                    (true, _) => game.enclosure(file),
                }?;
                file.get("guaranteed")
                    .map_or(Some(()), |_| game.guarantee(file))
            })
            .is_some()
}

/// A key whose value is `null` counts as left out, unless it is `multipliers`.
fn without_nulls(value: &Value) -> Value {
    match value {
        Value::Object(object) => {
            let kept = object
                .iter()
                .filter(|(key, value)| !value.is_null() || *key == "multipliers");
            kept.map(|(key, value)| (key.clone(), without_nulls(value)))
                .collect()
        }
        Value::Array(items) => items.iter().map(without_nulls).collect(),
        other => other.clone(),
    }
}
