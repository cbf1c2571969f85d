//! The multisets of a cell's vertices. Each is listed from its largest member down, and the lists are in
//! lexicographic order.

/// The number of multisets of a size, which is C(vertices + size − 1, size).
pub(super) fn count(vertices: usize, size: usize) -> usize {
    (0..size).fold(1, |count, taken| count * (vertices + taken) / (taken + 1))
}

/// A member `v` of a multiset `B`, and the number of the answer to `B − v`.
#[derive(Clone, Copy)]
pub(super) struct Member {
    pub vertex: u32,
    pub answer: u32,
}

/// The multiset `A + v`, and how often `v` is in it.
#[derive(Clone, Copy, Default)]
pub(super) struct Superset {
    pub multiset: u32,
    pub repeats: f32,
}

/// How the multisets of `degree` vertices, which have answers, sit in those of one more, which have
/// conditions.
pub(super) struct Multisets {
    pub degree: usize,
    vertices: usize,
    members: Vec<Member>,
    supersets: Vec<Superset>,
}

impl Multisets {
    pub fn new(vertices: usize, degree: usize) -> Self {
        // A multiset's number is the sum of these over its members, by their place and value.
        let earlier: Vec<Vec<usize>> = (0..degree)
            .map(|place| {
                (0..vertices)
                    .map(|below| count(below, degree - place))
                    .collect()
            })
            .collect();

        let mut members = Vec::new();
        let mut supersets = vec![Superset::default(); count(vertices, degree) * vertices];
        let mut list = vec![0; degree + 1];
        for multiset in 0..count(vertices, degree + 1) {
            for (place, &vertex) in list.iter().enumerate() {
                let rest = list[..place].iter().chain(&list[place + 1..]);
                let answer: usize = rest
                    .zip(&earlier)
                    .map(|(&member, counts)| counts[member])
                    .sum();
                members.push(Member {
                    vertex: vertex as u32,
                    answer: answer as u32,
                });
                let superset = &mut supersets[answer * vertices + vertex];
                superset.multiset = multiset as u32;
                superset.repeats += 1.0;
            }

            let raised = (1..=degree).rfind(|&place| list[place] < list[place - 1]);
            let raised = raised.unwrap_or(0);
            list[raised] += 1;
            list[raised + 1..].fill(0);
        }
        Self {
            degree,
            vertices,
            members,
            supersets,
        }
    }

    /// How many have conditions.
    pub fn len(&self) -> usize {
        self.members.len() / (self.degree + 1)
    }

    /// Repeats are included.
    pub fn members(&self, multiset: usize) -> &[Member] {
        &self.members[multiset * (self.degree + 1)..][..self.degree + 1]
    }

    /// There is one for each vertex.
    pub fn supersets(&self, answer: usize) -> &[Superset] {
        &self.supersets[answer * self.vertices..][..self.vertices]
    }
}
