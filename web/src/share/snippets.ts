/** The HTML that embeds Rela in another page. */

import type { Workspace } from "./workspace.ts";

export interface EmbedOptions {
  theme: "auto" | "light" | "dark";
  readonly: boolean;
}

/** Line breaks are escaped too, since wikis end an HTML block at an empty line. */
const attribute = (name: string, value: string): string =>
  ` ${name}="${value.replace(/[&"<>\n\r]/g, (c) => `&#${c.charCodeAt(0)};`)}"`;

export function iframeSnippet(
  page: string,
  fragment: string,
  { theme, readonly }: EmbedOptions,
): string {
  const query = ["embed", theme !== "auto" && `theme=${theme}`, readonly && "readonly"]
    .filter(Boolean)
    .join("&");
  const sandbox = attribute("sandbox", "allow-scripts allow-downloads");
  return `<iframe${attribute("src", `${page}?${query}#${fragment}`)} title="Rela" width="100%" height="760" frameborder="0"${sandbox}></iframe>`;
}

export function scriptSnippet(
  page: string,
  workspace: Workspace,
  fragment: string,
  { theme, readonly }: EmbedOptions,
): string {
  const { spec, granularity, ...rest } = workspace;
  const needsLink = Object.values(rest).some(Boolean);
  const attributes = [
    needsLink ? attribute("link", fragment) : attribute("spec", spec),
    !needsLink && granularity && attribute("granularity", granularity),
    theme !== "auto" && attribute("theme", theme),
    readonly && " readonly",
  ];
  return `<script${attribute("src", new URL("rela-verifier.js", page).href)}></script>\n<rela-verifier${attributes.filter(Boolean).join("")}></rela-verifier>`;
}
