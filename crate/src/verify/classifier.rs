//! Tells which branch of an `else` chain a path takes, from the product of the branches' zones.

use super::evaluate::Evaluator;
use super::product::Product;
use crate::automata::{Dfa, TooLarge};
use crate::rir::Equation;

/// What holds of one path.
pub struct Taken {
    pub branch: u32,
    /// `pre` and `post` may treat it differently.
    pub is_unstable: bool,
}

/// Has, for each branch, its zone and then its unstable paths.
pub fn classifier(equation: &Equation, evaluator: &mut Evaluator) -> Result<Product, TooLarge> {
    let mut machines = Vec::new();
    let mut is_within_limits = true;
    for branch in &equation.branches {
        let zone = evaluator.paths(&branch.translation.zone)?;
        // Calling a whole zone unstable is always safe, and spares running into the limit again.
        let unstable = match &branch.translation.unstable {
            None => Dfa::empty(),
            Some(_) if !is_within_limits => zone.clone(),
            Some(paths) => evaluator.paths(paths).unwrap_or_else(|_| {
                is_within_limits = false;
                zone.clone()
            }),
        };
        machines.extend([zone, unstable]);
    }
    Ok(Product::of_prioritized_pairs(machines, evaluator.any_location()))
}

/// `accepting` are the classifier's machines that accept the path.
#[inline]
pub fn taken(accepting: &[u32]) -> Option<Taken> {
    let at = accepting.iter().position(|machine| machine % 2 == 0)?;
    Some(Taken { branch: accepting[at] / 2, is_unstable: accepting.get(at + 1) == Some(&(accepting[at] + 1)) })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_zone_takes_a_path_and_only_its_own_instability_counts() {
        let read = |accepting| taken(accepting).map(|taken| (taken.branch, taken.is_unstable));
        assert_eq!(read(&[]), None);
        assert_eq!(read(&[2, 4, 5]), Some((1, false)));
        assert_eq!(read(&[1, 4, 5]), Some((2, true)));
    }
}
