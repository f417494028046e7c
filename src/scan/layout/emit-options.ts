import type { EmitOptions } from "../../declarations/table.js";
import { asString } from "./json.js";

/** Reads the `compilerOptions` that decide which imports the compiler emits. */
export function emitOptionsOf(valueOf: (option: string) => unknown, keepsInlineTypes: boolean): EmitOptions {
  const isOn = (option: string): boolean => valueOf(option) === true;
  const isolatedModules = isOn("isolatedModules") || isOn("verbatimModuleSyntax");
  const namespace = asString(valueOf("reactNamespace")) ?? "React";
  const factories = ["jsxFactory", "jsxFragmentFactory"].map(
    (option) => asString(valueOf(option)) ?? namespace,
  );
  return {
    keepsUnusedImports: keepsInlineTypes || isOn("preserveValueImports"),
    isolatedModules,
    preserveConstEnums: isolatedModules || isOn("preserveConstEnums"),
    decoratorMetadata: isOn("emitDecoratorMetadata"),
    jsxFactories: [...new Set(factories.map((factory) => factory.replace(/\..*/, "")))],
    hasAutomaticJsx:
      /^react-jsx/i.test(asString(valueOf("jsx")) ?? "") || valueOf("jsxImportSource") !== undefined,
  };
}

/** For a file that no `tsconfig.json` covers. */
export const DEFAULT_EMIT_OPTIONS = emitOptionsOf(() => undefined, false);
