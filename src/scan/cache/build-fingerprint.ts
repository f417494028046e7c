import fs from "node:fs";
import { createRequire } from "node:module";
import { once } from "../../base/collections.js";
import { VERSION } from "../../base/version.js";
import { digestOf } from "./digest.js";

const LIBRARIES = ["typescript", "ignore", "jiti", "jsonc-parser", "picomatch", "semver", "yaml"];

/** The build replaces this with a digest of the source. It is undefined in tests, which run the source directly. */
declare const SOURCE_DIGEST: string | undefined;

/** Changes whenever the code that fills the cache does, even under one version number. */
export const buildFingerprint = once((): string => {
  const folders = createRequire(import.meta.url).resolve.paths("typescript") ?? [];
  const manifests = LIBRARIES.flatMap(
    (name) =>
      folders.map((folder) => `${folder}/${name}/package.json`).find((file) => fs.existsSync(file)) ?? [],
  );
  const source = typeof SOURCE_DIGEST === "string" ? SOURCE_DIGEST : "";
  return digestOf(source, VERSION, ...manifests.map((file) => fs.readFileSync(file)));
});
