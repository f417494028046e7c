// The one place where a file's bytes become text, and text becomes bytes again.

/** Decodes a file and encodes it again without changing a byte. The text has no byte order mark. */
export interface Encoding {
  decode(bytes: Buffer): string;
  encode(text: string): Buffer;
}

const UTF_8 = nodeEncoding("utf8");
const UTF_16_LITTLE_ENDIAN = nodeEncoding("utf16le");
const UTF_16_BIG_ENDIAN: Encoding = {
  decode: (bytes) => UTF_16_LITTLE_ENDIAN.decode(Buffer.from(bytes.subarray(0, bytes.length & ~1)).swap16()),
  encode: (text) => UTF_16_LITTLE_ENDIAN.encode(text).swap16(),
};

/** Reads text as editors save it: UTF-8 or UTF-16, with or without a byte order mark. */
export function decodeText(bytes: Buffer): string {
  const text = detectEncoding(bytes).decode(bytes);
  return text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
}

/**
 * The encoding with which to edit a file. It decodes as `decodeText` does, unless the bytes are not valid Unicode,
 * as with a comment in a legacy code page. Then it is Latin-1, which preserves any bytes.
 */
export function encodingOf(bytes: Buffer): Encoding {
  const encoding = detectEncoding(bytes);
  const text = encoding.decode(bytes);
  if (!encoding.encode(text).equals(bytes)) return nodeEncoding("latin1");
  const mark = text.startsWith("\ufeff") ? "\ufeff" : "";
  return {
    decode: (content) => encoding.decode(content).slice(mark.length),
    encode: (edited) => encoding.encode(mark + edited),
  };
}

function detectEncoding(bytes: Buffer): Encoding {
  // Without a byte order mark, one NUL may be a stray, so it takes two characters to recognise UTF-16.
  const [first, second, third = 0, fourth = 0] = [bytes[0], bytes[1], bytes[2], bytes[3]];
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0 && fourth === 0))
    return UTF_16_LITTLE_ENDIAN;
  const isBigEndian = (first === 0xfe && second === 0xff) || (first === 0 && Boolean(second) && third === 0);
  return isBigEndian ? UTF_16_BIG_ENDIAN : UTF_8;
}

function nodeEncoding(name: BufferEncoding): Encoding {
  return { decode: (bytes) => bytes.toString(name), encode: (text) => Buffer.from(text, name) };
}
