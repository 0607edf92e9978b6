//! The ratio on `G_m` against `m`, under each dynamics.

use std::collections::{BTreeMap, BTreeSet};

use serde::Deserialize;
use shapcast_dynamics::Dynamics;
use shapcast_metric::read::Source;

use super::axes::{Axes, Scale};
use crate::canvas::{Anchor, BLUE, Canvas, Colour, Form, INK, Paint, SLATE, Text, VERMILION};
use crate::error::{Error, Result, require};
use crate::plane::{Point, point};

#[derive(Deserialize)]
pub(super) struct Row {
    m: Option<u32>,
    runs: Vec<Cell>,
}

#[derive(Deserialize)]
struct Cell {
    dynamics: Dynamics,
    ratio: f64,
}

/// Each dynamics with its name, its meaning and its colour, in the order of painting.
const SERIES: [(Dynamics, &str, &str, Colour); 3] = [
    (Dynamics::NonEqP, "NON-EQ-P", "nobody moves", VERMILION),
    (Dynamics::TwoPhase, "two-phase", "agents move after the last arrival", INK),
    (Dynamics::EqP, "EQ-P", "agents move after every epoch", BLUE),
];

pub(super) fn read_json(text: &str) -> Result<Vec<Row>> {
    #[derive(Deserialize)]
    struct Table {
        rows: Vec<Row>,
    }
    Ok(serde_json::from_str::<Table>(text).map_err(Error::new)?.rows)
}

pub(super) fn read_csv(source: &Source) -> Result<Vec<Row>> {
    let names = SERIES.map(|(dynamics, ..)| format!("{}_ratio", dynamics.name().replace('-', "_")));
    let mut rows = Vec::new();
    let words = names.each_ref().map(|name| name.replace('_', " "));
    source
        .rows(&[&["m"], &[&words[0]], &[&words[1]], &[&words[2]]], 1, |_, cells| {
            let refuse = |name: &str, cell: &str| {
                (format!("{name} is {cell:?}"), "write a number".to_owned())
            };
            let mut runs = Vec::new();
            for (((dynamics, ..), name), cell) in SERIES.into_iter().zip(&names).zip(&cells[1..]) {
                // A ratio has no marks for thousands, so a comma is a decimal one.
                let ratio = (!cell.is_empty()).then(|| cell.replace(',', ".").parse());
                runs.extend(
                    ratio
                        .transpose()
                        .map_err(|_| refuse(name, cell))?
                        .map(|ratio| Cell { dynamics, ratio }),
                );
            }
            let m = (!cells[0].is_empty()).then(|| cells[0].parse());
            rows.push(Row { m: m.transpose().map_err(|_| refuse("m", cells[0]))?, runs });
            Ok(())
        })
        .map_err(Error::new)?;
    Ok(rows)
}

pub(super) fn plot(rows: Vec<Row>) -> Result<Canvas> {
    let mut series: BTreeMap<Dynamics, BTreeMap<u32, f64>> = BTreeMap::new();
    for (i, row) in (1..).zip(rows) {
        let m = row.m.ok_or_else(|| Error::new(format!("row {i} has no m")))?;
        for Cell { dynamics, ratio } in row.runs {
            require((0.0..1e9).contains(&ratio), || format!("row {i} has the ratio {ratio}"))?;
            require(series.entry(dynamics).or_default().insert(m, ratio).is_none(), || {
                format!("row {i} repeats m = {m}")
            })?;
        }
    }
    let ms: BTreeSet<_> = series.values().flat_map(BTreeMap::keys).collect();
    let (&&first, &&last) =
        ms.first().zip(ms.last()).ok_or_else(|| Error::new("there is no ratio"))?;
    let highest =
        series.values().flat_map(BTreeMap::values).fold(1.0, |most, ratio| ratio.max(most));
    let mut x = Scale::linear(first.into(), last.into(), 12.0, 1.0);
    x.range = [x.range[0] - 0.4, x.range[1] + 0.4];
    let axes = Axes {
        corner: Point::default(),
        size: point(600.0, 290.0),
        x,
        y: Scale::linear(0.0, highest, 5.0, 0.1),
    };

    let title = "The same arrivals and departures: final cost over the MST of all vertices";
    let mut canvas = Canvas { title: title.into(), ..Canvas::default() };
    axes.draw(&mut canvas, title, "m, the size of the lower-bound graph");
    let (mut key, mut ends) = (point(30.0, 16.0), BTreeSet::new());
    for (dynamics, name, meaning, colour) in SERIES {
        let Some(ratios) = series.get(&dynamics) else { continue };
        let points: Vec<_> = ratios.iter().map(|(&m, &ratio)| axes.at(m.into(), ratio)).collect();
        // NON-EQ-P and two-phase coincide on G_m, so the second is a thin dash and a ring round the first.
        let is_ring = dynamics == Dynamics::TwoPhase;
        let line =
            if is_ring { Paint::line(colour, 1.2).dashed() } else { Paint::line(colour, 3.0) };
        let mark = |at| match dynamics {
            Dynamics::TwoPhase => (Form::Circle(at, 7.5), Paint::line(colour, 1.2)),
            Dynamics::EqP => (Form::square(at, 4.0), Paint::solid(colour)),
            _ => (Form::Circle(at, 4.5), Paint::solid(colour)),
        };
        canvas.draw(Form::Line(points.clone()), line);
        canvas.draw(Form::Line(vec![key - point(18.0, 0.0), key + point(18.0, 0.0)]), line);
        canvas.forms.extend(points.iter().copied().chain([key]).map(mark));
        canvas.write(
            Text::new(name, key + point(28.0, 0.0), Anchor::Start, 13.0)
                .coloured(colour)
                .bold()
                .haloed(),
        );
        canvas.write(
            Text::new(meaning, key + point(114.0, 0.0), Anchor::Start, 13.0)
                .coloured(SLATE)
                .haloed(),
        );
        key.y += 21.0;
        if let Some((&end, ratio)) = points.last().zip(ratios.values().last())
            && ends.range(end.y as i64 - 12..end.y as i64 + 12).next().is_none()
        {
            ends.insert(end.y as i64);
            canvas.write(
                Text::new(format!("{ratio:.2}"), end + point(13.0, 0.0), Anchor::Start, 13.0)
                    .coloured(colour)
                    .bold()
                    .haloed(),
            );
        }
    }
    Ok(canvas)
}
