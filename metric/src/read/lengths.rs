//! Lengths into ticks, from stated numbers or from coordinates.

use super::error::{Error, Result, counted};
use super::instance::Edge;
use super::limits::LONG_NUMBERS;
use super::number::Number;
use crate::{Geometry, MAX_DISTANCE, Metric, Points, Rational, Ticks, Unit, Vertex};

/// Lengths as they were read, waiting for a tick that suits them all.
#[derive(Default)]
pub(super) struct Lengths {
    numbers: Vec<Number>,
    long: usize,
}

impl Lengths {
    pub(super) fn push(&mut self, length: Number, line: usize) -> Result<()> {
        self.long += usize::from(matches!(length, Number::Long(_)));
        self.numbers.push(length);
        LONG_NUMBERS.check(self.long, line)
    }

    pub(super) fn len(&self) -> usize {
        self.numbers.len()
    }

    /// The tick, and each length in it. Lengths stay exact if a path of `hops` of them is sure to
    /// fit in 2^61 ticks. Otherwise they are rounded up to a power of ten, never above 1.
    pub(super) fn into_ticks(
        self,
        hops: usize,
        notes: &mut Vec<String>,
    ) -> Result<(Unit, Vec<Ticks>)> {
        if let Some(ticks) = self.numbers.iter().map(Number::whole).collect() {
            return Ok((Unit::default(), ticks));
        }
        let (mut common, mut largest) = (Some(Unit::default()), Rational::ZERO);
        for length in self.numbers.iter().map(Number::exact) {
            common = common.and_then(|unit| Unit::common([unit.tick(), &length]).ok());
            largest = largest.max(length);
        }
        let path = largest * Rational::from(hops.max(1) as u64);
        let exact = common.filter(|unit| path <= unit.length(MAX_DISTANCE / 2));
        let fine = || Some(Unit::decimal(&path, 17)).filter(|unit| *unit.tick() < Rational::ONE);
        let unit = exact.or_else(fine).unwrap_or_default();
        let (mut ticks, mut rounded) = (Vec::with_capacity(self.len()), 0);
        for length in self.numbers.iter().map(Number::exact) {
            let up = unit.ticks_rounded_up(&length);
            let up = up.map_err(|error| Error::whole(error.to_string(), "mend that length"))?;
            rounded += usize::from(unit.length(up) != length);
            ticks.push(up);
        }
        if rounded > 0 {
            notes.push(format!(
                "rounded {} up to a tick of {}: exact lengths would have too many digits",
                counted(rounded, "length"),
                unit.tick()
            ));
        }
        Ok((unit, ticks))
    }

    /// Gives each edge its length, in order.
    pub(super) fn onto(
        self,
        edges: &mut [Edge],
        count: usize,
        notes: &mut Vec<String>,
    ) -> Result<Unit> {
        let (unit, ticks) = self.into_ticks(count.saturating_sub(1), notes)?;
        edges.iter_mut().zip(ticks).for_each(|(edge, ticks)| edge.ticks = ticks);
        Ok(unit)
    }
}

/// The coordinates of points, all with the same number, and the line of each point.
pub(super) struct Coordinates {
    pub(super) dimensions: usize,
    pub(super) numbers: Vec<Number>,
    pub(super) lines: Vec<u32>,
}

impl Coordinates {
    pub(super) fn new(dimensions: usize) -> Self {
        Self { dimensions, numbers: Vec::new(), lines: Vec::new() }
    }

    pub(super) fn push(&mut self, point: impl IntoIterator<Item = Number>, line: usize) {
        self.numbers.extend(point);
        self.lines.push(line as u32);
    }

    pub(super) fn points(&self, geometry: Geometry, notes: &mut Vec<String>) -> Result<Points> {
        let points = self.points_by(|number| number, |places| Points::new(geometry, places))?;
        if points.was_rounded() {
            notes.push(format!("coordinates were rounded to a tick of {}", points.unit().tick()));
        }
        Ok(points)
    }

    /// Converts each coordinate and builds the points, with a line for any that is refused.
    pub(super) fn points_by(
        &self,
        convert: impl Fn(Rational) -> Rational,
        build: impl FnOnce(&[&[Rational]]) -> std::result::Result<Points, crate::Error>,
    ) -> Result<Points> {
        let exact: Vec<_> = self.numbers.iter().map(|number| convert(number.exact())).collect();
        build(&exact.chunks(self.dimensions).collect::<Vec<_>>()).map_err(|error| match error {
            crate::Error::BadPoint(v, fault) => Error::at(
                self.lines.get(v.index()).map_or(0, |&line| line as usize),
                format!("this point {fault}"),
                "check its coordinates and their order",
            ),
            other => Error::whole(other.to_string(), "check the coordinates"),
        })
    }
}

/// Gives each edge the distance between its ends; `places` maps vertices to `points`. An edge with
/// an end that has no place gets the median of the measured lengths above zero.
///
/// Returns how many edges got the median, or `None` if some need it and there is none.
pub(super) fn measure(
    edges: &mut [Edge],
    points: &Points,
    places: &[Option<Vertex>],
    notes: &mut Vec<String>,
) -> Option<usize> {
    let span = |edge: &Edge| match edge.ends.map(|end| places[end.index()]) {
        [Some(u), Some(v)] => Some(points.distance(u, v)),
        _ => edge.is_loop().then_some(0),
    };
    let spans: Vec<_> = edges.iter().map(span).collect();
    let unmeasured = spans.iter().filter(|span| span.is_none()).count();
    let mut measured: Vec<_> = spans.iter().flatten().copied().filter(|&span| span > 0).collect();
    let median = match measured.len() {
        0 if unmeasured > 0 => return None,
        0 => 0,
        count => *measured.select_nth_unstable((count - 1) / 2).1,
    };
    edges.iter_mut().zip(spans).for_each(|(edge, span)| edge.ticks = span.unwrap_or(median));
    let on_sphere = points.geometry() == Geometry::GreatCircle;
    notes.push(format!(
        "edges state no length, so each has the {} between its ends, rounded up to a tick of {}",
        if on_sphere { "great-circle distance in km" } else { "straight-line distance" },
        points.unit().tick()
    ));
    if unmeasured > 0 {
        notes.push(format!(
            "no coordinates for {}: gave {} the median length of the others, {}",
            counted(places.iter().filter(|place| place.is_none()).count(), "node"),
            counted(unmeasured, "edge"),
            points.unit().length(median)
        ));
    }
    Some(unmeasured)
}
