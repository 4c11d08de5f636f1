/** The public interface of `<rela-verifier>`. `docs/embedding.md` lists its attributes. */

import type { ClassCounts, Granularity, Verdict } from "./engine/report.ts";

export interface ReportDetail {
  verdict: Verdict;
  classes: ClassCounts;
  /** Why there is no report, as when the spec is refused. The verdict is then `inconclusive`. */
  error?: string;
}

export interface RelaVerifierElement extends HTMLElement {
  spec: string;
  granularity: Granularity | undefined;
  /** Checks these files. Paths replace earlier paths, and locations earlier locations. Resolves when the run has ended. */
  load(files: Iterable<File>): Promise<void>;
}

declare global {
  interface HTMLElementTagNameMap {
    "rela-verifier": RelaVerifierElement;
  }

  interface GlobalEventHandlersEventMap {
    "rela-report": CustomEvent<ReportDetail>;
  }
}
