//! The traffic keys of a record.

use std::net::Ipv4Addr;

use ipnet::IpNet;

use super::extensions::key_field;
use super::once::once;
use crate::input::bytes::encoding::decode;
use crate::input::json::{Cursor, Stop, non_digits, same_bytes, whole_number};
use crate::input::near_miss::meant_field;
use crate::network::{Names, TrafficKey, parse_prefix};

/// A key with the bytes before and after its destination. The keys of one list mostly differ in nothing else.
struct LastKey<'a> {
    key: TrafficKey,
    lead: &'a [u8],
    tail: &'a [u8],
}

impl LastKey<'_> {
    /// Reads the next key, if it has these bytes around a plain IPv4 address.
    #[inline(always)]
    fn with_next_destination(&self, cursor: &mut Cursor) -> Option<TrafficKey> {
        let (lead, rest) = cursor.rest().split_at_checked(self.lead.len())?;
        let (address, length) = quoted_quad(rest)?;
        let tail = rest.get(length..length + self.tail.len())?;
        if !same_bytes(lead, self.lead) || !same_bytes(tail, self.tail) {
            return None;
        }
        cursor.at += lead.len() + length + tail.len();
        Some(TrafficKey { destination: Some(IpNet::V4(address.into())), ..self.key })
    }
}

#[cfg_attr(small_build, optimize(speed))]
pub fn traffic(cursor: &mut Cursor, names: &mut Names, keys: &mut Vec<TrafficKey>) -> Result<(), Stop> {
    if cursor.eat_null()? {
        return Ok(());
    }
    let mut last = None;
    cursor.array("a list of traffic keys", |cursor| {
        cursor.peek()?;
        if let Some(key) = last.as_ref().and_then(|last: &LastKey| last.with_next_destination(cursor)) {
            keys.push(key);
            return Ok(());
        }
        let start = cursor.at;
        let mut destination = None;
        let mut key = TrafficKey::default();
        let mut found = [false; 3];
        let mut near_misses = Vec::new();
        cursor.object("a traffic key, which is an object", |cursor, name| {
            if name.is("srcIp") {
                once(cursor, &mut found[0], "srcIp")?;
                key.source = address(cursor)?;
            } else if name.is("dstIp") {
                once(cursor, &mut found[1], "dstIp")?;
                cursor.peek()?;
                let value = cursor.at;
                key.destination = address(cursor)?;
                destination = Some(value..cursor.at);
            } else if name.is("qos") {
                once(cursor, &mut found[2], "qos")?;
                key.qos = qos(cursor)?;
            } else {
                let name = name.text();
                key_field(cursor, &name, names, &mut key)?;
                if let Some(field) = meant_field(&name) {
                    near_misses.push((name, field));
                }
            }
            Ok(())
        })?;
        // Were it let through, a misspelt field would take the class out of every guard.
        if let Some((name, field)) = near_misses.iter().find(|(_, field)| (field.get)(&key).is_none()) {
            return Err(cursor.bad(format_args!("`{name:.40}` should be `{}` in the traffic key that ends", field.key)));
        }
        if found == [false; 3] {
            return Err(cursor.bad("none of `srcIp`, `dstIp` and `qos` is in the traffic key that ends"));
        }
        keys.push(key);
        let bytes = cursor.bytes;
        last = destination.map(|value| LastKey {
            key,
            lead: &bytes[start..value.start],
            tail: &bytes[value.end..cursor.at],
        });
        Ok(())
    })
}

#[cfg_attr(small_build, optimize(speed))]
fn address(cursor: &mut Cursor) -> Result<Option<IpNet>, Stop> {
    if cursor.eat_null()? {
        return Ok(None);
    }
    if let Some((address, length)) = quoted_quad(cursor.rest()) {
        cursor.at += length;
        return Ok(Some(IpNet::V4(address.into())));
    }
    let text = cursor.string("an IP address in quotes")?.text();
    parse_prefix(text.trim())
        .map(Some)
        .ok_or_else(|| cursor.bad(format_args!("\"{text:.60}\" is not an IP address or prefix")))
}

