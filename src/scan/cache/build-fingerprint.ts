import fs from "node:fs";
import { createRequire } from "node:module";
import { once } from "../../graph/collections.js";
import { digestOf } from "./digest.js";

const LIBRARIES = ["typescript", "ignore", "jsonc-parser", "picomatch", "resolve.exports", "yaml"];

/**
 * Changes whenever the code that scans does, even under one version number. Once built, this file is
 * the scanner's bundle, which names the chunks that it imports by their content.
 */
export const buildFingerprint = once((): string => {
  const folders = createRequire(import.meta.url).resolve.paths("typescript") ?? [];
  const manifests = LIBRARIES.flatMap(
    (name) =>
      folders.map((folder) => `${folder}/${name}/package.json`).find((file) => fs.existsSync(file)) ?? [],
  );
  const own = [new URL(import.meta.url), new URL("../package.json", import.meta.url)].filter((file) =>
    fs.existsSync(file),
  );
  return digestOf(...[...own, ...manifests].map((file) => fs.readFileSync(file)));
});
