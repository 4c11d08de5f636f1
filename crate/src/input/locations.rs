//! What one location file says, whatever its format.

use crate::network::Database;

#[derive(Default)]
pub struct LocationFile {
    pub devices: Database,
    /// It is one page of a longer reply.
    pub is_page: bool,
}
