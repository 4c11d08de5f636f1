/** The built-in examples. Share links name them by id, so an id is never removed or reused. */

import texts from "embedded:examples";

export interface Example {
  id: string;
  /** Examples with one title are versions of one change, and share a spec. */
  title: string;
  version: string;
  /** What happens in this version. */
  story: string;
  spec: string;
  /** They count as typed: once one is edited, a reload keeps them all. */
  files: { name: string; text: string; isTyped: true }[];
}

function example(id: string, title: string, version: string, spec: string, paths: string): Example {
  const file = (path: string) => ({
    name: path.slice(path.indexOf("/") + 1),
    text: texts[path] ?? "",
    isTyped: true as const,
  });
  const files = [file(paths), file(paths.replace(/\/.*/, "/locations.csv"))];
  return {
    id,
    title,
    version,
    story: /^# (.*)/.exec(file(paths).text)?.[1] ?? "",
    spec: file(spec).text,
    files,
  };
}

/** Intents first, and then the specs that say more. */
const RECIPES = {
  drain: "Drain a router",
  "shut-link": "Drain a link",
  "parallel-link": "Drain one of parallel links",
  undrain: "Undrain a router",
  "add-spine": "Add a spine",
  "new-hardware": "New hardware",
  "move-prefix": "Move a prefix",
  "default-route": "Move only the default route",
  "open-port": "Open a port",
  block: "Block a prefix",
  firewall: "Always through the firewall",
  redundancy: "Keep redundancy",
  "one-vrf": "Only one VRF",
  "no-change": "No change",
  "drain-router": "Drain a router onto its peers",
  "drain-link": "Drain a link onto existing paths",
  "move-traffic": "Move traffic between groups",
  "add-capacity": "Add a twin to every path",
  "decommission-prefix": "Decommission a prefix",
  "block-traffic": "Block at the first hop",
  "allow-side-effect": "Allow a side effect",
  "limit-ecmp": "Limit ECMP",
};

/** A change to the lab's seven routers. `state` is the folder of their captures after it. */
function lab(id: string, version: string, state: string, story: string): Example {
  const captures = (folder: string, side: string) =>
    Object.entries(texts)
      .filter(([path]) => path.startsWith(`lab/${folder}/`))
      .map(([path, text]) => ({
        name: path.replace(/.*\//, `${side}/`),
        text,
        isTyped: true as const,
      }));
  return {
    id,
    title: "Drain core1",
    version,
    story,
    spec: texts["lab/change.rela"] ?? "",
    files: [...captures("before", "before"), ...captures(state, "after")],
  };
}

export const LAB: Example[] = [
  lab(
    "lab-forgotten-static",
    "As it was done",
    "forgotten-static",
    "Seven routers’ `show ip route`, before and after. OSPF now avoids core1, but a static route was forgotten.",
  ),
  lab(
    "lab-drain",
    "Corrected",
    "drain",
    "Without branch1’s static route, traffic leaves core1. The spec ignores only the links’ own addresses.",
  ),
];

export const PAPER: Example[] = [1, 2, 3, 4].map((n) =>
  example(`paper-${n}`, "The paper’s change", `Try ${n}`, "paper/change.rela", `paper/v${n}.paths`),
);

export const COOKBOOK: Example[] = Object.entries(RECIPES).flatMap(([id, title]) => [
  example(id, title, "As intended", `cookbook/${id}.rela`, `cookbook/${id}.paths`),
  example(
    `${id}-faulty`,
    title,
    "With a fault",
    `cookbook/${id}.rela`,
    `cookbook/${id}.faulty.paths`,
  ),
]);

export const EXAMPLES: Example[] = [...LAB, ...PAPER, ...COOKBOOK];
export const FIRST_EXAMPLE = "lab-forgotten-static";
export const NO_CHANGE = "// Every path stays exactly as it is.\nspec nochange := .* : preserve\n";
