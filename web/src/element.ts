/** `<rela-verifier>`: attributes, properties and events in, a workbench and its screen within. */

import { LitElement, type TemplateResult, unsafeCSS } from "lit";
import type { RelaVerifierElement, ReportDetail } from "./element-api.ts";
import type { Granularity } from "./engine/report.ts";
import type { State } from "./model/checker.ts";
import { given } from "./model/intake.ts";
import { type Observer, Workbench } from "./model/workbench.ts";
import { decodeLink } from "./share/link.ts";
import controls from "./styles/controls.css";
import editor from "./styles/editor.css";
import framed from "./styles/framed.css";
import graph from "./styles/graph.css";
import layout from "./styles/layout.css";
import outcomes from "./styles/outcomes.css";
import panes from "./styles/panes.css";
import tables from "./styles/tables.css";
import theme from "./styles/theme.css";
import { fetched } from "./ui/files.ts";
import { Screen } from "./ui/screen.ts";

/** What only the page does. A widget neither stores anything nor looks at its host's URL. */
export interface Host extends Omit<Observer, "changed"> {
  /** It is in an iframe, which it is to fill. */
  isFramed: boolean;
  start(bench: Workbench, screen: Screen): void;
  themeChosen(theme: string): void;
}

const DATA_ATTRIBUTES = ["link", "src", "locations"];
const NO_CLASSES = { total: 0, passed: 0, failed: 0, unchecked: 0, undecided: 0 };

function report(state: State): ReportDetail | undefined {
  if (state.status === "done")
    return { verdict: state.summary.verdict, classes: { ...state.summary.classes } };
  if (state.status === "empty" && state.look) {
    const error = "There is one snapshot alone, and nothing to compare it with.";
    return { verdict: "inconclusive", classes: { ...NO_CLASSES }, error };
  }
  if (state.status === "running" || state.status === "empty" || state.status === "held")
    return undefined;
  const error =
    state.status === "refused"
      ? state.diagnostic.message
      : state.status === "cancelled"
        ? "The check was cancelled."
        : state.message;
  return { verdict: "inconclusive", classes: { ...NO_CLASSES }, error };
}

const prefersDark = matchMedia("(prefers-color-scheme: dark)");
let host: Host | undefined;

class RelaVerifier extends LitElement implements RelaVerifierElement {
  static override styles = [
    theme,
    controls,
    layout,
    panes,
    outcomes,
    tables,
    framed,
    editor,
    graph,
  ].map(unsafeCSS);

  static override get observedAttributes(): string[] {
    // Lit expects its own getter to be run, to prepare the styles.
    RelaVerifier.finalize();
    return [
      "spec",
      "granularity",
      "group-by",
      "strict",
      "theme",
      "readonly",
      "layout",
      ...DATA_ATTRIBUTES,
    ];
  }

  readonly #redraw = (): void => this.requestUpdate();
  readonly #bench = new Workbench({
    changed: this.#redraw,
    edited: () => host?.edited(),
    replaced: () => host?.replaced(),
    entered: (state) => {
      host?.entered(state);
      const detail = report(state);
      // Later, so that a listener which changes something does not do so in the middle of this change.
      if (detail)
        queueMicrotask(() =>
          this.dispatchEvent(
            new CustomEvent("rela-report", { detail, bubbles: true, composed: true }),
          ),
        );
    },
  });
  readonly #screen = new Screen(this.#bench, () => this.renderRoot as ShadowRoot, this.#redraw);
  /** The data attributes as they were last acted on. */
  #requested = "";

  get spec(): string {
    return this.#bench.settings.spec;
  }

  set spec(spec: string) {
    this.#bench.configure({ spec: String(spec) });
  }

  get granularity(): Granularity | undefined {
    return this.#bench.settings.granularity;
  }

  set granularity(granularity: Granularity | undefined) {
    // The check refuses a word that is none of the three. To ignore it would check something else.
    this.#bench.configure({ granularity: granularity || undefined });
  }

  load(files: Iterable<File>): Promise<void> {
    return this.#bench.load([...files].map(given), "loaded");
  }

  override attributeChangedCallback(name: string, _old: string | null, value: string | null): void {
    if (name === "spec") this.spec = value ?? this.spec;
    else if (name === "granularity")
      this.granularity = (value ?? undefined) as Granularity | undefined;
    else if (name === "group-by") this.#bench.configure({ groupBy: value ?? undefined });
    else if (name === "strict") this.#bench.configure({ strict: value !== null || undefined });
    else if (DATA_ATTRIBUTES.includes(name)) queueMicrotask(() => this.#request());
    this.requestUpdate();
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.#bench.attach();
    prefersDark.addEventListener("change", this.#redraw);
    // A property that was set before the element was defined hides the accessor.
    for (const name of ["spec", "granularity"] as const) {
      const own = Object.getOwnPropertyDescriptor(this, name);
      if (own && Reflect.deleteProperty(this, name)) this[name] = own.value;
    }
    if (this.hasUpdated) this.#request();
    else if (host) host.start(this.#bench, this.#screen);
    else {
      this.addEventListener("keydown", (event) => this.#screen.press(event));
      // From outside, a key seems to be pressed on no text field, and a site takes it for a shortcut.
      for (const type of ["keydown", "keypress", "keyup"])
        this.addEventListener(type, (event) => event.stopPropagation());
      queueMicrotask(() => this.#request());
    }
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    // Fetching that removal cut short is done again on return.
    if (this.#bench.inputs.length === 0) this.#requested = "";
    this.#bench.detach();
    prefersDark.removeEventListener("change", this.#redraw);
  }

  protected override render(): TemplateResult {
    return this.#screen.render({
      layout:
        this.getAttribute("layout") === "page" ? "page" : host?.isFramed ? "framed" : "compact",
      isReadOnly: this.hasAttribute("readonly"),
      theme:
        ["light", "dark"].find((name) => name === this.getAttribute("theme")) ??
        (prefersDark.matches ? "dark" : "light"),
      setTheme: (chosen) => {
        this.setAttribute("theme", chosen);
        host?.themeChosen(chosen);
      },
    });
  }

  protected override updated(): void {
    this.#screen.settle();
  }

  #request(): void {
    const [link = "", src = "", locations = ""] = DATA_ATTRIBUTES.map(
      (name) => this.getAttribute(name)?.trim() ?? "",
    );
    const wanted = [link, src, locations].join("\n").trim();
    if (!this.isConnected || wanted === this.#requested) return;
    this.#requested = wanted;
    const { spec, granularity } = this;
    const stated = {
      ...(this.hasAttribute("spec") && { spec }),
      ...(this.hasAttribute("granularity") && { granularity }),
    };
    const shared = link ? decodeLink(link.replace(/^.*#/, "")) : undefined;
    if (shared) void this.#bench.open(shared.then((workspace) => ({ ...workspace, ...stated })));
    const urls = (list: string) => list.split(/\s+/).filter(Boolean);
    const files = async () => {
      // If the link is damaged, the files must not be checked against some other spec.
      await shared;
      const [paths, declared] = await Promise.all([fetched(urls(src)), fetched(urls(locations))]);
      return [...paths, ...declared.map((file) => ({ ...file, isDeclared: true }))];
    };
    if (src || locations) void this.#bench.load(files(), "loaded");
  }
}

export function define(pageHost?: Host): void {
  host = pageHost;
  if (!customElements.get("rela-verifier")) customElements.define("rela-verifier", RelaVerifier);
}
