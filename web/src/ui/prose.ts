/** The engine's messages mark code with backticks, as a terminal needs. The page sets it as code. */

import { html, type TemplateResult } from "lit";

export function prose(text: string): TemplateResult {
  const pieces = text.split(/`([^`]+)`/);
  return html`${pieces.map((piece, i) => (i % 2 === 1 ? html`<code>${piece}</code>` : piece))}`;
}
