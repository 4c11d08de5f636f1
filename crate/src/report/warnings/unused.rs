//! Warnings about guards, zones, patterns and items that had no effect in a whole run.

use std::rc::Rc;

use crate::network::split_node;
use crate::report::model::IDLE_ITEM;
use crate::rir::{Action, Item, Probe, ProbeKind, Program, SubSpec, SubSpecKind};
use crate::syntax::Diagnostic;
use crate::util::intern::Set;
use crate::verify::{Matched, Tally};

pub fn unmatched_guards(program: &Program, tally: &Tally) -> impl Iterator<Item = Diagnostic> {
    let unmet = program.guards.iter().zip(&tally.guards_met).filter(|(guard, met)| guard.checked && !**met);
    unmet.map(|(guard, _)| {
        let (message, help) = if guard.is_of_item {
            ("this item applies to no traffic", "no flow satisfies its `for`")
        } else {
            ("no traffic takes this arm", "no flow satisfies the guard, or an earlier guard takes them all")
        };
        Diagnostic::warning("unmatched-guard", message).at(&guard.span).help(help)
    })
}

/// Of each branch and each item that no class entered.
pub fn unentered(program: &Program, tally: &Tally) -> impl Iterator<Item = Diagnostic> {
    let is_any_entered = tally.coverage.iter().any(|counts| counts.entered > 0);
    let unentered = program.sub_specs.iter().zip(&tally.coverage).filter(|(_, counts)| counts.entered == 0);
    unentered.filter_map(move |(sub_spec, _)| match program.item(sub_spec) {
        Some(item) => idle_item(item, tally).map(|warning| warning.at(&sub_spec.span)),
        // A closing "no change" is there for what the others leave, and they may well leave nothing.
        None if sub_spec.kind == SubSpecKind::NoChange && is_any_entered => None,
        None => Some(unentered_zone(sub_spec)),
    })
}

fn unentered_zone(sub_spec: &SubSpec) -> Diagnostic {
    let message = format!("`{}` checked nothing: no path is in its zone", sub_spec.name);
    Diagnostic::warning("unmatched-zone", message).at(&sub_spec.span).help(match sub_spec.kind {
        SubSpecKind::Concatenation => {
            "`;` does not mean \"and\": the zones in braces, one after another, must match a whole path"
        }
        _ => "a zone must match a whole path, so it may need `.*` at its ends; or an earlier branch takes its paths",
    })
}

fn idle_item(item: &Item, tally: &Tally) -> Option<Diagnostic> {
    let idle = |why: String| Diagnostic::warning(IDLE_ITEM, format!("`{}` did nothing: {why}", item.label));
    let mistaken = "either the change did not take effect, or the intent does not describe it";
    Some(match &item.action {
        Action::Drain(target) => {
            idle(format!("no path that it applies to went through {} before", target.through.words)).help(mistaken)
        }
        Action::Add(target) => {
            idle(format!("no new path that it applies to goes through {}", target.through.words)).help(mistaken)
        }
        Action::Rename { old, .. } => {
            let warning = idle(format!("{old} is on no path before")).help(mistaken);
            let devices = || tally.nodes.iter().map(|node| split_node(node).0);
            if devices().any(|device| device == old) { warning } else { warning.suggest(old, devices()) }
        }
        Action::Via(_) | Action::Block => idle("it applies to no traffic".to_owned())
            .help("its `for` or `from` matches nothing, or an `ignore` takes it all"),
        Action::NoChange => return None,
        // An unmatched `for` has a warning of its own.
        _ if item.guard.is_some_and(|guard| !tally.guards_met[guard.index()]) => return None,
        Action::Ignore | Action::Keep(_) | Action::Stretch(_) => {
            Diagnostic::warning("unmatched-zone", format!("`{}` applies to no ingress", item.label))
                .help("its `from` must match the first hop of a path that is not ignored")
        }
    })
}

/// Of each pattern for whole paths that matches none, although the hops that it names occur.
pub fn unmatched_patterns(program: &Program, tally: &Tally) -> impl Iterator<Item = Diagnostic> {
    let is_suspect = |(probe, matched): &(&Probe, &Matched)| match probe.kind {
        ProbeKind::Filter { .. } => **matched == Matched::Part,
        // A name or a zone that matched nothing has a warning of its own.
        ProbeKind::Removal(branch) => {
            **matched == Matched::Nothing
                && tally.coverage[branch.index()].entered > 0
                && probe.atoms.iter().all(|atom| tally.atoms_matched[atom.index()])
        }
    };
    // A pattern that several arms share is of use if it matched for one of them.
    let used = program.probes.iter().zip(&tally.probes).filter(|(_, matched)| **matched == Matched::Whole);
    let mut settled: Set<_> = used.map(|(probe, _)| Rc::as_ptr(&probe.whole)).collect();
    let suspects = program.probes.iter().zip(&tally.probes).filter(is_suspect).map(|(probe, _)| probe);
    suspects
        .filter(move |probe| settled.insert(Rc::as_ptr(&probe.whole)))
        .map(|probe| unmatched_pattern(program, probe))
}

fn unmatched_pattern(program: &Program, probe: &Probe) -> Diagnostic {
    let pattern = program.paths_text(&probe.pattern);
    let message = format!("`{pattern}` matches no whole path, so this asks nothing of the hops that it names");
    let any_hops = |end| if probe.pattern.is_open_at(end) { "" } else { ".*" };
    let (start, end) = (any_hops(<[_]>::first), any_hops(<[_]>::last));
    let widened = format!("{start} {} {end}", program.factor_text(&probe.pattern));
    let help = match probe.kind {
        _ if start.is_empty() && end.is_empty() => "no path that it applies to has these hops in this order".to_owned(),
        ProbeKind::Filter { .. } => format!("the paths through it are `{}`", widened.trim()),
        ProbeKind::Removal(_) => format!(
            "the paths through it are `{}`; to change just that part of a path, write `{{ .* : preserve; {pattern} : …; .* : preserve }}`, or an intent with `drain` or `rename`",
            widened.trim()
        ),
    };
    Diagnostic::warning("unmatched-pattern", message).at(&probe.span).help(help)
}
