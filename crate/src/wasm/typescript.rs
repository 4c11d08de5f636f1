//! Generates the TypeScript of all that crosses the boundary. `RELA_GENERATE=1 cargo test generated`
//! writes it, and without the variable the test fails if it is out of date.

use std::collections::BTreeMap;
use std::path::PathBuf;

use ts_rs::{Config, TS, TypeVisitor};

use super::page::{Answer, Request};
use super::worker::{WorkerAnswer, WorkerRequest};
use crate::report::{self, ClassPlace, Summary, Traffic};
use crate::run::{Json, Progress, Tick};

const NOTICE: &str = "// Generated from the Rust types by `RELA_GENERATE=1 cargo test generated`. Do not edit.\n";
const TRAFFIC_KEY: &str = "import type { TrafficKey } from \"../traffic-fields.ts\";\n";

/// The JSON report, version 1: the same from the command, the package and the page.
#[derive(TS)]
#[allow(dead_code, reason = "the report is written in pieces, and only its type is whole")]
struct Report {
    #[ts(flatten)]
    summary: Summary,
    violations: Vec<Violation>,
}

/// A flow class that breaks the spec.
#[derive(TS)]
#[allow(dead_code, reason = "as for the report")]
struct Violation {
    #[ts(flatten)]
    place: ClassPlace,
    #[ts(flatten)]
    violation: report::Violation,
}

impl<T: TS + 'static> TS for Json<T> {
    type WithoutGenerics = Self;
    type OptionInnerType = Self;

    fn name(config: &Config) -> String {
        T::name(config)
    }

    fn inline(config: &Config) -> String {
        T::inline(config)
    }

    fn visit_generics(visitor: &mut impl TypeVisitor) {
        T::visit_generics(visitor);
        visitor.visit::<T>();
    }
}

/// It is declared with the table of traffic fields.
impl TS for Traffic {
    type WithoutGenerics = Self;
    type OptionInnerType = Self;

    fn name(_: &Config) -> String {
        "TrafficKey".to_owned()
    }

    fn inline(config: &Config) -> String {
        Self::name(config)
    }
}

/// By name, the declarations of the types visited and of all that they use.
#[derive(Default)]
struct Declarations {
    by_name: BTreeMap<String, String>,
}

impl TypeVisitor for Declarations {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        let config = Config::new().with_large_int("number");
        if T::output_path().is_none() {
            return;
        }
        let declaration = format!("\n{}export {}\n", T::docs().unwrap_or_default(), T::decl(&config));
        match self.by_name.insert(T::ident(&config), declaration.clone()) {
            Some(earlier) => assert_eq!(earlier, declaration, "two types have one name"),
            None => T::visit_dependencies(self),
        }
    }
}

fn assert_current(name: &str, text: &str) {
    let path = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../web/src/engine").join(name);
    if std::env::var_os("RELA_GENERATE").is_some() {
        std::fs::write(&path, text).unwrap();
    }
    assert!(std::fs::read_to_string(path).unwrap() == text, "{name} is out of date.\n{NOTICE}");
}

#[test]
fn the_generated_typescript_is_current() {
    let mut published = Declarations::default();
    published.visit::<Report>();
    published.visit::<Summary>();
    published.visit::<report::ReportFormat>();
    let body: String = published.by_name.values().cloned().collect();
    assert_current("report.ts", &format!("{NOTICE}\n{TRAFFIC_KEY}\nexport type {{ TrafficKey }};\n{body}"));

    let mut all = Declarations::default();
    all.visit::<Request>();
    all.visit::<Answer>();
    all.visit::<WorkerRequest>();
    all.visit::<WorkerAnswer>();
    all.visit::<Progress>();
    all.visit::<Tick>();
    all.by_name.retain(|name, _| !published.by_name.contains_key(name));
    let body: String = all.by_name.values().cloned().collect();
    let code = body.lines().filter(|line| !line.trim_start().starts_with(['/', '*']));
    let words: Vec<&str> = code.flat_map(|line| line.split(|c: char| !c.is_alphanumeric())).collect();
    let used: Vec<&str> = published.by_name.keys().map(String::as_str).filter(|name| words.contains(name)).collect();
    let imports = format!("{TRAFFIC_KEY}import type {{ {} }} from \"./report.ts\";\n", used.join(", "));
    assert_current("protocol.ts", &format!("{NOTICE}\n{imports}{body}"));
}
