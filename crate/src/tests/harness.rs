//! Drives sessions as the page's pool does.

use serde_json::{Value, json};

use crate::input::Sources;
use crate::wasm::{Host, Session};

pub const SAME: &str = "spec same := .* : preserve\n";

#[derive(Clone, Debug)]
pub struct Case {
    pub spec: String,
    pub files: Vec<(String, Vec<u8>)>,
    pub granularity: Option<&'static str>,
    pub group_by: Option<&'static str>,
    pub strict: bool,
    pub workers: usize,
    pub part_bytes: u64,
    pub slice_bytes: Option<usize>,
    pub takes_shortcuts: bool,
}

struct Memory<'a>(Vec<&'a [u8]>);

impl Host for Memory<'_> {
    fn sources(&self) -> &dyn Sources {
        &self.0
    }

    fn milliseconds(&self) -> f64 {
        0.0
    }

    fn progress(&self, _: usize, _: u64) {}
}

/// A spec with one file.
pub fn case(spec: &str, paths: impl AsRef<[u8]>) -> Case {
    let (spec, files) = (spec.to_owned(), vec![("paths".to_owned(), paths.as_ref().to_vec())]);
    Case {
        spec,
        files,
        granularity: None,
        group_by: None,
        strict: false,
        workers: 1,
        part_bytes: 1 << 30,
        slice_bytes: Some(4096),
        takes_shortcuts: true,
    }
}

/// One flow as a path list. Paths are parted by commas.
pub fn flow(before: &str, after: &str) -> String {
    flows(&[("10.0.0.1", before, after)])
}

pub fn flows(flows: &[(&str, &str, &str)]) -> String {
    let side = |name: &str, paths: &str| paths.split(',').map(|path| format!("{name} {path}\n")).collect::<String>();
    flows
        .iter()
        .map(|(key, before, after)| format!("flow {key}\n{}{}", side("before", before), side("after", after)))
        .collect::<String>()
        + "end\n"
}

/// A graph of the change file, from edges such as `a>b` or `a>b@e1@e2`.
pub fn graph(edges: &str, sources: &str, sinks: &str) -> Value {
    let mut map = json!({});
    for (from, to) in edges.split_whitespace().filter_map(|edge| edge.split_once('>')) {
        let parts: Vec<&str> = to.split('@').collect();
        map[from][parts[0]] = parts[1..].into();
    }
    json!({ "nodeToOutEdgesMap": map, "sourceNodes": words(sources), "sinkNodes": words(sinks) })
}

pub fn record(destination: &str, before: &Value, after: &Value) -> Value {
    json!({ "ipTrafficKeys": [{ "srcIp": "0.0.0.0", "dstIp": destination, "qos": 0 }], "graphBefore": before, "graphAfter": after })
}

pub fn words(text: &str) -> Vec<&str> {
    text.split_whitespace().collect()
}

pub fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

pub fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_else(|| panic!("{value} is not a string"))
}

/// One field of each item.
pub fn column<'a>(items: &'a Value, field: &str) -> Vec<&'a str> {
    list(items).iter().map(|item| text(&item[field])).collect()
}

/// The listed paths of a set, each as words.
pub fn listed(set: &Value) -> Vec<String> {
    list(&set["paths"]).iter().map(|path| list(path).iter().map(text).collect::<Vec<_>>().join(" ")).collect()
}

/// All that a report says was not read or not decided.
pub fn problems(report: &Value) -> String {
    [column(&report["errors"], "message"), column(&report["undecided"], "message")].concat().join("\n")
}

#[track_caller]
pub fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "expected {part:?} in {text:?}");
}

impl Case {
    pub fn file(mut self, name: &str, content: impl AsRef<[u8]>) -> Self {
        self.files.push((name.to_owned(), content.as_ref().to_vec()));
        self
    }

    pub fn at(self, granularity: &'static str) -> Self {
        Self { granularity: Some(granularity), ..self }
    }

    pub fn with_spec(&self, spec: &str) -> Self {
        Self { spec: spec.to_owned(), ..self.clone() }
    }

