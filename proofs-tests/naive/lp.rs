//! The textbook two-phase tableau, with Bland's rule throughout.

use menusmith::Rational;

/// `coefficients · x ≤ bound`.
pub type Row = (Vec<Rational>, Rational);

pub fn equal(coefficients: Vec<Rational>, bound: Rational) -> [Row; 2] {
    [
        (coefficients.iter().map(|entry| -entry).collect(), -&bound),
        (coefficients, bound),
    ]
}

/// Columns are the variables, the slacks, one artificial variable and the right side.
/// The last two rows are the objective and that of the first phase.
struct Tableau {
    rows: Vec<Vec<Rational>>,
    basic: Vec<usize>,
}

impl Tableau {
    fn pivot(&mut self, row: usize, column: usize) {
        let line: Vec<Rational> = self.rows[row]
            .iter()
            .map(|entry| entry / &self.rows[row][column])
            .collect();
        for other in self
            .rows
            .iter_mut()
            .filter(|other| other[column] != Rational::ZERO)
        {
            let factor = other[column].clone();
            for (entry, own) in other.iter_mut().zip(&line) {
                if *own != Rational::ZERO {
                    *entry += -(own * &factor);
                }
            }
        }
        (self.rows[row], self.basic[row]) = (line, column);
    }

    fn optimise(&mut self, objective: usize, columns: usize) {
        while let Some(column) =
            (0..columns).find(|&column| self.rows[objective][column] > Rational::ZERO)
        {
            let blocking =
                (0..self.basic.len()).filter(|&row| self.rows[row][column] > Rational::ZERO);
            let row = blocking.min_by_key(|&row| {
                (
                    self.rows[row].last().unwrap() / &self.rows[row][column],
                    self.basic[row],
                )
            });
            self.pivot(row.expect("the program is bounded"), column);
        }
    }
}

/// The optimum over `x ≥ 0` and a point that reaches it, or `None` if there is no feasible point.
pub fn maximise(cost: &[Rational], rows: &[Row]) -> Option<(Rational, Vec<Rational>)> {
    let (count, artificial) = (rows.len(), cost.len() + rows.len());
    let line = |entries: &[Rational], slack: usize, last: [Rational; 2]| -> Vec<Rational> {
        entries
            .iter()
            .cloned()
            .chain((0..count).map(|index| u32::from(index == slack).into()))
            .chain(last)
            .collect()
    };
    let mut lines: Vec<_> = rows
        .iter()
        .enumerate()
        .map(|(index, (row, bound))| line(row, index, [-Rational::ONE, bound.clone()]))
        .collect();
    lines.push(line(cost, count, [Rational::ZERO; 2]));
    lines.push(line(
        &vec![Rational::ZERO; cost.len()],
        count,
        [-Rational::ONE, Rational::ZERO],
    ));
    let mut tableau = Tableau {
        rows: lines,
        basic: (cost.len()..artificial).collect(),
    };
    if let Some(worst) = (0..count)
        .min_by_key(|&row| &rows[row].1)
        .filter(|&row| rows[row].1 < Rational::ZERO)
    {
        tableau.pivot(worst, artificial);
        tableau.optimise(count + 1, artificial + 1);
        if tableau.rows[count + 1][artificial + 1] != Rational::ZERO {
            return None;
        }
        if let Some(row) = tableau.basic.iter().position(|&basic| basic == artificial) {
            tableau.pivot(
                row,
                tableau.rows[row]
                    .iter()
                    .position(|entry| *entry != Rational::ZERO)
                    .unwrap(),
            );
        }
    }
    tableau.optimise(count, artificial);
    let value = |variable| {
        tableau
            .basic
            .iter()
            .position(|&basic| basic == variable)
            .map(|row| tableau.rows[row][artificial + 1].clone())
    };
    Some((
        -&tableau.rows[count][artificial + 1],
        (0..cost.len())
            .map(|variable| value(variable).unwrap_or_default())
            .collect(),
    ))
}

/// The largest, over mixes `y` with `region · y ≥ 0`, of the least of `options · y`; and that mix.
pub fn maximin(
    options: &[Vec<Rational>],
    region: &[Vec<Rational>],
) -> Option<(Rational, Vec<Rational>)> {
    let (width, least) = (options[0].len(), options.iter().flatten().min().unwrap());
    let row = |entries: &Vec<Rational>, last: Rational| {
        entries
            .iter()
            .map(|entry| -entry)
            .chain([last])
            .collect::<Vec<_>>()
    };
    let mut rows: Vec<Row> = options
        .iter()
        .map(|option| (row(option, Rational::ONE), -least))
        .collect();
    rows.extend(
        region
            .iter()
            .map(|lead| (row(lead, Rational::ZERO), Rational::ZERO)),
    );
    rows.extend(equal(
        row(&vec![-Rational::ONE; width], Rational::ZERO),
        Rational::ONE,
    ));
    let (value, mut mix) = maximise(&row(&vec![Rational::ZERO; width], Rational::ONE), &rows)?;
    mix.pop();
    Some((value + least, mix))
}
