//! What one location file says, whatever its format.

use crate::network::Database;

#[derive(Default)]
pub struct LocationFile {
    pub devices: Database,
    /// Present if it is one page of a longer reply.
    pub page: Option<Page>,
}

pub struct Page {
    /// The entries of all pages together, if the reply says.
    pub total: Option<u64>,
    /// What tells its entries apart, nameless ones too.
    pub entries: Vec<String>,
}

impl LocationFile {
    /// A page may hold only nameless devices.
    pub fn is_empty(&self) -> bool {
        self.devices.len() == 0 && self.page.is_none()
    }
}
