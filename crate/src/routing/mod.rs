//! Routing tables, and the flow classes that follow from them. Knows no format.

#![allow(dead_code, reason = "the readers and the builder of classes arrive separately")]

pub mod table;
