//! The part of a document that has been read and not yet used, in one flat buffer.
//!
//! A node has a name, and either text or children. The items of a JSON array are siblings that all
//! have the array's name, as repeated elements do in XML, so one item and a list of one look alike.
//! A record is removed once it has been read, which leaves its ancestors' earlier fields in reach.

use super::super::capture::Cause;
use crate::util::id::narrow;

const MAX_DEPTH: usize = 100;
const MAX_HELD_MB: usize = 256;

/// Takes what a parser finds.
pub trait Events {
    fn open(&mut self, name: &str) -> Result<(), Cause>;
    fn text(&mut self, text: &str);
    fn close(&mut self);
}

#[derive(Clone, Copy, Default)]
struct Slot {
    /// Positions in `text`: the name lies between the first two, and the node's text between the last two.
    name: u32,
    text: u32,
    text_end: u32,
    parent: u32,
    /// The slot after its last descendant, or 0 while it is open.
    end: u32,
    line: u32,
}

/// Slot 0 holds the document's top values.
pub struct Tree {
    slots: Vec<Slot>,
    text: String,
    innermost: usize,
    depth: usize,
}

#[derive(Clone, Copy)]
pub struct Node<'a> {
    tree: &'a Tree,
    pub index: usize,
}

impl Default for Tree {
    fn default() -> Self {
        Self { slots: vec![Slot::default()], text: String::new(), innermost: 0, depth: 0 }
    }
}

impl Tree {
    #[inline]
    pub fn open(&mut self, name: &str, line: u32) -> Result<(), Cause> {
        if self.depth == MAX_DEPTH {
            return Err(Cause::TooDeep(MAX_DEPTH));
        }
        if self.text.len() + self.slots.len() * size_of::<Slot>() > MAX_HELD_MB << 20 {
            return Err(Cause::TooLarge(MAX_HELD_MB));
        }
        let start = narrow(self.text.len());
        self.text.push_str(name);
        let text = narrow(self.text.len());
        self.slots.push(Slot { name: start, text, text_end: text, parent: narrow(self.innermost), end: 0, line });
        self.innermost = self.slots.len() - 1;
        self.depth += 1;
        Ok(())
    }

    /// Text that follows a child is dropped.
    #[inline]
    pub fn add_text(&mut self, text: &str) {
        if self.innermost + 1 == self.slots.len() {
            self.text.push_str(text);
            self.slots[self.innermost].text_end = narrow(self.text.len());
        }
    }

    /// Closes the innermost node, and gives its index.
    #[inline]
    pub fn close(&mut self) -> usize {
        let index = self.innermost;
        if index > 0 {
            self.slots[index].end = narrow(self.slots.len());
            self.innermost = self.slots[index].parent as usize;
            self.depth -= 1;
        }
        index
    }

    /// Removes the node that was closed last.
    pub fn remove(&mut self, index: usize) {
        self.text.truncate(self.slots[index].name as usize);
        self.slots.truncate(index.max(1));
    }

    pub fn node(&self, index: usize) -> Node<'_> {
        Node { tree: self, index }
    }

    /// The number of open nodes.
    pub fn depth(&self) -> usize {
        self.depth
    }
}

impl<'a> Node<'a> {
    #[inline]
    fn slot(self) -> &'a Slot {
        &self.tree.slots[self.index]
    }

    #[inline]
    fn end(self) -> usize {
        if self.slot().end == 0 { self.tree.slots.len() } else { self.slot().end as usize }
    }

    #[inline]
    pub fn name(self) -> &'a str {
        &self.tree.text[self.slot().name as usize..self.slot().text as usize]
    }

    /// Junos wraps each value of its JSON in `data`.
    pub fn text(self) -> &'a str {
        let slot = self.all().next().filter(|first| first.name() == "data").unwrap_or(self).slot();
        self.tree.text[slot.text as usize..slot.text_end as usize].trim_ascii()
    }

    pub fn line(self) -> u32 {
        self.slot().line
    }

    /// The parent of a top value is nameless, and is its own parent.
    #[inline]
    pub fn parent(self) -> Self {
        self.tree.node(self.slot().parent as usize)
    }

    #[inline]
    pub fn is_leaf(self) -> bool {
        self.end() == self.index + 1
    }

    #[inline]
    pub fn all(self) -> impl Iterator<Item = Self> {
        let end = self.end();
        let at = move |index: usize| (index < end).then_some(self.tree.node(index));
        std::iter::successors(at(self.index + 1), move |child| at(child.end()))
    }

    /// The children of this name, less the one that stands for an empty list.
    pub fn each(self, name: &str) -> impl Iterator<Item = Self> {
        self.all().filter(move |child| child.name() == name && !(child.is_leaf() && child.text().is_empty()))
    }

    pub fn child(self, name: &str) -> Option<Self> {
        self.all().find(|child| child.name() == name)
    }

    pub fn has(self, name: &str) -> bool {
        self.child(name).is_some()
    }

    /// A child's text, or "".
    pub fn get(self, name: &str) -> &'a str {
        self.child(name).map_or("", Self::text)
    }

    pub fn is_true(self, name: &str) -> bool {
        self.get(name).eq_ignore_ascii_case("true")
    }

    /// Every node below this one.
    pub fn descendants(self) -> impl Iterator<Item = Self> {
        (self.index + 1..self.end()).map(move |index| self.tree.node(index))
    }
}
