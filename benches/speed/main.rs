//! Every speed figure of `docs/performance.md`, each beside its peer in the same run.
//!
//!     cargo bench --bench speed -- [--quick] [SECTION...]
//!
//! With no name it runs all but `largest`. That page lists the sections, and what each needs.
//! `rerun` reads the word `met` or `MISSED` after each target.

mod crowds;
mod degrees;
mod evaluate;
mod exact;
mod families;
mod fixed;
mod general;
mod hedge;
mod learners;
mod ordinary;
mod process;
mod python;
mod reading;
mod scripts;
mod stopping;
mod swaps;
mod verified;

type Section = fn(&process::Bench);

fn main() {
    let sections: [(&str, Section); 21] = [
        ("exact", exact::against_esolver),
        ("highs", exact::against_highs),
        ("general", general::against_the_prototype),
        ("degrees", degrees::against_the_sketch),
        ("formulas", degrees::formulas),
        ("fixed", fixed::against_highs),
        ("crowds", crowds::widths),
        ("cliffs", crowds::cliffs),
        ("ordinary", ordinary::beside_easy_forms),
        ("swaps", swaps::against_no_regret),
        ("evaluate", evaluate::against_highs),
        ("hedge", hedge::bounds),
        ("verified", verified::against_ours),
        ("families", families::structured),
        ("sweep", exact::sweep),
        ("python", python::against_rust),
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
            section(&process::Bench {
                folder: tempfile::tempdir().unwrap(),
                is_quick: std::env::args().any(|argument| argument == "--quick"),
            });
        }
    }
}
