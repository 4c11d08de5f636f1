//! From what each file held to the devices of each side. The order of the files makes no difference.

use std::collections::BTreeMap;

use super::capture::{Capture, Cause, Dialect, Part, Problem};
use super::merge::merge;
use super::naming::{FilePath, device_names, is_other_output_alone};
use super::spelling::{Spelling, for_each_interface};
use super::tunnels::settle_peers;
use crate::network::{Side, Sides};
use crate::routing::table::{Device, Link, Name, Table};
use crate::util::intern::{Map, Set};
use crate::util::sort::Sort;

pub struct CapturedFile {
    pub capture: Capture,
    /// A file with no side counts for both.
    pub side: Option<Side>,
    /// The user's word, which outranks prompt and path.
    pub device: Option<String>,
}

/// What was understood of one file.
#[derive(Debug, Default, PartialEq)]
pub struct FileSummary {
    pub devices: Vec<Name>,
    pub dialects: Vec<Dialect>,
    pub routes: u64,
    pub passed_over: Vec<String>,
    /// Any of these rules out a pass.
    pub problems: Vec<Problem>,
}

pub struct Assembled {
    /// In order of name.
    pub devices: Sides<Vec<Device>>,
    /// In the order of the files.
    pub files: Vec<FileSummary>,
}

/// The parts of one device, and a file that mentions it.
#[derive(Default)]
struct Gathered {
    parts: Vec<Part>,
    file: usize,
}

pub fn assemble(mut files: Vec<CapturedFile>) -> Assembled {
    name_devices(&mut files);
    let mut summaries = Vec::new();
    let mut positions: Sides<Map<Name, usize>> = Sides::default();
    let mut gathered: Sides<BTreeMap<Name, Gathered>> = Sides::default();
    let sides: Vec<Side> =
        Side::BOTH.into_iter().filter(|&side| files.iter().any(|file| file.side == Some(side))).collect();
    for (position, file) in files.into_iter().enumerate() {
        summaries.push(summary(&file.capture));
        let Capture { file: name, parts, .. } = file.capture;
        let mut add = |side: Side, parts: Vec<Part>| {
            positions[side].insert(name.clone(), position);
            for part in parts {
                let device = gathered[side].entry(part.host.clone().unwrap_or_default()).or_default();
                device.parts.push(part);
                device.file = position;
            }
        };
        match file.side {
            Some(side) => add(side, parts),
            None => sides.iter().for_each(|&side| add(side, parts.clone())),
        }
    }
    let devices = Sides::from_fn(|side| {
        let mut report = |file: usize, cause| {
            let problem = Problem { line: None, cause };
            let problems: &mut Vec<Problem> = &mut summaries[file].problems;
            if !problems.contains(&problem) {
                problems.push(problem);
            }
        };
        let mut devices = Vec::new();
        let mut spellings = Vec::new();
        let mut loose_links = Vec::new();
        for (name, Gathered { parts, file }) in std::mem::take(&mut gathered[side]) {
            // A table of links also lists switches and servers.
            let has_only_links = parts.iter().all(|part| part.tables.is_empty() && !part.links.is_empty());
            let merged = merge(name.clone(), parts);
            for (name, cause) in merged.problems {
                report(positions[side].get(&name).copied().unwrap_or(file), cause);
            }
            if merged.device.tables.iter().any(|table| table.len() > 0) {
                devices.push(merged.device);
                spellings.push(merged.spelling);
            } else if has_only_links {
                loose_links.push(merged.device);
            } else {
                report(file, Cause::NoRoutes(name));
            }
        }
        settle_links(&mut devices, &spellings, &loose_links);
        settle_peers(&mut devices);
        devices
    });
    Assembled { devices, files: summaries }
}

fn summary(capture: &Capture) -> FileSummary {
    let with_routes = capture.parts.iter().any(|part| !part.tables.is_empty());
    let mut summary = FileSummary {
        devices: capture.parts.iter().filter_map(|part| part.host.clone()).collect(),
        dialects: capture
            .parts
            .iter()
            .filter(|part| !with_routes || !part.tables.is_empty())
            .filter_map(|part| part.dialect)
            .collect(),
        routes: capture.parts.iter().flat_map(|part| &part.tables).map(Table::len).sum::<usize>() as u64,
        passed_over: capture.passed_over.clone(),
        problems: capture.problems.clone(),
    };
    summary.devices.order();
    summary.devices.dedup();
    summary.dialects.order();
    summary.dialects.dedup();
    summary
}

