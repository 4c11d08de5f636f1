//! The fields of a traffic key, as one table. Guards, the store, reports, accepted side effects and the
//! editor all go by it, so a new field is a member of [`TrafficKey`] and a row here.

use ipnet::IpNet;

use super::field_value::{BadValue, Kind, Point, Value};
use super::traffic::TrafficKey;

#[derive(Debug)]
pub struct Field {
    /// What a guard calls it.
    pub name: &'static str,
    /// What JSON calls it, in a change file and in the report.
    pub key: &'static str,
    /// What goes before its value in a sentence.
    pub lead: &'static str,
    pub kind: Kind,
    /// The name of a flow already tells it.
    pub is_in_flow_name: bool,
    pub get: fn(&TrafficKey) -> Option<Value>,
    /// The value must be of the field's kind.
    pub set: fn(&mut TrafficKey, Value),
    stands_for: fn(&TrafficKey, Option<Value>) -> Extent,
}

/// The packets that a key stands for, as far as one field goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    Range {
        first: Point,
        last: Point,
    },
    /// It equals each of these prefixes, and no other.
    Exactly {
        destination: IpNet,
        route: IpNet,
    },
    /// The input does not say. No test of the field holds, which earns a warning.
    Unknown,
    /// Such packets have no such field, as ICMP has no ports. No test of it holds.
    Absent,
}

/// In the order in which people read them. The destination must stay first.
pub static FIELDS: [Field; 7] = [
    Field {
        name: "dstPrefix",
        key: "dstIp",
        lead: "",
        kind: Kind::Addresses,
        is_in_flow_name: false,
        get: |key| key.destination.map(Value::Prefix),
        set: |key, value| key.destination = value.prefix(),
        stands_for: given,
    },
    Field {
        name: "route",
        key: "route",
        lead: "of route ",
        kind: Kind::Prefix,
        is_in_flow_name: false,
        get: |key| key.route.map(Value::Prefix),
        set: |key, value| key.route = value.prefix(),
        stands_for: destination_or_route,
    },
    Field {
        name: "srcPrefix",
        key: "srcIp",
        lead: "from ",
        kind: Kind::Addresses,
        is_in_flow_name: false,
        get: |key| key.source.map(Value::Prefix),
        set: |key, value| key.source = value.prefix(),
        stands_for: |key, _| given(key, key.sources().map(Value::Prefix)),
    },
    Field {
        name: "qos",
        key: "qos",
        lead: "qos ",
        kind: Kind::Number,
        is_in_flow_name: false,
        get: |key| key.qos.map(Value::number),
        set: |key, value| key.qos = value.single(),
        stands_for: |key, value| if key.route.is_some() { given_or_all(key, value) } else { given(key, value) },
    },
    Field {
        name: "protocol",
        key: "protocol",
        lead: "protocol ",
        kind: Kind::Protocol,
        is_in_flow_name: true,
        get: |key| key.protocol.map(|protocol| Value::number(protocol.into())),
        set: |key, value| key.protocol = value.single().and_then(|number| number.try_into().ok()),
        stands_for: |key, value| given(key, value.or(Some(Value::Numbers { first: 0, last: u8::MAX.into() }))),
    },
    Field {
        name: "srcPort",
        key: "srcPort",
        lead: "from port ",
        kind: Kind::Ports,
        is_in_flow_name: true,
        get: |key| key.source_ports.map(Value::from),
        set: |key, value| key.source_ports = value.ports(),
        stands_for: ports,
    },
    Field {
        name: "dstPort",
        key: "dstPort",
        lead: "to port ",
        kind: Kind::Ports,
        is_in_flow_name: true,
        get: |key| key.destination_ports.map(Value::from),
        set: |key, value| key.destination_ports = value.ports(),
        stands_for: ports,
    },
];

fn given(_: &TrafficKey, value: Option<Value>) -> Extent {
    value.map_or(Extent::Unknown, |value| Extent::Range { first: value.first(), last: value.last() })
}

