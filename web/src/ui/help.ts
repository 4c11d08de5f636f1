/** The Help dialog: what to capture, how to type paths, and the cheat sheet of the language. */

import { html } from "lit";
import { select } from "./controls.ts";
import type { Dialog } from "./dialog.ts";

const PAGING = "terminal length 0";
const ALL_VRFS = ["show ip route vrf all", "show ipv6 route vrf all"];
const batfish = (question: string, file: string) =>
  `bf.q.${question}().answer(snapshot="before").frame().to_json("before/${file}.json", orient="records")`;
const suzieq = (table: string, file: string) =>
  `suzieq-cli ${table} show --namespace=dc1 --format=json > before/${file}.json`;

/** As in `docs/tables.md`. */
const COMMANDS: Record<string, string[]> = {
  "Cisco IOS, IOS XE": [
    PAGING,
    "show ip route vrf *",
    "show ipv6 route",
    "show interfaces",
    "show ipv6 interface brief",
  ],
  "Cisco IOS XR": [
    PAGING,
    "show route",
    "show route ipv6",
    "show route vrf all",
    "show route vrf all ipv6",
    "show ipv4 vrf all interface brief",
    "show ipv6 interface brief",
  ],
  "Cisco NX-OS": [
    PAGING,
    ...ALL_VRFS,
    "show ip interface vrf all",
    "show ipv6 interface brief vrf all",
  ],
  "Arista EOS": [PAGING, ...ALL_VRFS, "show interfaces"],
  Junos: ["set cli screen-length 0", "show route", "show interfaces terse"],
  FRR: [PAGING, ...ALL_VRFS, "show interface vrf all"],
  "Linux, Cumulus, SONiC": ["ip route show table all", "ip address"],
  Batfish: [batfish("routes", "routes"), batfish("ipOwners", "addresses")],
  SuzieQ: [suzieq("route", "routes"), suzieq("address", "addresses"), suzieq("lldp", "links")],
};

export const SAMPLE_PATHS = `# One path a line. {a b} is either hop.
flow 10.1.0.0/24
  before  edge1 > core1 > dc1
  after   edge1 > {core2 core3} > dc1

flow 10.2.0.0/24
  both    edge1 > fw1 > drop
end
`;

const SHEET: [string, string][] = [
  ["intent change := a, b", "what the change is for; all else must stay"],
  ['drain("r1")   add("r1", "r2")', "traffic leaves, or joins, a router or a link"],
  ['via("r1")   block   ignore', "delivered through it; not delivered; not checked"],
  ["keep(2)   stretch(1)", "at least two paths; at most one hop longer"],
  ['… from ("r1") for (dstPort == 22)', "an item for some ingresses or traffic"],
  ['"r1"   .   drop', "a location, any one hop, a drop"],
  ['where(group == "core")', "locations by their attributes"],
  ["a b   a | b   a*   [^a]", "in a row, either, repeated, any hop but"],
  ["zone : preserve", "paths in the zone stay as they are"],
  ["zone : any(p)", "they become at least one path of p"],
  ["zone : add(p)   remove(p)", "all of p appear, or disappear"],
  ["zone : replace(p, q)   drop", "p becomes all of q; the zone becomes a drop"],
  ["{ a; b }", "a for the start of a path, b for its rest"],
  ["a else b", "b for the paths outside a’s zone"],
  ["(qos == 46) -> a otherwise b", "in a pspec: a spec for some of the traffic"],
  ["j   k", "keys: the next and the previous flow class"],
  ["Ctrl+Space", "key: complete a name"],
];

export function openHelp(dialog: Dialog): void {
  let platform = Object.keys(COMMANDS)[0] ?? "";
  const platforms = Object.keys(COMMANDS).map((name) => [name, name] as const);
  const choose = (name: string) => {
    platform = name;
    dialog.say("");
  };
  dialog.open("How Rela works", () => {
    const commands = COMMANDS[platform] ?? [];
    return html`
    <p>Give Rela your routers’ tables from before and after a change, and write what should change. It proves that exactly that happened, or shows the traffic that breaks it. Everything runs in this browser.</p>
    <h3>Capture the tables</h3>
    <p>Save each router’s output as <code>before/NAME.log</code>, make the change, save it again as <code>after/NAME.log</code>, and drop both folders here.</p>
    <label class="choice">Platform ${select("Platform", platform, platforms, choose)}</label>
    ${dialog.copyable("Commands", `${commands.join("\n")}\n`, commands.length + 1)}
    <h3>Or type the paths</h3>
    <p>A flow states its paths <code>before</code> and <code>after</code>, or <code>both</code>. <code>r1|red</code> is a VRF, <code>r1@eth0</code> an interface, and <code>after none</code> no path. <code>end</code> closes the list.</p>
    ${dialog.copyable("A path list", SAMPLE_PATHS, 9)}
    <h3>Say what should change</h3>
    <dl class="sheet-list">${SHEET.map(([code, meaning]) => html`<dt class="mono">${code}</dt><dd>${meaning}</dd>`)}</dl>
    <p>A <b>flow class</b> is all the traffic that takes the same paths. With <b>Strict</b>, a pass that has warnings becomes inconclusive.</p>
    <p class="muted">Rela implements “Relational Network Verification” (Xu et al., SIGCOMM 2024).</p>`;
  });
}
