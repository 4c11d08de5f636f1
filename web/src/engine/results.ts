/** Questions about a finished run. */

import type { ValueOf } from "./messages.ts";
import type { Pool } from "./pool.ts";
import type {
  Answer,
  Figure,
  PathsCursor,
  PathsPiece,
  PathsRequest,
  ReportCursor,
  ReportPiece,
  Request,
} from "./protocol.ts";
import type { ReportFormat } from "./report.ts";
import { StaleError } from "./types.ts";

/** Every method rejects with `StaleError` once another run has begun. */
export class Results {
  constructor(
    private readonly pool: Pool,
    private readonly isCurrent: () => boolean,
  ) {}

  async ask<Asked extends Request>(request: Asked): Promise<ValueOf<Answer, Asked["kind"]>> {
    const check = () => {
      if (!this.isCurrent()) throw new StaleError("The check has changed since.");
    };
    check();
    return await this.pool.ask<Asked>(request).finally(check);
  }

  /** The report, a megabyte or so at a time. */
  async *report(format: ReportFormat, figures?: Figure[]): AsyncGenerator<string> {
    const { head, tail } = await this.ask({ kind: "frame", format, figures });
    yield head;
    yield* this.entries(format);
    yield tail;
  }

  /** What `rela paths` prints, a megabyte or so at a time. */
  async *paths(request: PathsRequest): AsyncGenerator<string> {
    let from: PathsCursor | null = null;
    do {
      const piece: PathsPiece = await this.ask({ kind: "paths", request, from });
      yield piece.text;
      from = piece.next;
    } while (from);
  }

  /** The violations of the report, in pieces that end between two. */
  async *entries(format: ReportFormat): AsyncGenerator<string> {
    let from: ReportCursor | null = null;
    do {
      const piece: ReportPiece = await this.ask({ kind: "entries", format, from });
      yield piece.text;
      from = piece.next;
    } while (from);
  }
}
