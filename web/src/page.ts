/** The entry of the page: what it opens on, and what it remembers. */

import { define } from "./element.ts";
import { EXAMPLES, FIRST_EXAMPLE } from "./model/examples.ts";
import { memory } from "./model/memory.ts";
import type { Workbench } from "./model/workbench.ts";
import { decodeLink, isLink } from "./share/link.ts";
import type { Workspace } from "./share/workspace.ts";

const query = new URLSearchParams(location.search);
const isEmbedded = query.has("embed");
let bench: Workbench | undefined;
/** The link that is open. While there is one, the visitor's own saved spec is left alone. */
let link: string | undefined;

function ownOrFirst(): Workspace {
  const spec = EXAMPLES.find(({ id }) => id === FIRST_EXAMPLE)?.spec ?? "";
  return memory.own() ?? { spec, example: FIRST_EXAMPLE };
}

function isOnlyBrowsing({ settings, example }: Workbench): boolean {
  const own = memory.own();
  return settings.spec === example?.spec && own !== undefined && own.example === undefined;
}

function openGuarded(target: Workbench, workspace: Workspace): void {
  void target.open(workspace, !isEmbedded && workspace.spec === memory.unfinished());
}

function leaveLink(target: Workbench): void {
  link = undefined;
  history.pushState(null, "", location.href.replace(/#.*/, ""));
  target.tell(undefined);
  openGuarded(target, ownOrFirst());
}

/** A link that cannot be read changes nothing that is already open. */
async function openLink(target: Workbench, fragment: string, isFirst: boolean): Promise<void> {
  try {
    const shared = await decodeLink(fragment);
    link = fragment;
    const action = { label: "Back to your own", run: () => leaveLink(target) };
    target.tell(
      memory.own() && !isEmbedded
        ? { text: "This is a shared link. Your own spec is kept.", action }
        : undefined,
    );
    openGuarded(target, { ...shared, ...memory.draft(fragment) });
  } catch (error) {
    target.complain(error);
    // An example's verdict must not be taken for that of the link.
    if (isFirst)
      void target.open({
        ...memory.own(),
        spec: memory.own()?.spec ?? target.settings.spec,
        example: undefined,
      });
  }
}

function follow(target: Workbench, isFirst: boolean): void {
  const fragment = location.hash.slice(1);
  if (isLink(fragment)) void openLink(target, fragment, isFirst);
  else if (isFirst) openGuarded(target, ownOrFirst());
}

const element = document.querySelector("rela-verifier");
element?.setAttribute("theme", query.get("theme") ?? memory.theme() ?? "auto");
element?.toggleAttribute("readonly", query.has("readonly"));
if (isEmbedded) element?.removeAttribute("layout");

define({
  start(started, screen) {
    bench = started;
    follow(started, true);
    addEventListener("hashchange", () => follow(started, false));
    addEventListener("keydown", (event) => screen.press(event));
    // Leaving in the middle of a run is no crash. A tab that dies never gets here.
    addEventListener(
      "pagehide",
      () => started.checker.state.status === "running" && memory.setUnfinished(null),
    );
  },
  edited() {
    if (bench && link) memory.saveDraft(link, bench.settings);
    // To try an example's settings is no reason to lose a spec of one's own.
    else if (bench && !isEmbedded && !isOnlyBrowsing(bench)) memory.saveOwn(bench.workspace);
  },
  entered(state) {
    // Frames on one wiki page share their storage, and would take each other's runs for crashes.
    if (isEmbedded) return;
    if (state.status === "running" && !state.progress)
      memory.setUnfinished(bench?.settings.spec ?? null);
    else if (!["running", "crashed", "held"].includes(state.status)) memory.setUnfinished(null);
    else if (state.status !== "running") memory.setUnfinished(bench?.settings.spec ?? null);
  },
  themeChosen: memory.setTheme,
});
