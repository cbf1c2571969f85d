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
fn run_page(desk: &Desk, page: &str) -> usize {
    let text = std::fs::read_to_string(format!("{}/{page}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let mut count = 0;
    for block in text.split("```").skip(1).step_by(2) {
        let (language, body) = block.split_once('\n').unwrap();
        if let Some((_, name)) = language.split_once(" file:") {
            desk.write(name, body);
        }
        for step in format!("\n{body}")
            .split("\n$ ")
            .skip(1)
            .filter(|_| language == "console")
        {
            let wanted: Vec<&str> = step.lines().collect();
            let line = wanted[0]
                .replace("cargo run --release --", "menusmith")
                .replace("examples/games/", "");
            let (line, target) = line.split_once(" > ").unwrap_or((&line, "output"));
            let mut output = String::new();
            for command in line.split(" | ") {
                output = desk
                    .feed(command.strip_prefix("menusmith ").unwrap(), &output, 0)
                    .stdout;
            }
            desk.write(target, &output);
            if target != "output" {
                output.clear();
            }
            assert!(
                matches(&wanted[1..], &output.lines().collect::<Vec<_>>()),
                "{page}: {line}\n{output}"
            );
            count += 1;
        }
    }
    count
}

#[test]
fn the_commands_print_what_the_pages_show() {
    for page in [
        "README.md",
        "docs/tutorial.md",
        "docs/sweeps.md",
        "docs/examples.md",
        "docs/other-opponents.md",
        "docs/commands.md",
        "docs/certificates.md",
    ] {
        assert!(run_page(&Desk::new(), page) > 0, "{page}");
    }
}

#[test]
#[ignore = "runs GNU parallel"]
fn the_sweeps_run() {
    let desk = Desk::new();
    run_page(&desk, "docs/sweeps.md");
    let folder = std::path::Path::new(env!("CARGO_BIN_EXE_menusmith"))
        .parent()
        .unwrap();
    let path = format!("{}:{}", folder.display(), std::env::var("PATH").unwrap());
    for script in ["loop.sh", "sweep.sh", "array.sh"] {
        // The array runs as Slurm would run its third task.
        let mut command = std::process::Command::new("sh");
        command
            .arg(script)
            .current_dir(desk.path(""))
            .env("PATH", &path)
            .env("SLURM_ARRAY_TASK_ID", "3");
        assert!(command.output().unwrap().status.success(), "{script}");
    }
    assert_eq!(
        desk.read("sweep.jsonl").matches("\"exact\":true").count(),
        100
    );
    assert_eq!(desk.read("loop.jsonl"), desk.read("sweep.jsonl"));
    desk.run("check seed-3.cert.json");
}
