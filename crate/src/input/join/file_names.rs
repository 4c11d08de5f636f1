//! What the names of a side's files say: which flow each holds, and which look like copies.

use crate::input::file::Input;
use crate::input::identify::names::stem;
use crate::input::receipt::InputWarning;
use crate::network::{Side, Sides};
use crate::util::intern::{Map, Set};

/// For files that do not say what their traffic is: each one's path, less the words for its side and
/// the folders that tell no flows apart.
pub fn flow_names(files: &[&Input]) -> Vec<String> {
    let parts = |file: &&Input| {
        let parts = file.name.split(['/', '\\']).map(stem);
        parts.filter(|part| !part.is_empty()).collect::<Vec<_>>()
    };
    let paths: Vec<Vec<String>> = files.iter().map(parts).collect();
    let of_side =
        |side| files.iter().zip(&paths).filter(move |(file, _)| file.side == Some(side)).map(|(_, path)| path);
    let names = |skipped: Sides<usize>| -> Vec<String> {
        let name = |(file, path): (&&Input, &Vec<String>)| path[skipped[file.side.unwrap_or(Side::Before)]..].join("/");
        files.iter().zip(&paths).map(name).collect()
    };
    let before: Set<&Vec<String>> = of_side(Side::Before).collect();
    if of_side(Side::After).any(|path| before.contains(path)) {
        let shared = shared_folders(paths.iter());
        return names(Sides { before: shared, after: shared });
    }
    // The sides lie in folders whose names say nothing, such as monday/ and tuesday/.
    names(Sides::from_fn(|side| shared_folders(of_side(side))))
}

/// How many folders all the paths start with.
fn shared_folders<'a>(mut paths: impl Iterator<Item = &'a Vec<String>>) -> usize {
    let Some(first) = paths.next() else { return 0 };
    let mut shared = first.len().saturating_sub(1);
    for path in paths {
        let folders = &path[..path.len().saturating_sub(1)];
        shared = shared.min(folders.iter().zip(first).take_while(|(one, other)| one == other).count());
    }
    shared
}

/// Warns of one file on both sides, and of a copy beside its original. A stale copy may add traffic that
/// the side no longer has, which no comparison of their paths would show.
pub fn doubts(files: &[&Input]) -> Vec<InputWarning> {
    let mut warnings = Vec::new();
    let before: Set<_> = files.iter().filter(|file| file.side == Some(Side::Before)).map(|file| &file.origin).collect();
    if let Some(twice) = files.iter().find(|file| file.side == Some(Side::After) && before.contains(&file.origin)) {
        let message = format!("{} is both the snapshot from before the change and the one from after it", twice.name);
        warnings.push(InputWarning::new("same-snapshot", message, "a file compared with itself shows no change"));
    }
    let mut originals: Map<(Option<Side>, String), &Input> = Map::default();
    for &file in files {
        let first = *originals.entry((file.side, original_name(&file.name))).or_insert(file);
        if first.origin != file.origin {
            let message = format!("{} looks like a copy of {}, and both were read as one side", file.name, first.name);
            warnings.push(InputWarning::new("merged-snapshots", message, "remove the one that is stale"));
            break;
        }
    }
    warnings
}

/// A path less what editors, browsers and people add to the name of a copy.
fn original_name(path: &str) -> String {
    let mut name = path.to_lowercase().replace(".ipynb_checkpoints/", "");
    for added in ["-checkpoint", " - copy", " copy", "-copy", "_copy", "copy of ", ".backup", "-backup", "_backup"] {
        name = name.replace(added, "");
    }
    for number in 1..10 {
        name = name.replace(&format!(" ({number})"), "").replace(&format!("({number})"), "");
    }
    for ending in ["~", ".gz", ".bak", ".orig", ".save", ".tmp", ".prev"] {
        name = name.replace(ending, "");
    }
    name
}

#[cfg(test)]
mod tests {
    use super::*;

    fn named(before: &[&str], after: &[&str]) -> String {
        let side = |names: &[&str], side| {
            Vec::from_iter(names.iter().map(|&name| Input {
                name: name.to_owned(),
                side: Some(side),
                ..Input::default()
            }))
        };
        let files = [side(before, Side::Before), side(after, Side::After)].concat();
        flow_names(&Vec::from_iter(&files)).join(" ")
    }

    #[test]
    fn a_flow_is_named_by_what_varies() {
        assert_eq!(named(&["x/pre/a/web.json", "x/pre/b/web.json"], &["x/post/a/web.json"]), "a/web b/web a/web");
        assert_eq!(named(&["monday/web.json", "monday/dns.json"], &["tuesday/web.json"]), "web dns web");
        assert_eq!(named(&["web-before.json", "before/dns.json"], &["after_dns.json.gz"]), "web dns dns");
    }

    #[test]
    fn copies_have_their_original_name() {
        for copy in
            ["d/a.json.bak", "d/a.json~", "d/a (2).json", "d/a copy.json", "d/.ipynb_checkpoints/a-checkpoint.json"]
        {
            assert_eq!(original_name(copy), "d/a.json", "{copy}");
        }
        assert_ne!(original_name("d/a-1.json"), original_name("d/a-2.json"));
    }
}
