//! Values that the driver passes on unopened. In the page it runs on the main thread, which must not
//! spend its time on them.
//!
//! What only Rust reads is written with postcard, whose readers take a fraction of the code that JSON's do.
//! It names no fields, so such a type must not skip or flatten any.

use std::marker::PhantomData;

use serde::de::{DeserializeOwned, Error};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_bytes::ByteBuf;
use serde_json::value::{RawValue, to_raw_value};

/// A `T` on its way from one worker to another.
#[derive(Serialize, Deserialize)]
#[serde(transparent, bound = "")]
pub struct Packed<T> {
    bytes: ByteBuf,
    #[serde(skip)]
    of: PhantomData<fn() -> T>,
}

impl<T> Clone for Packed<T> {
    fn clone(&self) -> Self {
        Self { bytes: self.bytes.clone(), of: PhantomData }
    }
}

impl<T: Serialize + DeserializeOwned> Packed<T> {
    pub fn new(value: &T) -> postcard::Result<Self> {
        Ok(Self { bytes: postcard::to_allocvec(value)?.into(), of: PhantomData })
    }

    pub fn open(&self) -> postcard::Result<T> {
        postcard::from_bytes(&self.bytes)
    }
}

pub fn open_all<T: Serialize + DeserializeOwned>(all: &[Packed<T>]) -> postcard::Result<Vec<T>> {
    all.iter().map(Packed::open).collect()
}

/// A `T` on its way to the page, already written as JSON.
pub struct Json<T> {
    text: Box<RawValue>,
    of: PhantomData<fn() -> T>,
}

impl<T: Serialize> Json<T> {
    pub fn new(value: &T) -> serde_json::Result<Self> {
        Ok(Self { text: to_raw_value(value)?, of: PhantomData })
    }
}

impl<T> Serialize for Json<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if serializer.is_human_readable() {
            self.text.serialize(serializer)
        } else {
            serializer.serialize_str(self.text.get())
        }
    }
}

impl<'de, T> Deserialize<'de> for Json<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = RawValue::from_string(String::deserialize(deserializer)?).map_err(D::Error::custom)?;
        Ok(Self { text, of: PhantomData })
    }
}
