//! The length of a tick, and the one place where lengths become ticks.

use dashu_int::UBig;
use dashu_int::ops::{BitTest, Gcd};
use dashu_ratio::RBig;

use crate::{Error, MAX_DISTANCE, Rational, Ticks};

/// The length of one tick, in the unit of the input. The default is 1.
///
/// ```
/// use shapcast_metric::{Rational, Unit};
///
/// let lengths = [Rational::new(7, 2), Rational::new(1, 3)];
/// let unit = Unit::common(&lengths)?;
/// assert_eq!(unit.ticks(&lengths[0])?, 21);
/// assert_eq!(unit.length(23u64).to_string(), "23/6");
/// # Ok::<(), shapcast_metric::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unit(Rational);

impl Default for Unit {
    fn default() -> Self {
        Self(Rational::ONE)
    }
}

impl Unit {
    /// A tick of the given length, which must be above zero.
    pub fn new(tick: Rational) -> Result<Self, Error> {
        if tick > Rational::ZERO { Ok(Self(tick)) } else { Err(Error::BadTick(tick.to_string())) }
    }

    /// The tick `1/q`, for the least `q` that makes every length a whole number of ticks.
    pub fn common<'a>(lengths: impl IntoIterator<Item = &'a Rational>) -> Result<Self, Error> {
        let mut multiple = UBig::ONE;
        for length in lengths {
            let denominator = length.0.denominator();
            if !denominator.is_one() && !(&multiple % denominator).is_zero() {
                multiple = denominator / (&multiple).gcd(denominator) * &multiple;
                if multiple.bit_len() > 256 {
                    return Err(Error::NoCommonTick);
                }
            }
        }
        Ok(Self(Rational(RBig::from_parts(1.into(), multiple))))
    }

    /// The largest power of ten in which `magnitude` is at least `10^digits` ticks; 1 for zero.
    pub(crate) fn decimal(magnitude: &Rational, digits: i32) -> Self {
        if *magnitude == Rational::ZERO {
            return Self::default();
        }
        let width = |number: String| number.trim_start_matches('-').len() as i32;
        let (above, below) = (magnitude.0.numerator(), magnitude.0.denominator());
        let mut exponent = width(above.to_string()) - width(below.to_string());
        if magnitude.abs() < Rational::power_of_ten(exponent) {
            exponent -= 1;
        }
        Self(Rational::power_of_ten(exponent - digits))
    }

    /// The length of one tick.
    pub fn tick(&self) -> &Rational {
        &self.0
    }

    /// A number of ticks, whole or not, in the unit of the input.
    pub fn length(&self, ticks: impl Into<Rational>) -> Rational {
        &ticks.into() * &self.0
    }

    /// A length in ticks, exactly. Refuses one that is negative, too long or between two ticks.
    pub fn ticks(&self, length: &Rational) -> Result<Ticks, Error> {
        let ticks = self.ticks_rounded_up(length)?;
        if self.length(ticks) == *length {
            Ok(ticks)
        } else {
            Err(Error::BetweenTicks(length.to_string(), self.0.to_string()))
        }
    }

    /// A length in ticks, rounded up, which keeps the triangle inequality. Refuses one that is
    /// negative or too long.
    pub fn ticks_rounded_up(&self, length: &Rational) -> Result<Ticks, Error> {
        if *length < Rational::ZERO {
            return Err(Error::Negative(length.to_string()));
        }
        Ticks::try_from((length / &self.0).0.ceil())
            .ok()
            .filter(|&ticks| ticks <= MAX_DISTANCE)
            .ok_or_else(|| Error::TooLong(length.to_string(), self.0.to_string()))
    }
}
