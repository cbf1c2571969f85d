//! Tables as particular programs write them, and the doubts that particular tables raise.

use menusmith::{Cells, Format, Game, Matrix, Player, Reader};

use super::{read, refused};

/// Each is the matrix of `matrix()`.
pub const MATRICES: [&str; 25] = [
    "[[6, -1, 2.5], [8, 3, 4]]",
    "array([[ 6. , -1. ,  2.5],\n       [ 8. ,  3. ,  4. ]], dtype=float32)",
    "import numpy as np\nA = np.array([[6, -1, 2.5],  # up\n              [8, 3, 4]])\n",
    "[[ 6.  -1.   2.5]\n [ 8.   3.   4. ]]",
    "A = [6 -1 2.5; 8 3 4];",
    "% mine\n[6, -1, 5/2\n 8, 3, 4]",
    "A =\n\n    6.0000   -1.0000    2.5000\n    8.0000    3.0000    4.0000\n",
    "{{6, -1, 5/2}, {8, 3, 4}}",
    "m <- matrix(c(6, -1, 2.5, 8, 3, 4), nrow = 2, byrow = TRUE)",
    "matrix(c(6, 8, -1, 3, 2.5, 4), ncol = 3)",
    "structure(c(6, 8, -1L, 3, 2.5, 4), dim = 2:3)",
    "cbind(c(6, 8), c(-1, 3), c(2.5, 4))",
    "     [,1] [,2] [,3]\n[1,]    6   -1  2.5\n[2,]    8    3  4.0\n",
    "\"V1\" \"V2\" \"V3\"\n\"1\" 6 -1 2.5\n\"2\" 8 3 4\n",
    "\"a\"\t\"b\"\t\"c\"\n\"10\"\t6\t-1\t2.5\n\"25\"\t8\t3\t4\n",
    "   0  1    2\n0  6 -1  2.5\n1  8  3  4.0\n",
    ",Unnamed: 0,a,b,c\n0,0,6,-1,2.5\n1,1,8,3,4\n",
    ",move,a,b,c\n0,Up,6,-1,2.5\n1,Down,8,3,4\n",
    "        Hold firm  Cut  Bid 3\nBuy 5           6   -1    2.5\nSell 5          8    3    4.0\n",
    "rival  a  b    c\nown             \nUp     6 -1  2.5\nDown   8  3  4.0\n",
    ",a,b,c\n% off,6,-1,2.5\nDown,8,3,4\n",
    "$$\\begin{pmatrix} 6 & -1 & \\frac{5}{2} \\\\ 8 & 3 & 4 \\end{pmatrix}$$",
    "\\begin{tabular}{lrrr} % ours\n\\toprule\n & a & b & c \\\\\n\\midrule\nUp & \\textbf{6} & --1 & $2{,}5$ \\\\[2pt]\nDown & 8 & 3 & 4 \\\\\n\\bottomrule\n\\end{tabular}",
    "## Payoffs\n\n| | a | b | c |\n|-|-|-|-|\n| **Up** | 6 | $-1$ | 2.5 |\n| **Down** | 8 | `3` | 4 |\n\n*Figures in dollars.*\n",
    "+------+---+----+-----+\n|      | a | b  | c   |\n+======+===+====+=====+\n| Up   | 6 | -1 | 2.5 |\n+------+---+----+-----+\n| Down | 8 | 3  | 4   |\n+------+---+----+-----+\n",
];

