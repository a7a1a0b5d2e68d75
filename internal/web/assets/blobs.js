// Reads the blobs that a standalone file holds. Package html has their layout.

/** @typedef {{blob: string, bytes: 1 | 2 | 4, lag: number}} Words */

/**
 * Remembers the latest values made, up to some number.
 * @template T
 */
export class Recent {
  /**
   * @param {number} most
   * @param {(value: T) => void} [release]
   */
  constructor(most, release) {
    this.most = most;
    this.release = release;
    /** @type {Map<string, T>} */
    this.values = new Map();
  }

  /**
   * @param {string} key
   * @param {() => T} create
   */
  get(key, create) {
    const value = this.values.get(key) ?? create();
    this.values.delete(key);
    this.values.set(key, value);
    for (const [oldest, old] of this.values) {
      if (this.values.size <= this.most) break;
      this.values.delete(oldest);
      this.release?.(old);
    }
    return value;
  }
}

/** @param {string} name */
export function readBytes(name) {
  const text = atob(document.getElementById(name)?.textContent ?? "");
  const deflated = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) deflated[i] = text.charCodeAt(i);
  const stream = new Response(deflated).body?.pipeThrough(new DecompressionStream("deflate"));
  return new Response(stream).arrayBuffer();
}

/**
 * @template T
 * @param {string} name
 * @returns {Promise<T>}
 */
export async function readJSON(name) {
  return JSON.parse(new TextDecoder().decode(await readBytes(name)));
}

/**
 * Gives the memory of an array of words, which is empty if there are none.
 * @param {Words | null | undefined} words
 */
export async function readWords(words) {
  if (!words) return new ArrayBuffer(0);
  const planes = new Uint8Array(await readBytes(words.blob));
  const { bytes, lag } = words, count = planes.length / bytes;
  const values = new { 1: Uint8Array, 2: Uint16Array, 4: Uint32Array }[bytes](count);
  for (let i = 0; i < count; i++) {
    let difference = 0;
    for (let plane = 0; plane < bytes; plane++) difference |= planes[plane * count + i] << (8 * plane);
    values[i] = difference + (i >= lag ? values[i - lag] : 0);
  }
  return values.buffer;
}
