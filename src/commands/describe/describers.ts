import { withoutComment } from "../../base/value-syntax.js";
import { bullets, code, codes } from "../../formats/markdown.js";
import type { PreparedContract } from "../../engine/check/prepare.js";
import { forbidden, protection } from "./bans.js";
import { acyclic, acyclicSiblings } from "./cycles.js";
import { conventions } from "./declarations.js";
import { dependencies } from "./dependencies.js";
import type { Describer } from "./describer.js";
import { publicInterface } from "./interface.js";
import { independence, layers } from "./layers.js";
import { packages } from "./packages.js";

export const DESCRIBERS: Readonly<Record<string, Describer<unknown> | undefined>> = {
  acyclic,
  acyclic_siblings: acyclicSiblings,
  conventions,
  dependencies,
  forbidden,
  independence,
  interface: publicInterface,
  layers,
  packages,
  protected: protection,
};

export function describerOf(contract: PreparedContract): Describer<unknown> {
  // A custom class may take the name of a built-in type.
  return (contract.file === undefined ? DESCRIBERS[contract.common.type] : undefined) ?? custom(contract);
}

/** Only the class knows what its options mean, so they are given as they are written. */
function custom({ common, options, section }: PreparedContract): Describer<unknown> {
  const settings = Object.keys(options).flatMap((key) => {
    const lines = section.options
      .get(key.toLowerCase())
      ?.lines.map(({ text }) => withoutComment(text))
      .filter(Boolean);
    const value = options[key];
    const isPlain = typeof value === "string" || typeof value === "number" || typeof value === "boolean";
    const values = isPlain ? String(value).split("\n").filter(Boolean) : (lines ?? []);
    return values.length > 0 ? `${code(key)}: ${codes(values, "and")}` : [];
  });
  const type = `the custom type ${code(common.type)}`;
  return {
    summarise: () => ({ blocks: [`A rule of ${type}.`, bullets(settings)] }),
    dutiesOf: () => ({ own: [`This rule of ${type} may apply to any file.`, ...settings] }),
  };
}
