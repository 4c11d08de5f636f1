/** The interactive path graph: what is folded, lit and inspected, and the controls for that. */

import { html, nothing, render, type SVGTemplateResult, svg, type TemplateResult } from "lit";
import type { GraphLink, GraphNode, PathGraph } from "../engine/protocol.ts";
import { ALIKE_HOPS, type Arrangement, arrange, arrangeFor, FEW_NODES } from "./arrange.ts";
import { Camera, fitScale } from "./camera.ts";
import { arrowheads, drawScene } from "./draw.ts";
import { exportSvg } from "./export.ts";
import { type Folded, type Folds, fold, foldableGroups } from "./fold.ts";
import { ingressChoice, ingresses } from "./ingress.ts";
import { inspectBox, inspectEdge } from "./inspector.ts";
import type { Layout, Size } from "./layout.ts";
import { legend } from "./legend.ts";
import { lighting, type Spotlight } from "./lighting.ts";
import { fromIngress } from "./reach.ts";

/** Of the pane, for the first graph, which is arranged before the pane is on the screen. */
const USUAL_HEIGHT = 290;
const PAN_STEP = 60;
/** A large fold gives up this many nodes at a click. */
const UNFOLDED_AT_ONCE = 12;
const ARROWS: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
const EMPTY: PathGraph = { nodes: [], links: [], hops: [] };

/** What the inspector says of one node or link, beyond what the graph holds. */
export type Annotate = (item: GraphNode | GraphLink, isPinned: boolean) => unknown;

export class GraphView {
  spotlight: Spotlight | undefined;
  /** The one ingress whose paths are drawn, or "" for all. */
  ingress = "";
  /** It takes the spotlight's place for as long as the pointer rests on the spec. */
  #pointed: Spotlight | undefined;
  #whole = EMPTY;
  readonly #canvas = document.createElement("div");
  readonly #camera: Camera;
  #graph = EMPTY;
  #folds: Folds = { groups: new Set(), stretches: false, revealed: new Set() };
  #folded: Folded = fold(EMPTY, this.#folds);
  #layout: Layout | undefined;
  #isSplit = false;
  /** The ids of the item under the pointer or the focus, the one clicked, and the keyboard's. */
  #hovered: string | undefined;
  #pinned: string | undefined;
  #current = "0";

