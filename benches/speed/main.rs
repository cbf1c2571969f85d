//! Every speed figure of `docs/performance.md`, each beside its peer in the same run.
//!
//!     cargo bench --bench speed -- [exact] [general] [gaps] [learners] [reading] [stopping] [largest]
//!
//! With no name it runs all but `largest`. It needs GNU `time`; `exact` needs QSopt_ex's `esolver`,
//! and `general` the Python prototype, whose path `PROTOTYPE` can give.

#[path = "../../proofs-tests/naive/mod.rs"]
mod naive;

mod exact;
mod general;
mod learners;
mod process;
mod reading;
mod stopping;

type Section = fn(&process::Bench);

fn main() {
    let sections: [(&str, Section); 7] = [
        ("exact", exact::against_esolver),
        ("general", general::against_the_prototype),
        ("gaps", general::as_the_gap_falls),
        ("learners", learners::rounds),
        ("reading", reading::sizes),
        ("stopping", stopping::overruns),
        ("largest", process::largest),
    ];
    // `cargo test --benches` runs this without the flag, and must not wait minutes.
    if !std::env::args().any(|argument| argument == "--bench") {
        return;
    }
    let wanted: Vec<String> = std::env::args()
        .skip(1)
        .filter(|argument| !argument.starts_with("--"))
        .collect();
    assert!(
        wanted
            .iter()
            .all(|name| sections.iter().any(|section| section.0 == name)),
        "an unknown section is among {wanted:?}"
    );
    for (name, section) in sections {
        if wanted.iter().any(|chosen| chosen == name) || (wanted.is_empty() && name != "largest") {
            println!("\n## {name}\n");
            section(&process::Bench(tempfile::tempdir().unwrap()));
        }
    }
}
