//! Holds intents to an evaluator that lists every path, and reads the rules one ingress at a time.

use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::sample::select;
use serde_json::json;

use super::generate::for_all;
use super::harness::{Case, analyze, case, column, flow, list, text};

/// One letter a hop. `!` is `drop`.
type Path = String;
type Paths = BTreeSet<Path>;

const NODES: &[char] = &['a', 'b', 'c', 'd', 'e'];

#[derive(Clone, Debug)]
enum Action {
    Drain(char, Option<char>),
    Add(char, Option<char>),
    Via(char),
    Block,
    Ignore,
    Keep(usize),
    Stretch(usize),
    /// To `z`.
    Rename(char),
}

#[derive(Clone, Debug)]
struct Item {
    action: Action,
    from: Option<char>,
    /// One of the class's two addresses.
    address: Option<u8>,
}

impl Item {
    fn text(&self) -> String {
        let target = |x: &char, y: &Option<char>| y.map_or(format!("'{x}'"), |y| format!("'{x}', '{y}'"));
        let action = match &self.action {
            Action::Drain(x, y) => format!("drain({})", target(x, y)),
            Action::Add(x, y) => format!("add({})", target(x, y)),
            Action::Via(x) => format!("via('{x}')"),
            Action::Block => "block".to_owned(),
            Action::Ignore => "ignore".to_owned(),
            Action::Keep(n) => format!("keep({n})"),
            Action::Stretch(n) => format!("stretch({n})"),
            Action::Rename(x) => format!("rename('{x}', 'z')"),
        };
        let from = self.from.map(|x| format!(" from ('{x}')"));
        let guard = self.address.map(|last| format!(" for (dstPrefix == 10.0.0.{last})"));
        [Some(action), from, guard].into_iter().flatten().collect()
    }
}

fn through(path: &str, x: char, y: Option<char>) -> bool {
    match y {
        Some(y) => path.contains(&format!("{x}{y}")) || path.contains(&format!("{y}{x}")),
        None => path.len() > 2 && path[1..path.len() - 1].contains(x),
    }
}

fn delivered(paths: &Paths) -> Vec<&Path> {
    paths.iter().filter(|path| !path.ends_with('!')).collect()
}

/// Whether one ingress meets the items that apply to it. Adds those that had an effect to `busy`.
fn holds(
    items: &[(usize, &Action)],
    ingress: char,
    old: &Paths,
    new: &Paths,
    ends: &str,
    busy: &mut BTreeSet<usize>,
) -> bool {
    let actions = || items.iter().map(|item| item.1);
    let is_exempt = |action: &Action| match action {
        Action::Drain(x, None) | Action::Add(x, None) => *x == ingress,
        other => matches!(other, Action::Ignore),
    };
    if actions().any(is_exempt) {
        return true;
    }
    let drains = |action: &Action, path: &Path| matches!(*action, Action::Drain(x, y) if through(path, x, y));
    let adds = |action: &Action, path: &Path| matches!(*action, Action::Add(x, y) if through(path, x, y));
    let (mut is_drained, mut is_widened) = (false, false);
    for &(number, action) in items {
        let drained = old.iter().any(|path| drains(action, path));
        let widened = new.difference(old).any(|path| adds(action, path));
        if drained || widened || matches!(action, Action::Via(_) | Action::Block) {
            busy.insert(number);
        }
        is_drained |= drained;
        is_widened |= widened;
    }
    let meets = |paths: &Paths| {
        actions().all(|action| match action {
            Action::Via(x) => !paths.is_empty() && paths.iter().all(|path| path.contains(*x) && !path.ends_with('!')),
            Action::Block => delivered(paths).is_empty(),
            _ => true,
        })
    };
    let (had, has) = (delivered(old), delivered(new));
    let longest = |paths: &[&Path]| paths.iter().map(|path| path.len()).max().unwrap_or(0);
    let is_in_bounds = |action: &Action| match *action {
        Action::Keep(n) => has.len() >= n.min(had.len()),
        Action::Stretch(n) => longest(&has) <= longest(&had) + n,
        _ => true,
    };
    let is_bounded = !had.is_empty() && !actions().any(|action| matches!(action, Action::Block));
    if new.iter().any(|path| actions().any(|action| drains(action, path)))
        || !meets(new)
        || (is_bounded && !actions().all(is_in_bounds))
    {
        return false;
    }
    !meets(old)
        || (is_widened || old.difference(new).all(|path| actions().any(|action| drains(action, path))))
            && (is_drained || new.difference(old).all(|path| actions().any(|action| adds(action, path))))
            && (!new.is_empty() || old.is_empty())
            && (!has.is_empty() || had.is_empty())
            && (has.len() == new.len() || had.len() < old.len())
            && has.iter().all(|path| ends.contains(&path[path.len() - 1..]))
}

