//! Tables that are more than one matrix, or less, or the wrong way round.

use menusmith::{Game, Matrix, Player, Reader};

use super::{NFG, game, read, refused};

fn alone(text: &str, reader: Reader) -> (Game, String) {
    let read = reader.zero_sum(true).read_bytes(&[("a", text.as_bytes())]);
    let (game, warnings) = read.unwrap_or_else(|error| panic!("{text}\n{error}"));
    (game, warnings.concat())
}

fn matrix() -> Matrix {
    Matrix::new([[60, -100], [80, 200]]).unwrap()
}

fn names(game: &Game) -> [String; 2] {
    [Player::Learner, Player::Opponent].map(|player| game.action_name(player, 1))
}

#[test]
fn printed_columns_say_where_names_end() {
    for (text, wanted) in [
        (
            "        Hold  Cut\nBuy 5     60 -100\nSell 5    80  200\n",
            ["Sell 5", "Cut"],
        ),
        (
            "      Hold firm  Cut back\nUp           60      -100\nDown         80       200\n",
            ["Down", "Cut back"],
        ),
        (
            "     Hold firm Cut back\nUp          60     -100\nDown        80      200\n",
            ["Down", "Cut back"],
        ),
        (
            "       Bid 1  Bid 2\nBid 1     60   -100\nBid 2     80    200\n",
            ["Bid 2", "Bid 2"],
        ),
        (
            "        5 cents  9 cents\nBuy 5        60     -100\nSell 5       80      200\n",
            ["Sell 5", "9 cents"],
        ),
        (
            "rival  Left  Right\nown               \nUp       60   -100\nDown     80    200\n",
            ["Down", "Right"],
        ),
        (
            "      Left  Right\nown              \nUp      60   -100\nDown    80    200\n",
            ["Down", "Right"],
        ),
        (
            "rival  10   25\nown           \n5      60 -100\n7      80  200\n",
            ["7", "25"],
        ),
    ] {
        let (game, warnings) = alone(text, Reader::default());
        assert_eq!(
            (game.learner(), names(&game)),
            (&matrix(), wanted.map(String::from)),
            "{text}"
        );
        // Numbers as names are a doubt in any layout.
        assert!(warnings.is_empty() || wanted[1] == "25", "{text}{warnings}");
    }
}

#[test]
fn a_list_on_each_line_is_a_row() {
    for text in [
        "[60, -100]\n[80, 200]\n",
        "[ 60. -100.]\n[ 80.  200.]\n",
        "# rows\n[60, -100],\n\n[80, 200],\n",
    ] {
        let (game, warnings) = alone(text, Reader::default());
        assert_eq!((game.learner(), &*warnings), (&matrix(), ""), "{text}");
    }
}

#[test]
fn each_sign_of_another_shape_is_named() {
    for (text, words) in [
        ("Hold Cut\nBuy 5 60 100\nSell 5 80 200\n", "may be a header"),
        (
            "Hold firm Cut back\nUp 60 100\nDown 80 200\n",
            "may be a header",
        ),
        (
            "rival  Left  Right\nown\nUp       60    100\nDown     80    200\n",
            "name of the rows",
        ),
        (
            "Hold firm  Cut\nBuy 5     60  100\nSell 5    80  200\n",
            "part of the label",
        ),
        ("3 2\n61 100\n80 200\n7 9\n", "size of the matrix"),
        ("6,1,7\n8,2,5\n\n4,2,9\n1,3,2\n", "before line 4"),
        ("6 1 7\n8 2 5\n# rival\n4 2 9\n1 3 2\n", "before line 4"),
        (
            ",a,b,,c,d\nUp,6,1,,4,2\nDown,8,2,,1,3\n",
            "column 4 is empty",
        ),
        (",a,b\nUp,6,1\nDown,8,2\nUp,4,2\nDown,1,3\n", "`Up` repeats"),
        (
            "site,p,a,b\nx,1,6,1\n,2,8,2\ny,1,4,2\n,2,1,3\n",
            "a row has no label",
        ),
        (
            "site,x,x,y,y\nprice,1,2,1,2\nUp,6,1,4,2\nDown,8,2,1,3\n",
            "`x` repeats",
        ),
        (
            ",a,b\nUp,6,1\n#Down,8,2\nOut,4,9\n",
            "line 3 was left out as a comment",
        ),
        (",a,b\nup,6,1\n% off,8,2\n", "put `% off` in quotes"),
        (
            "% of sales,a,b\nUp,6,1\nDown,8,2\n",
            "line 1 was left out as a comment",
        ),
        ("Opponent \\ Learner,C,D\nC,3,0\nD,5,1\n", "other way round"),
        (",a,b,Max\nUp,6,1,6\nDown,2,8,8\n", "--totals yes"),
        (",a,b\nUp,6,1\nDown,2,9\nAll,8,10\n", "--totals yes"),
        (
            ",a,b,Mittel\nUp,6,2,4\nDown,2,8,5\nIn,1,3,2\nOut,9,5,7\n",
            "mean of the others",
        ),
    ] {
        let (_, warnings) = alone(text, Reader::default());
        assert!(warnings.contains(words), "{text}{warnings}");
    }
}

