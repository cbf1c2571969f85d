//! `--explain`. Each fact is worked out again from the game, and found in its sentence.

use menusmith::learn::{Committed, Learner};
use menusmith::{Certificate, Game, Matrix, Objective, Profile, Rational, Rounding, Strategy};
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::Desk;
use crate::naive::cases;
use crate::naive::{self, dot, flat};
use crate::solver::{mapped, number};

/// How many facts of a kind get a sentence.
const SHOWN: usize = 4;

fn read<T: DeserializeOwned>(value: &Value) -> T {
    serde_json::from_value(value.clone()).unwrap()
}

fn short(value: &Rational) -> String {
    let digits = value.to_decimal(6, Rounding::Nearest);
    match value.to_string() {
        exact if exact.len() <= 9 => exact,
        _ if number(&digits) == *value => digits,
        _ => format!("about {digits}"),
    }
}

struct Explained {
    game: Game,
    class: &'static str,
    /// The types that the menu caps.
    capped: Vec<Matrix>,
    profiles: Vec<Profile>,
    answer: Value,
    learner: Committed,
}

impl Explained {
    fn facts(&self, key: &str) -> &[Value] {
        self.answer["explanation"][key].as_array().unwrap()
    }

    #[track_caller]
    fn says(&self, parts: &[String]) {
        let sections = self.facts("sections").iter();
        let sentences: Vec<String> = sections
            .flat_map(|section| read::<Vec<String>>(&section["sentences"]))
            .collect();
        let has_all = |sentence: &String| parts.iter().all(|part| sentence.contains(part));
        assert!(sentences.iter().any(has_all), "{parts:?} in {sentences:#?}");
    }

    fn cap(&self, index: usize) -> Rational {
        naive::value(&self.profiles[index], &self.capped[index])
    }

    fn offers(&self) {
        let offers: Vec<Vec<usize>> = read(&self.answer["explanation"]["offers"]);
        let offer_of = |index| {
            offers
                .iter()
                .position(|owners| owners.contains(&index))
                .unwrap()
        };
        for (index, profile) in self.profiles.iter().enumerate() {
            for (other, theirs) in self.profiles.iter().enumerate() {
                assert_eq!(offer_of(index) == offer_of(other), profile == theirs);
            }

            let mut parts = vec![format!("type {}", index + 1)];
            if offers[offer_of(index)].len() == 1 {
                let [theirs, ours] = [&self.game.payoffs()[index], self.game.reward(index)]
                    .map(|matrix| short(&naive::value(profile, matrix)));
                parts.push(format!("It pays the type {theirs} and the learner {ours}."));
            } else {
                parts.push("Shared by".into());
            }
            if self.class != "fixed" && (2..=SHOWN).contains(&profile.support().count()) {
                let cells = profile
                    .support()
                    .filter(|(_, _, share)| share.to_string().len() <= 9);
                parts.extend(cells.map(|(row, column, share)| {
                    format!("({}, {}) at {}", row + 1, column + 1, short(&share))
                }));
            }
            self.says(&parts);
        }
    }

    /// The learner is made to fall back, and is held to what is said of it.
    fn threat(&self) {
        let columns = self.game.columns();
        if columns == 1 {
            return self.says(&["cannot deviate".into()]);
        }
        let threat = &self.answer["explanation"]["threat"];
        let most: Vec<Rational> = read(&threat["most"]);
        let payoffs = if threat["counts_spite"] == true {
            &self.capped
        } else {
            self.game.payoffs()
        };

        let mut learner = self.learner.clone();
        learner
            .observe(&Strategy::new(&vec![Rational::new(1, columns as i64); columns]).unwrap())
            .unwrap();
        let first = learner.next_move().unwrap();
        if let Some(actions) = threat.get("actions") {
            let played = (0..first.actions())
                .filter(|&action| first.probabilities()[action] != Rational::ZERO);
            assert_eq!(read::<Vec<usize>>(actions), played.collect::<Vec<_>>());
        }

        for (index, payoff) in payoffs.iter().enumerate() {
            let offered = naive::value(&self.profiles[index], payoff);
            assert_eq!(read::<Rational>(&threat["offered"][index]), offered);
            match threat["kind"].as_str().unwrap() {
                "mix" | "unchanged" => {
                    assert_eq!(read::<Strategy>(&threat["mix"]), first);
                    let earned = |column| {
                        Profile::product(&first, &Strategy::pure(column, columns)).value(payoff)
                    };
                    assert_eq!(Some(&most[index]), (0..columns).map(earned).max().as_ref());
                }
                // Without ties, such play gives a type just its Stackelberg value.
                "no-swap-regret" if naive::is_free_of_ties(self.game.learner()) => {
                    assert_eq!(most[index], naive::stackelberg(self.game.learner(), payoff));
                }
                "no-swap-regret" => {
                    assert!(most[index] >= naive::no_regret_floor(self.game.learner(), payoff))
                }
                _ => assert_eq!(most[index], offered),
            }
            self.says(&[format!(
                "type {} averages at most {} in",
                index + 1,
                short(&most[index])
            )]);
        }
    }

