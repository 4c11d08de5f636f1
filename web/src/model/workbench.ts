/** All that one verifier holds, and all that a user can do to it. It knows nothing of the DOM. */

import { Engine } from "../engine/engine.ts";
import { inWorker } from "../engine/in-worker.ts";
import { BlockedError } from "../engine/module.ts";
import type { Problem } from "../engine/report.ts";
import { type Input, isPaths, StaleError } from "../engine/types.ts";
import {
  type Excerpt,
  parse,
  type Settings,
  type View,
  type Workspace,
} from "../share/workspace.ts";
import { inspect, inspectTyped, knownAgain, withHeldRejection } from "./arrival.ts";
import { browsable, Checker, type Look, type State } from "./checker.ts";
import { type Contents, fromWorkspace, losesOwnWork, withData } from "./contents.ts";
import { type Example, NO_CHANGE } from "./examples.ts";
import type { Given, Manner } from "./intake.ts";
import { Triage } from "./triage.ts";

const TYPING_MILLISECONDS = 200;

export interface Notice {
  text: string;
  isError?: boolean;
  /** The next edit ends it. */
  isFleeting?: boolean;
  action?: { label: string; run(): void };
}

export interface Observer {
  changed(): void;
  /** The checker has entered another state. */
  entered(state: State): void;
  /** The user has changed what is worth remembering. */
  edited(): void;
  /** The user has put something in the place of what was open. */
  replaced(): void;
}

export class Workbench implements Contents {
  settings: Settings = { spec: NO_CHANGE };
  inputs: readonly Input[] = [];
  example: Example | undefined;
  excerpt: Excerpt | undefined;
  /** Typed text that is not yet taken in, by the name of its file. */
  readonly drafts = new Map<string, string>();
  notice: Notice | undefined;
  readonly checker: Checker;
  readonly triage: Triage;
  readonly #engine = new Engine(inWorker);
  /** Files are taken in one lot after another, and nothing is checked until all are in. */
  #intake: Promise<void> = Promise.resolve();
  #pending = 0;
  #state: State | undefined;
  #isAttached = false;
  /** What a program last loaded, if it held no paths. */
  #loadedAlone: readonly Input[] = [];
  /** What a link wants on show, once its run has ended. */
  #view: View | undefined;

  constructor(private readonly observer: Observer) {
    this.triage = new Triage(observer.changed, (error) => this.complain(error));
    this.checker = new Checker(
      this.#engine,
      () => ({ ...this.settings, inputs: this.inputs }),
      (state) => this.#enter(state),
    );
  }

  /** The settings and the example, without the user's data. */
  get workspace(): Workspace {
    return { ...this.settings, example: this.example?.id };
  }

  get contents(): Contents {
    const { settings, inputs, example, excerpt } = this;
    return { settings, inputs, example, excerpt };
  }

  get isTakingIn(): boolean {
    return this.#pending > 0;
  }

  attach(): void {
    this.#isAttached = true;
    if (this.inputs.length > 0) this.recheck();
  }

  detach(): void {
    this.#isAttached = false;
    this.#engine.dispose();
    this.checker.enter({ status: "empty" });
  }

