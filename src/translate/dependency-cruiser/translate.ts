// Translates dependency-cruiser, with a file for each of `forbidden`, `allowed` and `required`. paths.ts turns its
// regular expressions into sets of files, importers.ts fills in `$1`, and conditions.ts reads the rest of a `to`.

import type { Loader } from "../kit/loader.js";
import { type Origin, mergeTranslations, type Translation } from "../kit/translation.js";
import { type ConfigObject, asObject, asStrings } from "../kit/values.js";
import { readConfiguration } from "./configuration.js";
import { translateAllowed } from "./allowed.js";
import { translateForbidden } from "./forbidden.js";
import { contextOf, translateOptions } from "./options.js";
import { translateRequired } from "./required.js";

export function isDependencyCruiser(exported: unknown): boolean {
  const { forbidden, allowed, required, extends: bases } = asObject(exported);
  return (
    [forbidden, allowed, required].some(Array.isArray) ||
    asStrings(bases).some((base) => base.includes("dependency-cruiser"))
  );
}

export async function translateDependencyCruiser(origin: Origin, loader: Loader): Promise<Translation> {
  const { forbidden, required, allowed, allowedSeverity, options } = await readConfiguration(
    origin.file,
    loader,
  );
  const context = contextOf(options, origin);
  const isOn = ({ severity }: ConfigObject): boolean => severity !== "ignore";
  return mergeTranslations([
    translateOptions(options, origin),
    ...forbidden.filter(isOn).map((rule) => translateForbidden(rule, context)),
    ...required.filter(isOn).map((rule) => translateRequired(rule, context)),
    ...(allowed.length > 0 && allowedSeverity !== "ignore"
      ? [translateAllowed(allowed, allowedSeverity, context)]
      : []),
  ]);
}
