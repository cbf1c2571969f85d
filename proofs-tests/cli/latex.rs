//! `--latex`.

use std::process::Command;

use menusmith::{Family, Game, Player};

use super::Desk;

const LABELS: [&str; 6] = [
    "$3 & 50%",
    "[a]_{b}^#~",
    r"*\input{nothing}\end{document}",
    "<x|y> -- ^^5c",
    "Café Škoda",
    "α 字",
];

fn with_labels() -> Desk {
    let labels = || LABELS.map(String::from).to_vec();
    let latin: String = ('\u{a0}'..='\u{17f}').collect();
    let game = Game::generate(Family::Rivals, 6, 6, 2, 1)
        .and_then(|game| game.with_actions(Player::Learner, labels()))
        .and_then(|game| game.with_actions(Player::Opponent, labels()))
        .unwrap()
        .with_title(format!("}}\n\n% \"`\u{1b} {latin}"))
        .with_type_name(0, "\\".repeat(20_000));

    let desk = Desk::new();
    desk.write("g.json", game.to_json());
    desk
}

#[test]
fn the_file_has_the_game_and_the_answer_and_may_be_written_again() {
    let desk = with_labels();
    for _ in 0..2 {
        desk.run("solve dilemma.json --class general --latex t.tex");
    }
    let tables = desk.read("t.tex");
    for part in [
        "{Defect} & {$5$, $0$} & {$1$, $1$}",
        "(13/3)",
        "{Cooperate} & {Cooperate} & {$1/3$}",
    ] {
        assert!(tables.contains(part), "{part}: {tables}");
    }

    desk.run("compare g.json --latex t.tex");
    let tables = desk.read("t.tex");
    assert!(tables.contains(r"{\$3 \& 50\%}") && tables.contains("{Best fixed mix}"));
    assert!(!tables.contains(r"\input{") && !tables.contains('\u{1b}'));
}

#[test]
fn a_bare_table_is_one_tabular_and_nothing_else() {
    let desk = with_labels();
    for command in [
        "solve g.json",
        "compare g.json",
        "evaluate g.json --menu no-regret",
    ] {
        desk.run(&format!("{command} --latex-table t.tex"));
        let file = desk.read("t.tex");
        let lines: Vec<&str> = file.lines().filter(|line| !line.starts_with('%')).collect();
        assert!(lines[0].starts_with(r"\begin{tabular}"), "{file}");
        assert_eq!(
            lines
                .iter()
                .position(|line| line.starts_with(r"\end{tabular}")),
            Some(lines.len() - 1)
        );
    }
}

/// Compiles `NAME.tex`, and returns the text of its pages.
fn typeset(desk: &Desk, name: &str) -> String {
    let run = |program: &str, arguments: &[&str]| {
        let output = Command::new(program)
            .args(arguments)
            .current_dir(desk.path(""))
            .output()
            .unwrap();
        let printed = String::from_utf8_lossy(&output.stdout).into_owned();
        assert!(output.status.success(), "{printed}");
        printed
    };
    run(
        "pdflatex",
        &["-halt-on-error", "-interaction=nonstopmode", name],
    );
    run("pdftotext", &["-layout", &format!("{name}.pdf"), "-"])
}

#[test]
#[ignore = "runs pdflatex and pdftotext"]
fn it_compiles_alone_and_as_input_and_prints_the_labels() {
    let desk = with_labels();
    desk.write(
        "paper.tex",
        r"\documentclass{article}\begin{document}\input{t}\input{t}THE END\end{document}",
    );

    for command in [
        "solve g.json",
        "solve g.json --class fixed --spite 1/3",
        "solve g.json --class general",
        "compare g.json",
        "evaluate g.json --menu no-regret --slack 1",
    ] {
        desk.run(&format!("{command} --latex t.tex"));
        for name in ["t", "paper"] {
            let text = typeset(&desk, name);
            for label in [
                "3 & 50%",
                r"\input{nothing}\end{document}",
                "[U+03B1] [U+5B57]",
            ] {
                assert!(text.contains(label), "{label}: {text}");
            }
            assert_eq!(text.contains("THE END"), name == "paper");
        }
        desk.run(&format!("{command} --latex-table t.tex"));
        assert!(typeset(&desk, "paper").contains("THE END"));
    }
}

#[test]
#[ignore = "runs pdflatex and pdftotext"]
fn it_may_be_input_into_a_class_without_sections() {
    let desk = Desk::new();
    desk.run("solve tie.json --latex t.tex --figure f.tex");
    for class in ["letter", "minimal", "slides"] {
        let body = r"\usepackage{tikz}\begin{document}\input{t}\input{f}\par THE END\end{document}";
        desk.write("paper.tex", format!(r"\documentclass{{{class}}}{body}"));
        assert!(typeset(&desk, "paper").contains("THE END"), "{class}");
    }
}

#[test]
#[ignore = "runs pdflatex and pdftotext"]
fn a_figure_compiles_alone_and_as_input_and_prints_the_types_names() {
    let mut game = Game::generate(Family::Rivals, 3, 3, 9, 1).unwrap();
    for (index, label) in LABELS.into_iter().enumerate() {
        game = game.with_type_name(index, label);
    }
    let desk = Desk::new();
    desk.write("g.json", game.to_json());
    desk.write(
        "paper.tex",
        r"\documentclass{article}\usepackage{tikz}\begin{document}\input{f}\par THE END\end{document}",
    );

    desk.run("solve g.json --figure f.svg");
    assert!(desk.read("f.svg").contains("&lt;x|y&gt;"));
    desk.run("solve g.json --figure f.tex");
    for name in ["f", "paper"] {
        let text = typeset(&desk, name);
        assert!(
            text.contains(r"\input{nothing}") && text.contains("played menu"),
            "{text}"
        );
        assert_eq!(text.contains("THE END"), name == "paper");
    }
}
