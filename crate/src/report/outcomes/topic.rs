//! What an outcome is about, and which events belong to it. Every worker is told, to find its classes.

use serde::{Deserialize, Serialize};

use super::tally::{Signature, family, family_of};
use crate::network::Side;
use crate::verify::{Name, OutcomeKind};

/// The devices, or the link, that the paths of one side go through and those of the other do not.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Subject {
    pub side: Side,
    /// Devices, or the two ends of a link.
    pub names: Vec<Name>,
    pub is_link: bool,
    /// That holds of all the network's traffic, or all but a few exceptions.
    pub is_whole: bool,
}

/// An event, by its bundle and its position there.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Member {
    pub signature: Signature,
    pub position: usize,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Topic {
    pub id: String,
    pub kind: OutcomeKind,
    pub subject: Option<Subject>,
    /// It is of harm that the spec lets pass.
    pub is_excused: bool,
    /// It sums up events that are too varied to tell apart.
    pub is_rest: bool,
    /// In order.
    pub members: Vec<Member>,
    /// It also has the signatures of its family that are higher than this.
    pub beyond: Option<Signature>,
    pub classes: u64,
    /// All its traffic is to the addresses of links.
    pub is_link_traffic: bool,
    /// Its sentence, without any exception.
    pub text: String,
    /// All that is known of its traffic, where the sentence does not name all that.
    pub more_traffic: Option<String>,
}

impl Topic {
    pub fn is_whole(&self) -> bool {
        self.subject.as_ref().is_some_and(|subject| subject.is_whole)
    }

    fn is_beyond(&self, signature: Signature) -> bool {
        self.beyond.is_some_and(|last| signature > last) && family_of(signature) == family(self.kind)
    }

    pub fn has_class(&self, signature: Signature) -> bool {
        self.is_beyond(signature) || self.members.binary_search_by_key(&signature, |member| member.signature).is_ok()
    }

    pub fn has_event(&self, signature: Signature, position: usize) -> bool {
        self.is_beyond(signature) || self.members.binary_search(&Member { signature, position }).is_ok()
    }
}
