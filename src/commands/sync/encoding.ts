import { decodeText } from "../../base/text-decoding.js";

/** Turns a file's bytes into text and back without changing one, its byte order mark included. */
export interface Encoding {
  decode(bytes: Buffer): string;
  encode(text: string): Buffer;
}

const UTF_16_BIG_ENDIAN: Encoding = {
  decode: (bytes) =>
    Buffer.from(bytes.subarray(0, bytes.length & ~1))
      .swap16()
      .toString("utf16le"),
  encode: (text) => Buffer.from(text, "utf16le").swap16(),
};

export function encodingOf(bytes: Buffer): Encoding {
  const expected = decodeText(bytes);
  const fits = (encoding: Encoding): boolean => {
    const text = encoding.decode(bytes);
    return text.replace(/^\ufeff/, "") === expected && encoding.encode(text).equals(bytes);
  };
  // Latin-1 carries any bytes, such as a comment in a legacy code page.
  return [named("utf8"), named("utf16le"), UTF_16_BIG_ENDIAN].find(fits) ?? named("latin1");
}

function named(name: BufferEncoding): Encoding {
  return { decode: (bytes) => bytes.toString(name), encode: (text) => Buffer.from(text, name) };
}