    /// The error is the diagnostic that refused the spec.
    pub fn start(&self) -> Result<Run<'_>, Value> {
        let host = Memory(self.files.iter().map(|(_, bytes)| bytes.as_slice()).collect());
        let mut run = Run { host, sessions: (0..self.workers).map(|_| Session::default()).collect(), parts: 0 };
        let found =
            run.ask(0, "inspect", json!({ "names": self.files.iter().map(|file| &file.0).collect::<Vec<_>>() }));
        let inputs: Vec<&Value> = list(&found).iter().map(|found| &found["input"]).collect();
        let mut parts = run
            .all("load", &json!({ "inputs": inputs, "partBytes": self.part_bytes, "sliceBytes": self.slice_bytes }))?
            .remove(0);
        run.all("locate", &json!({ "inputs": inputs, "groupBy": self.group_by }))?;
        while !parts.is_null() {
            run.parts = list(&parts).len();
            run.all("start", &json!({ "spec": self.spec, "granularity": self.granularity }))?;
            run.sessions
                .iter_mut()
                .flat_map(|session| &mut session.shard.check)
                .for_each(|check| check.decider.takes_shortcuts = self.takes_shortcuts);
            let receipts: Vec<Value> =
                (0..run.parts).map(|part| run.ask(part, "read", json!({ "part": part }))["receipt"].take()).collect();
            parts = run.all("settle", &json!({ "receipts": receipts }))?.remove(0);
        }
        run.conclude(self.strict).map(|()| run)
    }

    #[track_caller]
    pub fn report(&self) -> Value {
        self.start().unwrap_or_else(|refusal| panic!("refused: {refusal}\n{}", self.spec)).report()
    }

    #[track_caller]
    pub fn verdict(&self) -> String {
        text(&self.report()["verdict"]).to_owned()
    }

    #[track_caller]
    pub fn refusal(&self) -> Value {
        self.start().err().unwrap_or_else(|| panic!("not refused: {:.200}", self.spec))
    }
}

pub struct Run<'a> {
    host: Memory<'a>,
    sessions: Vec<Session>,
    pub parts: usize,
}

impl Run<'_> {
    /// Asks the worker that holds a part.
    pub fn try_ask(&mut self, part: usize, name: &str, fields: Value) -> Result<Value, String> {
        let worker = part % self.sessions.len();
        let answer =
            self.sessions[worker].handle(serde_json::from_value(json!({ name: fields })).unwrap(), &self.host)?;
        Ok(serde_json::to_value(answer).unwrap())
    }

    pub fn ask(&mut self, part: usize, name: &str, fields: Value) -> Value {
        self.try_ask(part, name, fields).unwrap()
    }

    fn all(&mut self, name: &str, fields: &Value) -> Result<Vec<Value>, Value> {
        (0..self.sessions.len()).map(|worker| unless_refused(self.ask(worker, name, fields.clone()))).collect()
    }

    fn conclude(&mut self, strict: bool) -> Result<(), Value> {
        self.all("catchUp", &json!({ "milliseconds": 1 }))?;
        let tallies = self.all("tally", &json!({}))?;
        let causes = unless_refused(self.ask(0, "merge", json!({ "tallies": tallies })))?;
        let changes = self.all("changes", &json!({ "causes": causes }))?;
        self.ask(0, "summarize", json!({ "changes": changes, "strict": strict }));
        Ok(())
    }

    /// Checks the stored classes against another spec.
    pub fn recheck(&mut self, spec: &str, granularity: Option<&str>) -> Value {
        self.all("start", &json!({ "spec": spec, "granularity": granularity }))
            .and_then(|_| self.conclude(false))
            .unwrap();
        self.report()
    }

    pub fn export(&mut self, format: &str) -> String {
        let (frame, mut entries) = (self.ask(0, "frame", json!({ "format": format })), String::new());
        for part in 0..self.parts {
            let mut offset = json!(0);
            while !offset.is_null() {
                let answer = self.ask(part, "entries", json!({ "format": format, "at": { "part": part, "offset": offset }, "isFirst": entries.is_empty() }));
                entries += text(&answer[0]);
                offset = answer[1].clone();
            }
        }
        [text(&frame[0]), &entries, text(&frame[1])].concat()
    }

    pub fn report(&mut self) -> Value {
        serde_json::from_str(&self.export("json")).unwrap()
    }

    pub fn accept(&mut self, cause: &Value) -> Result<String, String> {
        let permits = (0..self.sessions.len())
            .map(|worker| self.try_ask(worker, "permits", json!({ "cause": cause })))
            .collect::<Result<Vec<_>, _>>()?;
        self.try_ask(0, "accept", json!({ "permits": permits })).map(|spec| text(&spec).to_owned())
    }
}

fn unless_refused(answer: Value) -> Result<Value, Value> {
    answer.get("refusal").cloned().map_or(Ok(answer), Err)
}

/// A file of the repository, beside the crate.
pub fn repository_file(path: &str) -> String {
    std::fs::read_to_string(format!("{}/../{path}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}
