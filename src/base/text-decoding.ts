/** Text as editors save it: UTF-8 or UTF-16, with or without a byte order mark. */
export function decodeText(bytes: Buffer): string {
  // Without a mark, one NUL may be a stray: it takes two characters to tell.
  const [first, second, third = 0, fourth = 0] = bytes;
  const littleEndian = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0 && fourth === 0);
  const bigEndian = (first === 0xfe && second === 0xff) || (first === 0 && Boolean(second) && third === 0);
  let text: string;
  if (littleEndian) text = bytes.toString("utf16le");
  else if (bigEndian)
    text = Buffer.from(bytes.subarray(0, bytes.length & ~1))
      .swap16()
      .toString("utf16le");
  else text = bytes.toString("utf8");
  return text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
}
