import type { Diagnostic } from "../../base/diagnostic.js";
import { sessionOptionsOf } from "../../config/read-configuration.js";
import type { ContractContext, ContractInstance, Output } from "../../contracts/kit/contract.js";
import type { ImportGraph } from "../../graph/types.js";
import type { PreparedContract } from "../check/prepare.js";
import type { Session } from "../session.js";
import { requireConfiguration } from "../setup.js";
import { withAnySpelling } from "./any-spelling.js";

/** Creates and runs a custom contract. `problems` has what its `validate()` refused, and module names that look mistyped. */
export async function checkCustom(
  session: Pick<Session, "project" | "configuration">,
  { id, common, options, section, contractClass }: PreparedContract,
  graph: ImportGraph,
  output: Output,
): Promise<{ instance: ContractInstance; result: unknown; problems: Diagnostic[] }> {
  const unknown = new Set<string>();
  const lenient = (each: ImportGraph): ImportGraph =>
    withAnySpelling(each, session.project, (name) => unknown.add(name));
  const context: ContractContext<unknown> = {
    id,
    name: common.name,
    options,
    project: { ...session.project, unfilteredGraph: lenient(session.project.unfilteredGraph) },
    sessionOptions: sessionOptionsOf(requireConfiguration(session).session),
  };
  const instance = new contractClass(context as never);
  const refusals = await validate(instance);
  if (refusals.length > 0) return { instance, result: { violations: [] }, problems: refusals };
  const result = await instance.check(lenient(graph), output);

  // A class may ask about modules that do not exist, but if the name comes from its options, it is probably a typo.
  const problems = Object.entries(options).flatMap(([option, value]) => {
    const items: unknown[] = value instanceof Set ? [...value] : [value].flat();
    return [...unknown]
      .filter((name) => items.includes(name) && section.options.has(option.toLowerCase()))
      .flatMap((item) => {
        const diagnosis = session.project.diagnose(item);
        return diagnosis ? { ...diagnosis, severity: "warning" as const, option, item } : [];
      });
  });
  return { instance, result, problems };
}

/** As in Python, `validate()` throws if the options do not fit together, with `errors` by option if it likes. */
async function validate(instance: ContractInstance & { validate?: unknown }): Promise<Diagnostic[]> {
  const hook = instance.validate;
  if (typeof hook !== "function" || hook.length > 0 || callsValidate(instance.constructor)) return [];
  try {
    await Reflect.apply(hook, instance, []);
    return [];
  } catch (error) {
    const { errors } = Object(error) as { errors?: unknown };
    const byOption = typeof errors === "object" && !Array.isArray(errors) ? Object.entries(errors ?? {}) : [];
    if (byOption.length === 0) throw error;
    return byOption.map(([option, message]) => ({ message: String(message), severity: "error", option }));
  }
}

/** A method that the class calls by itself is its own helper, and may not be ready to run first. */
function callsValidate(type: unknown): boolean {
  return (
    typeof type === "function" &&
    (/\bthis\.validate\b/.test(String(type)) || callsValidate(Object.getPrototypeOf(type)))
  );
}
