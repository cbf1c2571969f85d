//! Splits a matrix in brackets into cells, as JSON, numpy, MATLAB, Julia, Mathematica and R write it.

use super::Cells;
use super::cell::{Cell, Origin};
use super::expression::{Brackets, Value, parse};
use super::grid::{Dialect, Grid};
use crate::base::{
    Diagnosed, Diagnostic, DiagnosticKind, Monitor, Result, Setting, counted, quoted,
};
use crate::format::text::{between, has_digit, is_digits, trim};

/// These take rows in brackets, and at most a `dtype` beside them.
const WRAPPERS: [&str; 4] = ["array", "asarray", "tensor", "matrix"];
const R_FUNCTIONS: [&str; 3] = ["rbind", "cbind", "structure"];

/// The text from the matrix on, without comments, imports and `name =`. `None` if there is none.
pub(in crate::format) fn start(text: &str) -> Option<&str> {
    let mut rest = trim(text);
    while ["#", "%", "//", "```", "import ", "from "]
        .iter()
        .any(|opening| rest.starts_with(opening))
    {
        rest = trim(rest.split_once('\n')?.1);
    }

    let is_in_name = |character: char| character.is_alphanumeric() || "._".contains(character);
    let after_name = rest.trim_start_matches(is_in_name).trim_start_matches(' ');
    if let Some(value) = ["=", "<-", ":="]
        .iter()
        .find_map(|sign| after_name.strip_prefix(sign))
    {
        rest = trim(value);
    }

    let after_name = rest.trim_start_matches(is_in_name);
    let function = rest[..rest.len() - after_name.len()]
        .rsplit('.')
        .next()
        .unwrap_or_default();
    let is_call = after_name.starts_with('(')
        && (WRAPPERS.contains(&function) || R_FUNCTIONS.contains(&function));
    (is_call || opens_matrix(rest)).then_some(rest)
}

/// The text in one more pair of brackets, if each of its lines is a list, as a loop prints rows.
pub(super) fn around_lines(text: &str) -> Option<String> {
    let is_list = |line: &str| {
        let inside = between(line.trim_end_matches(','), '[', ']');
        inside.is_some_and(|inside| !inside.contains(['[', ']']) && has_digit(inside))
    };
    let mut lines = text
        .lines()
        .map(trim)
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
        .peekable();
    (lines.peek().is_some() && lines.all(is_list)).then(|| format!("[{text}\n]"))
}

/// The refusal of a text that would be read, but for a few lines above its brackets.
pub(super) fn title_above(text: &str, monitor: &Monitor) -> Option<Diagnostic> {
    // A script prints a title, and perhaps a rule and empty lines.
    const MOST_LINES: usize = 5;

    let text = text.trim_start();
    let ends = text.match_indices('\n').take(MOST_LINES);
    // A note such as `[2 rows]` has one row. Another matrix may follow one that starts with `[[`.
    let is_matrix = |matrix: &str| match parse(text, matrix, monitor) {
        Ok(Value::List { rows, .. }) => rows.len() > 1 || rows.iter().flatten().any(is_list),
        Ok(_) => true,
        Err(_) => matrix.starts_with("[["),
    };
    let has_several_lists = |rest: &str| trim(rest).contains('\n') && around_lines(rest).is_some();

    let mut rests = ends.map(|(end, _)| &text[end + 1..]);
    let is_titled = rests.any(|rest| has_several_lists(rest) || start(rest).is_some_and(is_matrix));
    is_titled.then(|| {
        Diagnostic::input(format!(
            "{} stands above a matrix in brackets, where a title is not read; delete it, or start its line with #, \
             and give each matrix a file of its own",
            quoted(text.lines().next().unwrap_or_default())
        ))
    })
}

/// R's printed `[,1]`, a label such as `[kg]`, JSON's records and a row of pairs in brackets do not.
fn opens_matrix(text: &str) -> bool {
    if let Some(inside) = text.strip_prefix('{') {
        return trim(inside).starts_with('{');
    }
    let Some(inside) = text.strip_prefix('[').map(trim) else {
        return false;
    };
    if inside.starts_with(['[', '(']) {
        return true;
    }
    let (first, after) = inside.split_once(']').unwrap_or((inside, ""));
    let is_index = first
        .strip_prefix(',')
        .or(first.strip_suffix(','))
        .is_some_and(is_digits);
    let has_records = inside.starts_with('{');
    !is_index && !has_records && has_digit(first) && !trim(after).starts_with(['[', ',', '\t'])
}

