//! The records of one snapshot file, packed until they are joined with the other side's.

use serde::{Deserialize, Serialize};

use crate::input::receipt::Receipt;
use crate::network::{FlowClass, NameList, Names, Renaming, Store};

#[derive(Default, Serialize, Deserialize)]
pub struct Snapshot {
    /// By record: its keys and its flaw, and apart from those its paths, which the join does not look at.
    keys: Store,
    paths: Store,
    pub key_count: usize,
    pub receipt: Receipt,
    /// It was read to its end.
    pub is_whole: bool,
    /// Set if another worker read it.
    #[serde(skip)]
    renaming: Option<Renaming>,
    #[serde(skip)]
    buffer: FlowClass,
}

impl Snapshot {
    pub fn len(&self) -> usize {
        self.keys.len()
    }

    /// Adds an unsealed record, whose paths are in `before`.
    pub fn push(&mut self, record: &mut FlowClass) {
        self.key_count += record.keys.len();
        self.buffer.same = true;
        self.buffer.flaw.clone_from(&record.flaw);
        std::mem::swap(&mut self.buffer.keys, &mut record.keys);
        self.keys.push(&self.buffer);
        record.keys.clear();
        record.same = true;
        record.seal();
        self.paths.push(record);
    }

    pub fn load_keys(&self, number: usize, record: &mut FlowClass) {
        self.load(&self.keys, number, record);
    }

    pub fn load_paths(&self, number: usize, record: &mut FlowClass) {
        self.load(&self.paths, number, record);
    }

    fn load(&self, store: &Store, number: usize, record: &mut FlowClass) {
        store.load(number, record);
        if let Some(renaming) = &self.renaming {
            renaming.apply(record);
        }
    }

    /// For another worker. `names` are those that it was read with.
    pub fn pack(&self, names: &Names) -> postcard::Result<Vec<u8>> {
        postcard::to_allocvec(&(self, names.list()))
    }

    pub fn unpack(bytes: &[u8], names: &mut Names) -> postcard::Result<Self> {
        let (snapshot, list): (Self, NameList) = postcard::from_bytes(bytes)?;
        let renaming = Renaming::new(&list, names).map_err(|_| postcard::Error::SerdeDeCustom)?;
        Ok(Self { renaming: Some(renaming), ..snapshot })
    }
}
