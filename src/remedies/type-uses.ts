import { originsOf } from "../declarations/origins.js";
import type { DeclarationSource } from "../declarations/table.js";
import type { ModuleName, ModuleStatement } from "../scan/parse/module-syntax.js";

/**
 * How a file uses one name of an import or a re-export. `metadata` means only as a type, but in a place that
 * `emitDecoratorMetadata` turns into a value. `target` is the file that the statement leads to, if there is one.
 */
export function typeUseOf(
  source: DeclarationSource,
  file: string,
  { keyword, attributes }: ModuleStatement,
  { name, alias, isType }: ModuleName,
  target: string | undefined,
): "type" | "metadata" | "value" | "unused" {
  if (isType) return "type";
  const table = source.tableOf(file);
  // Neither JavaScript nor an import with attributes can have the keyword `type`.
  if (!table || /\.(?:[cm]?jsx?|gjs|mdx)$/.test(file) || attributes !== "") return "value";
  const declaresOnlyAType = (): boolean => target !== undefined && isDeclaredAsType(source, target, name);
  if (keyword === "export") return declaresOnlyAType() ? "type" : "value";

  const { jsxFactories, hasAutomaticJsx, decoratorMetadata } = source.emitOptionsOf(file);
  const factories = [...table.jsxPragmas, ...(hasAutomaticJsx ? [] : jsxFactories)];
  if (factories.includes(alias) && table.statements.some(({ hasJsx }) => hasJsx)) return "value";
  const uses = new Set(
    table.statements.flatMap((each) => each.uses.flatMap((use) => (use.name === alias ? use.as : []))),
  );
  if (uses.has("value")) return "value";
  const mayBeValue = uses.has("export") || table.templateUses.includes(alias);
  if (mayBeValue) return declaresOnlyAType() ? "type" : "value";
  if (uses.has("metadata") && decoratorMetadata && !declaresOnlyAType()) return "metadata";
  return uses.size > 0 ? "type" : "unused";
}

/** Whether an export is an interface or a type alias, with no value of the same name. */
function isDeclaredAsType(source: DeclarationSource, file: string, name: string): boolean {
  const origins = originsOf(source, file, name);
  return (
    origins.length > 0 &&
    origins.every(({ kind, file, local = "default" }) => {
      const statements = source.tableOf(file)?.statements.filter(({ names }) => names.includes(local)) ?? [];
      return (
        kind === "declaration" && statements.length > 0 && statements.every((each) => each.kind === "type")
      );
    })
  );
}
