//! Small classes for the tests.

use std::sync::Arc;

use super::decider::Decider;
use crate::network::{FlowClass, Granularity, Hop, Names, Side};

pub struct Fixture {
    pub names: Names,
    pub class: FlowClass,
    /// It has admitted the class.
    pub decider: Decider,
}

/// Paths are parted by commas. `b@e1@e2` is a hop with its interfaces, and `e:leaves_by_1` one with a mark.
pub fn fixture(spec: &str, granularity: Granularity, before: &str, after: &str) -> Fixture {
    let (mut names, mut class) = (Names::default(), FlowClass::default());
    for (side, paths) in [(Side::Before, before), (Side::After, after)] {
        for path in paths.split(',') {
            let hops: Vec<Hop> = path.split_whitespace().map(|word| hop(&mut names, word)).collect();
            class.graph_mut(side).add_paths(hops.chunks(1));
        }
    }
    class.seal();
    let mut decider = Decider::new(spec, Arc::default(), Some(granularity)).unwrap();
    decider.locations.admit(&names, &class);
    Fixture { names, class, decider }
}

fn hop(names: &mut Names, word: &str) -> Hop {
    let marked: Vec<String> = word.split(':').map(|part| part.replace('_', " ")).collect();
    let entered: Vec<&str> = marked[0].split('@').collect();
    let mut interfaces = entered[1..].iter().map(|name| names.interface(name).unwrap()).collect();
    let bundle = names.bundle(&mut interfaces);
    Hop { node: names.node(entered[0]).unwrap(), bundle, marks: names.marks(&marked[1..]).unwrap() }
}
