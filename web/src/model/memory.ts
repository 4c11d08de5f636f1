/**
 * What the page remembers unasked: specs and settings between visits, and typed text for as long as
 * the tab lives. Never a file that was opened.
 */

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

/** An entry of the tab's history. Its files are only those that were typed. */
export interface Visit extends Workspace {
  /** The number of its other files. */
  unkept: number;
  recentId: string;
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

  visit: (id: string) => recall(access("sessionStorage", `visit.${id}`)) as Visit | undefined,
  saveVisit(id: string, visit: Visit): void {
    // If the storage is full, an older text must not come back in its place.
    access("sessionStorage", `visit.${id}`, null);
    access("sessionStorage", `visit.${id}`, serialize(visit));
  },
  forgetVisits(): void {
    try {
      for (const key of Object.keys(sessionStorage))
        if (/^rela\.(visit|pasted)\./.test(key)) sessionStorage.removeItem(key);
    } catch {
      // There is no storage, and so nothing in it.
    }
  },

  /** A field of the dialog for pasting, until its text is taken in. */
  pasted: (field: string): string => access("sessionStorage", `pasted.${field}`) ?? "",
  savePasted: (field: string, text: string): void =>
    void access("sessionStorage", `pasted.${field}`, text || null),

  keepsRecent: (): boolean => access("localStorage", "keepsRecent") !== null,
  setKeepsRecent: (keeps: boolean): void =>
    void access("localStorage", "keepsRecent", keeps ? "yes" : null),

  /** The spec of a run that began and never ended well. */
  unfinished: (): string | null => access("localStorage", "unfinished"),
  setUnfinished: (spec: string | null): void => void access("localStorage", "unfinished", spec),

  theme: (): string | null => access("localStorage", "theme"),
  setTheme: (theme: string): void => void access("localStorage", "theme", theme),
};
