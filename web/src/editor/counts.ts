/** The counts of each branch and item, at the end of the line on which it begins. */

import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, WidgetType } from "@codemirror/view";
import type { Coverage } from "../engine/report.ts";
import { counted, number } from "../words.ts";

class Counts extends WidgetType {
  constructor(
    private readonly row: Coverage,
    private readonly sharesLine: boolean,
  ) {
    super();
  }

  override toDOM(): HTMLElement {
    const { entered, failed, item } = this.row;
    const name = this.sharesLine && item ? `${/^\w+/.exec(item)?.[0]}: ` : "";
    const className = `counts ${failed > 0 ? "fail" : entered > 0 ? "pass" : "inconclusive"}`;
    return Object.assign(document.createElement("span"), {
      className,
      textContent:
        name +
        (failed > 0
          ? `${number(failed)} of ${number(entered)} failed`
          : counted(entered, "class", "classes")),
    });
  }
}

export const setCounts = StateEffect.define<Coverage[]>();

export const counts = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(shown, { changes, effects, newDoc }) {
    const rows = effects.find((effect) => effect.is(setCounts))?.value as Coverage[] | undefined;
    const perLine = new Map<number, number>();
    for (const { span } of rows ?? []) perLine.set(span.line, (perLine.get(span.line) ?? 0) + 1);
    const sharesLine = ({ span }: Coverage) => perLine.get(span.line) !== 1;
    const badge = (row: Coverage) =>
      Decoration.widget({ widget: new Counts(row, sharesLine(row)), side: 1 }).range(
        newDoc.line(Math.min(row.span.line, newDoc.lines)).to,
      );
    return rows ? Decoration.set(rows.map(badge), true) : shown.map(changes);
  },
  provide: (field) => EditorView.decorations.from(field),
});
