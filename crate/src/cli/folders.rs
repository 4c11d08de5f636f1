//! Identifies a file, or every file in a folder.

use std::path::Path;

use super::files::{Disk, display_name};
use super::threads::STACK_BYTES;
use crate::input::{self, Files, Input, Origin, ReadError};

/// Fewer are identified sooner than a thread starts.
const MIN_FILES_PER_THREAD: usize = 32;

struct Listed {
    name: String,
    /// Its number on the disk, or why it has none.
    source: Result<usize, String>,
}

impl Listed {
    fn new(path: &Path, source: Result<usize, String>) -> Self {
        Self { name: display_name(path), source }
    }
}

/// In order of name, whatever the number of jobs.
pub fn identify(path: &Path, disk: &mut Disk, jobs: usize) -> Vec<Input> {
    let listed = list(path, disk);
    let disk = &*disk;
    let mut shares = listed.chunks(listed.len().div_ceil(jobs).max(MIN_FILES_PER_THREAD));
    let own_share = shares.next().unwrap_or_default();
    std::thread::scope(|scope| {
        let mut others = Vec::new();
        for share in shares {
            let builder = std::thread::Builder::new().stack_size(STACK_BYTES);
            others.push((share, builder.spawn_scoped(scope, || inspect_all(share, disk))));
        }
        let mut inputs = inspect_all(own_share, disk);
        for (share, spawned) in others {
            inputs.extend(match spawned {
                Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
                Err(_) => inspect_all(share, disk),
            });
        }
        inputs
    })
}

/// It lists something, if only what went wrong.
fn list(path: &Path, disk: &mut Disk) -> Vec<Listed> {
    let mut register = |path: &Path| Listed::new(path, disk.register(path).map_err(|error| error.to_string()));
    if !path.is_dir() {
        return vec![register(path)];
    }
    let walk = walkdir::WalkDir::new(path).follow_links(true).sort_by_file_name().into_iter();
    let mut listed = Vec::new();
    for entry in
        walk.filter_entry(|entry| entry.depth() == 0 || !input::is_litter(&entry.file_name().to_string_lossy()))
    {
        match entry {
            Ok(entry) if entry.file_type().is_dir() => {}
            Ok(entry) => listed.push(register(entry.path())),
            Err(error) => listed.push(Listed::new(error.path().unwrap_or(path), Err(error.to_string()))),
        }
    }
    if listed.is_empty() {
        listed.push(Listed::new(path, Err("the folder is empty".to_owned())));
    }
    listed
}

fn inspect_all(listed: &[Listed], disk: &Disk) -> Vec<Input> {
    let mut inputs = Vec::new();
    for Listed { name, source } in listed {
        match source {
            Ok(source) => inputs.extend(input::inspect(&Files::new(disk), *source, name)),
            Err(why) => inputs.push(Input::unreadable(name, Origin::default(), &ReadError::Content(why.clone()))),
        }
    }
    inputs
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_file_is_lost_or_out_of_order_with_any_number_of_jobs() {
        let folder = tempfile::tempdir().unwrap();
        let paths: Vec<_> = (0..100).map(|number| folder.path().join(format!("{number:03}.txt"))).collect();
        for (number, path) in paths.iter().enumerate() {
            std::fs::write(path, if number % 2 == 0 { "spec s := .* : preserve" } else { "" }).unwrap();
        }
        let expected: Vec<_> = (0..).zip(&paths).map(|(number, path)| (display_name(path), number % 2 == 1)).collect();
        for jobs in [1, 2, 3, 500] {
            let inputs = identify(folder.path(), &mut Disk::default(), jobs);
            let found: Vec<_> = inputs.into_iter().map(|input| (input.name, input.problem.is_some())).collect();
            assert_eq!(found, expected, "{jobs} jobs");
        }
    }
}
