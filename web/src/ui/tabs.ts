/** A row of tabs, which the arrow keys move through. */

import { html, type TemplateResult } from "lit";

export function tabList(
  label: string,
  tabs: string[],
  chosen: string,
  choose: (tab: string) => void,
  caption = (tab: string) => tab,
): TemplateResult {
  const press = (event: KeyboardEvent) => {
    const step = { ArrowLeft: tabs.length - 1, ArrowRight: 1 }[event.key];
    if (!step) return;
    const next = (tabs.indexOf(chosen) + step) % tabs.length;
    choose(tabs[next] ?? chosen);
    ((event.currentTarget as Element).children[next] as HTMLElement).focus();
  };
  const button = (tab: string) =>
    html`<button class="clip" role="tab" aria-selected=${tab === chosen} tabindex=${tab === chosen ? 0 : -1} @click=${() => choose(tab)}>${caption(tab)}</button>`;
  return html`<div class="bar tabs" role="tablist" aria-label=${label} @keydown=${press}>${tabs.map(button)}</div>`;
}
