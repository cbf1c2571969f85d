//! Lists with one cell of the game on each line are never taken for a matrix in silence.

use menusmith::Reader;

use super::read;

/// What is said of these files, in warnings or in a refusal. One file alone is zero-sum, unless it has pairs.
fn said(files: &[String], reader: Reader) -> String {
    let named: Vec<_> = files.iter().map(|text| ("a", text.as_bytes())).collect();
    let is_zero_sum = files.len() == 1 && !files[0].contains('(');
    match reader.zero_sum(is_zero_sum).read_bytes(&named) {
        Ok((_, warnings)) => warnings.concat(),
        Err(error) => error.to_string(),
    }
}

/// The pairs of actions that each kind of experiment logs.
fn designs() -> [Vec<[usize; 2]>; 5] {
    let grid = |size: usize| (0..size * size).map(move |cell| [cell / size, cell % size]);
    [
        grid(2).collect(),
        grid(3).filter(|[row, column]| row != column).collect(),
        grid(4).filter(|[row, column]| row < column).collect(),
        grid(2).chain(grid(2)).collect(),
        grid(3).chain(grid(2)).chain([[0, 1]]).collect(),
    ]
}

/// A header, and how it writes a line's number and its pair.
type Layout = (&'static str, fn(usize, [usize; 2]) -> String);

const NAMES: [&str; 4] = ["H", "L", "M", "N"];
const LAYOUTS: [Layout; 7] = [
    ("", |_, [row, column]| format!("{row},{column}")),
    ("a,b,c\n", |_, [row, column]| {
        format!("{},{}", row + 1, column + 1)
    }),
    ("row,col,payoff\n", |_, [row, column]| {
        format!("{row},{column}")
    }),
    (",a,b,c\n", |line, [row, column]| {
        format!("{line},{row},{column}")
    }),
    ("t,a,b,c\n", |line, [row, column]| {
        format!("{line},{row},{column}")
    }),
    ("pair,won\n", |_, [row, column]| {
        format!("{}{}", NAMES[row], NAMES[column])
    }),
    ("pair,won\n", |_, [row, column]| {
        format!("{} vs {}", NAMES[row], NAMES[column])
    }),
];

fn logged(design: &[[usize; 2]], (header, keys): Layout, seed: usize) -> String {
    let line = |(line, &pair): (usize, &[usize; 2])| {
        format!(
            "{},{}\n",
            keys(line, pair),
            10 + (line * line + seed) * 7 % 23
        )
    };
    header.to_owned() + &design.iter().enumerate().map(line).collect::<String>()
}

#[test]
fn every_list_draws_the_advice_to_pivot_it() {
    for design in designs() {
        for layout in LAYOUTS {
            for count in 1..=2 {
                let files: Vec<_> = (0..count)
                    .map(|seed| logged(&design, layout, seed))
                    .collect();
                let said = said(&files, Reader::default());
                assert!(said.contains("pivot it"), "{}{said}", files[0]);
            }
        }
    }
}

#[test]
fn the_flag_that_is_named_ends_the_doubt() {
    let pairs =
        ["case,both\nAA,\"(5, 2)\"\nAB,\"(0, 9)\"\nBA,\"(7, 1)\"\nBB,\"(3, 4)\"\n".to_owned()];
    assert!(said(&pairs, Reader::default()).contains("--labels yes confirms"));
    assert_eq!(said(&pairs, Reader::default().labels(true)), "");
}

#[test]
fn games_that_only_resemble_a_list_draw_no_warning() {
    for files in [
        [
            ",a,b,c\nR,0,-1,1\nP,1,0,-1\nS,-1,1,0\n",
            ",a,b,c\nR,0,1,-1\nP,-1,0,1\nS,1,-1,0\n",
        ],
        [
            ",x,y\nLL,4,1\nLR,4,7\nRL,0,1\nRR,0,7\n",
            ",x,y\nLL,2,5\nLR,2,3\nRL,9,5\nRR,9,3\n",
        ],
        [
            ",Reward,Punish\nA,4,1\nB,3,7\nC,0,2\n",
            ",Reward,Punish\nA,2,5\nB,8,3\nC,9,1\n",
        ],
    ] {
        assert_eq!(read(&files).unwrap().1, Vec::<String>::new());
    }
}
