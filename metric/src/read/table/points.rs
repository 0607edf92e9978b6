//! A table with a row for each point.

use super::sniff::Table;
use super::{column_of, decimal};
use crate::Geometry;
use crate::read::error::{Error, Result, quote};
use crate::read::instance::Body;
use crate::read::lengths::Coordinates;
use crate::read::limits::VERTICES;
use crate::read::names::distinct;
use crate::read::number::{Number, is_numeric};
use crate::read::role::{Role, words};
use crate::read::{Instance, Options};

pub(super) fn read(table: &mut Table<'_>, options: &Options) -> Result<Instance> {
    let (geometry, axes) = axes(table)?;
    let (label, id) = naming(table, &axes);
    let small = geometry == Geometry::GreatCircle;
    let mark = decimal::find(table, |column| axes.contains(&column), small, options)?;
    let (mut labels, mut ids, mut coordinates) =
        (Vec::new(), Vec::new(), Coordinates::new(axes.len()));
    let (width, mut last_line) = (table.width(), 0);
    let mut notes = table.each(|row| {
        table.check_width(row, width)?;
        VERTICES.check(labels.len() + 1, row.line)?;
        let point = axes
            .iter()
            .map(|&axis| Number::finite(&decimal::cell(row, axis, mark)?, "coordinate", row.line));
        coordinates.push(point.collect::<Result<Vec<_>>>()?, row.line);
        let name =
            label.map_or_else(|| (labels.len() + 1).to_string(), |column| row.cell(column).into());
        if name.is_empty() {
            return Err(Error::at(row.line, "this point has no name", "fill it in"));
        }
        labels.push(name);
        ids.extend(id.map(|column| row.cell(column).to_owned()));
        last_line = row.line;
        Ok(())
    })?;
    let is_total = |name: &&String| {
        matches!(&*words(name).concat(), "total" | "totals" | "grandtotal" | "sum" | "summe")
    };
    if let Some(name) = labels.last().filter(is_total) {
        let cause = format!("the last row, {}, looks like a sum and not a point", quote(name));
        return Err(Error::at(last_line, cause, "remove it, or move it up if it is a point"));
    }
    let id_of = |index: usize| ids.get(index).cloned().unwrap_or_else(|| (index + 1).to_string());
    let names = distinct(labels, id_of, &mut notes);
    let body = Body::Points(coordinates.points(geometry, &mut notes)?, None);
    Ok(Instance { ids, ..Instance::new(names, body, notes) })
}

/// The geometry, and the columns of the coordinates.
fn axes(table: &mut Table<'_>) -> Result<(Geometry, Vec<usize>)> {
    let column = |role| column_of(table, role);
    if let (Some(latitude), Some(longitude)) = (column(Role::Latitude)?, column(Role::Longitude)?) {
        table.notes.push("distances are great-circle, in km".into());
        return Ok((Geometry::GreatCircle, vec![latitude, longitude]));
    }
    if let (Some(x), Some(y)) = (column(Role::X)?, column(Role::Y)?) {
        return Ok((Geometry::Euclidean, [x, y].into_iter().chain(column(Role::Z)?).collect()));
    }
    let is_name = |cell: &str| !is_numeric(cell) || cell.bytes().all(|byte| byte.is_ascii_digit());
    let (meaning, columns) =
        match (table.width(), table.sample.iter().all(|row| is_name(row.cell(0)))) {
            (2, _) => ("x, y", 0..2),
            (3, true) => ("name, x, y", 1..3),
            (3, false) => ("x, y, z", 0..3),
            (4, true) => ("name, x, y, z", 1..4),
            _ => {
                let mend = "add a header with x and y, or latitude and longitude";
                return Err(Error::at(
                    table.sample[0].line,
                    "no columns are named as coordinates",
                    mend,
                ));
            }
        };
    table.notes.push(format!(
        "read as flat points with the columns {meaning}; for degrees, name them latitude and longitude"
    ));
    Ok((Geometry::Euclidean, columns.collect()))
}

/// The column that names the points, and any other that holds their ids.
fn naming(table: &Table<'_>, axes: &[usize]) -> (Option<usize>, Option<usize>) {
    let others = || (0..table.width()).filter(|column| !axes.contains(column));
    let Some(header) = &table.header else { return (others().next(), None) };
    let with_role = |role| others().find(|&column| Role::of(header.cell(column)) == role);
    let is_text = |&column: &usize| {
        table.sample.iter().all(|row| !row.cell(column).is_empty() && !is_numeric(row.cell(column)))
    };
    let is_titled = |title| others().find(|&column| words(header.cell(column)) == [title]);
    let id = with_role(Role::Id);
    let label = is_titled("name").or(with_role(Role::Label)).or(with_role(Role::Name)).or(id);
    let unnamed = || others().next().filter(|&column| column == 0 && header.cell(0).is_empty());
    (label.or_else(|| others().find(is_text)).or_else(unnamed), id.filter(|_| id != label))
}
