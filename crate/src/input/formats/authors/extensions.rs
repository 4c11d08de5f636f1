//! What a record may hold beyond the authors' fields: more of a traffic key, and the marks of its paths.

use std::borrow::Cow;

use super::once::{once, twice};
use crate::input::bytes::encoding::decode;
use crate::input::json::{Cursor, Stop};
use crate::network::{Field, MarkedStep, Names, TrafficKey, VertexId};

pub const MARKS: &str = "pathMarks";

/// Reads the value of a key's field, and skips it if the field is unknown.
pub fn key_field(cursor: &mut Cursor, name: &str, names: &mut Names, key: &mut TrafficKey) -> Result<(), Stop> {
    if cursor.eat_null()? {
        return Ok(());
    }
    if name == "flow" {
        if key.flow.is_some() {
            return Err(twice(cursor, name));
        }
        let flow = text_of_value(cursor)?;
        key.flow = Some(names.flow(&flow).map_err(|error| cursor.bad(error))?);
        return Ok(());
    }
    let Some(field) = Field::keyed(name) else { return cursor.value().map(drop) };
    if (field.get)(key).is_some() {
        return Err(twice(cursor, name));
    }
    let text = text_of_value(cursor)?;
    field.read(key, text.trim()).map_err(|error| cursor.bad(format_args!("{name}: {error}")))
}

/// A string's content, and any other value as it is written.
fn text_of_value<'a>(cursor: &mut Cursor<'a>) -> Result<Cow<'a, str>, Stop> {
    Ok(if cursor.peek()? == b'"' { cursor.string("")?.text() } else { decode(cursor.value()?) })
}

/// Reads a list of `{ "node": …, "next": …, "marks": […] }`. With no `next`, they are of the paths that end there.
pub fn marked_steps(
    cursor: &mut Cursor,
    names: &mut Names,
    mut vertex: impl FnMut(&mut Cursor, &mut Names) -> Result<VertexId, Stop>,
) -> Result<Vec<MarkedStep>, Stop> {
    let mut steps = Vec::new();
    cursor.array("a list of marked steps", |cursor| {
        let mut from = None;
        let mut to = None;
        let mut texts = Vec::new();
        let (mut has_node, mut has_next, mut has_marks) = (false, false, false);
        cursor.object("a marked step, which is an object", |cursor, key| {
            if key.is("node") {
                once(cursor, &mut has_node, "node")?;
                from = Some(vertex(cursor, names)?);
            } else if key.is("next") {
                once(cursor, &mut has_next, "next")?;
                if !cursor.eat_null()? {
                    to = Some(vertex(cursor, names)?);
                }
            } else if key.is("marks") {
                once(cursor, &mut has_marks, "marks")?;
                cursor.array("a list of marks", |cursor| {
                    texts.push(cursor.string("a mark in double quotes")?.text());
                    Ok(())
                })?;
            } else {
                cursor.value()?;
            }
            Ok(())
        })?;
        let from = from.ok_or_else(|| cursor.bad("`node` is missing from the marked step that ends"))?;
        if !has_marks {
            return Err(cursor.bad("`marks` is missing from the marked step that ends"));
        }
        steps.push(MarkedStep { from, to, marks: names.marks(&texts).map_err(|error| cursor.bad(error))? });
        Ok(())
    })?;
    Ok(steps)
}
