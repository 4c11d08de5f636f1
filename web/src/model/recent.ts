/**
 * Recent workspaces, with their network data, in the browser's database. Nothing is written, and the
 * database is not even created, unless the user has turned this on.
 */

import type { Input } from "../engine/types.ts";
import { parse, serialize, storeFiles, type Workspace } from "../share/workspace.ts";
import { counted } from "../words.ts";
import type { Contents } from "./contents.ts";
import { lots } from "./lots.ts";
import { memory } from "./memory.ts";

const DATABASE = "rela.recent";
const STORE = "workspaces";
const KEPT = 10;
const MAX_BYTES = 100e6;

export interface RecentEntry {
  id: string;
  title: string;
  time: number;
  /** The workspace less its files, which change far less often. */
  head: string;
  files: Blob;
}

const answer = <T>(request: IDBRequest<T>): Promise<T> =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

async function inStore<T>(use: (store: IDBObjectStore) => IDBRequest<T>): Promise<T> {
  const opening = indexedDB.open(DATABASE);
  opening.onupgradeneeded = () => opening.result.createObjectStore(STORE, { keyPath: "id" });
  const database = await answer(opening);
  const transaction = database.transaction(STORE, "readwrite");
  const request = use(transaction.objectStore(STORE));
  // It closes once the transaction has ended, so that no tab stands in the way of wiping it.
  database.close();
  return new Promise((resolve, reject) => {
    transaction.oncomplete = () => resolve(request.result);
    transaction.onabort = () => reject(transaction.error);
  });
}

function titleOf(inputs: readonly Input[]): string {
  const folders = lots(inputs).map(({ folder }) => folder);
  const name = folders.filter(Boolean).join(", ") || inputs[0]?.name;
  return `${name} (${counted(inputs.length, "file")})`;
}

export class Recent {
  /** Newest first. */
  entries: RecentEntry[] = [];
  /** Why the last one was not kept. */
  problem = "";
  #packed: { inputs: readonly Input[]; files: Blob } | undefined;
  #queue: Promise<void> = Promise.resolve();

  constructor(
    private readonly current: () => { id: string; contents: Contents },
    private readonly changed: () => void,
  ) {}

  get isOn(): boolean {
    return memory.keepsRecent();
  }

  turnOn(): Promise<void> {
    memory.setKeepsRecent(true);
    return this.keep();
  }

  /** Turns it off too. */
  wipe(): Promise<void> {
    memory.setKeepsRecent(false);
    return this.#inTurn(async () => {
      await answer(indexedDB.deleteDatabase(DATABASE));
      this.entries = [];
    });
  }

  refresh(): Promise<void> {
    return this.#inTurn(() => this.#list());
  }

  /** Saves the workspace that is open, if the user wants that. */
  keep(): Promise<void> {
    const { id, contents } = this.current();
    const { inputs, example, settings, excerpt } = contents;
    return this.#inTurn(async () => {
      if (!this.isOn || example || inputs.length === 0) return;
      if (this.#packed?.inputs !== inputs)
        this.#packed = {
          inputs,
          files: new Blob([JSON.stringify(await storeFiles(inputs, MAX_BYTES))]),
        };
      const { files } = this.#packed;
      const head = serialize({ ...settings, excerpt });
      const entry: RecentEntry = { id, title: titleOf(inputs), time: Date.now(), head, files };
      await inStore((store) => store.put(entry));
      await this.#list();
      for (const old of this.entries.splice(KEPT)) await inStore((store) => store.delete(old.id));
    });
  }

  async read({ head, files }: RecentEntry): Promise<Workspace> {
    return parse(`${head.slice(0, -1)},"files":${await files.text()}}`, "This workspace");
  }

  async #list(): Promise<void> {
    const all: RecentEntry[] = this.isOn ? await inStore((store) => store.getAll()) : [];
    this.entries = all.sort((a, b) => b.time - a.time);
  }

  /** One step at a time, so that nothing is written after a wipe. */
  #inTurn(step: () => Promise<void>): Promise<void> {
    this.#queue = this.#queue.then(async () => {
      try {
        await step();
        this.problem = "";
      } catch (error) {
        this.problem = `The browser's storage failed: ${(error as Error | null)?.message}`;
      }
      this.changed();
    });
    return this.#queue;
  }
}
