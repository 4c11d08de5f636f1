//! The output of `ansible-inventory --list`: groups with their hosts and children, and each host's variables.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::{Map, Value};

use super::json::{Entries, parse, set};
use crate::input::error::ReadError;
use crate::input::format::{Content, Format, Recognition};
use crate::input::head::Head;
use crate::input::locations::LocationFile;
use crate::network::{GROUP, column_name};
use crate::util::sort::{sorted_map, sorted_set};

pub static INVENTORY: Format = Format { title: "Ansible inventory", recognize, content: Content::Locations(read) };

/// Every host is in the first, and in the second if it is in no other.
const IMPLICIT_GROUPS: [&str; 2] = ["all", "ungrouped"];
/// Inventories hold credentials, which have no place in a report or a share link.
const SECRETS: [&str; 7] = ["password", "passwd", "pass", "secret", "token", "key", "community"];

fn recognize(head: &Head) -> Recognition {
    let has = |parent: &str, name: &str| {
        head.keys().iter().any(|key| key.depth == 2 && key.parent == parent && key.name == name)
    };
    Recognition::yes_if(has("_meta", "hostvars") || has("all", "children"))
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Group {
    hosts: Vec<String>,
    children: Vec<String>,
    /// Only with `--export`. Without it, they are among each host's own.
    vars: Map<String, Value>,
}

fn read(text: &str) -> Result<LocationFile, ReadError> {
    let mut groups: BTreeMap<String, Group> = BTreeMap::new();
    let mut hosts: BTreeMap<String, Map<String, Value>> = BTreeMap::new();
    for (name, value) in parse::<Entries>(text)?.0 {
        if name == "_meta" {
            for (host, variables) in parse::<Entries>(parse::<Entries>(value.get())?.get("hostvars").unwrap_or("{}"))?.0
            {
                hosts.insert(host, parse(variables.get())?);
            }
        } else if value.get().starts_with('[') {
            groups.insert(name, Group { hosts: parse(value.get())?, ..Group::default() });
        } else {
            groups.insert(name, parse(value.get())?);
        }
    }
    let mut own_groups: BTreeMap<&str, Vec<&str>> = sorted_map(hosts.keys().map(|host| (host.as_str(), Vec::new())));
    let mut parents: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
    for (name, group) in &groups {
        for host in &group.hosts {
            own_groups.entry(host).or_default().push(name);
        }
        for child in &group.children {
            parents.entry(child).or_default().push(name);
        }
    }
    let mut file = LocationFile::default();
    for (host, own) in own_groups {
        let all = with_ancestors(&own, &parents);
        let mut variables = hosts.get(host).cloned().unwrap_or_default();
        for (name, value) in all.iter().filter_map(|&group| groups.get(group)).flat_map(|group| &group.vars) {
            variables.entry(name).or_insert_with(|| value.clone());
        }
        let explicit = |groups: &[&str]| {
            groups.iter().copied().filter(|group| !IMPLICIT_GROUPS.contains(group)).collect::<Value>()
        };
        variables.entry(GROUP).or_insert_with(|| explicit(&own));
        variables.entry("groups").or_insert_with(|| explicit(&all));
        let device = file.devices.add_device(host)?;
        for (name, value) in &variables {
            let column = column_name(name);
            if !column.split('_').any(|word| SECRETS.contains(&word)) {
                // Ansible wraps text that must not be taken for a template.
                set(&mut file.devices, device, &column, value.get("__ansible_unsafe").unwrap_or(value))?;
            }
        }
    }
    Ok(file)
}

/// Nearest first, since a nearer group's variables prevail.
fn with_ancestors<'a>(own: &[&'a str], parents: &BTreeMap<&str, Vec<&'a str>>) -> Vec<&'a str> {
    let mut found = own.to_vec();
    let mut seen = sorted_set(own.iter().copied());
    let mut done = 0;
    while let Some(&group) = found.get(done) {
        done += 1;
        found.extend(parents.get(group).into_iter().flatten().filter(|parent| seen.insert(parent)));
    }
    found
}