/// One grid, or several if the brackets hold a list of matrices.
pub(super) fn split(
    text: &str,
    start: &str,
    cells: Option<Cells>,
    monitor: &Monitor,
) -> Diagnosed<Vec<Grid>> {
    let mut value = parse(text, start, monitor)?;
    while let Value::Call {
        function,
        arguments,
        ..
    } = &mut value
    {
        if R_FUNCTIONS.contains(function) || arguments.first().is_some_and(is_r_vector) {
            return Ok(vec![grid(&r_rows(&value)?)?]);
        }
        value = unwrapped(value)?;
    }

    let rows = rows_of(&value)?;
    if !holds_matrices(&rows, cells)? {
        return Ok(vec![grid(&rows)?]);
    }
    items(&value)
        .iter()
        .map(|matrix| grid(&rows_of(matrix)?))
        .collect()
}

type Rows<'a> = Vec<Vec<&'a Value<'a>>>;

fn items<'a>(value: &'a Value<'a>) -> Vec<&'a Value<'a>> {
    match value {
        Value::List { rows, .. } => rows.iter().flatten().collect(),
        Value::Call { arguments, .. } if is_r_vector(value) => arguments.iter().collect(),
        _ => vec![value],
    }
}

fn is_list(value: &Value) -> bool {
    matches!(
        value,
        Value::List {
            brackets: Brackets::Square,
            ..
        }
    )
}

fn is_r_vector(value: &Value) -> bool {
    matches!(value, Value::Call { function: "c", .. })
}

fn unwrapped(call: Value) -> Diagnosed<Value> {
    if let Value::Call {
        function,
        mut arguments,
        options,
    } = call
        && WRAPPERS.contains(&function)
        && arguments.len() == 1
        && options.iter().all(|(name, _)| *name == "dtype")
    {
        // A type of integers would cut the decimals off.
        let is_integer =
            |(_, kind): &(&str, Value)| matches!(kind, Value::Word(kind) if kind.contains("int"));
        let has_decimals = |row: &Value| {
            items(row)
                .iter()
                .any(|entry| matches!(entry, Value::Word(word) if word.contains('.')))
        };
        if !options.iter().any(is_integer) || !items(&arguments[0]).into_iter().any(has_decimals) {
            return Ok(arguments.remove(0));
        }
    }
    Err(Diagnostic::input(
        "the call has arguments that may change the matrix; write out its rows in brackets",
    ))
}

/// `[[1, 2], [3, 4]]` has a list for each row, and `[1 2; 3 4]` has none.
fn rows_of<'a>(value: &'a Value<'a>) -> Diagnosed<Rows<'a>> {
    let Value::List { rows, .. } = value else {
        return Err(Diagnostic::input("expected a matrix, as rows in brackets"));
    };
    let all = items(value);
    if all.iter().all(|item| matches!(item, Value::Word(_))) {
        return Ok(rows.iter().map(|row| row.iter().collect()).collect());
    }
    if !all.iter().all(|item| matches!(item, Value::List { .. })) {
        return Err(Diagnostic::input(
            "the brackets hold both rows and single values",
        ));
    }
    if !all.iter().all(|item| is_list(item)) {
        return Err(Diagnostic::input(
            "a list of tuples may be rows, or one row of pairs; put each row in square brackets",
        ));
    }
    Ok(all.into_iter().map(items).collect())
}

/// Three levels of square brackets are a list of matrices, or a matrix of pairs.
fn holds_matrices(rows: &Rows, cells: Option<Cells>) -> Diagnosed<bool> {
    let entries = || rows.iter().flatten();
    if !entries().any(|entry| is_list(entry)) {
        return Ok(false);
    }
    match cells {
        Some(cells) => Ok(cells == Cells::Numbers),
        None if entries().any(|entry| items(entry).len() != 2) => Ok(true),
        None => Err(Diagnostic::new(
            DiagnosticKind::Doubt,
            "three levels of brackets may be a matrix of pairs (",
        ) + Setting::Cells(Cells::Pairs)
            + ") or a list of matrices ("
            + Setting::Cells(Cells::Numbers)
            + "); give one of those"),
    }
}

