/** Each branch's counts, at the end of the line on which it begins. */

import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, WidgetType } from "@codemirror/view";
import type { Coverage } from "../engine/report.ts";
import { number } from "../words.ts";

class Counts extends WidgetType {
  constructor(private readonly row: Coverage) {
    super();
  }

  override toDOM(): HTMLElement {
    const { entered, failed } = this.row;
    const className = `counts ${failed > 0 ? "fail" : entered > 0 ? "pass" : "inconclusive"}`;
    return Object.assign(document.createElement("span"), {
      className,
      textContent: `${number(entered)} in · ${number(failed)} failed`,
    });
  }
}

export const setCounts = StateEffect.define<Coverage[]>();

export const counts = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(shown, { changes, effects, newDoc }) {
    const rows = effects.find((effect) => effect.is(setCounts))?.value as Coverage[] | undefined;
    const badge = (row: Coverage) =>
      Decoration.widget({ widget: new Counts(row), side: 1 }).range(
        newDoc.line(Math.min(row.span.line, newDoc.lines)).to,
      );
    return rows ? Decoration.set(rows.map(badge), true) : shown.map(changes);
  },
  provide: (field) => EditorView.decorations.from(field),
});
