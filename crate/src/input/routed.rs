//! The classes of routing tables, once every table is read.

use super::format::{ReadContext, Share};
use super::receipt::{InputWarning, Problem};
use crate::network::{FlowClass, Side, Sides};
use crate::routing::table::Device;
use crate::routing::{ClassBuilder, Forwarding};

/// Works out the classes. The tables stay with the worker, to build them from, and for the routes behind a path.
pub fn find_classes(devices: Sides<Vec<Device>>, context: &mut ReadContext) {
    let missing = Side::BOTH.into_iter().find(|&side| devices[side].is_empty());
    if let Some(side) = missing
        && !context.is_lone
    {
        // Where tables could not be read, that has been said already.
        if context.receipt.errors.is_empty() {
            let why = format!("the routing tables from {side} the change are missing");
            context.receipt.errors.push(Problem::new("", why));
        }
        return;
    }
    if context.tables.get().is_some() {
        return context.receipt.errors.push(Problem::new("", "the routing tables must all be read together"));
    }
    let forwarding = match Forwarding::new(devices) {
        Ok(forwarding) => context.tables.get_or_init(|| forwarding),
        Err(error) => return context.receipt.errors.push(Problem::new("", error)),
    };
    let warnings = forwarding.warnings().into_iter();
    context.receipt.warnings.extend(warnings.map(|found| InputWarning::new(&found.code, found.message, found.help)));
    context.receipt.tables = Some(forwarding.understood().clone());
    context.receipt.classes_in_all_shares = Some(forwarding.class_count() as u64);
}

pub fn give_classes(share: Share, context: &mut ReadContext) {
    let Some(forwarding) = context.tables.get() else { return };
    let mut builder = context.state.take::<ClassBuilder>();
    let mut class = FlowClass::default();
    for number in forwarding.share(share.number, share.count) {
        builder.build(forwarding, number, context.names, &mut class);
        if !context.give(&mut class) {
            break;
        }
    }
    context.state.keep(builder);
}
