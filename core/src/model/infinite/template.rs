//! The shapes that definitions may take, and the parts that the solver fills them with.

use itertools::{Itertools, iproduct};

use super::interpretation::{Domain, Piece, Property, Sum, Test};

/// A definition looks only at this many of its symbol's first arguments.
pub const MAX_ARGUMENTS: usize = 4;

/// So that the outcomes of all tests fit into a `u128`.
const MAX_TESTS: usize = 128;

/// A family of interpretations.
#[derive(Clone, Copy, Debug)]
pub struct Template {
    pub domain: Domain,
    /// Whether it keeps to the plainest parts, and to one test in a condition.
    pub plain: bool,
    /// The most conditions of a relation.
    pub alternatives: usize,
    /// The most cases of a function, besides the remaining one.
    pub cases: usize,
}

impl Template {
    /// All templates, those with the most readable definitions first.
    pub fn all() -> impl Iterator<Item = Self> {
        let shapes = [(true, 1, 0), (false, 1, 0), (true, 2, 1), (false, 2, 1), (false, 4, 2)];
        iproduct!(shapes, [Domain::Naturals, Domain::Integers, Domain::Rationals]).map(
            |((plain, alternatives, cases), domain)| Self { domain, plain, alternatives, cases },
        )
    }

    /// The tests on `arity` arguments, the simplest first.
    pub fn tests(self, arity: usize) -> Vec<Test> {
        use Property::{AtLeast, AtMost, Equal, Even, Greater, Less, Odd, Unequal};
        const ORDER: &[Property] = &[Less, AtMost, Equal, Greater, AtLeast, Unequal];
        let dense = self.domain == Domain::Rationals;
        let natural = self.domain == Domain::Naturals;
        // Between integers, x < y + 1 says no more than x ≤ y.
        let above: &[_] = if dense { ORDER } else { &[Equal, AtMost, Greater, Unequal] };
        let below: &[_] = if dense { ORDER } else { &[Equal, Less, AtLeast, Unequal] };
        let parity: &[_] = if dense { &[] } else { &[Even, Odd] };
        let mut families: Vec<(&[i64], i64, &[Property])> = vec![
            (&[1, -1], 0, ORDER),
            (&[1], 0, if natural { &[Equal, Greater] } else { ORDER }),
            (&[1], 0, parity),
            (&[1, -1], 1, &[Equal]),
            (&[1, -1], -1, &[Equal]),
            (&[1, 1, -1], 0, &[Equal]),
        ];
        if !self.plain {
            families.extend([
                (&[1][..], -1, above),
                (&[1, -1], 1, &below[1..]),
                (&[1, -1], -1, &above[1..]),
                (&[1, -1, 1], 0, &[Equal]),
                (&[1, -1, -1], 0, &[Equal]),
                (&[1, 1], 0, parity),
                (&[1], -2, &[Equal, Unequal]),
                (&[2, -1], 0, &[Equal]),
                (&[1, -2], 0, &[Equal]),
                (&[2, -1], 1, &[Equal]),
                (&[1, -2], -1, &[Equal]),
                (&[1, 1], 0, if natural { &[] } else { ORDER }),
            ]);
        }
        let tests = families.into_iter().flat_map(|(pattern, offset, properties)| {
            iproduct!(sums(pattern, offset, arity), properties)
        });
        let tests = tests.map(|(sum, &property)| Test { sum, property });
        let tests = tests.fold(Vec::new(), |mut distinct, test| {
            if !distinct.contains(&test) {
                distinct.push(test);
            }
            distinct
        });
        tests.into_iter().take(MAX_TESTS).collect()
    }

    /// The pieces over `arity` arguments, the simplest first. A `witness` is never shown.
    pub fn pieces(self, arity: usize, witness: bool) -> Vec<Piece> {
        let constants: &[_] = match (witness, self.plain || arity > 1) {
            (true, _) => &[0, 1, 2, -1, 3, -2, 4, -3],
            (false, true) => &[0, 1],
            (false, false) => &[0, 1, 2, -1, 3],
        };
        let mut families: Vec<(&[i64], &[i64], bool)> = vec![
            (&[], constants, false),
            (&[1], &[0, 1, -1], false),
            (&[1, 1], &[0], false),
            (&[-1], &[0], false),
        ];
        if self.domain == Domain::Rationals {
            families.push((&[1, 1], &[0], true));
            families.push((&[], if witness { &[1, -1, 3] } else { &[1] }, true));
        }
        if !self.plain {
            families.extend([
                (&[2][..], &[0, 1][..], false),
                (&[1], &[0], true),
                (&[1, -1], &[0], false),
                (&[-1, 1], &[0], false),
                (&[1, 1], &[1], false),
                (&[1, -1, 1], &[0], false),
            ]);
        }
        if !self.plain && arity == 1 {
            families.extend([
                (&[1][..], &[2, -2, 3][..], false),
                (&[-1], &[1, -1], false),
                (&[2], &[2, -1], false),
                (&[1], &[1, -1], true),
                (&[3], &[0, 1, 2], false),
            ]);
        }
        let pieces = families.into_iter().flat_map(|(pattern, offsets, halved)| {
            let sums = offsets.iter().flat_map(move |&offset| sums(pattern, offset, arity));
            sums.filter_map(move |sum| self.piece(sum, halved))
        });
        pieces.collect()
    }

    /// Over ℕ a piece must not become negative, and is of no use if it always would.
    fn piece(self, sum: Sum, halved: bool) -> Option<Piece> {
        let numbers = || sum.coefficients.iter().chain([&sum.offset]);
        let clamped = self.domain == Domain::Naturals && numbers().any(|&number| number < 0);
        let useful = !clamped || numbers().any(|&number| number > 0);
        useful.then_some(Piece { sum, halved, clamped })
    }
}

/// Every way to give the coefficients of `pattern`, in their order, to some of the arguments.
fn sums(pattern: &[i64], offset: i64, arity: usize) -> impl Iterator<Item = Sum> {
    let arity = arity.min(MAX_ARGUMENTS);
    (0..arity).combinations(pattern.len()).map(move |positions| {
        let mut coefficients = vec![0; arity];
        positions
            .iter()
            .zip(pattern)
            .for_each(|(&at, &coefficient)| coefficients[at] = coefficient);
        Sum { coefficients, offset }
    })
}
