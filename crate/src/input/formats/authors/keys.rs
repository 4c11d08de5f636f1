//! The traffic keys of a record.

use std::net::Ipv4Addr;

use ipnet::IpNet;

use super::extensions::key_field;
use super::once::once;
use crate::input::bytes::encoding::decode;
use crate::input::json::{Cursor, Stop, whole_number};
use crate::input::near_miss::meant_field;
use crate::network::{Names, TrafficKey, parse_prefix};

#[cfg_attr(small_build, optimize(speed))]
pub fn traffic(cursor: &mut Cursor, names: &mut Names, keys: &mut Vec<TrafficKey>) -> Result<(), Stop> {
    if cursor.eat_null()? {
        return Ok(());
    }
    cursor.array("a list of traffic keys", |cursor| {
        let mut key = TrafficKey::default();
        let mut found = [false; 3];
        let mut near_misses = Vec::new();
        cursor.object("a traffic key, which is an object", |cursor, name| {
            if name.is("srcIp") {
                once(cursor, &mut found[0], "srcIp")?;
                key.source = address(cursor)?;
            } else if name.is("dstIp") {
                once(cursor, &mut found[1], "dstIp")?;
                key.destination = address(cursor)?;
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
        Ok(())
    })
}

#[cfg_attr(small_build, optimize(speed))]
fn address(cursor: &mut Cursor) -> Result<Option<IpNet>, Stop> {
    if cursor.eat_null()? {
        return Ok(None);
    }
    let raw = cursor.string("an IP address in quotes")?;
    // The source of nearly every key.
    if matches!(raw.bytes, b"0.0.0.0") {
        return Ok(Some(IpNet::V4(Ipv4Addr::UNSPECIFIED.into())));
    }
    if let Some(address) = dotted_quad(raw.bytes) {
        return Ok(Some(IpNet::V4(address.into())));
    }
    let text = raw.text();
    parse_prefix(text.trim())
        .map(Some)
        .ok_or_else(|| cursor.bad(format_args!("\"{text:.60}\" is not an IP address or prefix")))
}

/// The usual address, read in one pass. Whatever this declines goes to the general parser.
#[inline(always)]
fn dotted_quad(bytes: &[u8]) -> Option<Ipv4Addr> {
    let (mut address, mut octet, mut digits, mut dots) = (0u32, 0u32, 0, 0);
    for &byte in bytes {
        match byte {
            b'0'..=b'9' if digits == 0 || (1..26).contains(&octet) => {
                octet = octet * 10 + u32::from(byte - b'0');
                digits += 1;
            }
            b'.' if digits > 0 && octet < 256 => {
                address = address << 8 | octet;
                octet = 0;
                digits = 0;
                dots += 1;
            }
            _ => return None,
        }
    }
    (dots == 3 && digits > 0 && octet < 256).then(|| Ipv4Addr::from_bits(address << 8 | octet))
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
