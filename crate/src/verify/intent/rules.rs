//! The rules of an intent, for one packet and one ingress. `docs/language.md` lists them in this order.

use super::kinds::{Kinds, PathKind};
use crate::automata::{Count, Symbol, TooLarge};
use crate::network::{Side, Sides};
use crate::rir::{Action, Item, SubSpecId};
use crate::verify::expectations::is_blocked;
use crate::verify::fault::Breach;

/// One ingress, and the items that apply to it.
pub struct Rules<'a> {
    pub class: &'a Kinds<'a>,
    pub ingress: Symbol,
    /// The kinds of its paths.
    pub kinds: &'a [usize],
    pub items: &'a [&'a Item],
    /// Whether each graph has a cycle at all.
    pub has_cycle: Sides<bool>,
    /// One of its paths stays, with other marks.
    pub has_changed_marks: bool,
}

pub struct Broken {
    pub item: SubSpecId,
    pub breach: Breach,
    /// The kinds of the paths that show it.
    pub kinds: Vec<usize>,
}

impl Rules<'_> {
    /// Adds the `drain` and `add` items that have an effect here to `entered`.
    pub fn check(&self, entered: &mut Vec<SubSpecId>) -> Result<Vec<Broken>, TooLarge> {
        let mut broken = Vec::new();
        let (mut is_drained, mut is_widened, mut is_redirected) = (false, false, false);
        for item in self.items {
            let mut has_effect = false;
            let breach = match &item.action {
                Action::Drain(target) => {
                    let through = |path: &PathKind| path.matches(target.through.pattern);
                    has_effect = self.any(|path| path.on.before && through(path));
                    is_drained |= has_effect;
                    self.breach(Breach::NotDrained { was_through: has_effect }, |path| path.on.after && through(path))
                }
                Action::Add(target) => {
                    has_effect = self.any(|path| path.is_new() && path.matches(target.through.pattern));
                    is_widened |= has_effect;
                    None
                }
                Action::Via(_) | Action::Block => {
                    is_redirected |= self.misses(&item.action, Side::Before).is_some();
                    self.misses(&item.action, Side::After)
                }
                Action::Keep(_) | Action::Stretch(_) => self.out_of_bounds(&item.action)?,
                Action::Ignore | Action::NoChange | Action::Rename { .. } => None,
            };
            if has_effect || breach.is_some() {
                entered.push(item.sub_spec);
            }
            broken.extend(breach.map(|(breach, kinds)| Broken { item: item.sub_spec, breach, kinds }));
        }
        if is_redirected {
            return Ok(broken);
        }
        // The worst that happened is told, and a mere change only if nothing else was.
        let mut rest = self.harm();
        if rest.is_none() && broken.is_empty() {
            rest = self.stray_change(is_drained, is_widened);
        }
        let marks = self.has_changed_marks.then(|| (Breach::MarksChanged, Vec::new()));
        if let Some(item) = self.items.iter().find(|item| matches!(item.action, Action::NoChange)) {
            broken.extend(rest.into_iter().chain(marks).map(|(breach, kinds)| Broken {
                item: item.sub_spec,
                breach,
                kinds,
            }));
        }
        Ok(broken)
    }

    fn any(&self, is_such: impl Fn(&PathKind) -> bool) -> bool {
        self.kinds.iter().any(|&kind| is_such(&self.class.kinds[kind]))
    }

    fn such(&self, is_such: impl Fn(&PathKind) -> bool) -> Vec<usize> {
        self.kinds.iter().copied().filter(|&kind| is_such(&self.class.kinds[kind])).collect()
    }

    /// The breach, if some path shows it.
    fn breach(&self, breach: Breach, shows_it: impl Fn(&PathKind) -> bool) -> Option<(Breach, Vec<usize>)> {
        let kinds = self.such(shows_it);
        (!kinds.is_empty()).then_some((breach, kinds))
    }

    fn delivers(&self, side: Side) -> bool {
        self.any(|path| path.on[side] && path.is_delivered())
    }

    fn loops(&self, side: Side) -> bool {
        self.has_cycle[side] && self.class.loops(side, self.ingress)
    }

    /// How one side fails a `via` or a `block`.
    fn misses(&self, action: &Action, side: Side) -> Option<(Breach, Vec<usize>)> {
        let Action::Via(part) = action else {
            return self.breach(Breach::NotBlocked, |path| path.on[side] && path.is_delivered());
        };
        if !self.any(|path| path.on[side]) {
            return Some((Breach::ViaHasNoPath, self.kinds.to_vec()));
        }
        if self.loops(side) {
            return self.breach(Breach::ViaLoops, |path| path.on[side]);
        }
        self.breach(Breach::ViaDropped, |path| path.on[side] && !path.is_delivered())
            .or_else(|| self.breach(Breach::ViaBypassed, |path| path.on[side] && !path.matches(part.pattern)))
    }

    /// How the delivered paths fail a `keep` or a `stretch`.
    fn out_of_bounds(&self, action: &Action) -> Result<Option<(Breach, Vec<usize>)>, TooLarge> {
        if is_blocked(self.items) || !self.delivers(Side::Before) {
            return Ok(None);
        }
        let lost = |path: &PathKind| path.is_lost() && path.is_delivered();
        let new = |path: &PathKind| path.is_new() && path.is_delivered();
        Ok(match action {
            Action::Keep(wanted) if self.any(lost) => {
                let left = self.class.delivered_count(Side::After, self.ingress)?;
                let wanted = Count::Finite(wanted.clone());
                if left >= wanted {
                    return Ok(None);
                }
                let asked = wanted.min(self.class.delivered_count(Side::Before, self.ingress)?);
                (left < asked).then(|| (Breach::TooFewPaths { left, asked }, self.such(lost)))
            }
            Action::Stretch(hops) if self.any(new) => {
                let before = self.class.delivered_length(Side::Before, self.ingress)?;
                let after = self.class.delivered_length(Side::After, self.ingress)?;
                (after > before.plus(hops)).then(|| (Breach::TooLong { before, after }, self.such(new)))
            }
            _ => None,
        })
    }

    fn stray_change(&self, is_drained: bool, is_widened: bool) -> Option<(Breach, Vec<usize>)> {
        let is_explained = |path: &PathKind| {
            self.items.iter().any(|item| match &item.action {
                Action::Drain(target) => path.is_lost() && path.matches(target.through.pattern),
                Action::Add(target) => path.is_new() && path.matches(target.through.pattern),
                _ => false,
            })
        };
        let breach = match (is_drained, is_widened) {
            (true, _) => Breach::LostAnother,
            (_, true) => Breach::GainedAnother,
            _ => Breach::Changed,
        };
        self.breach(breach, |path| {
            ((path.is_lost() && !is_widened) || (path.is_new() && !is_drained)) && !is_explained(path)
        })
    }

    fn harm(&self) -> Option<(Breach, Vec<usize>)> {
        let differs = |path: &PathKind| path.is_lost() || path.is_new();
        if !self.any(|path| path.on.after) {
            return self.breach(Breach::NoPathLeft, differs);
        }
        if self.loops(Side::After) && !self.loops(Side::Before) {
            return self.breach(Breach::NewLoop, |path| path.is_new());
        }
        if self.delivers(Side::Before) && !self.delivers(Side::After) {
            return self.breach(Breach::NoLongerDelivered, differs);
        }
        let dropped_before = self.any(|path| path.on.before && !path.is_delivered());
        self.breach(Breach::NewDrop, |path| path.on.after && !path.is_delivered() && !dropped_before).or_else(|| {
            self.breach(Breach::EndsElsewhere, |path| path.on.after && path.is_delivered() && path.has_new_end)
        })
    }
}