/// Each is that matrix for the learner, and `[[1, 2, 3], [4, 5, 7]]` for the opponent.
pub const PAIRS: [(&str, &str); 6] = [
    (
        "Python",
        "[[(6, 1), (-1, 2), (2.5, 3)], [(8, 4), (3, 5), (4, 7)]]",
    ),
    (
        "GAMUT's outcomes",
        "# Actions:\t2 3\n[1  1] :\t[ 6.0 1.0 ]\n[2  1] :\t[ 8.0 4.0 ]\n[1  2] :\t[ -1.0 2.0 ]\n[2  2] :\t[ 3.0 5.0 ]\n[1  3] :\t[ 2.5 3.0 ]\n[2  3] :\t[ 4.0 7.0 ]\n",
    ),
    (
        "GAMUT's table",
        "// Made by GAMUT\n\n// Players:\t2\n(6.0, 1.0)\t(-1.0, 2.0)\t(2.5, 3.0)\n(8.0, 4.0)\t(3.0, 5.0)\t(4.0, 7.0)\n",
    ),
    (
        "GameTracer",
        "2\n2 3 \n\n6.0 8.0 -1.0 3.0 2.5 4.0 \n1.0 4.0 2.0 5.0 3.0 7.0 \n",
    ),
    (
        "sgame",
        "\\begin{game}{2}{3}[Me][You]\n & $a$ & $b$ & $c$ \\\\\n$U$ & $6,1$ & $-1,2$ & $2.5,3$ \\\\\n$D$ & $8,4$ & $3,5$ & $4,7$\n\\end{game}",
    ),
    (
        "multirow",
        "\\begin{tabular}{cc|c|c|c|}\n& \\multicolumn{1}{c}{} & \\multicolumn{3}{c}{Player 2} \\\\\n& & a & b & c \\\\\\cline{3-5}\n\\multirow{2}{*}{Player 1} & U & $(6,1)$ & $(-1,2)$ & $(2.5,3)$ \\\\\\cline{3-5}\n& D & $(8,4)$ & $(3,5)$ & $(4,7)$ \\\\\n\\end{tabular}",
    ),
];

fn matrix() -> Matrix {
    Game::from_json(
        r#"{"learner": [[6, -1, 2.5], [8, 3, 4]], "types": [{"payoff": [[0, 0, 0], [0, 0, 0]]}]}"#,
    )
    .unwrap()
    .learner()
    .clone()
}

fn read_with(reader: Reader, files: &[&str]) -> menusmith::Result<(Game, Vec<String>)> {
    reader.read_bytes(
        &files
            .iter()
            .map(|text| ("a", text.as_bytes()))
            .collect::<Vec<_>>(),
    )
}

#[test]
fn one_matrix_is_read_from_any_program() {
    for text in MATRICES {
        let (game, warnings) = read_with(Reader::default().zero_sum(true), &[text])
            .unwrap_or_else(|error| panic!("{text}\n{error}"));
        assert_eq!(
            (game.learner(), warnings),
            (&matrix(), Vec::new()),
            "{text}"
        );
        assert_eq!(game.payoffs()[0].get(0, 1), 1.into());
    }
}

#[test]
fn both_players_are_read_from_any_program() {
    let theirs = Matrix::new([[1, 2, 3], [4, 5, 7]]).unwrap();
    for (name, text) in PAIRS {
        let (game, warnings) = read(&[text]).unwrap_or_else(|error| panic!("{name}: {error}"));
        assert_eq!(
            (game.learner(), &game.payoffs()[0], warnings),
            (&matrix(), &theirs, Vec::new()),
            "{name}"
        );
    }
}

