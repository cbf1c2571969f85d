//! A seeded mutator for the readers and the checker. `FUZZ_ROUNDS` sets how long it runs.

use menusmith::learn::{Committed, RandomOpponent, play};
use menusmith::{Certificate, Error, Game, check};

use super::workbooks::{ods, ods_content, xlsx, zipped};
use super::{JSON, LEARNER, LRSNASH, NFG, PAIRS, TYPE, read};
use crate::naive::cases::Draw;

const TOKENS: &str = "0 1 2 9 - . , ; / e % \" \\ ( ) [ ] { } : é − $ \n \t \r \u{feff} \u{a0} 000 1e4999 99999999999999999999 18446744073709551615 null sep= NFG <a> & | --- # \\\\ \\frac c( = NA";

fn mutated(seed: &[u8], draw: &mut Draw) -> Vec<u8> {
    let (mut bytes, tokens) = (
        seed.to_vec(),
        TOKENS.split(' ').chain([" "]).collect::<Vec<_>>(),
    );
    for _ in 0..1 + draw.below(4).min(draw.below(4)) {
        let (start, from) = (draw.below(bytes.len() + 1), draw.below(seed.len()));
        let end = (start + draw.below(3) * draw.below(6)).min(bytes.len());
        match (
            draw.below(8),
            bytes[start..].iter().position(u8::is_ascii_digit),
        ) {
            (0, _) => drop(bytes.splice(start..end, [draw.below(256) as u8])),
            (1, _) => drop(bytes.splice(
                start..start,
                seed[from..].iter().take(draw.below(40)).copied(),
            )),
            (2, _) => drop(bytes.drain(start..end)),
            (3 | 4, Some(digit)) => bytes[start + digit] = b'0' + draw.below(10) as u8,
            _ => drop(bytes.splice(start..end, tokens[draw.below(tokens.len())].bytes())),
        }
    }
    bytes
}

/// `attempt` says whether the input was accepted. Some must be and some must not, or the mutator is idle.
fn fuzz(
    seeds: &[Vec<u8>],
    cost: usize,
    attempt: impl Fn(&[u8]) -> bool + std::panic::RefUnwindSafe,
) {
    let rounds =
        std::env::var("FUZZ_ROUNDS").map_or(20_000, |rounds| rounds.parse().unwrap()) / cost;
    let (mut draw, mut accepted) = (Draw(7), 0);
    for round in 0..rounds {
        let bytes = mutated(&seeds[round % seeds.len()], &mut draw);
        let outcome = std::panic::catch_unwind(|| attempt(&bytes));
        accepted +=
            usize::from(outcome.unwrap_or_else(|_| {
                panic!("round {round}: {:?}", String::from_utf8_lossy(&bytes))
            }));
    }
    assert!(rounds / 100 < accepted && accepted < rounds);
}

fn reads(files: &[&[u8]]) -> bool {
    match read(files) {
        Ok((game, _)) => {
            assert_eq!(
                Game::from_json(&game.to_json()).unwrap().payoffs(),
                game.payoffs()
            );
            true
        }
        Err(error) => {
            assert!(matches!(error, Error::Input(message) if !message.is_empty()));
            false
        }
    }
}

#[test]
fn json_reader() {
    fuzz(
        &[
            JSON.into(),
            include_bytes!("../frozen/v1-pricing.game.json").into(),
        ],
        1,
        |bytes| reads(&[bytes]),
    );
}

#[test]
fn nfg_and_lrsnash_readers() {
    fuzz(
        &[
            NFG,
            LRSNASH,
            "NFG 1 D \"t\" { \"a\" \"b\" } { 1 2 } 1 2 3 4",
        ]
        .map(Vec::from),
        1,
        |bytes| reads(&[bytes]),
    );
}

#[test]
fn table_reader() {
    let seeds = [
        LEARNER,
        PAIRS,
        "Title\n\n0;3,5\n1;2\n4;5\n",
        "(1, 2),(3, 4)\n",
        "a\tb\n1\t2\n",
    ];
    fuzz(&seeds.map(Vec::from), 1, |bytes| {
        reads(&[bytes]) | reads(&[bytes, TYPE.as_bytes()])
    });
}

#[test]
fn markup_bracket_and_gamut_readers() {
    for (_, text) in super::tables::PAIRS {
        fuzz(&[text.into()], 8, |bytes| reads(&[bytes]));
    }
    for text in super::tables::MATRICES {
        fuzz(&[text.into()], 8, |bytes| reads(&[bytes, bytes]));
    }
}

#[test]
fn workbook_readers() {
    fuzz(&[ods_content().into()], 20, |content| {
        reads(&[&ods(content)])
    });
    let mut archive = zip::ZipArchive::new(std::io::Cursor::new(xlsx(|_| ()))).unwrap();
    let names = [
        "_rels/.rels",
        "xl/workbook.xml",
        "xl/_rels/workbook.xml.rels",
        "xl/sharedStrings.xml",
        "xl/worksheets/sheet1.xml",
        "xl/worksheets/sheet2.xml",
    ];
    let parts = names.map(|name| {
        std::io::read_to_string(archive.by_name(name).unwrap())
            .unwrap()
            .into_bytes()
    });
    for changed in [1, 3, 5] {
        fuzz(&parts[changed..=changed], 60, |bytes| {
            reads(&[&zipped(
                &(0..names.len())
                    .map(|part| {
                        (
                            names[part],
                            if part == changed {
                                bytes
                            } else {
                                &parts[part][..]
                            },
                        )
                    })
                    .collect::<Vec<_>>(),
            )])
        });
    }
}

#[test]
fn checker() {
    let folder =
        std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/proofs-tests/frozen")).unwrap();
    let mut paths: Vec<_> = folder
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.to_string_lossy().ends_with(".cert.json"))
        .collect();
    paths.sort();
    fuzz(
        &paths
            .iter()
            .map(|path| std::fs::read(path).unwrap())
            .collect::<Vec<_>>(),
        1,
        |bytes| {
            let Ok(certificate) = Certificate::from_json(&String::from_utf8_lossy(bytes)) else {
                return false;
            };
            // Whatever is accepted and describes a learner must also play.
            if let Ok(mut learner) = Committed::new(&certificate) {
                let game = learner.game().clone();
                play(&game, &mut learner, &mut RandomOpponent::new(&game, 1), 10).unwrap();
            }
            check(&certificate).is_ok()
        },
    );
}
