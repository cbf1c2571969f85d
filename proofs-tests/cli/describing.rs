//! The completions and the manual page know every command and flag that `--help` does.

use super::Desk;

/// Each command's name, and its long flags.
fn commands(desk: &Desk) -> Vec<(String, Vec<String>)> {
    let first_words = |text: &str| -> Vec<String> {
        let words = text
            .lines()
            .filter_map(|line| line.split_whitespace().next());
        words.map(String::from).collect()
    };
    let help = desk.run("--help").stdout;
    let (_, listed) = help.split_once("Commands:\n").unwrap();
    let mut names = first_words(listed.split("\n\n").next().unwrap());
    names.retain(|name| name != "help");
    assert!(names.len() >= 12);

    let with_flags = |name: String| {
        let words = first_words(&desk.run(&format!("{name} --help")).stdout);
        let flags = words.iter().filter_map(|word| word.strip_prefix("--"));
        (name, flags.map(String::from).collect())
    };
    names.into_iter().map(with_flags).collect()
}

#[test]
fn each_shell_completes_each_flag() {
    let desk = Desk::new();
    let commands = commands(&desk);
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = desk.run(&format!("completions {shell}")).stdout;
        for (name, flags) in &commands {
            assert!(
                script.contains(name) && flags.iter().all(|flag| script.contains(flag)),
                "{shell}: {name}"
            );
        }
    }
}

#[test]
fn the_manual_page_has_a_section_for_each_command() {
    let desk = Desk::new();
    let page = desk.run("man").stdout.replace("\\-", "-");
    for (name, flags) in commands(&desk) {
        let (_, rest) = page
            .split_once(&format!(".SH \"menusmith {name}\""))
            .unwrap();
        let section = rest.split(".SH ").next().unwrap();
        assert!(
            flags
                .iter()
                .all(|flag| section.contains(&format!("--{flag}"))),
            "{name}"
        );
    }
}
