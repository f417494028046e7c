import { createHash } from "node:crypto";

export const DIGEST_LENGTH = 27;

/** A short hash. It only has to guard against accidents, for which SHA-1 is enough. */
export function digestOf(...parts: readonly (string | Uint8Array)[]): string {
  const hash = createHash("sha1");
  for (const part of parts) hash.update(part);
  return hash.digest("base64url");
}
