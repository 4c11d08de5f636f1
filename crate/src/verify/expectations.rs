//! Which items of an intent apply to some traffic at one ingress.

use super::selector::Way;
use crate::rir::{Action, Intent, Item, SubSpecId};

/// What the intents have made of one class, beyond its violations.
#[derive(Clone, Copy, Default)]
pub struct Expectations {
    /// Some packet is under no `ignore` that has no `from`.
    pub is_checked: bool,
    /// Somewhere, something other than `block` is asked.
    pub wants_delivery: bool,
    /// Somewhere, neither `block` nor `via` says what is to happen.
    pub wants_old_paths: bool,
}

impl Expectations {
    /// The items whose `for` holds of a way's packets, unless those are ignored at every ingress.
    pub fn items_for<'a>(
        &mut self,
        intent: &'a Intent,
        way: &Way,
        entered: &mut Vec<SubSpecId>,
    ) -> Option<Vec<&'a Item>> {
        let holds = |item: &&Item| item.guard.is_none_or(|guard| way.conditions.binary_search(&guard).is_ok());
        let items: Vec<&Item> = intent.items.iter().filter(holds).collect();
        let known = entered.len();
        entered.extend(items.iter().filter(|item| is_ignore(item) && item.from.is_none()).map(|item| item.sub_spec));
        if entered.len() > known {
            return None;
        }
        self.is_checked = true;
        Some(items)
    }

    /// Those of `items` that apply at an ingress, unless nothing is asked of it. `accepting` are the
    /// patterns that match it as a path of one hop.
    pub fn items_at<'a>(
        &mut self,
        items: &[&'a Item],
        accepting: &[u32],
        entered: &mut Vec<SubSpecId>,
    ) -> Option<Vec<&'a Item>> {
        let matches = |pattern| accepting.binary_search(&pattern).is_ok();
        let applies = |item: &&Item| item.from.as_ref().is_none_or(|from| matches(from.pattern));
        let items: Vec<&Item> = items.iter().copied().filter(applies).collect();
        let is_exempt = |item: &&Item| match &item.action {
            Action::Drain(target) | Action::Add(target) => target.itself.is_some_and(matches),
            _ => is_ignore(item),
        };
        if items.iter().any(is_exempt) {
            entered.extend(items.iter().filter(|item| is_ignore(item)).map(|item| item.sub_spec));
            return None;
        }
        // These count only where they have an effect.
        let needs_effect =
            |item: &Item| matches!(item.action, Action::Drain(_) | Action::Add(_) | Action::Rename { .. });
        entered.extend(items.iter().filter(|item| !needs_effect(item)).map(|item| item.sub_spec));
        if !is_blocked(&items) {
            self.wants_delivery = true;
            self.wants_old_paths |= !items.iter().any(|item| matches!(item.action, Action::Via(_)));
        }
        Some(items)
    }
}

fn is_ignore(item: &Item) -> bool {
    matches!(item.action, Action::Ignore)
}

pub fn is_blocked(items: &[&Item]) -> bool {
    items.iter().any(|item| matches!(item.action, Action::Block))
}