  constructor(
    private readonly changed: () => void,
    isWheelGreedy: () => boolean,
  ) {
    this.#canvas.className = "canvas";
    this.#camera = new Camera(this.#canvas, isWheelGreedy);
    new ResizeObserver(() => this.#draw(false)).observe(this.#canvas);
  }

  /** The same graph again, as after an edit to the spec, keeps its view. */
  show(graph: PathGraph): void {
    if (graph === this.#whole) return;
    this.#whole = graph;
    // The chosen ingress stays, unless that would hide what is at fault.
    const own = ingresses(graph).find(({ id }) => id === this.ingress);
    const stays = own && (own.faultyIngress || !graph.nodes.some((node) => node.faultyIngress));
    this.#narrow(stays ? this.ingress : "");
  }

  /** Lights the paths of an item or a branch, or ends that. */
  point(subSpec: number | undefined): void {
    this.#pointed = subSpec === undefined ? undefined : { subSpec };
    this.#draw(false);
  }

  #narrow(ingress: string): void {
    this.ingress = ingress;
    const graph = ingress ? fromIngress(this.#whole, ingress) : this.#whole;
    const shape = ({ nodes, links }: PathGraph) =>
      JSON.stringify([
        nodes.map(({ id, group }) => [id, group]),
        links.map(({ from, to }) => [from, to]),
      ]);
    const isSame = shape(graph) === shape(this.#graph);
    this.#graph = graph;
    this.spotlight = undefined;
    if (isSame && !this.#folds.stretches && this.#folds.alike === undefined) {
      this.#folded = fold(graph, this.#folds);
      this.#draw(false);
      return;
    }
    this.#adopt(arrangeFor(graph, this.#camera.room.height || USUAL_HEIGHT));
  }

  light(spotlight: Spotlight | undefined): void {
    this.spotlight = spotlight;
    this.#draw(false);
    const first = spotlight && "search" in spotlight && this.#canvas.querySelector(".box.lit");
    if (first) this.#camera.reveal(first);
    this.changed();
  }

  toSvg(title: string): string | undefined {
    const drawn = this.#drawing();
    return drawn && exportSvg(drawn[0], drawn[1], legend(this.#folded), title, this.#canvas);
  }

  render(extraControls: TemplateResult | typeof nothing, annotate: Annotate): TemplateResult {
    const groups = [...foldableGroups(this.#graph).keys()];
    const areFolded = groups.length > 0 && groups.every((group) => this.#folds.groups.has(group));
    const toggle = (label: string, isOn: boolean, flip: () => void) =>
      html`<button class="toggle" aria-pressed=${isOn} @click=${flip}>${label}</button>`;
    const search = (event: InputEvent) =>
      this.light({ search: (event.target as HTMLInputElement).value });
    const searched = this.spotlight && "search" in this.spotlight ? this.spotlight.search : "";
    const narrow = (ingress: string) => {
      this.#narrow(ingress);
      this.changed();
    };
    const isAlike = this.#folds.alike !== undefined;
    return html`<div class="graph">
      <div class="bar">
        ${ingressChoice(this.#whole, this.ingress, narrow)}
        ${toggle("Side by side", this.#isSplit, () => this.#split())}
        ${groups.length > 0 ? toggle("Fold groups", areFolded, () => this.#refold({ groups: new Set(areFolded ? [] : groups) })) : nothing}
        ${this.#graph.nodes.length > FEW_NODES ? toggle("Fold alike", isAlike, () => this.#refold({ alike: isAlike ? undefined : ALIKE_HOPS, revealed: new Set() })) : nothing}
        ${toggle("Fold unchanged", this.#folds.stretches, () => this.#refold({ stretches: !this.#folds.stretches, revealed: new Set() }))}
        <input type="search" class="grow" placeholder="Find" aria-label="Find a device in the graph" .value=${searched} @input=${search} />
        <span class="cluster">
          <button aria-label="Zoom out" @click=${() => this.#camera.zoom(0.8)}>−</button>
          <button aria-label="Zoom in" @click=${() => this.#camera.zoom(1.25)}>+</button>
          <button @click=${() => this.#camera.fit()}>Fit</button>${extraControls}
        </span>
      </div>
      <div class="stage">${this.#canvas}${this.#inspector(annotate)}</div>
      <ul class="legend" aria-label="Legend">
        ${legend(this.#folded).map(({ label, mark }) => html`<li><svg class="drawing" width="26" height="14" aria-hidden="true">${mark}</svg>${label}</li>`)}
      </ul>
    </div>`;
  }

  /** A pinned item keeps the inspector, so that the pointer can cross others on its way to the menu. */
  #inspector(annotate: Annotate): TemplateResult | typeof nothing {
    const id = this.#pinned ?? this.#hovered;
    const [box, edge] = [
      this.#folded.boxes.find((each) => each.id === id),
      this.#folded.edges.find((each) => each.id === id),
    ];
    if (!box && !edge) return nothing;
    const group = box?.kind === "node" ? box.members[0]?.group : null;
    const canFold = id === this.#pinned && group && foldableGroups(this.#graph).has(group);
    const [item, ...others] = box?.members ?? edge?.links ?? [];
    // It keeps to the side of the pane that the item is not on.
    const x =
      (this.#layout?.boxes.get(box?.id ?? edge?.from ?? "")?.x ?? 0) / (this.#layout?.width ?? 1);
    return html`<div class="inspector ${x > 0.5 ? "left" : "right"} ${id === this.#pinned ? "pinned" : ""}" role="note" aria-label="Details" tabindex=${id === this.#pinned ? 0 : -1}>
      ${box ? inspectBox(box) : edge && inspectEdge(edge)}
      ${item && others.length === 0 ? annotate(item, id === this.#pinned) : nothing}
      ${canFold ? html`<button @click=${() => this.#refold({ groups: new Set([...this.#folds.groups, group]) })}>Fold ${group}</button>` : nothing}
    </div>`;
  }

  #split(): void {
    this.#isSplit = !this.#isSplit;
    this.#draw(true);
    this.changed();
  }

  #refold(change: Partial<Folds>): void {
    this.#adopt(arrange(this.#graph, { ...this.#folds, ...change }));
    this.changed();
  }

  #adopt({ folds, folded, layout }: Arrangement): void {
    this.#folds = folds;
    this.#folded = folded;
    this.#layout = layout;
    this.#hovered = undefined;
    this.#pinned = undefined;
    this.#current = this.#order()[0] ?? "0";
    this.#draw(true);
  }

  /** Each box from left to right, followed by its edges. */
  #order(): string[] {
    const placed = [...(this.#layout?.boxes ?? [])].sort(([, a], [, b]) => a.x - b.x || a.y - b.y);
    return placed.flatMap(([id]) => [
      id,
      ...this.#folded.edges.filter(({ from }) => from === id).map((edge) => edge.id),
    ]);
  }

  #drawing(): [SVGTemplateResult, Size] | undefined {
    const layout = this.#layout;
    if (!layout) return undefined;
    const scene = {
      folded: this.#folded,
      layout,
      lit: lighting(this.#graph, this.#folded, this.#pointed ?? this.spotlight),
      current: this.#current,
    };
    if (!this.#isSplit) return [svg`${arrowheads}${drawScene(scene)}`, layout];
    // The two go beside or above each other, whichever leaves them larger.
    const { width, height } = layout;
    const [beside, above] = [
      { width: width * 2, height },
      { width, height: height * 2 },
    ];
    const size =
      fitScale(beside, this.#camera.room) >= fitScale(above, this.#camera.room) ? beside : above;
    const panel = (
      side: "before" | "after",
    ) => svg`<rect class="outline" x="2" y="2" width=${width - 4} height=${height - 4} rx="6"/>
      <text class="side" x="10" y="13">${side}</text>${drawScene(scene, side)}`;
    return [
      svg`${arrowheads}${panel("before")}<g transform="translate(${size.width - width} ${size.height - height})">${panel("after")}</g>`,
      size,
    ];
  }

  #draw(isNew: boolean): void {
    const drawn = this.#drawing();
    const placeholder =
      this.#graph.nodes.length === 0
        ? "This class has no paths to draw."
        : "This graph is too large to draw. Fold it, or choose one ingress.";
    const hover = (event: Event) => this.#hover(idOf(event));
    const unhover = () => this.#hover(undefined);
    const picture = html`<svg class="drawing" role="group" aria-label="Path graph. Arrow keys move through it, and pan with Shift."
      @pointerover=${hover} @pointerleave=${unhover} @focusin=${hover} @focusout=${unhover}
      @click=${(event: Event) => this.#activate(idOf(event))} @keydown=${(event: KeyboardEvent) => this.#press(event)}><g class="world">${drawn?.[0]}</g></svg>`;
    render(drawn ? picture : html`<p class="placeholder">${placeholder}</p>`, this.#canvas);
    if (drawn) this.#camera.frame(drawn[1], isNew);
  }

  #hover(id: string | undefined): void {
    this.#hovered = id;
    this.changed();
  }

  #activate(id: string | undefined): void {
    const box = this.#folded.boxes.find((each) => each.id === id);
    const members = box?.members.map((member) => member.id) ?? [];
    if (box && box.kind !== "node") {
      if (box.kind === "group") this.#folds.groups.delete(box.label);
      else if (members.length > 2 * UNFOLDED_AT_ONCE) members.length = UNFOLDED_AT_ONCE;
      this.#refold({ revealed: new Set([...this.#folds.revealed, ...members]) });
      this.#focus(this.#folded.boxOf.get(members[0] ?? ""));
      return;
    }
    this.#pinned = id === this.#pinned ? undefined : id;
    const source = box?.members[0]?.source;
    const isIngress = this.#pinned && (source?.before || source?.after);
    this.light(isIngress ? { ingress: members[0] ?? "" } : undefined);
  }

  #focus(id: string | undefined): void {
    this.#current = id ?? this.#current;
    this.#draw(false);
    const item = this.#canvas.querySelector<SVGElement>(`[data-id="${this.#current}"]`);
    item?.focus({ preventScroll: true });
    if (item) this.#camera.reveal(item);
  }

  #move(id: string | undefined): void {
    this.#pinned = undefined;
    this.#focus(id);
  }

  #press(event: KeyboardEvent): void {
    const [dx, dy] = ARROWS[event.key] ?? [0, 0];
    const actions: Record<string, () => void> = {
      Enter: () => this.#activate(idOf(event)),
      " ": () => this.#activate(idOf(event)),
      Escape: () => this.#activate(undefined),
      "+": () => this.#camera.zoom(1.25),
      "=": () => this.#camera.zoom(1.25),
      "-": () => this.#camera.zoom(0.8),
      0: () => this.#camera.fit(),
    };
    // With nothing to let go of, Escape is for the screen.
    if (event.key === "Escape" && !this.#pinned && !this.spotlight) return;
    if (event.ctrlKey || event.metaKey || event.altKey || !(dx || dy || actions[event.key])) return;
    event.preventDefault();
    if (!dx && !dy) actions[event.key]?.();
    else if (event.shiftKey) this.#camera.pan(-dx * PAN_STEP, -dy * PAN_STEP);
    else this.#move(this.#order()[this.#order().indexOf(idOf(event) ?? "") + dx + dy]);
  }
}

function idOf(event: Event): string | undefined {
  return (event.target as Element).closest<SVGElement>("[data-id]")?.dataset.id;
}