#[test]
fn what_would_change_a_matrix_is_never_dropped() {
    for text in [
        "[1 2; 3 4]'",
        "np.array([[1, 2], [3, 4]]).T",
        "[[1, 2], [3, 4]] * 2",
        "-[1 2; 3 4]",
        "[1 - 2; 3 - 4]",
        "[1,5 2,5; 3,5 4,5]",
        "A = [1 2; 3 4]\nB = [5 6; 7 8]",
        "np.array([[1.5, 2], [3, 4]], dtype=int)",
        "[[1, 2, ..., 9], [3, 4, ..., 9]]",
        "matrix(c(1, 2, 3), nrow = 2)",
        "matrix(c(1, 2, 3, 4), 2, 2, TRUE)",
        "   1.0e+03 *\n\n  1.0000  2.0000\n  3.0000  4.0000",
        "\\frac{1}{2} \\begin{pmatrix} 1 & 2 \\\\ 3 & 4 \\end{pmatrix}",
        "\\begin{pmatrix} 1 & 2 \\\\ 3 & 4 \\end{pmatrix}^T",
        "\\begin{pmatrix} 5 & 1\\frac{1}{2} \\\\ 3 & 4 \\end{pmatrix}",
        "\\begin{pmatrix} 5 & 10^3 \\\\ 3 & 4 \\end{pmatrix}",
        "Up,1,2\n\"Note\nDown,3,4\n",
        ",a,b\nUp,1,2\n\n,a,b\nUp,3,4\n",
    ] {
        let outcome = read_with(Reader::default().zero_sum(true), &[text]);
        assert!(outcome.is_err(), "{text}");
    }
    refused(
        &[PAIRS[1].1.replace("[2  3]", "[1  3]")],
        &["[1 3] is given twice"],
    );
    refused(
        &[PAIRS[1].1.replace("2 3\n", "2 4\n")],
        &["[1 4] is missing"],
    );
    refused(&["[1 1 1] : [ 1 2 3 ]"], &["3 players"]);
}

/// The warning names the flag, and the flag ends it.
#[track_caller]
fn doubts(files: &[&str], flag: &str, settled: Reader) -> Game {
    let message = match read_with(Reader::default(), files) {
        Ok((_, warnings)) => warnings.concat(),
        Err(error) => error.to_string(),
    };
    assert!(message.contains(flag), "{message}");

    let (game, warnings) = read_with(settled, files).unwrap();
    assert_eq!(warnings, Vec::<String>::new());
    game
}

#[test]
fn brackets_may_mark_a_pair_or_a_negative_number() {
    let numbers = || Reader::default().cells(Cells::Numbers);
    let files = ["(1,500)\t(2,250)\n(3,100)\t(7,900)\n"; 2];
    assert_eq!(
        doubts(&files, "--cells numbers", numbers())
            .learner()
            .get(0, 0),
        (-1500).into()
    );
    assert_eq!(
        doubts(
            &files,
            "--cells pairs",
            Reader::default().cells(Cells::Pairs)
        )
        .payoffs()[0]
            .get(0, 0),
        500.into()
    );

    let mixed = ["(1,500)\t2,250\n(3)\t7\n", "4\t9\n8\t7\n"];
    assert_eq!(
        *doubts(&mixed, "--cells numbers", numbers()).learner(),
        Matrix::new([[-1500, 2250], [-3, 7]]).unwrap()
    );
}

#[test]
fn other_doubts_name_their_flags() {
    let reader = Reader::default;
    let spaced = ["1 500,2\n3,4 500\n", "5,7\n9,6\n"];
    assert_eq!(
        read_with(reader().format(Format::Csv), &spaced)
            .unwrap()
            .0
            .learner()
            .get(0, 0),
        1500.into()
    );
    doubts(
        &["60 100;80 200\n", "40 200;10 300\n"],
        "--cells",
        reader().cells(Cells::Numbers),
    );
    doubts(
        &["1\t1\n3\t2\n", "1\t1\n3\t7\n"],
        "--format lrsnash",
        reader().format(Format::Lrsnash),
    );

    let nested = ["[[[3, 3], [0, 5]], [[5, 0], [1, 2]]]"];
    assert_eq!(
        doubts(&nested, "--cells pairs", reader().cells(Cells::Pairs))
            .learner()
            .get(1, 0),
        5.into()
    );
    assert_eq!(
        doubts(&nested, "--cells numbers", reader().cells(Cells::Numbers))
            .learner()
            .get(1, 0),
        0.into()
    );

    let summed = [
        ",a,b,Summe\nUp,6,1,7\nDown,8,3,11\n",
        ",a,b,Summe\nUp,4,2,6\nDown,1,9,10\n",
    ];
    assert_eq!(
        doubts(&summed, "--totals yes", reader().totals(true)).columns(),
        2
    );
    assert_eq!(
        doubts(&summed, "--totals no", reader().totals(false)).columns(),
        3
    );

    let holed = read_with(reader().zero_sum(true), &[",7,2\n5,1,4\n"]);
    assert!(holed.unwrap().1[0].contains("missing payoff"));

    let long = ["r,c,u\n0,0,6\n0,1,7\n1,0,3\n1,1,9\n"; 2];
    doubts(&long, "one cell to a line", reader().labels(false));
    let commented = ["# a b\n6 7\n8 3\n", "# b a\n9 2\n4 5\n"];
    assert!(read(&commented).unwrap().1[0].contains("another order"));
}