    /// Also sums the constraints at their prices, as the checker does, which must give `upper`.
    fn prices(&self) {
        let game = &self.game;
        let scaled = |matrix: &Matrix, factor: &Rational| -> Vec<Rational> {
            flat(matrix).iter().map(|entry| entry * factor).collect()
        };
        let mut sums: Vec<_> = (0..game.types())
            .map(|index| scaled(game.reward(index), &game.prior()[index]))
            .collect();
        let mut add = |index: usize, matrix: &Matrix, factor: &Rational| {
            sums[index] = naive::minus(&sums[index], &scaled(matrix, &-factor));
        };
        let mut constant = Rational::ZERO;

        for (place, fact) in self.facts("forced").iter().enumerate() {
            let [floor, price]: [Rational; 2] = [read(&fact["floor"]), read(&fact["price"])];
            let [weights, mix]: [Vec<Rational>; 2] = [read(&fact["weights"]), read(&fact["mix"])];
            let mean = |row: usize| -> Rational {
                let types = weights.iter().zip(&self.capped);
                types
                    .map(|(weight, payoff)| weight * dot(&payoff.to_rows()[row], &mix))
                    .sum()
            };
            let answers = match self.class {
                "general" => (0..game.rows()).collect(),
                _ => game.learner().best_responses(&read(&fact["mix"])).unwrap(),
            };
            let means: Vec<Rational> = answers.into_iter().map(mean).collect();
            assert!(
                means.contains(&floor)
                    && (self.class != "general" || means.iter().min() == Some(&floor))
            );

            for (index, weight) in weights.iter().enumerate() {
                add(index, &self.capped[index], &(weight * &price));
            }
            constant += &price * &floor;
            if place < SHOWN {
                self.says(&[
                    "Force".into(),
                    format!("at least {} in the limit", short(&floor)),
                    format!("(price {})", short(&price)),
                ]);
            }
        }

        for (place, fact) in self.facts("envy").iter().enumerate() {
            let [envious, envied]: [usize; 2] = [read(&fact["type"]), read(&fact["envied"])];
            let [instead, own, price] =
                ["instead", "own", "price"].map(|key| read::<Rational>(&fact[key]));
            assert_eq!(
                [&instead, &own],
                [
                    &naive::value(&self.profiles[envied], &self.capped[envious]),
                    &self.cap(envious)
                ]
            );
            assert!(instead == own || self.answer["exact"] == false);

            add(envious, &self.capped[envious], &price);
            add(envied, &self.capped[envious], &-&price);
            if place < SHOWN {
                let who = [
                    format!("Envy: type {} ", envious + 1),
                    format!("offer for type {}", envied + 1),
                ];
                self.says(&[who, [short(&instead), format!("(price {})", short(&price))]].concat());
            }
        }

        for (place, fact) in self.facts("regret").iter().enumerate() {
            let [index, action]: [usize; 2] = [read(&fact["type"]), read(&fact["action"])];
            let [instead, own, price] =
                ["instead", "own", "price"].map(|key| read::<Rational>(&fact[key]));
            let always = mapped(game.learner(), |_, column| {
                game.learner().get(action, column)
            });
            assert_eq!(
                [instead, own.clone()],
                [&always, game.learner()].map(|matrix| naive::value(&self.profiles[index], matrix))
            );

            add(index, game.learner(), &price);
            add(index, &always, &-&price);
            if place < SHOWN {
                self.says(&[
                    format!(
                        "against type {} the learner earns {}",
                        index + 1,
                        short(&own)
                    ),
                    format!("always playing action {} ", action + 1),
                    format!("(price {})", short(&price)),
                ]);
            }
        }

        let peaks: Rational = sums.iter().map(|sum| sum.iter().max().unwrap()).sum();
        assert_eq!(peaks - constant, read::<Rational>(&self.answer["upper"]));
    }

    fn temptations(&self) {
        let mix: Strategy = read(&self.answer["mix"]);
        let mut count = 0;
        for (index, own) in self.profiles.iter().enumerate() {
            for column in 0..self.game.columns() {
                let other = Profile::product(&mix, &Strategy::pure(column, self.game.columns()));
                let loss =
                    own.value(self.game.reward(index)) - other.value(self.game.reward(index));
                if other.value(&self.capped[index]) == self.cap(index) && loss > Rational::ZERO {
                    count += 1;
                    if self.facts("temptations").len() <= SHOWN {
                        self.says(&[
                            format!("type {} likes action {} ", index + 1, column + 1),
                            format!("learner {}.", short(&loss)),
                        ]);
                    }
                }
            }
        }
        assert_eq!(self.facts("temptations").len(), count);
    }

