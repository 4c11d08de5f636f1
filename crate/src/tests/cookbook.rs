//! The examples do what the page and the manual say they do.

use super::harness::{Case, case, column, list, repository_file};

const RECIPES: [&str; 9] = [
    "no-change",
    "drain-link",
    "drain-router",
    "move-traffic",
    "add-capacity",
    "decommission-prefix",
    "block-traffic",
    "allow-side-effect",
    "limit-ecmp",
];

fn example(folder: &str, spec: &str, paths: &str) -> Case {
    let file = |name: &str| repository_file(&format!("examples/{folder}/{name}"));
    case(&file(&format!("{spec}.rela")), file(&format!("{paths}.paths"))).file("locations", file("locations.csv"))
}

#[test]
fn each_recipe_passes_its_change_and_catches_its_fault() {
    let manual = repository_file("docs/language.md");
    for name in RECIPES {
        let intended = example("cookbook", name, name);
        assert!(manual.contains(&intended.spec), "docs/language.md does not show {name} as it is");
        let report = intended.report();
        // To withdraw a prefix, or to block it, is just what these two warnings are about.
        let expected: &[&str] = match name {
            "decommission-prefix" => &["lost-ingress"],
            "block-traffic" => &["newly-dropped"],
            _ => &[],
        };
        assert_eq!(
            (&report["verdict"], &column(&report["warnings"], "code")[..]),
            (&"pass".into(), expected),
            "{name}"
        );
        assert_eq!(example("cookbook", name, &format!("{name}.faulty")).report()["classes"]["failed"], 1, "{name}");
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
