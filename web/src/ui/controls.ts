/** Form controls that every pane uses. */

import { html, type TemplateResult } from "lit";
import type { Side } from "../engine/report.ts";

/** Options are values with their labels. */
export function select(
  label: string,
  value: string,
  options: (readonly [string, string])[],
  choose: (value: string) => void,
  isDisabled = false,
): TemplateResult {
  return html`<select aria-label=${label} ?disabled=${isDisabled} @change=${(event: Event) => choose((event.target as HTMLSelectElement).value)}>
    ${options.map(([option, text]) => html`<option value=${option} .selected=${option === value}>${text}</option>`)}
  </select>`;
}

export function checkbox(
  label: string,
  isChecked: boolean,
  set: (isChecked: boolean) => void,
  isDisabled = false,
): TemplateResult {
  return html`<label class="choice">
    <input type="checkbox" .checked=${isChecked} ?disabled=${isDisabled} @change=${(event: Event) => set((event.target as HTMLInputElement).checked)} />${label}
  </label>`;
}

export function sideChoice(
  name: string,
  side: Side | null,
  choose: (side: Side) => void,
  isDisabled: boolean,
): TemplateResult {
  const option = (each: Side) =>
    html`<button class="toggle" aria-pressed=${side === each} ?disabled=${isDisabled} @click=${() => choose(each)}>${each}</button>`;
  return html`<span class="cluster" role="group" aria-label="Side of ${name}">${option("before")}${option("after")}</span>`;
}
