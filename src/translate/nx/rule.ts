import type { DraftOptions } from "../../draft/draft.js";
import type { RuleUse } from "../eslint/rule-uses.js";
import { ALL_FILES } from "../kit/file-sets.js";
import type { Speller } from "../kit/speller.js";
import type { Origin, Translated } from "../kit/translation.js";
import { type Fields, textsOf } from "../kit/values.js";
import { type Allowed, findAllowed } from "./allow.js";
import { Projects } from "./projects.js";

export const ALL_PROJECTS = "tag:*";
export const DIRECT = { allow_indirect_imports: "true" };

/** `enforce-module-boundaries` as it is switched on, and what all its contracts share. */
export class NxRule {
  readonly options: Fields;
  readonly projects: Projects;
  readonly allowed: Allowed;
  readonly notes: Set<string>;

  constructor(
    private readonly use: RuleUse,
    readonly origin: Origin,
  ) {
    this.options = use.options ?? {};
    this.projects = new Projects(origin);
    this.allowed = findAllowed(textsOf(this.options.allow), this.projects, origin);
    this.notes = new Set(this.allowed.notes);
  }

  contract(
    id: string,
    name: string,
    type: string,
    options: DraftOptions | ((speller: Speller) => DraftOptions),
    more: Partial<Translated> = {},
  ): Translated {
    const { severity, scope } = this.use;
    const optionsOf = typeof options === "function" ? options : (): DraftOptions => options;
    return {
      id,
      name,
      type,
      severity,
      scope,
      importers: ALL_FILES,
      spared: this.allowed.inProjects,
      options: optionsOf,
      ...more,
    };
  }
}