/// The usual address, and its length with its quotes. Whatever this declines goes to the general parser.
/// Octets are of any length at random, so nothing here branches on that.
#[inline(always)]
fn quoted_quad(text: &[u8]) -> Option<(Ipv4Addr, usize)> {
    let [b'"', inside @ ..] = text.first_chunk::<17>()? else { return None };
    let mut stops = non_digits(inside);
    let mut start = 0;
    let mut address = 0;
    for separator in *b"...\"" {
        let end = stops.trailing_zeros() as usize;
        let length = end - start;
        if inside.get(end) != Some(&separator) || !(1..=3).contains(&length) {
            return None;
        }
        let word = u32::from_le_bytes(*inside[start..].first_chunk()?);
        let [_, hundreds, tens, ones] = (word << (32 - 8 * length) & 0x0f0f_0f0f).to_le_bytes().map(u32::from);
        let octet = hundreds * 100 + tens * 10 + ones;
        if (octet > 255) | (octet < [0, 0, 10, 100][length]) {
            return None;
        }
        address = address << 8 | octet;
        stops &= stops - 1;
        start = end + 1;
    }
    Some((Ipv4Addr::from_bits(address), start + 1))
}

fn qos(cursor: &mut Cursor) -> Result<Option<u32>, Stop> {
    if cursor.eat_null()? {
        return Ok(None);
    }
    if let [digit @ b'0'..=b'9', b',' | b'}' | b'\n', ..] = *cursor.rest() {
        cursor.at += 1;
        return Ok(Some((digit - b'0').into()));
    }
    let text = decode(cursor.value()?);
    whole_number(&text).map(Some).map_err(|cause| cursor.bad(format_args!("qos {cause}")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quick_reading_of_an_address_is_the_standard_one() {
        let octets = ["0", "7", "00", "07", "10", "099", "100", "255", "256", "999", "1000", "", "1a", "1/8"];
        for (first, last) in octets.iter().flat_map(|first| octets.map(|last| (first, last))) {
            for text in
                [format!("{first}.255.{last}.{last}"), format!("{first}.1.{last}"), format!("1.2.3.{first}.{last}")]
            {
                let quick = quoted_quad(format!("\"{text}\", \"1.1.1.1\"          ").as_bytes());
                assert_eq!(quick, text.parse().ok().map(|address| (address, text.len() + 2)), "{text}");
            }
        }
    }

    #[test]
    fn a_key_is_read_in_a_list_as_it_is_alone() {
        let read = |list: &str| {
            let mut keys = Vec::new();
            traffic(&mut Cursor::new(format!("[{list}]").as_bytes(), true), &mut Names::default(), &mut keys).ok()?;
            Some(keys)
        };
        let keys = [
            r#"{"srcIp": "0.0.0.0", "dstIp": "10.0.0.1", "qos": 4}"#,
            r#"{"srcIp": "0.0.0.0", "dstIp": "192.0.2.200", "qos": 4}"#,
            r#"{"srcIp": "0.0.0.0", "dstIp": "10.0.0.1", "qos": 45}"#,
            r#"{"srcIp": "0.0.0.1", "dstIp": "10.0.0.1", "qos": 4}"#,
            r#"{"srcIp": "0.0.0.0", "dstIp": "10.0.0.0/8", "qos": 4}"#,
            r#"{"srcIp": "0.0.0.0", "dstIp": null, "qos": 4}"#,
            r#"{"srcIp": "0.0.0.0", "dstIp": "10.0.0.1", "qos": 4, "dstPort": 22}"#,
            r#"{"srcIp": "0.0.0.0", "dstIp": "10.0.0.256", "qos": 4}"#,
        ];
        for (first, second) in keys.iter().flat_map(|first| keys.map(|second| (first, second))) {
            let apart = read(first).zip(read(second)).map(|(first, second)| [first, second].concat());
            assert_eq!(read(&format!("{first}, {second}")), apart, "{first}, {second}");
        }
    }
}
