//! The interface of a format: how its files are recognised, and how they are read.
//! Each format is one [`Format`] value, listed in `formats::ALL`.

use std::any::{Any, TypeId};
use std::cell::OnceCell;
use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::bytes::files::Files;
use super::error::ReadError;
use super::file::{Input, Role};
use super::head::Head;
use super::json::Window;
use super::locations::LocationFile;
use super::receipt::Receipt;
use crate::network::{FlowClass, Names};
use crate::routing::Forwarding;
use crate::util::intern::Map;

pub struct Format {
    /// What people call a file of it. No two formats share one.
    pub title: &'static str,
    /// Goes by the file's start, never by its name.
    pub recognize: fn(&Head) -> Recognition,
    pub content: Content,
}

/// Unless some format says `Yes`, each is asked again with a longer head. In the end the first
/// `Refused` counts, or else the first `Likely`. A file that no format knows is never passed over.
pub enum Recognition {
    No,
    /// The head has what no other kind of file has.
    Yes,
    /// The head fits, but so would others.
    Likely,
    /// It comes from this format's tool, in a form that cannot be read. The text says what to do.
    Refused(String),
}

impl Recognition {
    pub fn yes_if(is_evident: bool) -> Self {
        if is_evident { Self::Yes } else { Self::No }
    }

    pub fn likely_if(fits: bool) -> Self {
        if fits { Self::Likely } else { Self::No }
    }
}

pub enum Content {
    /// Each record is a class with both its graphs. If it `splits`, `read` can start within a file.
    Change {
        read: ReadRecords,
        splits: bool,
    },
    /// Each record is some traffic and one side's graph, in `before`. The sides are joined by traffic key.
    Snapshot {
        read: ReadRecords,
        identity: Identity,
    },
    /// It holds no records, and may stand for a change or for a snapshot.
    Nothing {
        read: ReadRecords,
    },
    /// No class is known until all files of both sides are read.
    AllFiles(AllFiles),
    Locations(fn(&str) -> Result<LocationFile, ReadError>),
    Spec,
    Workspace,
}

impl Content {
    pub fn role(&self) -> Role {
        match self {
            Self::Change { .. } | Self::Nothing { .. } => Role::Change,
            Self::Snapshot { .. } | Self::AllFiles(_) => Role::Snapshot,
            Self::Locations(_) => Role::Locations,
            Self::Spec => Role::Spec,
            Self::Workspace => Role::Workspace,
        }
    }
}

/// What tells one record of a snapshot from another.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Identity {
    /// Its keys. A key in several records has the paths of them all.
    SharedKeys,
    /// Its keys. A record holds all their paths.
    OwnKeys,
    /// The name of its file, which does not say what its traffic is.
    FileName,
}

/// Gives the context each record that starts within the range. A bad record is given with its flaw.
pub type ReadRecords = fn(&Input, Range<u64>, &mut ReadContext) -> Result<(), ReadError>;

/// Each file is digested on its own, by any worker. A worker that has all the digests combines them, and can
/// then give any share of the classes.
pub struct AllFiles {
    pub digest: fn(&Input, &Files) -> Box<dyn Digest>,
    pub unpack: fn(&[u8]) -> postcard::Result<Box<dyn Digest>>,
    /// Takes all the format's files, whether or not their side is known. It fills the receipt itself.
    pub combine: fn(Vec<Digested>, &mut ReadContext),
    pub give_classes: fn(Share, &mut ReadContext),
}

/// One of several runs of classes, which together are all the classes in order.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Share {
    pub number: usize,
    pub count: usize,
}

pub type Digested<'a> = (&'a Input, Box<dyn Digest>);

/// What a format made of one file.
pub trait Digest: Any {
    /// For the way to another worker.
    fn pack(&self) -> postcard::Result<Vec<u8>>;
}

/// What a format reads with, and where it puts what it finds.
pub struct ReadContext<'a> {
    pub files: &'a Files<'a>,
    pub names: &'a mut Names,
    pub state: &'a mut FormatState,
    pub receipt: &'a mut Receipt,
    pub slice_bytes: usize,
    /// The user only looks at one snapshot, whose files are all on the `before` side.
    pub is_lone: bool,
    /// Set before the first class of routing tables is given.
    pub tables: &'a OnceCell<Forwarding>,
    pub take: &'a mut Take<'a>,
}

/// Takes an unsealed record or class, and says whether to go on.
pub type Take<'a> = dyn FnMut(&Names, &mut FlowClass) -> bool + 'a;

impl<'a> ReadContext<'a> {
    /// Says whether to go on.
    pub fn give(&mut self, class: &mut FlowClass) -> bool {
        (self.take)(self.names, class)
    }

    /// A file's JSON from `offset` on.
    pub fn json(&self, input: &Input, offset: u64) -> Result<Window<'a>, ReadError> {
        Window::new(self.files.open_at(&input.origin, offset)?, offset, self.slice_bytes)
    }
}

/// What formats keep from one part to the next, for as long as the names last: one value of each type.
#[derive(Default)]
pub struct FormatState(Map<TypeId, Box<dyn Any>>);

impl FormatState {
    pub fn take<T: Any + Default>(&mut self) -> Box<T> {
        self.0.remove(&TypeId::of::<T>()).and_then(|kept| kept.downcast().ok()).unwrap_or_default()
    }

    pub fn keep<T: Any>(&mut self, value: Box<T>) {
        self.0.insert(TypeId::of::<T>(), value);
    }
}
