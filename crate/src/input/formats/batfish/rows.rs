//! Finds the rows of an answer, whatever is around them and whichever way a frame lies.

use std::collections::BTreeMap;

use serde_json::Value;

use super::trace::Trace;
use crate::input::error::ReadError;
use crate::input::json::{Whole, Window};

enum Cell {
    Flow(Value),
    Traces(Vec<Trace>),
    Count(u32),
}

#[derive(Default)]
pub struct Row {
    /// By column. An empty cell is left out.
    cells: BTreeMap<String, Result<Cell, ReadError>>,
    /// Where the reading stood once the row was whole.
    offset: u64,
}

impl Row {
    fn take(&mut self, column: &str) -> Result<Option<Cell>, ReadError> {
        self.cells.remove(column).transpose()
    }

    pub fn flow(&mut self, column: &str) -> Result<Option<Value>, ReadError> {
        Ok(if let Some(Cell::Flow(flow)) = self.take(column)? { Some(flow) } else { None })
    }

    pub fn traces(&mut self, column: &str) -> Result<Option<Vec<Trace>>, ReadError> {
        Ok(if let Some(Cell::Traces(traces)) = self.take(column)? { Some(traces) } else { None })
    }

    pub fn count(&mut self, column: &str) -> Result<Option<u32>, ReadError> {
        Ok(if let Some(Cell::Count(count)) = self.take(column)? { Some(count) } else { None })
    }

    /// A flaw of the row, with its place.
    pub fn locate(&self, cause: &ReadError) -> String {
        format!("{cause} (read up to byte {})", self.offset)
    }

    fn read_cell(&mut self, window: &mut Window, column: &str) -> Result<(), ReadError> {
        let cell = if column.ends_with("Flow") {
            window.typed::<Option<Value>>()?.map(|flow| flow.map(Cell::Flow))
        } else if column.ends_with("Traces") {
            window.typed::<Option<Vec<Trace>>>()?.map(|traces| traces.map(Cell::Traces))
        } else {
            window.typed::<Option<Whole>>()?.map(|count| count.map(|Whole(count)| Cell::Count(count)))
        };
        if self.cells.contains_key(column) {
            self.cells.insert(column.to_owned(), Err(ReadError::content("a cell of the row comes twice")));
        } else if let Some(cell) = cell.transpose() {
            self.cells.insert(column.to_owned(), cell);
        }
        Ok(())
    }
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Top,
    Element,
    Row,
}

/// Gives `take` each row, with its cells of these columns.
pub fn read_rows(window: &mut Window, columns: &[String], take: &mut dyn FnMut(Row)) -> Result<(), ReadError> {
    window.records(|window| read_object(window, Level::Top, columns, take))
}

/// An answer, one of its elements, a row, or a frame by column.
fn read_object(
    window: &mut Window,
    level: Level,
    columns: &[String],
    take: &mut dyn FnMut(Row),
) -> Result<(), ReadError> {
    // By label, in the order of numbers. A row of its own has the empty label.
    let mut rows: BTreeMap<(usize, String), Row> = BTreeMap::new();
    let mut is_known = false;
    window.object(|window, key| {
        let inner = match key {
            "answerElements" => Some(Level::Element),
            "rows" => Some(Level::Row),
            _ => None,
        };
        is_known |= level < Level::Row && (inner.is_some() || key == "metadata");
        if let Some(inner) = inner.filter(|&inner| inner > level) {
            return window.array(|window| read_object(window, inner, columns, take));
        }
        if key == "status" && level == Level::Top {
            return require_success(window);
        }
        if !columns.iter().any(|column| column == key) {
            return window.skip_value();
        }
        is_known = true;
        if level == Level::Top && is_by_column(window)? {
            return window.object(|window, label| {
                rows.entry((label.len(), label.to_owned())).or_default().read_cell(window, key)
            });
        }
        rows.entry((0, String::new())).or_default().read_cell(window, key)
    })?;
    // An object of some other kind is a row that lacks everything, and so is not passed over.
    if !is_known {
        rows.insert(Default::default(), Row::default());
    }
    for row in rows.into_values() {
        take(Row { offset: window.offset(), ..row });
    }
    Ok(())
}

/// Whether the next value is an object whose keys are row numbers.
fn is_by_column(window: &mut Window) -> Result<bool, ReadError> {
    window.parse(|cursor| {
        let found =
            cursor.eat(b'{')? && (cursor.eat(b'}')? || cursor.key()?.text().bytes().all(|b| b.is_ascii_digit()));
        cursor.at = 0;
        Ok(found)
    })
}

fn require_success(window: &mut Window) -> Result<(), ReadError> {
    let offset = window.offset();
    match window.typed::<Value>()? {
        Ok(status) if status == "SUCCESS" => Ok(()),
        _ => {
            Err(ReadError::AtByte { offset, cause: "Batfish's question failed: its status is not SUCCESS".to_owned() })
        }
    }
}
