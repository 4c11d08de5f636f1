//! The examples do what the page and the manual say they do.

use super::harness::{Case, case, list, repository_file};

/// The ids in the page's list.
fn recipes() -> Vec<String> {
    let source = repository_file("web/src/model/examples.ts");
    let rows = source.lines().skip_while(|line| !line.starts_with("const RECIPES")).skip(1);
    let id = |row: &str| row.split(':').next().unwrap().trim().replace('"', "");
    rows.take_while(|&line| line != "};").map(id).collect()
}

fn example(folder: &str, spec: &str, paths: &str) -> Case {
    let file = |name: &str| repository_file(&format!("examples/{folder}/{name}"));
    case(&file(&format!("{spec}.rela")), file(&format!("{paths}.paths"))).file("locations", file("locations.csv"))
}

#[test]
fn each_recipe_passes_its_change_strictly_and_catches_its_fault() {
    let manual = repository_file("docs/cookbook.md");
    for name in recipes() {
        let intended = Case { strict: true, ..example("cookbook", &name, &name) };
        assert!(manual.contains(&intended.spec), "docs/cookbook.md does not show {name} as it is");
        let report = intended.report();
        assert_eq!((&report["verdict"], &report["classes"]["passed"]), (&"pass".into(), &5.into()), "{name}: {report}");
        let faulty = Case { strict: true, ..example("cookbook", &name, &format!("{name}.faulty")) }.report();
        assert_eq!((&faulty["verdict"], &faulty["classes"]["failed"]), (&"fail".into(), &1.into()), "{name}");
    }
    assert_eq!(recipes().len(), manual.matches("\n### ").count());
}

#[test]
fn the_released_ids_stay() {
    let released = "no-change drain-link drain-router move-traffic add-capacity decommission-prefix block-traffic allow-side-effect limit-ecmp";
    for id in released.split(' ') {
        assert!(recipes().iter().any(|known| known == id), "{id}");
    }
}

#[test]
fn the_papers_four_tries() {
    let causes = |version: &str| {
        let report = example("paper", "change", version).report();
        list(&report["causes"])
            .iter()
            .map(|cause| format!("{} {} +{}", cause["classes"], cause["spec"], list(&cause["gained"]).len()))
            .collect::<Vec<_>>()
    };
    assert_eq!(causes("v1"), ["5 \"e2e\" +0"]);
    assert_eq!(causes("v2"), ["5 \"e2e\" +3", "3 \"nochange\" +2"]);
    assert_eq!(causes("v3"), ["5 \"e2e\" +3"]);
    assert_eq!(Case { strict: true, ..example("paper", "change", "v4") }.verdict(), "pass");
}
