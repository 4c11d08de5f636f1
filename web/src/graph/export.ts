/** The drawing as a file that stands on its own. */

import { html, render, type SVGTemplateResult, svg } from "lit";
import graphCss from "../styles/graph.css";
import type { Size } from "./layout.ts";
import type { LegendEntry } from "./legend.ts";

/** Below the drawing: its legend, and then its title. */
const FOOT_HEIGHT = 50;
const CHARACTER_WIDTH = 6.7;
/** What XML cannot hold. */
const FORBIDDEN = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

/** The colours are those in force at `themed`. */
export function exportSvg(
  drawing: SVGTemplateResult,
  size: Size,
  legend: LegendEntry[],
  title: string,
  themed: Element,
): string {
  let x = 12;
  const key = legend.map(({ label, mark }) => {
    const entry = svg`<g transform="translate(${x} ${size.height + 4})">${mark}<text class="key" x="30" y="7">${label}</text></g>`;
    x += 44 + label.length * CHARACTER_WIDTH;
    return entry;
  });
  const [width, height] = [
    Math.ceil(Math.max(size.width, x, 24 + title.length * CHARACTER_WIDTH)),
    Math.ceil(size.height + FOOT_HEIGHT),
  ];
  const holder = document.createElement("div");
  render(
    html`<svg class="drawing" width=${width} height=${height} viewBox="0 0 ${width} ${height}">${svg`<rect class="paper" width=${width} height=${height}/>${drawing}${key}<text class="key" x="12" y=${size.height + 35}>${title}</text>`}</svg>`,
    holder,
  );
  const root = holder.firstElementChild as SVGElement;
  const colours = getComputedStyle(themed);
  const part = (name: string, text: string) =>
    Object.assign(document.createElementNS(root.namespaceURI, name), { textContent: text });
  root.prepend(
    part("title", title),
    part(
      "style",
      graphCss.replace(/var\((--[\w-]+)\)/g, (_, name: string) => colours.getPropertyValue(name)),
    ),
  );
  for (const item of root.querySelectorAll("[tabindex]"))
    for (const name of ["tabindex", "role", "data-id"]) item.removeAttribute(name);
  return new XMLSerializer()
    .serializeToString(root)
    .replace(/<!--.*?-->/g, "")
    .replace(FORBIDDEN, "\ufffd");
}
