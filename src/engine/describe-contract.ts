import { bullets, code, codes, textWithCode } from "../base/markdown.js";
import { withoutComment } from "../base/value-syntax.js";
import { BuiltInContract } from "../contracts/kit/built-in-contract.js";
import type { PreparedContract } from "./check/prepare.js";
import type { Session } from "./session.js";

export type Description = Pick<
  BuiltInContract,
  "summarise" | "rulesFor" | "readsImports" | "drawnLayers" | "entryPointsFor"
>;

/** An instance of a built-in contract. A custom class is instantiated only for a check, so it gives `undefined`. */
export function builtInOf(
  session: Pick<Session, "projectOf">,
  contract: PreparedContract,
): BuiltInContract | undefined {
  if (contract.file !== undefined) return undefined;
  const { id, common, options, contractClass } = contract;
  const project = session.projectOf(contract.section);
  const instance: object = new contractClass({ id, name: common.name, options, project } as never);
  return instance instanceof BuiltInContract ? (instance as BuiltInContract) : undefined;
}

/** A contract in words. `(await describeContract(session, contract)).summarise().blocks` is its rule, in Markdown. */
export async function describeContract(
  session: Pick<Session, "projectOf">,
  contract: PreparedContract,
): Promise<Description> {
  const builtIn = builtInOf(session, contract);
  if (builtIn) return builtIn;
  const sentences = await ownSentences(session, contract);
  const settings = sentences ?? optionsAsWritten(contract);
  const type = `the ${contract.file === undefined ? "" : "custom "}type ${code(contract.common.type)}`;
  return {
    readsImports: true,
    summarise: () => ({
      blocks: sentences ? [sentences.join(" ")] : [`A rule of ${type}.`, bullets(settings)],
    }),
    rulesFor: () => ({ own: [`This rule of ${type} may apply to any file.`, ...settings] }),
  };
}

/** A class may have a `describe` for its own purposes, so a result that is not a list of sentences is ignored. */
async function ownSentences(
  session: Pick<Session, "projectOf">,
  contract: PreparedContract,
): Promise<string[] | undefined> {
  const { id, common, options, contractClass } = contract;
  const { describe } = contractClass;
  if (typeof describe !== "function") return undefined;
  const { runUserCode } = await import("./plugins/user-code.js");
  try {
    const context = { id, name: common.name, options, project: session.projectOf(contract.section) };
    const result: unknown = await runUserCode(
      (): unknown => Reflect.apply(describe, contractClass, [context]),
      (reason) => reason,
    );
    const isSentences =
      Array.isArray(result) && result.length > 0 && result.every((each) => typeof each === "string");
    return isSentences ? result.map(textWithCode) : undefined;
  } catch {
    return undefined;
  }
}

/** Only the class knows what its options mean. */
function optionsAsWritten({ options, section }: PreparedContract): string[] {
  return Object.entries(options).flatMap(([key, value]) => {
    const lines = section.options
      .get(key.toLowerCase())
      ?.lines.map(({ text }) => withoutComment(text))
      .filter(Boolean);
    const isPlain = typeof value === "string" || typeof value === "number" || typeof value === "boolean";
    const values = isPlain ? String(value).split("\n").filter(Boolean) : (lines ?? []);
    return values.length > 0 ? `${code(key)}: ${codes(values, "and")}` : [];
  });
}
