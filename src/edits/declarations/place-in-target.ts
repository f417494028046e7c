import type { CodeStatement } from "../../scan/parse/top-level.js";
import { declarationOf, type Move } from "./move.js";
import { ownersOf } from "./source-module.js";

/**
 * The statement of the target that the moved code goes before: the first one that uses it, but after all that it
 * needs as it loads. It is `undefined` for the end of the file. `localNames` are the target's names for the moved code.
 */
export function placeInTarget(move: Move, localNames: ReadonlySet<string>): CodeStatement | undefined {
  const { source, target, selection } = move;
  const { code } = target;
  const users = new Set(localNames);
  const isUser = ({ uses }: CodeStatement): boolean => uses.some(({ name }) => users.has(name));
  for (let size = 0; size < users.size;) {
    size = users.size;
    for (const name of code.filter(isUser).flatMap(ownersOf)) if (target.declares(name)) users.add(name);
  }

  const runsCode = ({ uses }: CodeStatement): boolean => uses.some(({ isAtLoad }) => isAtLoad);
  const needed = new Set<string>();
  for (const name of selection.needs.keys()) {
    const imported = source.imports.get(name);
    const origin = imported && declarationOf(move, source, imported);
    if (origin?.file === target.file) needed.add(origin.local);
    else if (imported && source.targetOf(imported.statement) === target.file)
      code.flatMap(ownersOf).forEach((each) => needed.add(each));
  }
  for (const name of needed)
    for (const { uses } of target.statementsOf(name)) uses.forEach((use) => needed.add(use.name));
  const isNeeded = (each: CodeStatement): boolean =>
    each.kind !== "type" && ownersOf(each).some((name) => needed.has(name) && target.declares(name));
  const earliest = selection.moved.some(runsCode) ? code.findLastIndex(isNeeded) + 1 : 0;

  const last = code.at(-1);
  const end = last?.exported === "default" && last.subject !== undefined ? code.length - 1 : code.length;
  let index = code.some(isUser) ? code.findIndex(isUser) : end;
  // Overloads stay together.
  while (index > earliest && code[index - 1]?.names.some((name) => code[index]?.names.includes(name)))
    index--;
  const tooEarly = code
    .slice(0, earliest)
    .find(({ uses }) => uses.some(({ name, isAtLoad }) => isAtLoad && users.has(name)));
  if (tooEarly)
    throw target.refusal(
      "side-effect-order",
      "This statement needs the moved code as the file loads, and the moved code needs a later one. Reorder them first.",
      tooEarly.code.start,
    );
  return code[Math.max(index, earliest)];
}
