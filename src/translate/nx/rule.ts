import type { DraftOptions } from "../../draft/draft.js";
import type { RuleUse } from "../linters/rule-uses.js";
import { ALL_FILES } from "../kit/file-sets.js";
import type { ExpressionWriter } from "../kit/expression-writer.js";
import type { Origin, TranslatedContract } from "../kit/translation.js";
import { type ConfigObject, asStrings } from "../kit/values.js";
import { type Allowed, findAllowed } from "./allow.js";
import { Projects } from "./projects.js";

export const ALL_PROJECTS = "tag:*";
export const DIRECT = { allow_indirect_imports: "true" };

/** One use of `enforce-module-boundaries`, with what all its contracts share. */
export class NxRule {
  readonly options: ConfigObject;
  readonly projects: Projects;
  readonly allowed: Allowed;
  readonly notes: Set<string>;

  constructor(
    private readonly use: RuleUse,
    readonly origin: Origin,
  ) {
    this.options = use.options ?? {};
    this.projects = new Projects(origin);
    this.allowed = findAllowed(asStrings(this.options.allow), this.projects, origin);
    this.notes = new Set(this.allowed.notes);
  }

  contract(
    id: string,
    name: string,
    type: string,
    options: DraftOptions | ((writer: ExpressionWriter) => DraftOptions),
    more: Partial<TranslatedContract> = {},
  ): TranslatedContract {
    const { severity, scope } = this.use;
    const optionsOf = typeof options === "function" ? options : (): DraftOptions => options;
    return {
      id,
      name,
      type,
      severity,
      scope,
      importers: ALL_FILES,
      alwaysAllowed: this.allowed.inProjects,
      options: optionsOf,
      ...more,
    };
  }
}
