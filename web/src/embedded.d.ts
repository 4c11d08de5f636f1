/** What `scripts/lib/bundle.mjs` puts in the bundle as strings. */

declare module "embedded:wasm" {
  const lzmaBase64: string;
  export default lzmaBase64;
}

declare module "embedded:worker" {
  const source: string;
  export default source;
}

declare module "embedded:examples" {
  const textByPath: Record<string, string>;
  export default textByPath;
}

declare module "*.css" {
  const text: string;
  export default text;
}
