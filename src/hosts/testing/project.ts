// This folder is the library for tests, `import-linter/testing`. This file has `project()` with its fluent
// rules, which `assert-contract.ts` runs as built-in contracts. `check-contract.ts` tests a custom contract.

import { UserError } from "../../base/diagnostic.js";
import { splitAtCommas } from "../../base/value-syntax.js";
import { Acyclic } from "../../contracts/acyclic.js";
import { Dependencies } from "../../contracts/dependencies/dependencies.js";
import { kindsNamedBy } from "../../contracts/dependencies/dependency-rules.js";
import { Forbidden } from "../../contracts/forbidden/forbidden.js";
import { formatRule } from "../../contracts/kit/synced-rules.js";
import { Protected } from "../../contracts/protected.js";
import { openSession } from "../../engine/workspace.js";
import type { Project } from "../../select/project.js";
import { type AssertContract, createAssertion } from "./assert-contract.js";
import { reportScanProblems } from "./section.js";
import { RequiredImports } from "./required-imports.js";

export interface TestedProjectOptions {
  /** The folders to scan, in place of those of the configuration, if there is one. */
  readonly rootPackages?: readonly string[];
  /** By default the current folder. */
  readonly cwd?: string;
}

/** Module expressions, one by one or in arrays. */
type Expressions = readonly (string | readonly string[])[];

export interface TestedProject {
  /** Throws if the expressions select nothing. */
  modules(...expressions: Expressions): Modules;
}

/** Each rule is checked at once, and throws the report's text if it is broken. */
export interface Modules {
  /** Not even indirectly. */
  shouldNotImport(...forbidden: Expressions): void;
  /** Besides itself. Packages are checked once one is listed, and so are Node's built-ins. */
  shouldOnlyImport(...allowed: Expressions): void;
  /** Each selected module imports something of each of these, directly. */
  shouldImport(...required: Expressions): void;
  /** Not even indirectly. */
  shouldNotBeImportedBy(...importers: Expressions): void;
  shouldOnlyBeImportedBy(...importers: Expressions): void;
  shouldBeAcyclic(): void;
}

/** Scans the project once, for any number of rules. */
export async function project({ rootPackages, cwd }: TestedProjectOptions = {}): Promise<TestedProject> {
  const session = await openSession({ cwd, rootPackages: rootPackages && toList([rootPackages]) });
  if (session.configuration) session.scan.saveCache();
  reportScanProblems(session);
  const assert = createAssertion(await session.workspace.sectionRunner());
  return { modules: (...expressions) => selectModules(session.project, toList(expressions), assert) };
}

function selectModules(project: Project, modules: readonly string[], assert: AssertContract): Modules {
  const faults = modules.flatMap((each) => project.diagnose(each) ?? []);
  if (faults.some(({ severity }) => severity !== "warning")) throw new UserError(faults);
  if (project.selectUnits(modules).length === 0)
    throw new UserError({
      code: "empty-selection",
      message: `modules(${modules.join(", ")}) selects nothing, so there is nothing to check.`,
    });

  const title = (verb: string, others: readonly string[]): string =>
    `${modules.join(", ")} should ${verb} ${others.join(", ") || "itself"}`;
  const required = (method: string, expressions: Expressions): string[] => {
    const list = toList(expressions);
    if (list.length === 0)
      throw new UserError({ code: "invalid-arguments", message: `${method}() needs at least one module.` });
    return list;
  };
  return {
    shouldNotImport(...expressions) {
      const others = required("shouldNotImport", expressions);
      assert(title("not import", others), Forbidden, { source_modules: modules, forbidden_modules: others });
    },
    shouldOnlyImport(...expressions) {
      const items = toList(expressions);
      assert(title("only import", items), Dependencies, {
        rules: modules.map((subject) => formatRule({ subject, items })),
        restrict: [
          "local",
          ...items.flatMap((item) => (project.diagnose(item) ? [] : kindsNamedBy(project, item))),
        ],
      });
    },
    shouldImport(...expressions) {
      const others = required("shouldImport", expressions);
      assert(title("import", others), RequiredImports, { source_modules: modules, required_modules: others });
    },
    shouldNotBeImportedBy(...expressions) {
      const others = required("shouldNotBeImportedBy", expressions);
      assert(title("not be imported by", others), Forbidden, {
        source_modules: others,
        forbidden_modules: modules,
      });
    },
    shouldOnlyBeImportedBy(...expressions) {
      const others = required("shouldOnlyBeImportedBy", expressions);
      assert(title("only be imported by", others), Protected, {
        protected_modules: modules,
        allowed_importers: others,
      });
    },
    shouldBeAcyclic() {
      assert(`${modules.join(", ")} should be acyclic`, Acyclic, { modules });
    },
  };
}

function toList(expressions: Expressions): string[] {
  return expressions.flat().flatMap((each: unknown) => {
    if (typeof each === "string") return splitAtCommas(each);
    throw new UserError({
      code: "invalid-arguments",
      message: `Name modules with strings such as "src/domain", not with ${String(each)}.`,
    });
  });
}
