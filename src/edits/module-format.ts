import { UserError } from "../base/diagnostic.js";
import type { EditedProject } from "./edited-project.js";
import type { Move } from "./files/moved-paths.js";
import { isEsModule } from "./specifiers/write-specifier.js";

/** Refuses to move code to where Node would take it for another kind of module. A bundler's TypeScript has only one kind. */
export function assertSameFormat(before: EditedProject, after: EditedProject, { from, to }: Move): void {
  const wasEsModule = isEsModule(before, from);
  if (!/\.(?:[cm]?[jt]s|tsx)$/.test(to) || wasEsModule === isEsModule(after, to)) return;
  const followsNode = (project: EditedProject, file: string): boolean =>
    file.endsWith("js") || project.layout().configs.covering(file)?.resolution === "node16";
  // TypeScript for a bundler is written as an ES module, whatever its package says, so it may become one for Node.
  if (!followsNode(before, from) && !(wasEsModule && followsNode(after, to))) return;
  const [old, next] = wasEsModule ? ["an ES module", "CommonJS"] : ["CommonJS", "an ES module"];
  const extension = `.${wasEsModule ? "m" : "c"}${to.endsWith("js") ? "js" : "ts"}`;
  throw new UserError({
    code: "module-format",
    file: from,
    message: `Node takes this file for ${old}, but would take ${to} for ${next}. Choose a package with the same "type", or a name that ends in ${extension}.`,
  });
}
