//! A Batfish trace as hops and their marks.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::Value;

use crate::input::error::ReadError;
use crate::input::formats::traces::{NamedHop, exit_mark};
use crate::network::disposition::is_disposition;
use crate::util::sort::sorted_map;

/// The fields of a packet that a device can rewrite.
const HEADERS: [&str; 6] = ["srcIp", "dstIp", "srcPort", "dstPort", "ipProtocol", "dscp"];
/// The steps, and the dispositions, with which a packet is handed to a link that leads to no known device.
const EXITS: [&str; 4] = ["DELIVERED_TO_SUBNET", "EXITS_NETWORK", "NEIGHBOR_UNREACHABLE", "INSUFFICIENT_INFO"];
/// Steps whose outcome the hops and the disposition show.
const SHOWN_ELSEWHERE: [&str; 7] =
    ["ACCEPTED", "DENIED", "LOOP", "NO_ROUTE", "NULL_ROUTED", "PERMITTED", "SETUP_SESSION"];

#[derive(Deserialize)]
pub struct Trace {
    disposition: String,
    hops: Vec<TraceHop>,
}

#[derive(Deserialize)]
struct TraceHop {
    node: Value,
    #[serde(default)]
    steps: Vec<Step>,
}

#[derive(Deserialize)]
struct Step {
    #[serde(default)]
    action: String,
    detail: Option<Box<Detail>>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Detail {
    input_interface: Value,
    input_vrf: Option<String>,
    originating_vrf: Option<String>,
    /// The VRF in which a route was looked up.
    vrf: Option<String>,
    routes: Option<Vec<Route>>,
    forwarding_detail: Value,
    output_interface: Value,
    arp_ip: Option<String>,
    resolved_nexthop_ip: Option<String>,
    transformed_flow: Value,
    transformation_type: Option<String>,
    flow_diffs: Option<Vec<Rewrite>>,
    /// What a firewall's session does to the packet.
    transformation: Option<Vec<Rewrite>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Route {
    next_vrf: Option<String>,
    next_hop: Option<NextHop>,
}

#[derive(Deserialize)]
struct NextHop {
    vrf: Option<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Rewrite {
    field_name: String,
    old_value: Value,
    new_value: Value,
}

/// A frame has a string where the raw answer has an object.
fn name_of<'a>(value: &'a Value, field: &str) -> Option<&'a str> {
    value.as_str().or(value[field].as_str()).filter(|name| !name.is_empty())
}

/// A header's value. Frames turn `443` into `443.0`, and rewrites into `"443"`.
fn header_text(value: &Value) -> Option<String> {
    match value {
        Value::Null => None,
        Value::String(text) => Some(text.clone()),
        other => Some(other.to_string().trim_end_matches(".0").to_owned()),
    }
}

/// The packet on its way.
struct Walk<'a> {
    done: Vec<NamedHop>,
    here: NamedHop,
    headers: BTreeMap<&'a str, String>,
    /// Where the current device sends it.
    interface: Option<&'a str>,
    neighbour: Option<&'a str>,
}

impl Trace {
    pub fn hops(&self, flow: &Value) -> Result<Vec<NamedHop>, ReadError> {
        if !is_disposition(&self.disposition) {
            return Err(ReadError::content(format!("unknown disposition \"{:.60}\"", self.disposition)));
        }
        let headers = sorted_map(HEADERS.into_iter().filter_map(|field| Some((field, header_text(&flow[field])?))));
        let mut walk = Walk { done: Vec::new(), here: NamedHop::default(), headers, interface: None, neighbour: None };
        for hop in &self.hops {
            walk.cross(hop)?;
        }
        let last = walk.done.last_mut().ok_or(ReadError::content("a trace has no hops"))?;
        last.marks.push(self.disposition.clone());
        if EXITS.contains(&self.disposition.as_str()) {
            last.marks.extend(exit_mark(walk.interface, walk.neighbour));
        }
        Ok(walk.done)
    }
}

