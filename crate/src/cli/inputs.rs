//! From the arguments that name files to inputs and a spec.

use std::path::{Path, PathBuf};

use super::arguments::InputOptions;
use super::error::{CommandError, SpecFile};
use super::files::{Disk, display_name};
use super::folders::identify;
use crate::input::{Files, Input, Origin, ReadError, Role};
use crate::network::Side;

pub fn gather_paths(
    files: &[PathBuf],
    before: &[PathBuf],
    after: &[PathBuf],
    disk: &mut Disk,
    jobs: usize,
) -> Vec<Input> {
    let mut inputs = Vec::new();
    for path in files {
        inputs.extend(identify(path, disk, jobs));
    }
    for (side, paths) in [(Side::Before, before), (Side::After, after)] {
        for path in paths {
            inputs.extend(identify(path, disk, jobs).into_iter().map(|input| Input { side: Some(side), ..input }));
        }
    }
    inputs
}

pub fn gather(options: &InputOptions, disk: &mut Disk) -> Result<Vec<Input>, CommandError> {
    let jobs = options.threads.jobs();
    let mut inputs = gather_paths(&options.changes, &options.before, &options.after, disk, jobs);
    for path in &options.locations {
        for input in identify(path, disk, jobs) {
            if input.role != Role::Locations {
                let misplaced = format!("--locations takes a location database, not this {}", input.format);
                return Err(CommandError::file(&input.name, ReadError::Content(input.problem.unwrap_or(misplaced))));
            }
            inputs.push(Input { is_declared: true, ..input });
        }
    }
    if let Some(workspace) = inputs.iter().find(|input| input.role == Role::Workspace) {
        let why = ReadError::content("it is a saved workspace; open it in the page");
        return Err(CommandError::file(&workspace.name, why));
    }
    let changes = inputs.iter().filter(|input| input.role == Role::Change).count();
    disk.has_spare_thread = changes.max(1) < jobs;
    Ok(inputs)
}

pub fn read_spec(path: &Path) -> Result<SpecFile, CommandError> {
    let (mut disk, name) = (Disk::default(), display_name(path));
    let source = disk.register(path).map_err(|why| CommandError::file(&name, why))?;
    spec_file(&name, &Origin { source, member: None }, &disk)
}

/// The one spec among the inputs.
pub fn find_spec(inputs: &[Input], disk: &Disk) -> Result<SpecFile, CommandError> {
    let specs: Vec<&Input> = inputs.iter().filter(|input| input.role == Role::Spec).collect();
    match specs[..] {
        [only] => spec_file(&only.name, &only.origin, disk),
        [] => Err(CommandError::Usage("there is no spec; give one with --spec".to_owned())),
        [one, other, ..] => {
            Err(CommandError::Usage(format!("both {} and {} are specs; choose one with --spec", one.name, other.name)))
        }
    }
}

fn spec_file(name: &str, origin: &Origin, disk: &Disk) -> Result<SpecFile, CommandError> {
    let text = Files::new(disk).text(origin).map_err(|why| CommandError::file(name, why))?;
    Ok(SpecFile { name: name.to_owned(), text })
}
