/** Shows what an item or a branch demands, in the engine's words, where the pointer rests on it. */

import type { Extension } from "@codemirror/state";
import { hoverTooltip } from "@codemirror/view";

export interface PlacedSentence {
  from: number;
  to: number;
  text: string;
}

/** The engine's words, with what stands between backticks set as code. */
export function worded(text: string, className: string): HTMLElement {
  const dom = Object.assign(document.createElement("p"), { className });
  for (const [i, textContent] of text.split(/`([^`]+)`/).entries())
    dom.append(
      i % 2 === 1 ? Object.assign(document.createElement("code"), { textContent }) : textContent,
    );
  return dom;
}

/** `explain` gives the sentences of the text on show. `point` is told the position of the one that shows. */
export function sentences(
  explain: () => Promise<PlacedSentence[]>,
  point: (position: number | undefined) => void,
): Extension {
  return hoverTooltip(
    async (_, position) => {
      const all = await explain();
      const around = all.filter(({ from, to }) => from <= position && position <= to);
      const [innermost] = around.toSorted((a, b) => a.to - a.from - (b.to - b.from));
      if (!innermost) return null;
      const create = () => ({
        dom: worded(innermost.text, "sentence"),
        mount: () => point(all.indexOf(innermost)),
        destroy: () => point(undefined),
      });
      return { pos: innermost.from, end: innermost.to, create };
    },
    { hideOnChange: true },
  );
}
