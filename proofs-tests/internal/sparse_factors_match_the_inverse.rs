//! Both forms of the Schur complement, modulo a prime, against the rows that they were given.

use super::{Entries, Field, Placed, Schur};
use crate::base::Monitor;
use crate::base::number::SplitMix;
use crate::lp::factor::field::Modulo;

const PRIME: Modulo = Modulo::FIRST;

/// Short and with small entries, so that rows often repeat a link or depend on each other.
fn random_row(random: &mut SplitMix, links: usize) -> Entries<Modulo> {
    let length = random.next() % 4;
    (0..length)
        .map(|_| (random.next() as usize % links, random.next() % 3))
        .collect()
}

fn assert_inverts(schur: &Schur<Modulo>, by_slot: &[Entries<Modulo>], random: &mut SplitMix) {
    let wanted: Vec<u64> = by_slot.iter().map(|_| random.next() % PRIME.0).collect();

    let values = schur.solve(PRIME, wanted.clone());
    let sums: Vec<u64> = by_slot
        .iter()
        .map(|row| PRIME.gather(0, row, &values))
        .collect();
    assert_eq!(sums, wanted);

    let mut sums = vec![0; by_slot.len()];
    for (row, multiplier) in by_slot
        .iter()
        .zip(schur.solve_transposed(PRIME, wanted.clone()))
    {
        PRIME.scatter(&mut sums, multiplier, row);
    }
    assert_eq!(sums, wanted);
}

#[test]
fn they_keep_as_many_rows_and_solve_them_after_every_replacement() {
    let mut replaced = 0;
    for seed in 0..300 {
        let mut random = SplitMix(seed);
        let links = 1 + random.next() as usize % 30;
        let pinned: Vec<bool> = (0..links).map(|_| random.fraction() < 0.2).collect();
        let count = random.next() as usize % (2 * links);
        let rows: Vec<_> = (0..count).map(|_| random_row(&mut random, links)).collect();

        let forms = [Schur::dense, Schur::sparse]
            .map(|new| new(PRIME, rows.clone(), &pinned, &Monitor::default()).unwrap());
        let [dense_rank, sparse_rank] = forms
            .each_ref()
            .map(|form| form.slots.iter().flatten().count());
        assert_eq!(dense_rank, sparse_rank, "seed {seed}");

        for Placed { mut schur, slots } in forms {
            let mut by_slot: Vec<_> = (0..links).map(|link| vec![(link, 1)]).collect();
            for (row, slot) in rows.iter().zip(slots) {
                let Some(slot) = slot else { continue };
                assert!(!pinned[slot]);
                by_slot[slot].clone_from(row);
            }

            for _ in 0..10 {
                assert_inverts(&schur, &by_slot, &mut random);
                let row = random_row(&mut random, links);
                if let Some(slot) = schur.replace(PRIME, &row, links, &mut (0..links).collect()) {
                    by_slot[slot] = row;
                    replaced += 1;
                }
            }
        }
    }
    assert!(replaced > 1000);
}
