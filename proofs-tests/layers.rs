//! The shape of `src`: each folder uses only those above it, and a name means one thing.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// From the top down, as `docs/architecture.md` draws them.
const LAYERS: [&str; 10] = [
    "check", "base", "lp", "game", "solve", "learn", "answer", "report", "format", "cli",
];

fn entries(folder: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder).unwrap();
    entries.map(|entry| entry.unwrap().path()).collect()
}

/// Each Rust file of a layer, as its path under `src` and its text without comments.
fn sources(layer: &str) -> Vec<(String, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut pending = vec![root.join(layer)];
    let mut found = Vec::new();
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            pending.extend(entries(&path));
        } else if path.extension().is_some_and(|ending| ending == "rs") {
            let text = std::fs::read_to_string(&path).unwrap();
            let code = text
                .lines()
                .filter(|line| !line.trim_start().starts_with("//"));
            let name = path.strip_prefix(&root).unwrap().to_str().unwrap();
            found.push((name.replace('\\', "/"), code.collect::<Vec<_>>().join("\n")));
        }
    }
    found
}

fn first_word(text: &str) -> &str {
    let end = text.find(|character: char| !character.is_alphanumeric() && character != '_');
    &text[..end.unwrap_or(text.len())]
}

/// The paths in a file that do not start in its own layer or in one above it. A name from the crate's
/// root would hide its layer, so that counts too.
fn stray_paths(file: &str, code: &str) -> Vec<String> {
    let layer = LAYERS.iter().position(|layer| file.starts_with(layer));
    let allowed = &LAYERS[..=layer.unwrap()];

    let depth = file.matches('/').count() + usize::from(!file.ends_with("/mod.rs"));
    let ways_to_the_root = ["crate::".into(), "super::".repeat(depth)];
    let mut stray = Vec::new();
    for way in ways_to_the_root {
        for rest in code.split(&way).skip(1) {
            if !allowed.contains(&first_word(rest)) {
                stray.push(format!("{file}: {way}{}", rest.lines().next().unwrap()));
            }
        }
    }
    stray
}

#[test]
fn each_folder_uses_only_those_above_it() {
    let files = LAYERS.into_iter().flat_map(sources);
    let stray: Vec<String> = files
        .flat_map(|(file, code)| stray_paths(&file, &code))
        .collect();
    assert!(stray.is_empty(), "{stray:#?}");
}

#[test]
fn every_way_to_reach_a_later_layer_is_seen() {
    for code in [
        "use crate::solve::Solution;",
        "use crate::{base::Error, report::Describe};",
        "use crate::Solution;",
        "let found = crate::answer::compare(game, options);",
        "use super::super::format::Reader;",
    ] {
        assert_eq!(stray_paths("game/matrix.rs", code).len(), 1, "{code}");
    }
    assert!(stray_paths("game/matrix.rs", "use crate::lp::Line; use super::Game;").is_empty());
}

#[test]
fn nothing_lies_outside_the_layers() {
    for path in entries(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src")) {
        let name = path.file_name().unwrap().to_str().unwrap();
        assert!(
            LAYERS.contains(&name) || ["lib.rs", "main.rs"].contains(&name),
            "{name}"
        );
    }
}

/// A reader of the documentation sees only names. Private types are told apart by their modules.
#[test]
fn no_two_public_types_share_a_name() {
    let mut homes: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for (file, code) in LAYERS.into_iter().flat_map(sources) {
        for name in code.lines().filter_map(public_type) {
            homes.entry(name.into()).or_default().push(file.clone());
        }
    }
    assert!(homes.contains_key("Solution"));
    homes.retain(|_, files| files.len() > 1);
    assert!(homes.is_empty(), "{homes:#?}");
}

/// A restricted `pub`, whatever is in its brackets, is not public.
fn public_type(line: &str) -> Option<&str> {
    let (kind, rest) = line.strip_prefix("pub ")?.split_once(' ')?;
    let is_type = ["struct", "enum", "trait", "type"].contains(&kind);
    is_type.then(|| first_word(rest))
}

#[test]
fn only_a_bare_pub_makes_a_type_public() {
    assert_eq!(public_type("pub struct Game {"), Some("Game"));
    for private in [
        "struct Node {",
        "pub(crate) enum Stop {",
        "pub(in crate::solve) struct Cut {",
    ] {
        assert_eq!(public_type(private), None);
    }
}
