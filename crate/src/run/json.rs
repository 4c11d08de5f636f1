//! Values that the driver passes on unopened. In the page it runs on the main thread, which must not
//! spend its time on them.

use std::marker::PhantomData;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::value::{RawValue, to_raw_value};

/// A `T`, already written as JSON.
#[derive(Serialize, Deserialize)]
#[serde(transparent, bound = "")]
pub struct Json<T> {
    text: Box<RawValue>,
    #[serde(skip)]
    of: PhantomData<fn() -> T>,
}

impl<T> Clone for Json<T> {
    fn clone(&self) -> Self {
        Self { text: self.text.clone(), of: PhantomData }
    }
}

impl<T: Serialize> Json<T> {
    pub fn new(value: &T) -> serde_json::Result<Self> {
        Ok(Self { text: to_raw_value(value)?, of: PhantomData })
    }
}

impl<T: DeserializeOwned> Json<T> {
    pub fn open(&self) -> serde_json::Result<T> {
        serde_json::from_str(self.text.get())
    }
}

/// The items of all the lists, in order.
pub fn open_all<T: DeserializeOwned>(lists: &[Json<Vec<T>>]) -> serde_json::Result<Vec<T>> {
    let mut items = Vec::new();
    for list in lists {
        items.extend(list.open()?);
    }
    Ok(items)
}
