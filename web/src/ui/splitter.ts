/** The divider between two panes. It sets the first one's share as `--share` on their parent. */

import { html, type TemplateResult } from "lit";

const STEP = 3;

function resize(divider: HTMLElement, percent: number): void {
  const share = Math.round(Math.max(8, Math.min(92, percent)) * 10) / 10;
  divider.setAttribute("aria-valuenow", String(share));
  divider.parentElement?.style.setProperty("--share", `${share}%`);
}

/** `isVertical` is how the divider itself lies. `initial` is about the share that the styles give. */
export function splitter(label: string, isVertical: boolean, initial: number): TemplateResult {
  const move = (event: PointerEvent) => {
    const divider = event.currentTarget as HTMLElement;
    const box = divider.parentElement?.getBoundingClientRect();
    if (box && divider.hasPointerCapture(event.pointerId)) {
      resize(
        divider,
        100 *
          (isVertical
            ? (event.clientX - box.left) / box.width
            : (event.clientY - box.top) / box.height),
      );
    }
  };
  const press = (event: KeyboardEvent) => {
    const divider = event.currentTarget as HTMLElement;
    const way = (isVertical ? ["ArrowLeft", "ArrowRight"] : ["ArrowUp", "ArrowDown"]).indexOf(
      event.key,
    );
    if (way < 0) return;
    event.preventDefault();
    const own = divider.getBoundingClientRect();
    const box = (divider.parentElement ?? divider).getBoundingClientRect();
    const share = isVertical ? (own.left - box.left) / box.width : (own.top - box.top) / box.height;
    resize(divider, 100 * share + (way === 0 ? -STEP : STEP));
  };
  const grab = (event: PointerEvent) => {
    event.preventDefault();
    (event.currentTarget as HTMLElement).setPointerCapture(event.pointerId);
  };
  return html`<div class="splitter" role="separator" tabindex="0" aria-label=${label} aria-orientation=${isVertical ? "vertical" : "horizontal"}
    aria-valuenow=${initial} aria-valuemin="8" aria-valuemax="92" @pointerdown=${grab} @pointermove=${move} @keydown=${press}></div>`;
}
