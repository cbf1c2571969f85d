//! Random games in every layout give the game, a warning or a refusal.
//! `TABLE_CASES` sets how many.

use menusmith::{Cells, Game, Matrix, Rational, Reader};

use super::table_writer::{Names, Page, Style, pick};
use crate::naive::cases::Draw;

const CASES: u64 = 4000;
const TITLES: [&str; 6] = [
    "Payoffs",
    "Payoffs of this player",
    "Table 1: profits",
    "# made by a script, 2024",
    "// v2",
    "Profit per day",
];
const NOTES: [&str; 4] = [
    "Source: our survey",
    "Note: prices of 2024",
    "* estimated",
    "Draft",
];
const GAPS: [&str; 9] = ["", "NA", "NaN", "-", "$ -", "02-Jan", "#N/A", "n/a", "?"];

#[derive(Debug)]
struct Case {
    style: Style,
    header: Names,
    labels: Names,
    corner: &'static str,
    /// How a pair is written, with `a` and `b` for its halves.
    pair: Option<&'static str>,
    /// In quarters. The learner's come first.
    matrices: Vec<Vec<Vec<i64>>>,
    pages: Vec<Page>,
}

fn number(quarters: i64) -> String {
    (quarters as f64 / 4.0).to_string()
}

impl Case {
    fn random(draw: &mut Draw) -> Self {
        let [rows, columns] = [(); 2].map(|()| 1 + draw.below(5).max(draw.below(3)));
        let spread = pick(draw, &[2, 9, 900]);
        let unit = pick(draw, &[4, 4, 1]);
        let least = pick(draw, &[-spread, 0]);
        let count = 2 + draw.below(2);
        let mut entry = || unit * (least + draw.below((spread - least + 1) as usize) as i64);
        let mut matrix = || {
            (0..rows)
                .map(|_| (0..columns).map(|_| entry()).collect())
                .collect()
        };

        let mut case = Self {
            matrices: (0..count).map(|_| matrix()).collect(),
            style: pick(draw, &Style::ALL),
            header: pick(draw, &Names::ALL),
            labels: pick(draw, &Names::ALL),
            corner: pick(draw, &["", "", "Me \\ You", "price", "Mine"]),
            pair: pick(
                draw,
                &[
                    None,
                    None,
                    None,
                    Some("(a, b)"),
                    Some("a, b"),
                    Some("(a,b)"),
                    Some("a,b"),
                ],
            ),
            pages: Vec::new(),
        };
        case.pages = case.lay_out(draw);
        case
    }

    fn lay_out(&self, draw: &mut Draw) -> Vec<Page> {
        let learner = &self.matrices[0];
        let header = self.header.list(learner[0].len(), draw);
        let labels = self.labels.list(learner.len(), draw);
        let above: Vec<&str> = (0..draw.below(3)).map(|_| pick(draw, &TITLES)).collect();
        let below: Vec<&str> = (0..draw.below(2)).map(|_| pick(draw, &NOTES)).collect();

        let cell = |own: i64, mine: i64| match self.pair {
            Some(pair) => pair.replace('a', &number(mine)).replace('b', &number(own)),
            None => number(own),
        };
        let page = |(place, matrix): (usize, &Vec<Vec<i64>>)| {
            let texts = |(own, mine): (&Vec<i64>, &Vec<i64>)| {
                own.iter()
                    .zip(mine)
                    .map(|(own, mine)| cell(*own, *mine))
                    .collect()
            };
            let mut rows: Vec<Vec<String>> = header
                .iter()
                .cloned()
                .chain(matrix.iter().zip(learner).map(texts))
                .collect();

            // A later table may have its columns in another order, if they have names.
            if place > 0 && self.header == Names::Words {
                for row in &mut rows {
                    row.rotate_left(1);
                }
            }
            let corner = header.as_ref().map(|_| self.corner.to_owned());
            for (row, label) in rows
                .iter_mut()
                .zip(labels.iter().flat_map(|labels| corner.iter().chain(labels)))
            {
                row.insert(0, label.clone());
            }
            Page {
                above: above.clone(),
                rows,
                has_header: header.is_some(),
                below: below.clone(),
            }
        };
        self.matrices[usize::from(self.pair.is_some())..]
            .iter()
            .enumerate()
            .map(page)
            .collect()
    }

