//! What the name of a file says.

use crate::network::Side;
use crate::util::sort::Sort;

pub fn side_of_word(word: &str) -> Option<Side> {
    match word.to_lowercase().as_str() {
        "before" | "pre" | "old" | "prechange" | "precheck" | "prechecks" => Some(Side::Before),
        "after" | "post" | "new" | "postchange" | "postcheck" | "postchecks" => Some(Side::After),
        _ => None,
    }
}

/// The sides that one part of a path names.
fn sides_of_part(part: &str) -> Vec<Side> {
    let mut sides: Vec<Side> = part.split(|c: char| !c.is_alphabetic()).filter_map(side_of_word).collect();
    sides.order();
    sides.dedup();
    sides
}

/// The side that a path names clearly. The last part to name any decides, unless it names both, or it
/// is the file and its folder names the other.
pub fn guess_side(path: &str) -> Option<Side> {
    let parts: Vec<Vec<Side>> = path.rsplit(['/', '\\']).map(sides_of_part).collect();
    let nearest = parts.iter().position(|sides| !sides.is_empty())?;
    let [side] = parts[nearest][..] else { return None };
    let is_contradicted = nearest == 0 && parts.get(1).is_some_and(|folder| *folder == [side.other()]);
    if is_contradicted { None } else { Some(side) }
}

/// Whether a path is the litter that systems and tools leave in folders.
pub fn is_litter(path: &str) -> bool {
    let litter = [".DS_Store", "Thumbs.db", "desktop.ini", "__MACOSX", ".git", ".gitignore", ".gitkeep"];
    path.split(['/', '\\']).any(|part| litter.contains(&part) || part.starts_with("._"))
}

/// One part of a path without its extension and the words that name a side.
pub fn stem(part: &str) -> String {
    let is_punctuation = |c: char| !c.is_alphanumeric();
    let words = part.trim_end_matches(".gz").trim_end_matches(".json").split_inclusive(is_punctuation);
    let kept: String = words.filter(|word| side_of_word(word.trim_end_matches(is_punctuation)).is_none()).collect();
    kept.trim_matches(is_punctuation).to_owned()
}