    /// `played` is what `evaluate` says of the played menu.
    fn ties(&self, played: &Value) {
        let game = &self.game;
        let hostile = &self.answer["explanation"]["hostile_ties"];
        let least = |index: usize| read(&played["types"][index]["least"]);
        let values: Vec<Rational> = (0..game.types()).map(least).collect();
        assert_eq!(read::<Vec<Rational>>(&hostile["learner_values"]), values);
        assert_eq!(hostile["exact"], played["exact"]);
        if game.columns() == 1 {
            let value = Objective::Expected.value(game, &values).unwrap();
            self.says(&[format!(
                "is played earns the learner {} on average",
                short(&value)
            )]);
            return;
        }
        if hostile["exact"] == false {
            self.says(&["the learner would earn at least ".into()]);
            self.says(&["these figures are bounds".into()]);
            return;
        }

        let value = Objective::Expected.value(game, &values).unwrap();
        let lower: Rational = read(&self.answer["lower"]);
        let contrast = if value < lower {
            format!("types, not {}.", short(&lower))
        } else {
            String::new()
        };
        self.says(&[
            format!("the learner would earn {} on average", short(&value)),
            contrast,
        ]);
    }
}

#[test]
fn each_sentence_is_true_of_the_numbers() {
    let desk = Desk::new();
    let mut seen = std::collections::BTreeSet::new();
    for seed in 0..150 {
        let (game, _) = cases::seeded(seed);
        let class = ["no-regret", "general", "fixed"][seed as usize % 3];
        let (flag, spite) = if seed % 4 == 0 {
            ("--spite 1/8", number("1/8"))
        } else {
            ("", Rational::ZERO)
        };
        let line = format!(
            "solve - --class {class} {flag} --gap 1/100 --explain --json --certificate c.json"
        );
        let answer = desk.feed(&line, &game.to_json(), 0).json();

        let spiteful = |index: usize| {
            let payoff = &game.payoffs()[index];
            mapped(payoff, |row, column| {
                payoff.get(row, column) - &spite * game.reward(index).get(row, column)
            })
        };
        let explained = Explained {
            capped: (0..game.types()).map(spiteful).collect(),
            profiles: (0..game.types())
                .map(|index| read(&answer["types"][index]["profile"]))
                .collect(),
            learner: Committed::new(&Certificate::from_json(&desk.read("c.json")).unwrap())
                .unwrap(),
            game,
            class,
            answer,
        };
        explained.offers();
        explained.threat();
        let line = "evaluate - --menu c.json --json";
        explained.ties(&desk.feed(line, &explained.game.to_json(), 0).json());
        if class == "fixed" {
            explained.temptations()
        } else {
            explained.prices()
        }

        let kinds = ["forced", "envy", "regret", "temptations"].into_iter();
        seen.extend(
            kinds
                .filter(|kind| !explained.facts(kind).is_empty())
                .map(String::from),
        );
        seen.insert(read(&explained.answer["explanation"]["threat"]["kind"]));
    }
    assert_eq!(seen.len(), 8, "{seen:?}");
}

#[test]
fn it_stays_short_for_a_large_game() {
    let desk = Desk::new();
    let game = desk.run("generate rivals 50 50 20 1").stdout;
    let text = desk.feed("solve - --explain", &game, 0).stdout;
    assert!(text.lines().count() < 60 && text.len() < 6000, "{text}");
    assert!(text.contains("Left out: 16 more types.") && !text.contains("not worked out"));
}

#[test]
fn the_report_has_the_same_sentences_and_puts_its_parts_in_order() {
    let desk = Desk::new();
    let answer = desk
        .run("solve irrational.json --class general --gap 1e-9 --explain --json --report r.html")
        .json();
    let page = desk.read("r.html").replace("&apos;", "'");
    for section in answer["explanation"]["sections"].as_array().unwrap() {
        for sentence in read::<Vec<String>>(&section["sentences"]) {
            assert!(page.contains(&sentence), "{sentence}");
        }
    }

    let parts = [
        "<th>Prior",
        "<details>",
        "Why it works",
        "M_NSR is the menu of all",
        "played menu</span>",
        "oracle calls",
    ];
    assert!(parts.map(|part| page.find(part).unwrap()).is_sorted());

    // The long fraction is folded away, and nowhere else.
    let lower = answer["lower"].as_str().unwrap();
    assert!(
        lower.len() > 20
            && page.find(lower) > page.find("<details>")
            && page.rfind(lower) < page.find("</details>")
    );
}