impl<'a> Walk<'a> {
    fn cross(&mut self, hop: &'a TraceHop) -> Result<(), ReadError> {
        self.here.device = name_of(&hop.node, "name").ok_or(ReadError::content("a hop has no node"))?.to_owned();
        self.interface = None;
        self.neighbour = None;
        for (i, Step { action, detail }) in hop.steps.iter().enumerate() {
            if action == "FORWARDED_TO_NEXT_VRF" {
                let vrf =
                    next_vrf(&hop.steps[i..]).ok_or(ReadError::content("a step into another VRF does not name it"))?;
                let next = NamedHop { device: self.here.device.clone(), vrf: vrf.to_owned(), ..NamedHop::default() };
                self.done.push(std::mem::replace(&mut self.here, next));
            } else if let Some(detail) = detail {
                self.step(action, detail);
            }
        }
        self.done.push(std::mem::take(&mut self.here));
        Ok(())
    }

    fn step(&mut self, action: &str, detail: &'a Detail) {
        let forwarding = &detail.forwarding_detail;
        match action {
            "RECEIVED" => {
                self.here.interface = name_of(&detail.input_interface, "interface").unwrap_or_default().to_owned();
                self.enter_vrf(&detail.input_vrf);
            }
            "ORIGINATED" => self.enter_vrf(&detail.originating_vrf),
            "FORWARDED" => {
                self.interface =
                    forwarding["outputInterface"].as_str().or(name_of(&detail.output_interface, "interface"));
                self.neighbour = forwarding["resolvedNextHopIp"].as_str().or(detail.arp_ip.as_deref());
                if let Some(far_end) = forwarding["vtep"].as_str() {
                    self.here.marks.push(format!("leaves in VNI {} to {far_end}", forwarding["vni"]));
                }
            }
            "TRANSMITTED" => {
                self.interface = name_of(&detail.output_interface, "interface").or(self.interface);
                self.compare_headers(&detail.transformed_flow);
            }
            "TRANSFORMED" if detail.flow_diffs.as_ref().is_none_or(Vec::is_empty) => {
                self.here
                    .marks
                    .push(format!("NAT ({})", detail.transformation_type.as_deref().unwrap_or("no details")));
            }
            "TRANSFORMED" | "MATCHED_SESSION" => {
                for rewrite in detail.flow_diffs.iter().chain(&detail.transformation).flatten() {
                    let (old, new) = (header_text(&rewrite.old_value), header_text(&rewrite.new_value));
                    self.rewrite(&rewrite.field_name, old.unwrap_or_default(), new.unwrap_or_default());
                }
            }
            _ if EXITS.contains(&action) => {
                self.interface = name_of(&detail.output_interface, "interface").or(self.interface);
                self.neighbour = detail.resolved_nexthop_ip.as_deref().or(self.neighbour);
            }
            _ if SHOWN_ELSEWHERE.contains(&action) => {}
            unknown => self.here.marks.push(format!("takes the step {unknown:.60}")),
        }
    }

    fn enter_vrf(&mut self, vrf: &Option<String>) {
        if let Some(vrf) = vrf {
            self.here.vrf.clone_from(vrf);
        }
    }

    /// Older answers show a rewrite only in the packet that a device sends.
    fn compare_headers(&mut self, sent: &Value) {
        if let Some(text) = sent.as_str() {
            self.here.marks.push(format!("NAT to {text:.200}"));
        }
        for field in HEADERS {
            if let Some(new) = header_text(&sent[field])
                && let Some(old) = self.headers.get(field).filter(|old| **old != new)
            {
                self.rewrite(field, old.clone(), new);
            }
        }
    }

    fn rewrite(&mut self, field: &'a str, old: String, new: String) {
        self.here.marks.push(format!("NAT of {field} {old} to {new}"));
        self.headers.insert(field, new);
    }
}

/// The VRF that the first of these steps hands the packet to.
fn next_vrf(steps: &[Step]) -> Option<&str> {
    let named = steps.first()?.detail.as_deref().and_then(|detail| {
        let mut routes = detail.routes.iter().flatten();
        let of_route =
            routes.find_map(|route| route.next_vrf.as_deref().or_else(|| route.next_hop.as_ref()?.vrf.as_deref()));
        detail.forwarding_detail["nextVrf"].as_str().or(of_route)
    });
    named.or_else(|| steps.get(1)?.detail.as_ref()?.vrf.as_deref())
}