/// The verdict, the ingresses at fault, and whether some item did nothing.
fn evaluate(items: &[Item], before: &Paths, after: &Paths) -> (&'static str, Vec<String>, bool) {
    let (mut before, mut busy) = (before.clone(), BTreeSet::new());
    for (number, item) in items.iter().enumerate() {
        if let Action::Rename(old) = item.action {
            busy.extend(before.iter().any(|path| path.contains(old)).then_some(number));
            before = before.iter().map(|path| path.replace(old, "z")).collect();
        }
    }
    let ends: String = delivered(&before).iter().filter_map(|path| path.chars().last()).collect();
    let (mut at_fault, mut is_checked) = (BTreeSet::new(), false);
    for address in 0..2 {
        let for_packet = || items.iter().enumerate().filter(|(_, item)| item.address.is_none_or(|own| own == address));
        is_checked |= !for_packet().any(|(_, item)| matches!(item.action, Action::Ignore) && item.from.is_none());
        for ingress in before.union(after).filter_map(|path| path.chars().next()) {
            let applying = for_packet().filter(|(_, item)| item.from.is_none_or(|from| from == ingress));
            let applying: Vec<_> = applying.map(|(number, item)| (number, &item.action)).collect();
            let own = |paths: &Paths| paths.iter().filter(|path| path.starts_with(ingress)).cloned().collect();
            if !holds(&applying, ingress, &own(&before), &own(after), &ends, &mut busy) {
                at_fault.insert(ingress.to_string());
            }
        }
    }
    let may_idle = |item: &Item| matches!(item.action, Action::Ignore | Action::Keep(_) | Action::Stretch(_));
    let is_idle = items.iter().enumerate().any(|(number, item)| !may_idle(item) && !busy.contains(&number));
    let verdict = if !at_fault.is_empty() {
        "fail"
    } else if is_idle || !is_checked {
        "inconclusive"
    } else {
        "pass"
    };
    (verdict, at_fault.into_iter().collect(), is_idle)
}

fn path() -> impl Strategy<Value = Path> {
    let middle = prop::collection::vec(select(&NODES[1..4]), 0..3);
    (select(&NODES[..2]), middle, select(&["e", "e", "e", "e", "d", "!", ""][..]))
        .prop_map(|(first, middle, end)| format!("{first}{}{end}", String::from_iter(middle)))
}

fn item() -> impl Strategy<Value = Item> {
    let (inner, sometimes) = (|| select(&NODES[1..4]), 0.25);
    let target = move || (inner(), prop::option::weighted(sometimes, select(NODES)));
    let action = prop_oneof![
        5 => target().prop_map(|(x, y)| Action::Drain(x, y)),
        4 => target().prop_map(|(x, y)| Action::Add(x, y)),
        2 => select(NODES).prop_map(Action::Via),
        1 => Just(Action::Block),
        1 => Just(Action::Ignore),
        2 => (1..4usize).prop_map(Action::Keep),
        2 => (0..2usize).prop_map(Action::Stretch),
    ];
    (action, prop::option::weighted(sometimes, select(&NODES[..2])), prop::option::weighted(sometimes, 0..2u8))
        .prop_map(|(action, from, address)| Item { action, from, address })
}

/// Most changes are what the items ask for, give or take a path.
fn scenario() -> impl Strategy<Value = (Vec<Item>, Paths, Paths)> {
    let paths = |most| prop::collection::btree_set(path(), 0..most);
    let rename = prop::option::weighted(0.2, select(NODES));
    (prop::collection::vec(item(), 1..4), rename, paths(7), paths(3), 0..12usize, 0..5u8).prop_map(
        |(mut items, rename, before, extra, lost, effort)| {
            let mut before = before;
            let mut after = before.clone();
            let followed = if effort > 0 { &items[..] } else { &[] };
            for item in followed {
                match item.action {
                    Action::Drain(x, y) => after.retain(|path| !through(path, x, y)),
                    Action::Add(x, y) => before.retain(|path| !through(path, x, y)),
                    Action::Via(x) => after.retain(|path| path.contains(x)),
                    Action::Block => after.retain(|path| path.ends_with('!')),
                    _ => {}
                }
            }
            if effort > 2 {
                after.extend(extra);
                after =
                    after.into_iter().enumerate().filter(|(number, _)| *number != lost).map(|path| path.1).collect();
            }
            if let Some(old) = rename {
                items.push(Item { action: Action::Rename(old), from: None, address: None });
                after =
                    after.iter().map(|path| if effort > 0 { path.replace(old, "z") } else { path.clone() }).collect();
            }
            (items, before, after)
        },
    )
}

fn listing(paths: &Paths) -> String {
    let hops = |path: &Path| path.chars().map(|hop| format!("{hop} ")).collect::<String>().replace('!', "drop");
    if paths.is_empty() { "none".to_owned() } else { paths.iter().map(hops).collect::<Vec<_>>().join(",") }
}

#[test]
fn intents_agree_with_listing_every_path() {
    let verdicts = std::cell::RefCell::new(Vec::new());
    for_all(800, scenario(), |(items, before, after)| {
        let spec = format!("intent i := {}", items.iter().map(Item::text).collect::<Vec<_>>().join(", "));
        let case = case(&spec, flow(&listing(&before), &listing(&after)).replace("10.0.0.1", "10.0.0.0/31"));
        let (report, (verdict, at_fault, is_idle)) = (case.report(), evaluate(&items, &before, &after));
        assert_eq!(report["verdict"], verdict, "{spec}");
        assert_eq!(report["violations"][0].get("ingress").unwrap_or(&json!([])), &json!(at_fault), "{spec}");
        if verdict != "fail" {
            assert_eq!(column(&report["warnings"], "code").contains(&"idle-item"), is_idle, "{spec}");
        }
        for reason in list(&report["violations"][0]["reasons"]) {
            assert!(text(&reason["message"]).contains(text(&reason["ingress"][0])), "{reason}");
        }
        assert_eq!(report, Case { takes_shortcuts: false, ..case.clone() }.report(), "{spec}");
        assert_eq!(case.with_spec(text(&analyze(&spec)["rir"])).verdict(), verdict, "{spec}");
        verdicts.borrow_mut().push(verdict);
    });
    for verdict in ["pass", "fail", "inconclusive"] {
        assert!(verdicts.borrow().iter().filter(|&&found| found == verdict).count() > 50, "too few end in {verdict}");
    }
}