  recheck(delay = 0): void {
    if (this.#pending === 0 && this.drafts.size === 0 && this.#isAttached)
      this.checker.schedule(delay);
    this.observer.changed();
  }

  /** For a program's changes, which are not remembered. */
  configure(change: Partial<Settings>, delay = 0): void {
    this.settings = { ...this.settings, ...change };
    this.recheck(delay);
  }

  edit(change: Partial<Settings>, isTyping = false): void {
    if (this.notice?.isFleeting) this.notice = undefined;
    this.configure(change, isTyping ? TYPING_MILLISECONDS : 0);
    this.observer.edited();
  }

  tell(notice: Notice | undefined): void {
    this.notice = notice;
    this.observer.changed();
  }

  complain(error: unknown): void {
    if (!(error instanceof StaleError))
      this.tell({ text: error instanceof Error ? error.message : String(error), isError: true });
  }

  setInputs(inputs: readonly Input[]): void {
    this.inputs = inputs;
    this.example = undefined;
    this.#forgetResults();
    this.recheck();
  }

  /** As `setInputs`, but it can be undone. */
  replaceInputs(inputs: readonly Input[]): Promise<void> {
    return this.#replace(async () => {
      this.#adopt({ settings: this.settings, inputs, example: undefined, excerpt: undefined });
    });
  }

  /** Each file finds its place. If getting them fails, there is no verdict on the files before. */
  load(files: Promise<Given[]> | Given[], manner: Manner): Promise<void> {
    const arrived = withHeldRejection(files);
    const step = async () => {
      const found = await inspect(this.#engine, await knownAgain((await arrived)(), this.inputs));
      if (found.length === 0) throw new Error("There is nothing to read among these files.");
      const workspace = found.find(({ role }) => role === "workspace");
      const [spec, ...otherSpecs] = found.filter(({ role }) => role === "spec");
      // Further specs stay among the files, where the report accounts for them.
      const data = found.filter((input) => input !== spec && input !== workspace);
      this.tell(
        otherSpecs.length > 0
          ? { text: `There were several specs. The one in use is ${spec?.name}.` }
          : undefined,
      );
      if (workspace) await this.#open(parse(workspace.text ?? "", workspace.name));
      if (data.length > 0) this.#addData(data, manner);
      if (spec) this.settings = { ...this.settings, spec: spec.text ?? "" };
      // Later, once it is known that no link is open any more.
      if (spec || workspace) void this.#intake.then(() => this.observer.edited());
    };
    return manner === "loaded" ? this.#take(step) : this.#replace(step);
  }

  /** With `halt`, it is opened but not checked. */
  open(workspace: Promise<Workspace> | Workspace, halt?: State): Promise<void> {
    const { settings } = this;
    // Settings that a program makes while the workspace is on its way are the later word.
    const later = () =>
      Object.fromEntries(
        Object.entries(this.settings).filter(
          ([key, value]) => settings[key as keyof Settings] !== value,
        ),
      );
    const arrived = withHeldRejection(workspace);
    return this.#take(async () => this.#open((await arrived)(), later), halt);
  }

  /** As `open`, but it can be undone. */
  replaceBy(workspace: Promise<Workspace> | Workspace): Promise<void> {
    const arrived = withHeldRejection(workspace);
    return this.#replace(async () => this.#open((await arrived)()));
  }

  restore(contents: Contents): Promise<void> {
    return this.#take(async () => this.#adopt(contents));
  }

  /** Another version of the same change keeps the spec as the user has edited it. */
  openExample(example: Example): Promise<void> {
    const settings = example.title === this.example?.title ? this.settings : { spec: example.spec };
    return this.replaceBy({ ...settings, example: example.id });
  }

  /** A small file has been edited. The verdict goes at once, and the text is taken in after a pause. */
  type(name: string, text: string): void {
    this.example = undefined;
    this.drafts.set(name, text);
    this.checker.enter({ status: "running" });
    setTimeout(
      () => this.drafts.get(name) === text && this.#rewrite(name, text),
      TYPING_MILLISECONDS,
    );
  }

  #rewrite(name: string, text: string): Promise<void> {
    const step = async () => {
      const fresh = await inspectTyped(this.#engine, name, text);
      this.inputs = this.inputs.map((old) => (old.name === name && fresh ? fresh : old));
    };
    return this.#take(() =>
      step().finally(() => this.drafts.get(name) === text && this.drafts.delete(name)),
    );
  }

  #enter(state: State): void {
    const isLoadedAlone = ({ file }: Problem) =>
      this.#loadedAlone.some(({ name }) => name === file);
    const stray = state.status === "done" ? state.summary.errors.find(isLoadedAlone) : undefined;
    if (stray) {
      // It may have been meant as the next paths, so a verdict on the earlier ones would mislead.
      this.inputs = this.inputs.filter((input) => !isPaths(input));
      this.#loadedAlone = [];
      this.checker.enter({
        status: "unopened",
        message: `${stray.file} holds no paths: ${stray.message}.`,
      });
      return;
    }
    if (state !== this.#state) {
      this.#state = state;
      const ended = browsable(state);
      if (ended) this.#browse(ended);
      else if (!this.checker.shown) this.triage.clear();
      this.observer.entered(state);
    }
    this.observer.changed();
  }

  #browse({ results, summary }: Pick<Look, "results" | "summary">): void {
    this.triage.show(results, summary);
    if (!this.#view) return;
    this.triage.setFilter({ status: undefined, ...this.#view.filter });
    this.triage.go(this.#view.position);
    this.#view = undefined;
  }

  #adopt(contents: Contents): void {
    this.settings = contents.settings;
    this.inputs = contents.inputs;
    this.example = contents.example;
    this.excerpt = contents.excerpt;
    this.drafts.clear();
    this.#view = undefined;
    this.#forgetResults();
  }

  #forgetResults(): void {
    this.checker.shown = undefined;
    this.checker.look = undefined;
    this.triage.clear();
  }

  #addData(data: Input[], manner: Manner): void {
    const { contents, clash } = withData(this.contents, data, manner);
    this.#adopt(contents);
    this.#loadedAlone = manner === "loaded" && !data.some(isPaths) ? data : [];
    if (clash) {
      const run = () => this.replaceInputs(clash.inputsIfReplaced);
      this.tell({ text: clash.text, action: { label: "Replace the earlier", run } });
    }
  }

  async #open(workspace: Workspace, later = () => ({})): Promise<void> {
    const contents = await fromWorkspace(this.#engine, workspace);
    if (workspace.example && !workspace.files && !contents.example)
      this.tell({
        text: "The spec is open, but its example is from a newer version of Rela.",
        isError: true,
      });
    this.#adopt({ ...contents, settings: { ...contents.settings, ...later() } });
    this.#view = workspace.view;
  }

  /** Takes a step that displaces what is open, and offers to undo it if any of that was the user's. */
  #replace(step: () => Promise<void>): Promise<void> {
    return this.#take(async () => {
      const old = this.contents;
      this.notice = undefined;
      await step();
      this.observer.replaced();
      if (!losesOwnWork(old, this.contents)) return;
      const undo = () => this.#replace(async () => this.#adopt(old));
      this.notice ??= {
        text: "This took the place of what you had open.",
        action: { label: "Undo", run: undo },
        isFleeting: true,
      };
    });
  }

  async #take(step: () => Promise<void>, wantedHalt?: State): Promise<void> {
    this.#pending++;
    this.checker.enter({ status: "running" });
    this.#intake = this.#intake.then(async () => {
      let halt = wantedHalt;
      try {
        await step();
      } catch (error) {
        halt = {
          status: error instanceof BlockedError ? "blocked" : "unopened",
          message: (error as Error).message,
        };
      }
      this.#pending--;
      if (!this.#isAttached) this.detach();
      else if (halt) this.checker.enter(halt);
      else if (this.checker.state.status !== "cancelled") this.recheck();
    });
    await this.#intake;
    await this.checker.settled();
  }
}
