//! The basis of one relaxation, as a warm start for the next.

/// Rows and columns keep their names from node to node, so that a basis carries over. They are
/// written in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Name {
    /// The column `t`, and the row on the total of `x`.
    Whole,
    /// A column `x_p`, or the row of a weighting.
    Shared(u32),
    /// A column `z_ijp`.
    Part {
        type_index: u32,
        response: u32,
        vertex: u32,
    },
    /// The row on the parts' total at a vertex.
    Parts { type_index: u32, vertex: u32 },
    Preference {
        type_index: u32,
        response: u32,
        rival: u32,
    },
}

impl Name {
    pub fn preference(type_index: usize, response: usize, rival: usize) -> Self {
        Self::Preference {
            type_index: type_index as u32,
            response: response as u32,
            rival: rival as u32,
        }
    }
}

/// A basis, by names in order.
#[derive(Clone, Default)]
pub(super) struct WarmStart {
    pub rows: Vec<Name>,
    pub columns: Vec<Name>,
    /// By type, unless each may take its first allowed response for its base.
    pub bases: Vec<usize>,
}

impl WarmStart {
    /// For a node in which the responses that were ruled out would be in the way.
    pub fn with_new_bases(&self) -> Self {
        Self {
            bases: Vec::new(),
            ..self.clone()
        }
    }

    /// By type, the responses that it has a part or a tight row for, with repeats.
    pub fn responses(&self, types: usize) -> Vec<Vec<usize>> {
        let mut responses = vec![Vec::new(); types];
        for name in self.columns.iter().chain(&self.rows) {
            if let Name::Part {
                type_index,
                response,
                ..
            }
            | Name::Preference {
                type_index,
                response,
                ..
            } = *name
            {
                responses[type_index as usize].push(response as usize);
            }
        }
        responses
    }

    /// Whether the row is tight that makes a type like its response as well as a rival.
    pub fn has_preference(&self, [type_index, response, rival]: [usize; 3]) -> bool {
        self.rows
            .binary_search(&Name::preference(type_index, response, rival))
            .is_ok()
    }

    /// Whether a type's part has weight on a vertex in this basis, as far as it knows.
    pub fn has_part(&self, type_index: usize, response: usize, vertex: usize) -> bool {
        let type_name_of = type_index as u32;
        let vertex = vertex as u32;
        if self.bases.get(type_index) == Some(&response) {
            return self
                .rows
                .binary_search(&Name::Parts {
                    type_index: type_name_of,
                    vertex,
                })
                .is_err();
        }
        let name = Name::Part {
            type_index: type_name_of,
            response: response as u32,
            vertex,
        };
        self.columns.binary_search(&name).is_ok()
    }

    pub fn has_weight(&self, vertex: usize) -> bool {
        self.columns
            .binary_search(&Name::Shared(vertex as u32))
            .is_ok()
    }

    /// The vertices that it has a column for, with repeats.
    pub fn vertices(&self) -> impl Iterator<Item = usize> {
        self.columns.iter().filter_map(|name| match name {
            Name::Shared(vertex) | Name::Part { vertex, .. } => Some(*vertex as usize),
            _ => None,
        })
    }
}
