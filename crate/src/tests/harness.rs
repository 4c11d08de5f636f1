//! Asks the driver as the page does, of workers on this thread.

use std::cell::RefCell;
use std::task::Poll;

use serde_json::{Value, json};

use crate::input::{Files, Input, Sources};
use crate::run::{Driver, Host, Options, Pool, Reply, RunError, Task, Tick, Worker};
use crate::wasm::page;
use crate::wasm::worker::{self, NamedSource, WorkerAnswer, WorkerRequest};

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

/// Files in memory, and workers whose tasks go by way of bytes, as in the page.
struct Memory<'a> {
    files: Vec<&'a [u8]>,
    workers: Vec<RefCell<Worker<'static>>>,
}

impl Host for Memory<'_> {
    fn sources(&self) -> &dyn Sources {
        &self.files
    }

    fn milliseconds(&self) -> f64 {
        0.0
    }

    fn tick(&self, _: Tick) {}
}

impl Pool for Memory<'_> {
    async fn ask(&self, number: usize, task: Task) -> Result<Reply, RunError> {
        // So that parts go round.
        let_others_run().await;
        let request = WorkerRequest::Task { task: postcard::to_allocvec(&task)?.into(), extents: Vec::new() };
        let answer = worker::answer(&mut self.workers[number].borrow_mut(), request, self)?;
        let WorkerAnswer::Task(reply) = answer else { panic!("a task has a reply") };
        postcard::from_bytes(&reply)?
    }
}

async fn let_others_run() {
    let mut has_waited = false;
    std::future::poll_fn(|context| {
        context.waker().wake_by_ref();
        if std::mem::replace(&mut has_waited, true) { Poll::Ready(()) } else { Poll::Pending }
    })
    .await;
}

pub fn analyze(spec: &str) -> Value {
    serde_json::to_value(worker::analyze(spec)).unwrap()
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

pub fn no_files() -> Case {
    Case { files: Vec::new(), ..case(SAME, "") }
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
        let files: Vec<&[u8]> = self.files.iter().map(|(_, bytes)| bytes.as_slice()).collect();
        let named = self.files.iter().enumerate().map(|(source, (name, _))| NamedSource { name: name.clone(), source });
        let found = named.flat_map(|file| worker::inspect(&file, &Files::new(&files)));
        let inputs = found.map(|found| found.input).collect();
        let options = Options {
            max_workers: self.workers,
            bytes_per_worker: 1,
            min_part_bytes: self.part_bytes,
            max_part_bytes: self.part_bytes,
            slice_bytes: self.slice_bytes,
            takes_shortcuts: self.takes_shortcuts,
        };
        let pool = Memory { files, workers: (0..self.workers).map(|_| RefCell::default()).collect() };
        let mut run = Run { driver: Driver::new(pool, options, Default::default()), inputs, group_by: self.group_by };
        run.check(&self.spec, self.granularity, self.strict).map(|()| run)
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
    driver: Driver<Memory<'a>>,
    inputs: Vec<Input>,
    group_by: Option<&'static str>,
}

impl Run<'_> {
    /// The value of the answer to one of the page's requests.
    pub fn try_ask(&mut self, kind: &str, request: Value) -> Result<Value, String> {
        let answer =
            pollster::block_on(page::answer(&self.driver, serde_json::from_value(json!({ kind: request })).unwrap()));
        let mut answer = serde_json::to_value(answer.map_err(|error| error.to_string())?).unwrap();
        assert_eq!(answer["kind"], kind);
        Ok(answer["value"].take())
    }

    pub fn ask(&mut self, kind: &str, request: Value) -> Value {
        self.try_ask(kind, request).unwrap()
    }

    fn check(&mut self, spec: &str, granularity: Option<&str>, strict: bool) -> Result<(), Value> {
        let request = json!({ "spec": spec, "inputs": self.inputs, "granularity": granularity, "groupBy": self.group_by, "strict": strict });
        let mut outcome = self.ask("check", json!({ "request": request }));
        if outcome["status"] == "done" { Ok(()) } else { Err(outcome["diagnostic"].take()) }
    }

    /// Asks a question of the last check, and so many turns later starts the next, without waiting for the answer.
    pub fn recheck_during(&mut self, question: Value, turns: usize, spec: &str) {
        let ask = |request| page::answer(&self.driver, serde_json::from_value(request).unwrap());
        let check = async {
            for _ in 0..turns {
                let_others_run().await;
            }
            ask(json!({ "check": { "request": { "spec": spec, "inputs": self.inputs } } })).await
        };
        let (_, checked) = pollster::block_on(futures_util::future::join(ask(question), check));
        checked.unwrap();
    }

    /// Checks the stored classes against another spec.
    pub fn recheck(&mut self, spec: &str, granularity: Option<&str>) -> Value {
        self.check(spec, granularity, false).unwrap();
        self.report()
    }

    pub fn export(&mut self, format: &str) -> String {
        let frame = self.ask("frame", json!({ "format": format }));
        let mut report = text(&frame["head"]).to_owned();
        let mut from = Value::Null;
        loop {
            let mut piece = self.ask("entries", json!({ "format": format, "from": from }));
            report += text(&piece["text"]);
            from = piece["next"].take();
            if from.is_null() {
                return report + text(&frame["tail"]);
            }
        }
    }

    /// Looks at the same files with no spec.
    pub fn look(&mut self) -> Value {
        self.ask("look", json!({ "request": { "inputs": self.inputs } }))["overview"].take()
    }

    pub fn report(&mut self) -> Value {
        serde_json::from_str(&self.export("json")).unwrap()
    }

    pub fn expect(&mut self, outcome: &Value, reason: Option<&str>) -> Result<String, String> {
        self.try_ask("expect", json!({ "outcome": outcome["id"], "reason": reason })).map(|spec| text(&spec).to_owned())
    }

    /// The indices of an outcome's classes.
    pub fn classes_of(&mut self, outcome: &Value) -> Vec<u64> {
        let page = self.ask("list", json!({ "query": { "outcome": outcome["id"] }, "offset": 0, "limit": 10_000 }));
        list(&page["rows"]).iter().map(|row| row["index"].as_u64().unwrap()).collect()
    }

    /// At the granularity of the last check.
    pub fn draft(&mut self) -> Result<String, String> {
        let granularity = self.report()["granularity"].take();
        let drafted = self.ask("draft", json!({ "request": { "inputs": self.inputs, "granularity": granularity } }));
        drafted["text"].as_str().map(str::to_owned).ok_or_else(|| drafted["diagnostic"]["message"].to_string())
    }
}

/// A file of the repository, beside the crate.
pub fn repository_file(path: &str) -> String {
    std::fs::read_to_string(format!("{}/../{path}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}
