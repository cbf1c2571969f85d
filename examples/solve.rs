//! Builds a game in code, solves it in each class, and checks the certificates.

use menusmith::{Class, Game, Matrix, Options, Rational, check_for, commit};

fn main() -> menusmith::Result<()> {
    let learner = Matrix::new([[2, 0], [1, 2]])?;
    let types = vec![
        Matrix::new([[0, 3], [3, 1]])?,
        Matrix::new([[0, 3], [0, 1]])?,
    ];
    let game =
        Game::new(learner, types)?.with_prior(vec![Rational::new(1, 3), Rational::new(2, 3)])?;

    for class in [Class::Algorithm1, Class::NoRegret, Class::General] {
        let commitment = commit(&game, &Options::default().class(class), None)?;
        let solution = commitment.solution();
        check_for(solution.certificate(), &game.to_json())?;
        println!(
            "{class:<12} from {} to {}",
            solution.lower().to_readable(),
            solution.upper().to_readable()
        );
    }
    Ok(())
}