#[test]
fn a_row_of_units_does_not_replace_the_header() {
    for units in [",USD,USD", "Units,$,%", ",(kg),(m)"] {
        let files = [
            format!(",a,b\n{units}\nUp,6,7\nDown,8,3\n"),
            format!(",b,a\n{units}\nUp,9,2\nDown,4,5\n"),
        ];
        let (game, warnings) = read(&files).unwrap();
        assert_eq!(game.action_name(Player::Opponent, 0), "a");
        assert_eq!(game.payoffs()[0].get(0, 0), 2.into());
        assert!(warnings[0].contains("units"));
    }
}

#[test]
fn a_zero_sum_game_takes_one_matrix_from_either_side() {
    let zero_sum = || Reader::default().zero_sum(true);
    let game = read_with(zero_sum().second_player_learns(true), &[MATRICES[0]])
        .unwrap()
        .0;
    assert_eq!((game.rows(), game.learner().get(0, 1)), (3, (-8).into()));
    for files in [&[MATRICES[0]; 2][..], &[PAIRS[0].1], &[super::JSON]] {
        assert!(
            read_with(zero_sum(), files)
                .unwrap_err()
                .to_string()
                .contains("--zero-sum")
        );
    }
}

#[test]
fn what_is_not_read_is_named_with_the_way_out() {
    let gambit = "<?xml version=\"1.0\"?>\n<gambit:document><game></game></gambit:document>";
    refused(&[gambit], &[".gbt", ".nfg"]);
    refused(
        &["EFG 2 R \"\" { \"\" \"\" }\np \"\" 1 1 \"\" { \"a\", \"b\" } 0"],
        &["extensive form", ".nfg"],
    );
    refused(&["<?xml version=\"1.0\"?>\n<a>1,2</a>"], &["XML", "CSV"]);
    refused(&["<table><tr><td>1</td></tr></table>"], &["HTML", "CSV"]);
    refused(&[b"\x93NUMPY\x01\x00v\x00"], &[".npy", "savetxt"]);
    refused(
        &[include_str!("../frozen/v1-tie.cert.json")],
        &["a certificate", "menusmith check"],
    );
}

#[test]
fn a_near_tie_shows_its_difference_and_is_never_one_of_integers() {
    let read = |first: &str, second: &str, reader: Reader| {
        let text = format!("[[{first}, {second}], [0.5, 7]]");
        read_with(reader.zero_sum(true), &[&text]).unwrap()
    };
    let warnings = read("1", "1.000000000000000001", Reader::default()).1;
    assert!(
        warnings[0].starts_with("1 and 1.000000000000000001,"),
        "{warnings:?}"
    );
    assert!(warnings[0].contains("by about 1e-18"), "{warnings:?}");

    let long = "1000000000000000001";
    let (exact, warnings) = read("1e18", long, Reader::default());
    assert_eq!(warnings, Vec::<String>::new());
    assert_eq!(
        read("1e18", long, Reader::default().round_floats(true)).0,
        exact
    );
}
