// What xz-decompress asks of Node, which a browser has by itself.

export const { ReadableStream } = globalThis;
