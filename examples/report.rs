//! Solves a game, compares the classes, explains the answer, and saves its report.
//!
//!     cargo run --example report -- [FILE.html]

use menusmith::answer::Contender;
use menusmith::{Describe, FrontEnd, Game, Monitor, Options, commit, compare};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let game = Game::from_json(include_str!("games/pricing.json"))?;
    let options = Options::default();

    let commitment = commit(&game, &options, Some(10_000))?;
    let solution = commitment.solution();
    println!("{game}");
    println!("In the limit it earns about {:.2}.", solution.lower());
    if let Some(horizon) = commitment.horizon() {
        println!(
            "Over 10,000 rounds it earns about {:.2}.",
            horizon.guaranteed()
        );
    }

    let comparison = compare(&game, &options)?;
    if let Some(bounds) = comparison.bounds(Contender::General) {
        println!("With friendly ties, the best of all algorithms earns {bounds}.");
    }

    let explanation = solution.explain_with(&Monitor::default())?;
    println!("\n{}", explanation.text(FrontEnd::Rust));

    let default_path = || std::env::temp_dir().join("menusmith-pricing.html");
    let path = std::env::args_os()
        .nth(1)
        .map_or_else(default_path, Into::into);
    std::fs::write(&path, commitment.report()?)?;
    println!("\nThe report is in {}.", path.display());
    Ok(())
}
