//! Runs every `console` block of the README and the docs, and compares the output.
//! A line `...` stands for any lines. The Rust blocks run as doctests.

use super::Desk;

fn matches(wanted: &[&str], got: &[&str]) -> bool {
    match wanted.split_first() {
        None => got.is_empty(),
        Some((&"...", rest)) => (0..=got.len()).any(|skipped| matches(rest, &got[skipped..])),
        Some((line, rest)) => got.first() == Some(line) && matches(rest, &got[1..]),
    }
}

/// Returns how many commands it ran.
fn run_page(page: &str) -> usize {
    let (desk, root) = (Desk::new(), env!("CARGO_MANIFEST_DIR"));
    let text = std::fs::read_to_string(format!("{root}/{page}")).unwrap();
    let mut count = 0;
    for block in text.split("```").skip(1).step_by(2) {
        let (language, body) = block.split_once('\n').unwrap();
        if let Some((_, name)) = language.split_once(" file=") {
            desk.write(name, body);
        }
        for step in format!("\n{body}").split("\n$ ").skip(1).filter(|_| language == "console") {
            let wanted: Vec<&str> = step.lines().collect();
            let line = wanted[0].replace("cargo run --release --", "menusmith").replace("examples/games/", "");
            let mut output = String::new();
            for command in line.split(" | ") {
                output = desk.feed(command.strip_prefix("menusmith ").unwrap(), &output, 0).stdout;
            }
            assert!(matches(&wanted[1..], &output.lines().collect::<Vec<_>>()), "{page}: {line}\n{output}");
            count += 1;
        }
    }
    count
}

#[test]
fn the_commands_print_what_the_pages_show() {
    for page in ["README.md", "docs/tutorial.md", "docs/commands.md", "docs/certificates.md"] {
        assert!(run_page(page) > 0, "{page}");
    }
}