fn r_rows<'a>(call: &'a Value<'a>) -> Diagnosed<Rows<'a>> {
    let Value::Call {
        function,
        arguments,
        options,
    } = call
    else {
        unreachable!("it is a call");
    };
    let vectors: Rows = arguments.iter().map(items).collect();
    let refusal = || {
        Diagnostic::input(format!(
            "R's `{function}` is read only with plain numbers that fill its rows exactly; or save it with write.csv"
        ))
    };

    let (lines, by_row) = match (*function, &vectors[..]) {
        ("rbind" | "cbind", _) if options.is_empty() => (vectors.clone(), *function == "rbind"),
        ("matrix" | "structure" | "array", [entries]) => {
            let shape = Folding::of(entries.len(), options).ok_or_else(refusal)?;
            (
                entries
                    .chunks(shape.line_length)
                    .map(<[_]>::to_vec)
                    .collect(),
                shape.by_row,
            )
        }
        _ => return Err(refusal()),
    };

    let length = lines.first().map_or(0, Vec::len);
    if lines.iter().any(|line| line.len() != length) {
        return Err(refusal());
    }
    if by_row {
        return Ok(lines);
    }
    let row = |place| {
        lines
            .iter()
            .map(|column: &Vec<&Value>| column[place])
            .collect()
    };
    Ok((0..length).map(row).collect())
}

/// How R folds a vector. It fills the columns first, unless it is told otherwise.
struct Folding {
    by_row: bool,
    /// Of a row if `by_row`, and else of a column.
    line_length: usize,
}

impl Folding {
    fn of(entries: usize, options: &[(&str, Value)]) -> Option<Self> {
        let count = |value: &Value| match value {
            Value::Word(word) => word
                .trim_end_matches('L')
                .parse::<usize>()
                .ok()
                .filter(|count| *count > 0),
            _ => None,
        };
        let mut rows = None;
        let mut columns = None;
        let mut by_row = false;
        for (name, value) in options {
            match (*name, &items(value)[..]) {
                ("nrow", _) => rows = Some(count(value)?),
                ("ncol", _) => columns = Some(count(value)?),
                ("dim" | ".Dim", [first, second]) => {
                    rows = Some(count(first)?);
                    columns = Some(count(second)?);
                }
                // `dput` writes `c(2L, 3L)` as `2:3`.
                ("dim" | ".Dim", [Value::Word(range)]) => {
                    let (first, second) = range.split_once(':')?;
                    let ends = [count(&Value::Word(first))?, count(&Value::Word(second))?];
                    if ends[0].abs_diff(ends[1]) != 1 {
                        return None;
                    }
                    [rows, columns] = ends.map(Some);
                }
                ("byrow", [Value::Word("TRUE" | "T")]) => by_row = true,
                ("byrow", [Value::Word("FALSE" | "F")]) => by_row = false,
                _ => return None,
            }
        }

        let rows = rows
            .or(columns.map(|columns| entries / columns))
            .filter(|rows| *rows > 0)?;
        let columns = columns.unwrap_or(entries / rows);
        let line_length = if by_row { columns } else { rows };
        (entries > 0 && rows.checked_mul(columns) == Some(entries)).then_some(Self {
            by_row,
            line_length,
        })
    }
}

fn grid(rows: &Rows) -> Diagnosed<Grid> {
    let mut grid = Grid::new(Dialect::Brackets);
    for (number, row) in (1..).zip(rows) {
        // In brackets nothing is a title or a note.
        if row.len() != rows[0].len() || row.is_empty() {
            let found = counted(row.len(), "cell");
            return Err(Diagnostic::input(format!(
                "row {number} has {found}, but row 1 has {}",
                rows[0].len()
            )));
        }

        let mut cells = Vec::with_capacity(row.len());
        for (column, entry) in row.iter().enumerate() {
            let text =
                entry_text(entry).map_err(|cause| grid.dialect.fault(number, column, cause))?;
            if !text.is_empty() {
                cells.push(Cell::new(column, &text, Origin::Typed));
            }
        }
        grid.push_row(number, cells)?;
    }
    Ok(grid)
}

fn entry_text(entry: &Value) -> Result<String, String> {
    match (entry, &items(entry)[..]) {
        // R marks an integer with `L`.
        (Value::Word(word), _) => {
            let integer = word
                .strip_suffix('L')
                .filter(|rest| is_digits(rest.trim_start_matches('-')));
            Ok(integer.unwrap_or(word).into())
        }
        (Value::List { .. }, [Value::Word(first), Value::Word(second)]) => {
            Ok(format!("({first}; {second})"))
        }
        (Value::Call { function, .. }, _) => {
            Err(format!("{} is a call, not a number", quoted(function)))
        }
        _ => Err("the entry is neither a number nor a pair".into()),
    }
}
