//! A Batfish flow as a traffic key.

use serde_json::Value;

use crate::input::error::ReadError;
use crate::input::json::whole_number;
use crate::network::{Field, Names, TrafficKey, parse_prefix};

const TCP_FLAGS: [&str; 8] = ["Ack", "Cwr", "Ece", "Fin", "Psh", "Rst", "Syn", "Urg"];
const USUAL_VALUES: [(&str, u32); 3] = [("ecn", 0), ("fragmentOffset", 0), ("packetLength", 512)];

/// All that tells the flow from others goes into its name, after `lead`.
pub fn key(flow: &Value, lead: &str, names: &mut Names) -> Result<TrafficKey, ReadError> {
    let address = |field: &str| {
        let address = text(flow, field).and_then(parse_prefix);
        address.ok_or_else(|| ReadError::content(format!("the flow has no valid `{field}`")))
    };
    let mut key = TrafficKey {
        flow: Some(names.flow(&format!("{lead}{}", name(flow)?))?),
        source: Some(address("srcIp")?),
        destination: Some(address("dstIp")?),
        qos: number(flow, "dscp")?,
        ..TrafficKey::default()
    };
    let protocol = text(flow, "ipProtocol").unwrap_or_default();
    // A protocol whose name is unknown is left open, so that the flow must meet every arm that it might take.
    let mut fields = vec![("protocol", protocol_text(protocol))];
    if ["TCP", "UDP", "DCCP", "SCTP", "UDP_LITE"].contains(&protocol) {
        for field in ["srcPort", "dstPort"] {
            fields.extend(number(flow, field)?.map(|port| (field, port.to_string())));
        }
    }
    for (name, text) in fields {
        if let Some(field) = Field::keyed(name)
            && let Ok(value) = field.kind.parse(&text)
        {
            (field.set)(&mut key, value);
        }
    }
    Ok(key)
}

fn protocol_text(name: &str) -> String {
    match name {
        "AHP" => "ah".to_owned(),
        "IPINIP" => "ipip".to_owned(),
        "IPV6_ICMP" => "icmpv6".to_owned(),
        "UDP_LITE" => "udplite".to_owned(),
        other => other.trim_start_matches("UNNAMED_").to_lowercase(),
    }
}

/// Fields at their defaults are left out, because some exports omit them and others do not.
fn name(flow: &Value) -> Result<String, ReadError> {
    let or_zero = |field: &str| number(flow, field).map(Option::unwrap_or_default);
    let node = text(flow, "ingressNode").ok_or(ReadError::content("the flow has no `ingressNode`"))?;
    let mut words = vec![format!("at {node}")];
    if let Some(interface) = text(flow, "ingressInterface") {
        words.push(format!("[{interface}]"));
    }
    if let Some(vrf) = text(flow, "ingressVrf").filter(|&vrf| vrf != "default") {
        words.push(format!("vrf {vrf}"));
    }
    let protocol = text(flow, "ipProtocol").unwrap_or("IP");
    words.push(protocol.to_owned());
    if protocol == "ICMP" {
        words.push(format!("type {} code {}", or_zero("icmpVar")?, or_zero("icmpCode")?));
    } else if or_zero("srcPort")? != 0 || or_zero("dstPort")? != 0 {
        words.push(format!("{}→{}", or_zero("srcPort")?, or_zero("dstPort")?));
    }
    for flag in TCP_FLAGS {
        if or_zero(&format!("tcpFlags{flag}"))? != 0 {
            words.push(flag.to_ascii_uppercase());
        }
    }
    for (field, usual) in USUAL_VALUES {
        if let Some(value) = number(flow, field)?.filter(|&value| value != usual) {
            words.push(format!("{field}={value}"));
        }
    }
    Ok(words.join(" "))
}

fn text<'a>(flow: &'a Value, field: &str) -> Option<&'a str> {
    flow[field].as_str().map(str::trim).filter(|text| !text.is_empty())
}

fn number(flow: &Value, field: &str) -> Result<Option<u32>, ReadError> {
    match &flow[field] {
        Value::Null => Ok(None),
        Value::Bool(flag) => Ok(Some(u32::from(*flag))),
        value => whole_number(&value.to_string())
            .map(Some)
            .map_err(|cause| ReadError::content(format!("in the flow's `{field}`, {cause}"))),
    }
}