    fn read(&self, reader: &Reader) -> menusmith::Result<(Game, Vec<String>)> {
        let files: Vec<Vec<u8>> = self
            .pages
            .iter()
            .map(|page| page.write(self.style))
            .collect();
        reader.read_bytes(
            &files
                .iter()
                .map(|bytes| ("a", &bytes[..]))
                .collect::<Vec<_>>(),
        )
    }

    fn is(&self, game: &Game) -> bool {
        let matrix = |rows: &Vec<Vec<i64>>| {
            Matrix::new(
                rows.iter()
                    .map(|row| row.iter().map(|&quarters| Rational::new(quarters, 4))),
            )
            .unwrap()
        };
        let wanted: Vec<Matrix> = self.matrices.iter().map(matrix).collect();
        *game.learner() == wanted[0] && game.payoffs() == &wanted[1..]
    }

    fn text(&self) -> String {
        let style = if self.style == Style::Workbook {
            Style::Delimited('\t')
        } else {
            self.style
        };
        let pages = self
            .pages
            .iter()
            .map(|page| String::from_utf8(page.write(style)).unwrap());
        format!("{:?}\n{}", self.style, pages.collect::<Vec<_>>().join("\n"))
    }

    /// `3,1`, `(1,500)` and `3, 100 200, 4` are doubts.
    fn may_be_one_number(&self) -> bool {
        let is_spaced = matches!(self.style, Style::Spaces | Style::Printed);
        self.pair
            .is_some_and(|pair| !pair.contains(' ') || (is_spaced && !pair.contains('(')))
    }

    /// With one row or column, a lone name such as `None` may be a title or a gap.
    fn is_thin(&self) -> bool {
        self.matrices[0].len() == 1 || self.matrices[0][0].len() == 1
    }

    /// No reader could tell these from a table of other payoffs.
    fn hides_its_names(&self) -> bool {
        let has_prices = [self.header, self.labels]
            .iter()
            .any(|names| matches!(names, Names::Prices(_)));
        let are_identical = self
            .pages
            .iter()
            .all(|page| page.rows == self.pages[0].rows);
        let has_name_and_title = self.matrices[0][0].len() == 1 && !self.pages[0].above.is_empty();
        (has_prices && are_identical) || has_name_and_title
    }
}

fn cases(seed: u64) -> impl Iterator<Item = (Case, Draw)> {
    let count = std::env::var("TABLE_CASES").map_or(CASES, |count| count.parse().unwrap());
    (0..count).map(move |number: u64| {
        let mut draw = Draw(seed + number);
        (Case::random(&mut draw), draw)
    })
}

#[track_caller]
fn assert_read_cleanly(case: &Case, reader: &Reader) {
    let (game, warnings) = case
        .read(reader)
        .unwrap_or_else(|error| panic!("{}{error}", case.text()));
    assert!(
        case.is(&game) && warnings.is_empty(),
        "{}{warnings:?}",
        case.text()
    );
}

#[test]
fn the_result_is_the_game_a_warning_or_a_refusal() {
    let mut read_well = 0;
    let mut total = 0;
    for (case, _) in cases(0).filter(|(case, _)| !case.hides_its_names()) {
        if let Ok((game, warnings)) = case.read(&Reader::default()) {
            let names_a_flag = warnings.iter().any(|warning| warning.contains("--"));
            assert!(
                case.is(&game) || names_a_flag,
                "{}{warnings:?}",
                case.text()
            );
            read_well += usize::from(case.is(&game));
        }
        total += 1;
    }
    assert!(3 * read_well > 2 * total, "{read_well} of {total}");
}