fn given_or_all(key: &TrafficKey, value: Option<Value>) -> Extent {
    given(key, value.or(Some(Value::Numbers { first: 0, last: u32::MAX })))
}

fn destination_or_route(key: &TrafficKey, _: Option<Value>) -> Extent {
    match key.destination.or(key.route) {
        Some(destination) => Extent::Exactly { destination, route: key.route.unwrap_or(destination) },
        None => Extent::Unknown,
    }
}

fn ports(key: &TrafficKey, value: Option<Value>) -> Extent {
    /// TCP, UDP, DCCP, SCTP and UDP-Lite.
    const WITH_PORTS: [u8; 5] = [6, 17, 33, 132, 136];
    if value.is_none() && key.protocol.is_some_and(|protocol| !WITH_PORTS.contains(&protocol)) {
        return Extent::Absent;
    }
    given(key, value.or(Some(Value::Numbers { first: 0, last: u16::MAX.into() })))
}

impl Field {
    /// The field that a guard calls `name`.
    pub fn named(name: &str) -> Option<&'static Self> {
        FIELDS.iter().find(|field| field.name == name)
    }

    /// The field that JSON calls `key`.
    pub fn keyed(key: &str) -> Option<&'static Self> {
        FIELDS.iter().find(|field| field.key == key)
    }

    /// Its position in [`FIELDS`].
    pub fn index(&self) -> usize {
        FIELDS.iter().position(|field| field.name == self.name).unwrap_or_default()
    }

    /// For readers: gives `key` the value that `text` spells.
    pub fn read(&self, key: &mut TrafficKey, text: &str) -> Result<(), BadValue> {
        (self.set)(key, self.kind.parse(text)?);
        Ok(())
    }

    pub fn extent(&self, key: &TrafficKey) -> Extent {
        (self.stands_for)(key, (self.get)(key))
    }

    /// The key's value as text, unless it says nothing: any source, or a route that is the destination.
    pub fn telling_text(&self, key: &TrafficKey) -> Option<String> {
        let value = (self.get)(key)?;
        let says_nothing = match self.extent(key) {
            Extent::Range { first, last } => (first, last) != (value.first(), value.last()),
            Extent::Exactly { destination, route } => key.destination.is_some() && destination == route,
            Extent::Unknown | Extent::Absent => false,
        };
        (!says_nothing).then(|| self.kind.text(value))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn key(fields: &[(&str, &str)]) -> TrafficKey {
        let mut key = TrafficKey::default();
        for (name, text) in fields {
            Field::keyed(name).unwrap().read(&mut key, text).unwrap();
        }
        key
    }

    #[test]
    fn each_row_reads_and_writes_a_member_of_its_own() {
        for field in &FIELDS {
            let only = key(&[(field.key, field.kind.example())]);
            for other in &FIELDS {
                let expected = (other.name == field.name).then(|| field.kind.example().to_owned());
                assert_eq!(other.telling_text(&only), expected, "{} after setting {}", other.name, field.name);
            }
        }
    }

    #[test]
    fn what_a_key_without_a_field_stands_for() {
        let extent = |name, key| Field::named(name).unwrap().extent(key);
        let numbers = |last| Extent::Range { first: Point::number(0), last: Point::number(last) };
        let (plain, ping) = (key(&[("dstIp", "10.0.0.1")]), key(&[("protocol", "icmp")]));
        let routed = key(&[("dstIp", "10.0.0.0/25"), ("route", "10.0.0.0/24")]);
        assert_eq!(extent("dstPort", &plain), numbers(65535));
        assert_eq!(extent("dstPort", &ping), Extent::Absent);
        assert_eq!(extent("qos", &plain), Extent::Unknown);
        assert_eq!(extent("srcPrefix", &plain), Extent::Unknown);
        assert_eq!(extent("qos", &routed), numbers(u32::MAX));
        assert_eq!(extent("srcPrefix", &routed), numbers(u32::MAX));
    }
}
