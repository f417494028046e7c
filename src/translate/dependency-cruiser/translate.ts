import type { Loader } from "../kit/loader.js";
import { type Origin, together, type Translation } from "../kit/translation.js";
import { type Fields, fieldsOf, textsOf } from "../kit/values.js";
import { readConfiguration } from "./configuration.js";
import { translateAllowed } from "./allowed.js";
import { translateForbidden } from "./forbidden.js";
import { contextOf, translateOptions } from "./options.js";
import { translateRequired } from "./required.js";

export function isDependencyCruiser(exported: unknown): boolean {
  const { forbidden, allowed, required, extends: bases } = fieldsOf(exported);
  return (
    [forbidden, allowed, required].some(Array.isArray) ||
    textsOf(bases).some((base) => base.includes("dependency-cruiser"))
  );
}

export async function translateDependencyCruiser(origin: Origin, loader: Loader): Promise<Translation> {
  const { forbidden, required, allowed, allowedSeverity, options } = await readConfiguration(
    origin.file,
    loader,
  );
  const context = contextOf(options, origin);
  const isOn = ({ severity }: Fields): boolean => severity !== "ignore";
  return together([
    translateOptions(options, origin),
    ...forbidden.filter(isOn).map((rule) => translateForbidden(rule, context)),
    ...required.filter(isOn).map((rule) => translateRequired(rule, context)),
    ...(allowed.length > 0 && allowedSeverity !== "ignore"
      ? [translateAllowed(allowed, allowedSeverity, context)]
      : []),
  ]);
}