#[test]
fn with_the_flags_it_is_the_game() {
    for (mut case, _) in cases(1 << 32) {
        // Whether a line of prose belongs to the table is no flag's question.
        for page in &mut case.pages {
            page.above
                .retain(|title| title.starts_with(['#', '/']) || title.contains(':'));
            page.below.retain(|note| note.starts_with("Source"));
        }
        let reader = Reader::default()
            .format(menusmith::Format::Table)
            .header(case.header != Names::Absent)
            .labels(case.labels != Names::Absent)
            .totals(false)
            .cells(if case.pair.is_some() {
                Cells::Pairs
            } else {
                Cells::Numbers
            });

        assert_read_cleanly(&case, &reader);
    }
}

#[test]
fn a_table_with_words_on_both_sides_draws_no_warning() {
    for (mut case, mut draw) in
        cases(2 << 32).filter(|(case, _)| !case.may_be_one_number() && !case.is_thin())
    {
        case.header = Names::Words;
        case.labels = Names::Words;
        case.pages = case.lay_out(&mut draw);
        for page in &mut case.pages {
            page.below.retain(|note| note.starts_with("Source"));
        }

        // Small payoffs add up by chance.
        let reader = Reader::default().totals(false);
        assert_read_cleanly(&case, &reader);
    }
}

/// A clean table has at least two rows and columns, and words on both sides or no names at all.
#[test]
fn few_clean_tables_draw_a_warning() {
    for (names, most_percent) in [(Names::Words, 1.0), (Names::Absent, 2.0)] {
        let mut warned = 0;
        let mut total = 0;
        for (mut case, mut draw) in
            cases(4 << 32).filter(|(case, _)| !case.may_be_one_number() && !case.is_thin())
        {
            case.header = names;
            case.labels = names;
            case.pages = case.lay_out(&mut draw);
            for page in &mut case.pages {
                page.above.clear();
                page.below.clear();
            }
            let is_quiet = case
                .read(&Reader::default())
                .is_ok_and(|(_, warnings)| warnings.is_empty());
            warned += u32::from(!is_quiet);
            total += 1;
        }
        let percent = 100.0 * f64::from(warned) / f64::from(total);
        println!("{names:?}: {warned} of {total} draw a warning, or {percent:.2}%");
        assert!(percent < most_percent);
    }
}

#[test]
fn a_gap_among_the_payoffs_is_never_passed_over() {
    for (mut case, mut draw) in cases(3 << 32) {
        let top = usize::from(case.header != Names::Absent);
        let left = usize::from(case.labels != Names::Absent);
        let rows = top..case.pages[0].rows.len();
        let columns = left..case.pages[0].rows[0].len();
        let row = top + draw.below(rows.len());
        let column = left + draw.below(columns.len());
        let (rows, columns) = match draw.below(3) {
            0 => (row..row + 1, columns),
            1 => (rows, column..column + 1),
            _ => (row..row + 1, column..column + 1),
        };

        // With no names to show it, nothing is left of a blank row or column.
        let gap = pick(&mut draw, &GAPS);
        if gap.is_empty()
            && (case.header != Names::Words
                || case.labels != Names::Words
                || matches!(case.style, Style::Spaces | Style::Printed))
        {
            continue;
        }
        // These are a Markdown rule, and the end of a label.
        let is_spaced = matches!(case.style, Style::Spaces | Style::Printed);
        if (gap == "-" && case.style == Style::Delimited('|'))
            || (gap == "$ -" && is_spaced && case.pair.is_some())
        {
            continue;
        }
        for page in &mut case.pages {
            for row in &mut page.rows[rows.clone()] {
                row[columns.clone()].fill(gap.into());
            }
        }
        if let Ok((_, warnings)) = case.read(&Reader::default()) {
            assert!(!warnings.is_empty(), "{}", case.text());
        }
    }
}
