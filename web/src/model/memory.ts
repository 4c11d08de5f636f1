/** What the page remembers between visits: specs and settings, never network data. */

import { parse, serialize, type Workspace } from "../share/workspace.ts";

/** In a sandboxed frame even naming the storage throws. The page then just forgets. */
function access(
  storage: "localStorage" | "sessionStorage",
  key: string,
  value?: string | null,
): string | null {
  try {
    if (value === undefined) return window[storage].getItem(`rela.${key}`);
    if (value === null) window[storage].removeItem(`rela.${key}`);
    else window[storage].setItem(`rela.${key}`, value);
  } catch {
    // See above. A full storage ends here too.
  }
  return null;
}

function recall(text: string | null): Workspace | undefined {
  try {
    return text === null ? undefined : parse(text, "The saved spec");
  } catch {
    return undefined;
  }
}

export const memory = {
  own: (): Workspace | undefined => recall(access("localStorage", "workspace")),
  saveOwn: (workspace: Workspace): void =>
    void access("localStorage", "workspace", serialize(workspace)),

  /** Edits to a link's spec last as long as the tab, and leave the visitor's own spec alone. */
  draft: (link: string): Workspace | undefined =>
    access("sessionStorage", "link") === link
      ? recall(access("sessionStorage", "draft"))
      : undefined,
  saveDraft(link: string, workspace: Workspace): void {
    access("sessionStorage", "draft", serialize(workspace));
    access("sessionStorage", "link", link);
  },

  /** The spec of a run that began and never ended well. */
  unfinished: (): string | null => access("localStorage", "unfinished"),
  setUnfinished: (spec: string | null): void => void access("localStorage", "unfinished", spec),

  theme: (): string | null => access("localStorage", "theme"),
  setTheme: (theme: string): void => void access("localStorage", "theme", theme),
};
