//! Patterns such as `type*.nfg` among a game's files. The shells of Windows leave them to the command.

use std::path::{Path, PathBuf};

use glob::{MatchOptions, glob_with};

use super::arguments::Command;
use crate::base::{Error, Result};

pub fn expand(command: &mut Command) -> Result<()> {
    let files = match command {
        Command::Solve(arguments) => &mut arguments.game.files,
        Command::Compare(arguments) => &mut arguments.game.files,
        Command::Evaluate(arguments) => &mut arguments.game.files,
        Command::Exploit(arguments) => &mut arguments.game.files,
        Command::Check(arguments) => &mut arguments.game,
        Command::Stackelberg(arguments) => &mut arguments.game.files,
        Command::Valid(arguments) => &mut arguments.game.files,
        Command::Play(arguments) => &mut arguments.game.files,
        Command::Export(arguments) => &mut arguments.game.files,
        Command::Generate(_) | Command::Completions { .. } | Command::Man => return Ok(()),
    };
    let matches: Result<Vec<_>> = files.iter().map(|file| matches_of(file)).collect();
    *files = matches?.concat();
    Ok(())
}

/// In the order of their names. A file that exists, or has no wildcard, stands for itself.
fn matches_of(path: &Path) -> Result<Vec<PathBuf>> {
    let is_pattern = |text: &&str| text.trim_start_matches(r"\\?\").contains(['*', '?']);
    let Some(pattern) = path.to_str().filter(is_pattern).filter(|_| !path.exists()) else {
        return Ok(vec![path.into()]);
    };
    let unreadable = |cause: String| Error::input(format!("{pattern}: cannot be read: {cause}"));

    // Windows has no classes of characters, and its names often have brackets.
    let escaped = pattern.replace('[', "[[]");
    let options = MatchOptions {
        case_sensitive: !cfg!(windows),
        require_literal_separator: true,
        require_literal_leading_dot: true,
    };
    let found = glob_with(&escaped, options).map_err(|error| unreadable(error.msg.into()))?;
    let found: Result<Vec<_>, _> = found.collect();
    match found.map_err(|error| unreadable(error.to_string()))? {
        files if files.is_empty() => Err(unreadable("no file matches it".into())),
        files => Ok(files),
    }
}
