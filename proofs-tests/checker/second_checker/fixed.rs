//! The class `fixed`.

use super::*;

#[derive(Clone)]
struct Case {
    vertices: Table,
    /// By type, the columns that no `response` node has ruled out.
    listed: Vec<Vec<usize>>,
}

fn at(matrix: &Table, x: &[Q], j: usize) -> Q {
    matrix
        .iter()
        .zip(x)
        .map(|(row, share)| &row[j] * share)
        .sum()
}

impl Game<'_> {
    pub(super) fn fixed(&self, file: &Value) -> Option<()> {
        let weightings = self.weightings(&file["objective"])?;
        let x = mix(&file["commitment"]["mix"], self.m)?;
        let responses = sized(&file["commitment"]["responses"], self.k, |j| {
            index(j, self.n)
        })?;

        let mut earned = Vec::new();
        for (i, &j) in responses.iter().enumerate() {
            need((0..self.n).all(|l| at(&self.payoffs[i], &x, l) <= at(&self.payoffs[i], &x, j)))?;
            earned.push(at(&self.rewards[i], &x, j));
        }
        let lower = number(&file["lower"])?;
        need(
            weightings
                .iter()
                .all(|weighting| dot(weighting, &earned) >= lower),
        )?;

        let upper = number(&file["upper"])?;
        let mut waiting = vec![Case {
            vertices: identity(self.m),
            listed: vec![(0..self.n).collect(); self.k],
        }];
        for node in file["search"].as_array()? {
            let case = waiting.pop()?;
            match node.get("leaf") {
                Some(leaf) => self.leaf(&case, leaf, &weightings, &upper)?,
                None => waiting.extend(self.halves(case, node)?.into_iter().rev()),
            }
        }
        need(waiting.is_empty())
    }

    fn halves(&self, case: Case, node: &Value) -> Option<[Case; 2]> {
        let [mut first, mut second] = [case.clone(), case.clone()];
        if let Some(edge) = node.get("split") {
            let ends =
                sized(edge, 2, |end| index(end, self.m)).filter(|ends| ends[0] != ends[1])?;
            let pairs = case.vertices[ends[0]].iter().zip(&case.vertices[ends[1]]);
            let middle: Vec<Q> = pairs
                .map(|(a, b)| (a + b) / Q::from_integer(2.into()))
                .collect();
            first.vertices[ends[0]].clone_from(&middle);
            second.vertices[ends[1]] = middle;
        } else {
            let pair = node["response"].as_array().filter(|pair| pair.len() == 2)?;
            let i = index(&pair[0], self.k)?;
            let j = index(&pair[1], self.n)?;
            first.listed[i].retain(|column| *column == j);
            second.listed[i].retain(|column| *column != j);
        }
        Some([first, second])
    }

    fn leaf(&self, case: &Case, leaf: &Value, weightings: &Table, upper: &Q) -> Option<()> {
        let shares = nonzero(&leaf["weightings"], weightings.len())?;
        let mut multipliers = vec![vec![vec![Q::zero(); self.n]; self.n]; self.k];
        for entry in leaf["multipliers"].as_array()? {
            need(entry.as_array()?.len() == 4)?;
            let of_type = &mut multipliers[index(&entry[0], self.k)?];
            of_type[index(&entry[1], self.n)?][index(&entry[2], self.n)?] += weight(&entry[3])?;
        }

        let lead = |i: usize, v: &[Q], j: usize, l: usize| {
            at(&self.payoffs[i], v, j) - at(&self.payoffs[i], v, l)
        };
        let is_beaten = |i: usize, j: usize| {
            (0..self.n).any(|l| case.vertices.iter().all(|v| lead(i, v, j, l).is_negative()))
        };
        let allowed: Vec<Vec<usize>> = (0..self.k)
            .map(|i| {
                case.listed[i]
                    .iter()
                    .copied()
                    .filter(|&j| !is_beaten(i, j))
                    .collect()
            })
            .collect();

        let term = |i: usize, v: &[Q], j: usize| {
            let omega: Q = shares
                .iter()
                .zip(weightings)
                .map(|(share, w)| share * &w[i])
                .sum();
            let leads: Q = (0..self.n)
                .map(|l| &multipliers[i][j][l] * lead(i, v, j, l))
                .sum();
            omega * at(&self.rewards[i], v, j) + leads
        };
        need(case.vertices.iter().all(|v| {
            let peaks = (0..self.k).map(|i| allowed[i].iter().map(|&j| term(i, v, j)).max());
            peaks
                .sum::<Option<Q>>()
                .is_none_or(|sum| sum <= upper * total(&shares))
        }))
    }
}
