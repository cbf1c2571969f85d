//! What one reading may spend, so that a small file cannot expand without bound, and a large one can
//! be stopped.

use super::marks::Marks;
use crate::base::limits::{MAX_BITS, MAX_PAYOFFS};
use crate::base::number::{Rational, bits};
use crate::base::{Diagnosed, Diagnostic, Monitor};

/// Even the longest numbers take only milliseconds at this many.
const NUMBERS_PER_POLL: usize = 64;

pub(super) struct Budget<'a> {
    pub monitor: &'a Monitor,
    numbers: usize,
    bits: i64,
}

impl<'a> Budget<'a> {
    pub fn new(monitor: &'a Monitor) -> Self {
        Self {
            monitor,
            numbers: 0,
            bits: 0,
        }
    }

    pub fn read(&mut self, text: &str, marks: Marks) -> Diagnosed<Rational> {
        let value = marks.read(text)?;
        self.charge(&value)?;
        Ok(value)
    }

    pub fn charge(&mut self, value: &Rational) -> Diagnosed<()> {
        self.numbers += 1;
        self.bits += bits(&value.raw_numerator()) + bits(&value.raw_denominator());
        if self.numbers.is_multiple_of(NUMBERS_PER_POLL) {
            self.monitor.poll()?;
        }

        // Files of pairs repeat the learner's matrix for each type.
        if self.numbers > 2 * MAX_PAYOFFS || self.bits > MAX_BITS {
            let Self { numbers, bits, .. } = self;
            return Err(Diagnostic::input(format!(
                "the game is past the limit of {MAX_PAYOFFS} payoffs, or of {MAX_BITS} bits for all of them: \
                 its first {numbers} numbers take {bits} bits; use fewer, or round them"
            )));
        }
        Ok(())
    }
}
