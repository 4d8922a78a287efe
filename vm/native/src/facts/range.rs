//! Intervals of integers of 63 bits, which show where arithmetic cannot overflow.

const MIN: i64 = i64::MIN >> 1;
const MAX: i64 = i64::MAX >> 1;

/// Both ends are included. On a path that is never taken, they may be in the wrong order.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Range {
    pub low: i64,
    pub high: i64,
}

/// The exact results of an operation, which may not fit.
pub struct Results {
    low: i128,
    high: i128,
}

impl Default for Range {
    fn default() -> Self {
        Self::ALL
    }
}

impl Range {
    pub const ALL: Self = Self { low: MIN, high: MAX };
    /// No object is as large as the memory that can be addressed.
    pub const LENGTHS: Self = Self { low: 0, high: 1 << 57 };

    pub fn only(number: i64) -> Self {
        Self { low: number, high: number }
    }

    pub fn is_natural(self) -> bool {
        self.low >= 0
    }

    pub fn contains(self, number: i64) -> bool {
        self.low <= number && number <= self.high
    }

    pub fn hull(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    /// A range that holds `self` and is in a short chain, for a loop that has outgrown `earlier`.
    pub fn widened(self, earlier: Self) -> Self {
        let low = match self.low {
            low if low == earlier.low => low,
            0.. => 0,
            _ => MIN,
        };
        Self { low, high: if self.high == earlier.high { self.high } else { MAX } }
    }

    pub fn at_most(self, bound: i64) -> Self {
        Self { high: self.high.min(bound.max(MIN)), ..self }
    }

    pub fn at_least(self, bound: i64) -> Self {
        Self { low: self.low.max(bound.min(MAX)), ..self }
    }

    pub fn without(self, number: i64) -> Self {
        match number {
            _ if number == self.low => self.at_least(number + 1),
            _ if number == self.high => self.at_most(number - 1),
            _ => self,
        }
    }

    fn ends(self) -> [i128; 2] {
        [self.low.into(), self.high.into()]
    }

    pub fn plus(self, other: Self) -> Results {
        let ([a, b], [c, d]) = (self.ends(), other.ends());
        Results { low: a + c, high: b + d }
    }

    pub fn minus(self, other: Self) -> Results {
        let ([a, b], [c, d]) = (self.ends(), other.ends());
        Results { low: a - d, high: b - c }
    }

    pub fn times(self, other: Self) -> Results {
        let ([a, b], [c, d]) = (self.ends(), other.ends());
        let mut corners = [a * c, a * d, b * c, b * d];
        corners.sort_unstable();
        Results { low: corners[0], high: corners[3] }
    }

    /// The quotients, however they are rounded.
    pub fn divided(self, divisor: Self) -> Self {
        if self.is_natural() && divisor.low > 0 {
            Self { low: 0, high: self.high / divisor.low }
        } else {
            Self::ALL
        }
    }

    /// What is left by a division by one of these, with the divisor's sign or with none.
    pub fn remainders(self) -> Self {
        if self.is_natural() { Self { low: 0, high: self.high } } else { Self::ALL }
    }

    /// The results of a bitwise and.
    pub fn masked(self, other: Self) -> Self {
        let naturals = [self, other].into_iter().filter(|it| it.is_natural());
        naturals.map(|it| it.high).min().map_or(Self::ALL, |high| Self { low: 0, high })
    }

    /// The results of a shift to the right, by 1 to 62, that fills with zeros.
    pub fn shifted(self, count: i64) -> Self {
        Self {
            low: 0,
            high: if self.is_natural() { self.high >> count } else { i64::MAX >> count },
        }
    }
}

impl Results {
    pub fn fit(&self) -> bool {
        let fits = |end: i128| (MIN.into()..=MAX.into()).contains(&end);
        fits(self.low) && fits(self.high)
    }

    /// Those that fit.
    pub fn clamped(&self) -> Range {
        let [low, high] = [self.low, self.high].map(|end| end.clamp(MIN.into(), MAX.into()) as i64);
        Range { low, high }
    }

    /// All of them, modulo 2^63.
    pub fn wrapped(&self) -> Range {
        if self.fit() { self.clamped() } else { Range::ALL }
    }
}
