//! Tests of the engine as a whole: text in and a report out, through the driver that the page uses.

mod accept;
mod brute_force;
mod cookbook;
mod diagnostics;
mod drafts;
mod exports;
mod fields;
mod files;
mod formats;
pub mod generate;
mod harness;
mod intent_oracle;
mod intents;
mod json;
mod language;
mod limits;
mod locations;
mod marks;
mod outcomes;
mod paths;
mod properties;
mod reader_properties;
mod robustness;
mod tools;
mod warnings;
mod workbench;
