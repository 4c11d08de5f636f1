//! Prints sets of paths and relations in the spec language.

use std::fmt::{self, Display, Formatter};
use std::rc::Rc;

use super::ir::{Paths, Relation};
use super::program::Program;

impl Program {
    pub fn paths_text(&self, paths: &Paths) -> String {
        At::new(self, paths, 0).to_string()
    }

    /// With the parentheses that it needs to stand in a row.
    pub fn factor_text(&self, paths: &Paths) -> String {
        At::new(self, paths, 2).to_string()
    }

    /// With the parentheses that it needs to stand after a `!` or before a `*`.
    pub fn operand_text(&self, paths: &Paths) -> String {
        At::new(self, paths, 4).to_string()
    }
}

/// Something to print, within an operator of this binding strength.
pub struct At<'a, T> {
    program: &'a Program,
    value: &'a T,
    within: u8,
}

impl<'a, T> At<'a, T> {
    pub fn new(program: &'a Program, value: &'a T, within: u8) -> Self {
        Self { program, value, within }
    }
}

fn group(f: &mut Formatter, needed: bool, body: impl FnOnce(&mut Formatter) -> fmt::Result) -> fmt::Result {
    f.write_str(if needed { "(" } else { "" })?;
    body(f)?;
    f.write_str(if needed { ")" } else { "" })
}

impl<'a, T> At<'a, T>
where
    for<'b> At<'b, T>: Display,
{
    fn list(&self, f: &mut Formatter, parts: &[Rc<T>], separator: &str, strength: u8) -> fmt::Result {
        group(f, self.within > strength, |f| {
            for (i, part) in parts.iter().enumerate() {
                write!(f, "{}{}", if i == 0 { "" } else { separator }, At::new(self.program, &**part, strength))?;
            }
            Ok(())
        })
    }
}

impl Display for At<'_, Paths> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let program = self.program;
        let at = |paths, strength| At::<Paths>::new(program, paths, strength);
        match self.value {
            Paths::Atom(atom) => f.write_str(&program.text[program.atoms[atom.index()].span.clone()]),
            Paths::AnyHop => f.write_str("."),
            Paths::Drop => f.write_str("drop"),
            Paths::Marker(marker) => write!(f, "#{}", marker.0 + 1),
            Paths::Empty => f.write_str("empty"),
            Paths::Epsilon => f.write_str("epsilon"),
            Paths::PreState => f.write_str("PreState"),
            Paths::PostState => f.write_str("PostState"),
            Paths::Named(name, _) => f.write_str(name),
            Paths::Union(parts) => self.list(f, parts, " | ", 0),
            Paths::Intersect(parts) => self.list(f, parts, " & ", 1),
            Paths::Concat(parts) => self.list(f, parts, " ", 2),
            Paths::Complement(inner) => group(f, self.within > 3, |f| write!(f, "!{}", at(inner, 3))),
            Paths::Star(inner) => write!(f, "{}*", at(inner, 4)),
            Paths::Plus(inner) => write!(f, "{}+", at(inner, 4)),
            Paths::Optional(inner) => write!(f, "{}?", at(inner, 4)),
            Paths::Image(paths, relation) => write!(f, "image({}, {})", at(paths, 0), At::new(program, &**relation, 0)),
            Paths::Preimage(relation, paths) => {
                write!(f, "preimage({}, {})", At::new(program, &**relation, 0), at(paths, 0))
            }
        }
    }
}

impl Display for At<'_, Relation> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let (paths, at) = (
            |paths| At::<Paths>::new(self.program, paths, 0),
            |relation, strength| At::<Relation>::new(self.program, relation, strength),
        );
        match self.value {
            Relation::Named(name, _) => f.write_str(name),
            Relation::Identity(inner) => write!(f, "id({})", paths(inner)),
            Relation::Cross(from, to) => write!(f, "cross({}, {})", paths(from), paths(to)),
            Relation::Compose(first, second) => write!(f, "compose({}, {})", at(first, 0), at(second, 0)),
            Relation::Else(parts) => self.list(f, parts, " else ", 0),
            Relation::Union(parts) => self.list(f, parts, " | ", 1),
            Relation::Concat(parts) => self.list(f, parts, " ", 2),
            Relation::Star(inner) => group(f, self.within > 2, |f| write!(f, "{}*", at(inner, 3))),
        }
    }
}
