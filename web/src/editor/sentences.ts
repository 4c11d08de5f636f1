/** Shows what an item or a branch demands, in the engine's words, where the pointer rests on it. */

import type { Extension } from "@codemirror/state";
import { hoverTooltip } from "@codemirror/view";

export interface PlacedSentence {
  from: number;
  to: number;
  text: string;
}

/** `explain` gives the sentences of the text on show. */
export function sentences(explain: () => Promise<PlacedSentence[]>): Extension {
  return hoverTooltip(
    async (_, position) => {
      const around = (await explain()).filter(({ from, to }) => from <= position && position <= to);
      const [innermost] = around.toSorted((a, b) => a.to - a.from - (b.to - b.from));
      if (!innermost) return null;
      const dom = document.createElement("p");
      dom.className = "sentence";
      dom.textContent = innermost.text;
      return { pos: innermost.from, end: innermost.to, create: () => ({ dom }) };
    },
    { hideOnChange: true },
  );
}
