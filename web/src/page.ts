/** The entry of the page: what it opens on, and what it remembers. */

import { define } from "./element.ts";
import { Engine } from "./engine/engine.ts";
import { inWorker } from "./engine/in-worker.ts";
import { memory } from "./model/memory.ts";
import { Trail } from "./model/trail.ts";
import type { Workbench } from "./model/workbench.ts";

const query = new URLSearchParams(location.search);
const isFramed = query.has("embed");
let bench: Workbench | undefined;
let trail: Trail | undefined;

/** Long enough for the first graph to be drawn. */
const IDLE_MILLISECONDS = 200;
let warming: Engine | undefined;

/** A frame in a wiki is mostly only read, so it is left cold. */
function warmUpOnce(): void {
  if (warming || isFramed || bench?.checker.state.status === "running") return;
  const engine = new Engine(inWorker);
  warming = engine;
  // It only saves time. What keeps the engine from running is reported by the run that needs it.
  void engine
    .warmUp()
    .catch(() => {})
    .finally(() => engine.dispose());
}

function isOnlyBrowsing({ settings, example }: Workbench): boolean {
  const own = memory.own();
  return settings.spec === example?.spec && own !== undefined && own.example === undefined;
}

const element = document.querySelector("rela-verifier");
element?.setAttribute("theme", query.get("theme") ?? memory.theme() ?? "auto");
element?.toggleAttribute("readonly", query.has("readonly"));
if (isFramed) element?.removeAttribute("layout");

define({
  isFramed,
  start(started, screen) {
    bench = started;
    trail = new Trail(started, isFramed, screen.changed);
    if (!isFramed) screen.trail = trail;
    trail.arrive();
    for (const type of ["popstate", "hashchange"]) addEventListener(type, () => trail?.arrive());
    addEventListener("keydown", (event) => screen.press(event));
    // Leaving in the middle of a run is no crash. A tab that dies never gets here.
    addEventListener(
      "pagehide",
      () => started.checker.state.status === "running" && memory.setUnfinished(null),
    );
  },
  replaced: () => trail?.advance(),
  edited() {
    if (bench && trail?.link) memory.saveDraft(trail.link, bench.settings);
    // To try an example's settings is no reason to lose a spec of one's own.
    else if (bench && !isFramed && !isOnlyBrowsing(bench)) memory.saveOwn(bench.workspace);
  },
  entered(state) {
    if (state.status !== "running" && !warming) setTimeout(warmUpOnce, IDLE_MILLISECONDS);
    // The user's files need the cores.
    if (bench?.isTakingIn) warming?.dispose();
    // Frames on one wiki page share their storage, and would take each other's runs for crashes.
    if (isFramed || (state.status === "running" && state.progress)) return;
    trail?.record();
    const isUnfinished = ["running", "crashed", "held"].includes(state.status);
    memory.setUnfinished(isUnfinished ? (bench?.settings.spec ?? null) : null);
  },
  themeChosen: memory.setTheme,
});