#[test]
fn the_same_words_in_a_plain_table_draw_no_warning() {
    for text in [
        ",Fold,All\nUp,6,9\nDown,2,-4\n",
        ",Min,Mid,Max\nUp,6,1,9\nDown,2,8,0\n",
        "6,1,7\n\n8,2,5\n\n4,2,9\n\n1,3,2\n",
        "6,1,7\n\n8,2,5\n4,2,9\n1,3,2\n",
        "6,1,7\n# 8,2,5\n4,2,9\n",
        "Learner \\ Opponent,C,D\nC,3,0\nD,5,1\n",
        ",a,b\nUp,6,1\n\"#Down\",8,2\n",
    ] {
        assert_eq!(alone(text, Reader::default()).1, "", "{text}");
    }
}

#[test]
fn every_summary_at_the_end_goes_when_asked() {
    let text = ",a,b,Min,Max,Total\nUp,60,-100,-100,60,-40\nDown,80,200,80,200,280\n";
    let (game, warnings) = alone(text, Reader::default().totals(true));
    assert_eq!((game.learner(), &*warnings), (&matrix(), ""));
}

#[test]
fn an_action_before_the_totals_stays_whatever_its_name() {
    for name in ["Average", "Expected", "Sum", "Max"] {
        let text = format!(",Low,{name},Total\nUp,60,-100,-40\nDown,80,200,280\n");
        let (game, _) = alone(&text, Reader::default().totals(true));
        assert_eq!(game.learner(), &matrix(), "{name}");
    }
}

#[test]
fn tables_that_disagree_on_the_players_are_a_doubt() {
    let table = |corner: &str, payoffs: &str| format!("{corner},C,D\nC,{payoffs}\nD,5,1\n");
    for (corners, words) in [
        (["Ann \\ Bo", "Bo \\ Ann"], "other way round"),
        (["Ann/Bo", "bo / ann"], "other way round"),
        (["own", "rival"], "same actions"),
    ] {
        let (_, warnings) = read(&[table(corners[0], "3,0"), table(corners[1], "4,2")]).unwrap();
        assert!(warnings.concat().contains(words), "{warnings:?}");
    }

    let printed = |columns: &str, rows: &str, last: u8| {
        format!("{columns:5}  C  D\n{rows:11}\nC      3  0\nD      5  {last}\n")
    };
    let (_, warnings) = read(&[printed("rival", "own", 1), printed("own", "rival", 2)]).unwrap();
    assert!(
        warnings.concat().contains("other way round"),
        "{warnings:?}"
    );
}

#[test]
fn players_are_matched_by_name() {
    let turned = "NFG 1 R \"\" { \"You\" \"Me\" }\n{ { \"Été\" \"Hiver\" } { \"Café\" \"Thé\" \"Eau\" } }\n\
                  0 0 1 3 1/8 7.1 1 2.1 3 -3 0 1000\n";
    let (both, warnings) = read(&[NFG, turned]).unwrap();
    assert_eq!(
        (both.reward(1), &both.payoffs()[1]),
        (game().learner(), &game().payoffs()[0])
    );
    assert!(matches!(&warnings[..], [only] if only.contains("matched by name")));
}

#[test]
fn a_print_that_is_not_whole_is_refused_as_such() {
    for text in [
        "    a   b  ...   y   z\n0   1   2  ...   3   4\n1   5   6  ...   7   8\n\n[2 rows x 26 columns]\n",
        "     a    b\n0    1    2\n..  ..   ..\n99   5    6\n",
        "      a     b\n1     6     1\n2     8     2\n# ℹ 20 more rows\n",
        "  a b\n1 6 1\n2 8 2\n [ reached 'max' / getOption(\"max.print\") -- omitted 8 rows ]\n",
        "│ 6 ┆ 1 ┆ … ┆ 4 │\n│ 8 ┆ 2 ┆ … ┆ 3 │\n",
    ] {
        refused(&[text, text], &["line ", "cut short", "CSV"]);
    }
    for text in [
        "      a  b  \\\nUp    6  1   \nDown  8  2   \n\n      c  d  \nUp    4  2  \nDown  1  3  \n",
        "     a b\nUp   6 1\nDown 8 2\n     c\nUp   4\nDown 1\n",
        "  Columns 1 through 2\n\n  6  1\n  8  2\n\n  Columns 3 through 4\n\n  4  2\n  1  3\n",
    ] {
        refused(&[text, text], &["line ", "wrapped", "CSV"]);
    }
}

/// The table properties find these only in many thousands of cases.
#[test]
fn rare_files_that_are_whole_under_another_reading_are_not_silent() {
    for files in [
        ["- 8,7\n- 8,5\n- 2,1\n", "- 8,2\n- 8,6\n- 2,5\n"],
        ["Wait ? 5,-7\nGo ? -2,-8\n", "Wait ? 5,7\nGo ? -2,2\n"],
        [
            "1 2\n0 -0.25 -0.25\n1 n/a -0.5\n",
            "1 2\n0 -0.25 0.25\n1 n/a -0.25\n",
        ],
        ["Wait;n/a\nGo;n/a\nNote: prices of 2024\n"; 2],
        ["Up\n1,3\n3,0\n1,4\n", "Up\n1,9\n3,4\n1,3\n"],
        ["1 2\n1, -2 1, 1\n", "1 2\n1, -2 1, 0\n"],
    ] {
        assert!(
            !read(&files).is_ok_and(|(_, warnings)| warnings.is_empty()),
            "{files:?}"
        );
    }
    let (game, _) = alone("Row 7\n8\n3\n", Reader::default().header(true));
    assert_eq!(
        (game.rows(), &*game.action_name(Player::Opponent, 0)),
        (2, "Row 7")
    );
}
