/** A share link's fragment: `v1:`, then a workspace's JSON, deflated with a checksum, in base64url. */

import { fromBase64, toBase64, transformed } from "../bytes.ts";
import { NEWER, parse, serialize, VERSION, type Workspace } from "./workspace.ts";

/** Chat tools and mail clients cut links somewhere past this many characters. */
export const CHAT_LENGTH = 2000;
/** Firefox takes no longer URL. */
const MAX_LENGTH = 1_000_000;
export const MAX_UNPACKED_BYTES = 32 << 20;

export const isLink = (fragment: string): boolean => /^v\d+(:|%3a|$)/i.test(fragment);

export async function encodeLink(workspace: Workspace): Promise<string> {
  const json = new Blob([serialize(workspace)]);
  const bytes =
    json.size <= MAX_UNPACKED_BYTES &&
    (await transformed(json, new CompressionStream("deflate"), (MAX_LENGTH - 1000) * 0.75));
  if (!bytes) throw new Error("This is too much for a link. Save it as a workspace file instead.");
  return `v${VERSION}:${toBase64(bytes).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

/** Throws a message for the user. */
export async function decodeLink(fragment: string): Promise<Workspace> {
  const [, version, payload = ""] = /^v(\d+)(?::|%3a)?(.*)$/is.exec(fragment) ?? [];
  if (Number(version) > VERSION) throw new Error(`This link ${NEWER}`);
  const unpack = async () => {
    // Chat tools take the punctuation after a link for a part of it.
    const base64 = payload
      .replace(/[.,;)]+$/, "")
      .replaceAll("-", "+")
      .replaceAll("_", "/");
    return transformed(
      new Blob([fromBase64(base64)]),
      new DecompressionStream("deflate"),
      MAX_UNPACKED_BYTES,
    );
  };
  const bytes =
    fragment.length <= MAX_LENGTH &&
    (await unpack().catch(() => {
      throw new Error(
        "This link is cut off or damaged. Ask for it again, or for a workspace file.",
      );
    }));
  if (!bytes) throw new Error("This link is too large to open. Ask for a workspace file instead.");
  return parse(new TextDecoder().decode(bytes), "This link");
}
