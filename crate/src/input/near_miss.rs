//! Spellings that are almost a word of a format. Read as data, each would make a check say less than it seems to.

use crate::network::{DROP, FIELDS, Field, split_node};

/// The letters and digits of a word, in lower case.
fn folded(word: &str) -> String {
    word.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// Whether a node is no router, but `drop` as people and routers spell it.
pub fn is_misspelt_drop(node: &str) -> bool {
    const SPELLINGS: [&str; 12] = [
        "drop",
        "drops",
        "dropped",
        "null",
        "null0",
        "nu0",
        "discard",
        "discarded",
        "denied",
        "noroute",
        "nullroute",
        "nullrouted",
    ];
    let device = split_node(node).0;
    // `null-0` and `no_route` are spellings. `dr-op` and `nu-0` may well be routers.
    let word = device.trim_matches(|c: char| !c.is_alphanumeric()).to_lowercase();
    let word = if word.starts_with("null") || word.starts_with("no") { folded(&word) } else { word };
    node != DROP && SPELLINGS.contains(&word.as_str())
}

/// Whether a node may be meant as a drop, though routers do bear such names.
pub fn may_mean_drop(node: &str) -> bool {
    const NAMES: [&str; 10] = [
        "blackhole",
        "blackholed",
        "reject",
        "rejected",
        "deny",
        "block",
        "blocked",
        "unreachable",
        "prohibit",
        "none",
    ];
    is_misspelt_drop(node) || NAMES.contains(&folded(node).as_str())
}

/// The field of a traffic key that an unknown name in it was probably meant for.
pub fn meant_field(name: &str) -> Option<&'static Field> {
    let mut word = folded(name);
    for (long, short) in [("destination", "dst"), ("dest", "dst"), ("source", "src"), ("address", "ip"), ("addr", "ip")]
    {
        word = word.replace(long, short);
    }
    let word = match word.as_str() {
        "dst" | "ipdst" | "dstips" | "prefix" => "dstip",
        "src" | "ipsrc" | "srcips" => "srcip",
        "dscp" => "qos",
        "proto" | "ipprotocol" => "protocol",
        "dport" => "dstport",
        "sport" => "srcport",
        other => other,
    };
    let field =
        FIELDS.iter().find(|field| field.key.eq_ignore_ascii_case(word) || field.name.eq_ignore_ascii_case(word));
    field.filter(|field| field.key != name)
}

/// Whether an unknown field of a record was probably meant for its traffic keys.
pub fn is_misspelt_keys(name: &str) -> bool {
    ["iptraffickeys", "iptraffickey", "traffickeys", "traffickey"].contains(&folded(name).as_str())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fields_are_known_by_their_near_misses() {
        let meant = |name| meant_field(name).map(|field| field.key);
        assert_eq!(["dstIP", "dst_ip", "destinationAddress", "dstPrefix"].map(meant), [Some("dstIp"); 4]);
        assert_eq!(["Src-IP", "QoS", "dport"].map(meant), [Some("srcIp"), Some("qos"), Some("dstPort")]);
        assert_eq!(["dstIp", "dstPort", "comment"].map(meant), [None; 3]);
    }

    #[test]
    fn drops_are_told_from_routers() {
        for name in ["DROP", "Drop", "drop ", "(drop)", "drop.", "drop|red", "Null0", "null 0", "NO_ROUTE", "discard"] {
            assert!(is_misspelt_drop(name), "{name}");
        }
        for name in ["drop", "dropbox1", "drop1", "dr-op", "null1-fra", "blackhole", "nu-0"] {
            assert!(!is_misspelt_drop(name), "{name}");
        }
        assert!(may_mean_drop("Black-Hole") && !may_mean_drop("drop") && !may_mean_drop("blocker"));
    }
}