/// Gives every part a host. Names that differ only in case are one.
fn name_devices(files: &mut [CapturedFile]) {
    let paths: Vec<FilePath> =
        files.iter().map(|file| FilePath { path: &file.capture.file, side: file.side }).collect();
    let mut by_path = device_names(&paths);

    drop_strays(files, &by_path);

    // Where the prompts of the files of one name agree, they name the files that have none too.
    let mut prompted: Map<String, Option<Name>> = Map::default();
    for (file, name) in files.iter().zip(&by_path) {
        for host in file.capture.parts.iter().filter_map(|part| part.host.as_ref()) {
            prompted.entry_ref(name).or_insert_with(|| Some(host.clone())).take_if(|known| known != host);
        }
    }
    // One device on each side is the same device, whatever its two files are called.
    let sole = |side| {
        let has_parts = |file: &CapturedFile| file.side == Some(side) && !file.capture.parts.is_empty();
        let mut names = files.iter().zip(&by_path).filter(|(file, _)| has_parts(file)).map(|(_, name)| name);
        names.next().filter(|&first| names.all(|name| name == first)).cloned()
    };
    if let (Some(before), Some(after)) = (sole(Side::Before), sole(Side::After)) {
        let kept = if prompted.contains_key(&after) { after } else { before };
        by_path.fill(kept);
    }

    let mut spellings: Map<String, Name> = Map::default();
    for (file, name) in files.iter_mut().zip(&by_path) {
        let hosts = file.capture.parts.iter().filter(|part| part.host.is_some()).count();
        let given = if hosts <= 1 { file.device.as_deref() } else { None };
        for part in &mut file.capture.parts {
            let found = part.host.take().or_else(|| prompted.get(name)?.clone());
            let host = given.map(Name::from).or(found).unwrap_or_else(|| name.as_str().into());
            let spelling = spellings.entry(host.to_lowercase()).or_insert_with(|| host.clone());
            *spelling = host.clone().min(spelling.clone());
            part.host = Some(host);
        }
    }
    for part in files.iter_mut().flat_map(|file| &mut file.capture.parts) {
        part.host = part.host.as_ref().and_then(|host| spellings.get(&host.to_lowercase())).cloned();
    }
}

/// Other output that lies among the logs of several devices, and names none, is nobody's.
fn drop_strays(files: &mut [CapturedFile], names: &[String]) {
    let folder = |file: &CapturedFile| file.capture.file.rsplit_once(['/', '\\']).unwrap_or_default().0.to_owned();
    let has_tables = |file: &&CapturedFile| file.capture.parts.iter().any(|part| !part.tables.is_empty());
    let folders_with_tables: Set<String> = files.iter().filter(has_tables).map(folder).collect();
    let names_with_tables: Set<&String> =
        files.iter().zip(names).filter(|(file, _)| has_tables(file)).map(|(_, name)| name).collect();
    for (file, name) in files.iter_mut().zip(names) {
        let is_stray = is_other_output_alone(&file.capture.file) && !names_with_tables.contains(name);
        if is_stray && file.device.is_none() && folders_with_tables.contains(&folder(file)) {
            file.capture.parts.retain(|part| part.host.is_some() || part.dialect.is_some());
        }
    }
}

/// Spells each link's two ends as their devices do, and gives it to both.
fn settle_links(devices: &mut [Device], spellings: &[Spelling], loose: &[Device]) {
    let positions: Map<String, usize> =
        devices.iter().enumerate().map(|(position, device)| (device.name.to_lowercase(), position)).collect();
    // LLDP adds the domain.
    let find = |name: &str| {
        let name = name.to_lowercase();
        positions.get(&name).or_else(|| positions.get(name.split('.').next()?)).copied()
    };
    let mut mentioned: Vec<Set<Name>> = Vec::new();
    for device in devices.iter_mut() {
        let links = std::mem::take(&mut device.links);
        let mut names = Set::default();
        for_each_interface(device, &mut |name| names.extend([name.clone()]));
        device.links = links;
        // A CSV may give a device for a next hop, which then stands for the interface to it.
        if device.address_command == Dialect::Csv.address_command() {
            for name in names.iter().filter(|name| find(name).is_some()) {
                device.links.push(Link { interface: name.clone(), neighbour: name.clone(), neighbour_interface: None });
            }
        }
        mentioned.push(names);
    }
    // LLDP names the port, and Junos routes by the port's first unit.
    let respelled = |position: usize, name: &Name| {
        let mut name = name.clone();
        spellings[position].respell(&mut name);
        mentioned[position].get(format!("{name}.0").as_str()).cloned().unwrap_or(name)
    };
    let mut links: Vec<Vec<Link>> = vec![Vec::new(); devices.len()];
    for device in devices.iter().chain(loose) {
        let near = find(&device.name);
        for link in &device.links {
            let far = find(&link.neighbour);
            let interface = near.map_or(link.interface.clone(), |near| respelled(near, &link.interface));
            let far_interface =
                link.neighbour_interface.as_ref().map(|name| far.map_or(name.clone(), |far| respelled(far, name)));
            if let Some((far, far_interface)) = far.zip(far_interface.clone()) {
                let neighbour_interface = Some(interface.clone());
                links[far].push(Link { interface: far_interface, neighbour: device.name.clone(), neighbour_interface });
            }
            if let Some(near) = near {
                let neighbour = far.map_or(&link.neighbour, |far| &devices[far].name).clone();
                links[near].push(Link { interface, neighbour, neighbour_interface: far_interface });
            }
        }
    }
    for (device, mut links) in devices.iter_mut().zip(links) {
        links.order();
        links.dedup();
        device.links = links;
    }
}
