/** Getting files in: by drop, by picker, and by the element's own URLs. */

import { type Given, given } from "../model/intake.ts";

async function walk(entry: FileSystemEntry): Promise<Given[]> {
  const name = entry.fullPath.slice(1);
  if (entry.isFile)
    return [
      {
        file: await new Promise((resolve, reject) =>
          (entry as FileSystemFileEntry).file(resolve, reject),
        ),
        name,
      },
    ];
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const entries: FileSystemEntry[] = [];
  // A folder is listed in batches, until an empty one.
  for (let count = -1; count !== entries.length; ) {
    count = entries.length;
    entries.push(
      ...(await new Promise<FileSystemEntry[]>((resolve, reject) =>
        reader.readEntries(resolve, reject),
      )),
    );
  }
  return (await Promise.all(entries.map(walk))).flat();
}

const byName = (a: Given, b: Given): number => Number(a.name > b.name) - Number(a.name < b.name);

/** Must be called while the drop event is being handled. Folders are walked. */
export async function dropped({ items }: DataTransfer): Promise<Given[]> {
  const perItem = [...items].map(async (item) => {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
    if (!entry?.isDirectory) return file ? [given(file)] : [];
    const files = await walk(entry).catch(() => []);
    if (files.length === 0)
      throw new Error(
        `The folder ${entry.name} is empty, or the browser cannot list it here. Try the Folder button, or a zip.`,
      );
    return files.sort(byName);
  });
  return (await Promise.all(perItem)).flat();
}

export function picked(input: HTMLInputElement): Given[] {
  const files = [...(input.files ?? [])].map(given);
  // So that choosing the same file again is a change.
  input.value = "";
  return input.webkitdirectory ? files.sort(byName) : files;
}

/** The only requests that Rela ever makes: those that an embedding page's own markup asks for. */
export function fetched(urls: string[]): Promise<Given[]> {
  const one = async (url: string): Promise<Given> => {
    const failed = (why: string) => new Error(`${url.slice(0, 200)} could not be fetched: ${why}.`);
    const refused = () =>
      Promise.reject(
        failed("the request was blocked or broke off. A file on another origin needs CORS"),
      );
    const response = await fetch(url).catch(refused);
    if (!response.ok) throw failed(`the server answered ${response.status}`);
    const name = /^(data|blob):/.test(url) ? "data" : (url.split(/[?#]/)[0] ?? url);
    return { file: new File([await response.blob().catch(refused)], name), name };
  };
  return Promise.all(urls.map(one));
}
