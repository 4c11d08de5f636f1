/** Getting text out: the clipboard and downloads, where a host may deny either. */

/** Plain http has no clipboard API, and a sandbox refuses it. If all else fails the text stays selected. */
export async function copy(field: HTMLTextAreaElement): Promise<boolean> {
  field.focus();
  field.select();
  try {
    await navigator.clipboard.writeText(field.value);
    return true;
  } catch {
    return document.execCommand("copy");
  }
}

export function download(name: string, data: Blob): void {
  const href = URL.createObjectURL(data);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** A sandbox drops a download without a word, and from within, one cannot tell which frames do. */
export const mayDenyDownloads = (): boolean => window.top !== window;
