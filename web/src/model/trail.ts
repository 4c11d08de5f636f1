/**
 * The page's way through the browser's history. Each replacement is an entry, which Back and Forward
 * bring back whole. A reload brings back what was typed, and other files only from the recent workspaces.
 */

import { decodeLink, isLink } from "../share/link.ts";
import { listing, type StoredFile, type Workspace } from "../share/workspace.ts";
import { counted } from "../words.ts";
import type { Contents } from "./contents.ts";
import { EXAMPLES, FIRST_EXAMPLE } from "./examples.ts";
import { memory, type Visit } from "./memory.ts";
import { Recent, type RecentEntry } from "./recent.ts";
import { typedText } from "./typed.ts";
import type { Workbench } from "./workbench.ts";

/** Plain http has no `crypto.randomUUID`. */
const newId = (): string => Date.now().toString(36) + Math.random().toString(36).slice(2);

function ownOrFirst(): Workspace {
  const spec = EXAMPLES.find(({ id }) => id === FIRST_EXAMPLE)?.spec ?? "";
  return memory.own() ?? { spec, example: FIRST_EXAMPLE };
}

export class Trail {
  /** The link that is open. While there is one, the visitor's own saved spec is left alone. */
  link: string | undefined;
  readonly recent: Recent;
  #entryId = "";
  #recentId = newId();
  /** Of the recent workspace that is being opened. */
  #nextRecentId: string | undefined;
  readonly #entries = new Map<string, { contents: Contents; recentId: string }>();

  /** A frame shares its history with the page around it, and so adds nothing to it. */
  constructor(
    private readonly bench: Workbench,
    private readonly isFramed: boolean,
    changed: () => void,
  ) {
    this.recent = new Recent(() => ({ id: this.#recentId, contents: bench.contents }), changed);
  }

  /** Opens what the current entry of the history holds. */
  arrive(): void {
    const known: string | undefined = history.state?.rela;
    const fragment = location.hash.slice(1);
    const isFirst = this.#entryId === "";
    if (known === this.#entryId) return;
    const isOtherAnchor = !isFirst && !known && !isLink(fragment);
    if (!isOtherAnchor) this.#entryId = known ?? newId();
    history.replaceState({ rela: this.#entryId }, "");
    if (isOtherAnchor) return;
    const entry = this.#entries.get(this.#entryId);
    const visit = this.isFramed ? undefined : memory.visit(this.#entryId);
    this.#recentId = entry?.recentId ?? visit?.recentId ?? newId();
    this.link = entry && isLink(fragment) ? fragment : undefined;
    this.bench.tell(undefined);
    if (entry) void this.bench.restore(entry.contents);
    else if (isLink(fragment)) void this.#openLink(fragment, visit, isFirst);
    else if (visit) void this.#resume(visit);
    else this.#open(ownOrFirst());
  }

  /** What is open has taken the place of something else. */
  advance(): void {
    if (this.isFramed) return;
    this.link = undefined;
    this.#entryId = newId();
    this.#recentId = this.#nextRecentId ?? newId();
    this.#nextRecentId = undefined;
    history.pushState({ rela: this.#entryId }, "", location.href.replace(/#.*/, ""));
  }

  /** To be called after each change. */
  record(): void {
    const { bench } = this;
    // What could not be opened whole must not come back as if it were.
    if (bench.isTakingIn || this.isFramed || bench.checker.state.status === "unopened") return;
    this.#entries.set(this.#entryId, { contents: bench.contents, recentId: this.#recentId });
    const files: StoredFile[] = [];
    const own = bench.example ? [] : bench.inputs;
    for (const input of own) {
      const text = bench.drafts.get(input.name) ?? typedText(input);
      if (text !== undefined)
        files.push({ name: input.name, text, isTyped: true, inputs: [listing(input)] });
    }
    memory.saveVisit(this.#entryId, {
      ...bench.workspace,
      excerpt: bench.excerpt,
      files: bench.example ? undefined : files,
      unkept: own.length - files.length,
      recentId: this.#recentId,
    });
    if (bench.checker.shown && bench.checker.state.status !== "running") void this.recent.keep();
  }

  async openRecent(entry: RecentEntry): Promise<void> {
    this.#nextRecentId = entry.id;
    await this.bench.replaceBy(this.recent.read(entry));
    // If it could not be opened, whatever comes next must not be saved over it.
    if (this.#nextRecentId === entry.id) this.#nextRecentId = undefined;
  }

  /** Takes all network data out of the browser's storage. */
  wipe(): Promise<void> {
    memory.forgetVisits();
    return this.recent.wipe();
  }

  /** A spec whose last run never ended is opened, and not checked. */
  #open(workspace: Workspace): void {
    const isHeld = !this.isFramed && workspace.spec === memory.unfinished();
    void this.bench.open(workspace, isHeld ? { status: "held" } : undefined);
  }

  async #resume(visit: Visit): Promise<void> {
    if (visit.unkept === 0) return this.#open(visit);
    await this.recent.refresh();
    const entry = this.recent.entries.find(({ id }) => id === visit.recentId);
    const stored = entry && (await this.recent.read(entry).catch(() => undefined));
    if (stored?.files) return this.#open(completed(visit, stored.files));
    const message = `This browser did not keep ${counted(visit.unkept, "file")} that you had opened. Add them again. Under Recent, you can have them kept.`;
    // A verdict on only the typed files would be taken for one on all.
    if (visit.files?.length) return this.bench.open(visit, { status: "unopened", message });
    this.bench.tell({ text: message });
    this.#open(visit);
  }

  /** A link that cannot be read changes nothing that is already open. */
  async #openLink(fragment: string, visit: Visit | undefined, isFirst: boolean): Promise<void> {
    const { bench } = this;
    try {
      const shared = await decodeLink(fragment);
      this.link = fragment;
      const action = { label: "Back to your own", run: () => bench.replaceBy(ownOrFirst()) };
      if (memory.own() && !this.isFramed)
        bench.tell({ text: "This is a shared link. Your own spec is kept.", action });
      if (!visit) return this.#open({ ...shared, ...memory.draft(fragment) });
      const edited = visit.unkept > 0 ? completed(visit, shared.files ?? []) : visit;
      this.#open({ ...edited, view: shared.view });
    } catch (error) {
      bench.complain(error);
      const own = memory.own();
      // An example's verdict must not be taken for that of the link.
      if (isFirst)
        void bench.open({ ...own, spec: own?.spec ?? bench.settings.spec, example: undefined });
    }
  }
}

/** A visit, with the files that it could not keep. What was typed is the later word. */
function completed(visit: Visit, files: StoredFile[]): Workspace {
  const typed = new Map(visit.files?.map((file) => [file.name, file]));
  const names = new Set(files.map(({ name }) => name));
  const further = [...typed.values()].filter(({ name }) => !names.has(name));
  return { ...visit, files: [...files.map((file) => typed.get(file.name) ?? file), ...further] };
}
