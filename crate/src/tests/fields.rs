//! The page's list of traffic fields is generated from the engine's table.

use std::fmt::Write;

use crate::network::{FIELDS, Kind, PROTOCOLS};

const PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../web/src/traffic-fields.ts");

fn typescript() -> String {
    let mut out =
        "// Generated from crate/src/network/field.rs by `RELA_GENERATE=1 cargo test`. Do not edit.\n\n".to_owned();
    out += "export interface TrafficKey {\n";
    for field in &FIELDS {
        let json = match field.kind {
            Kind::Number => "number",
            Kind::Ports => "number | string",
            Kind::Addresses | Kind::Prefix | Kind::Protocol => "string",
        };
        writeln!(out, "  {}?: {json};", field.key).unwrap();
    }
    out += "  /** What else tells the flow apart: Batfish's ingress and ports, or a SuzieQ file's name. */\n";
    out += "  flow?: string;\n}\n\nexport const FIELDS = [\n";
    for field in &FIELDS {
        let (name, key, lead, in_flow) = (field.name, field.key, field.lead, field.is_in_flow_name);
        writeln!(out, "  {{ name: {name:?}, key: {key:?}, lead: {lead:?}, isInFlowName: {in_flow} }},").unwrap();
    }
    out += "] as const;\n\nexport const PROTOCOLS = [\n";
    for synonyms in PROTOCOLS.chunk_by(|a, b| a.1 == b.1) {
        writeln!(out, "  {:?},", synonyms[0].0).unwrap();
    }
    out + "];\n"
}

#[test]
fn the_generated_fields_are_current() {
    if std::env::var_os("RELA_GENERATE").is_some() {
        std::fs::write(PATH, typescript()).unwrap();
    }
    assert_eq!(std::fs::read_to_string(PATH).unwrap(), typescript(), "run `RELA_GENERATE=1 cargo test`");
}
