/** Form controls that every pane uses. */

import { html, type TemplateResult } from "lit";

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
