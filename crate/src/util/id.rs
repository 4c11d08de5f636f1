//! Typed 32-bit indices, and the only narrowing cast that they need.

/// Narrows a position in a table. Size limits keep tables far below 2³² entries; were one to get
/// there, the result would be out of bounds rather than another entry's index.
pub fn narrow(index: usize) -> u32 {
    u32::try_from(index).unwrap_or(u32::MAX)
}

/// Declares an index type that cannot be mixed up with another.
macro_rules! define_id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        #[allow(dead_code, reason = "not every id is both made from a position and used as one")]
        impl $name {
            #[inline]
            pub fn at(index: usize) -> Self {
                Self($crate::util::id::narrow(index))
            }

            #[inline]
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}
pub(crate) use define_id;
