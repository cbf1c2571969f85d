//! Multisets of a cell's vertices, in the order of `docs/certificates.md`.
//!
//! Each is listed from its largest member down, and the lists are in lexicographic order.

pub(super) struct Multisets {
    vertices: usize,
    /// By size, and then by `v`: how many multisets have only members below `v`.
    below: Vec<Vec<usize>>,
}

impl Multisets {
    /// Those of up to `largest` members. A count that would overflow is `usize::MAX`.
    pub fn new(vertices: usize, largest: usize) -> Self {
        let mut below = vec![vec![1usize; vertices + 1]];
        for size in 1..=largest {
            // A multiset of the members up to v has v in it, or does not.
            let mut counts = vec![0usize];
            for vertex in 0..vertices {
                counts.push(counts[vertex].saturating_add(below[size - 1][vertex + 1]));
            }
            below.push(counts);
        }
        Self { vertices, below }
    }

    pub fn count(&self, size: usize) -> usize {
        self.below[size][self.vertices]
    }

    /// The multiset with this number.
    pub fn members(&self, size: usize, mut number: usize) -> Vec<usize> {
        let member = |counts: &Vec<usize>| {
            let largest = counts.partition_point(|&count| count <= number) - 1;
            number -= counts[largest];
            largest
        };
        self.below[1..=size].iter().rev().map(member).collect()
    }

    /// The number of the multiset that has these members and one more.
    pub fn number_with(&self, members: &[usize], vertex: usize) -> usize {
        let (larger, others) = members.split_at(members.partition_point(|&member| member > vertex));
        let all = larger.iter().chain([&vertex]).chain(others);
        let by_size = self.below[1..=members.len() + 1].iter().rev();
        all.zip(by_size)
            .map(|(&member, counts)| counts[member])
            .sum()
    }
}
