import { isBuiltin } from "node:module";
import { escapeCharacters } from "../../base/wildcard.js";
import { type DraftOptions, idForText } from "../../draft/draft.js";
import { ALL_FILES } from "../kit/file-sets.js";
import { matches } from "../kit/globs.js";
import { ANY, expandRegex } from "../kit/regex-globs.js";
import type { ExpressionWriter } from "../kit/expression-writer.js";
import type { TranslatedContract } from "../kit/translation.js";
import { type ConfigObject, parseRegex, asStrings } from "../kit/values.js";
import { ALL_PROJECTS, DIRECT, type NxRule } from "./rule.js";

/** Each of `depConstraints` that fits a project applies to it, so each is a contract of its own. */
export class Constraints {
  constructor(private readonly nx: NxRule) {}

  constraint(constraint: ConfigObject): TranslatedContract[] {
    const [first = "*", ...others] = asStrings(constraint.allSourceTags ?? constraint.sourceTag);
    const label = [first, ...others].join(" and ");
    const [id, subject] =
      first === "*" ? ["all", "A project"] : [idForText(label), `A project tagged ${label}`];
    const ban = (
      suffix: string,
      name: string,
      options: DraftOptions,
      more?: Partial<TranslatedContract>,
    ): TranslatedContract =>
      this.nx.contract(
        `${id}${suffix}`,
        `${subject} ${name}`,
        "forbidden",
        (writer) => ({ source_modules: this.#sources([first, ...others], writer), ...options }),
        more,
      );
    const tagsOf = (key: string): string[] => asStrings(constraint[key]);
    const [only, not] = [tagsOf("onlyDependOnLibsWithTags"), tagsOf("notDependOnLibsWithTags")];
    const contracts: TranslatedContract[] = [];
    if (only.length > 0 && !only.includes("*")) {
      const forbidden = [ALL_PROJECTS, ...this.#tagExpressions(only).map((tag) => `!${tag}`)];
      contracts.push(
        ban("", `may depend only on ${only.join(", ")}`, { forbidden_modules: forbidden, ...DIRECT }),
      );
    } else if (Array.isArray(constraint.onlyDependOnLibsWithTags) && only.length === 0) {
      contracts.push(
        ban("", "may not depend on any project with tags", { forbidden_modules: "tag:**", ...DIRECT }),
      );
    }
    if (not.length > 0)
      contracts.push(
        ban("-not", `may not depend on ${not.join(", ")}`, {
          forbidden_modules: this.#tagExpressions(not),
          through_projects: "true",
        }),
      );

    const reach = this.nx.options.checkNestedExternalImports === true ? { through_projects: "true" } : DIRECT;
    const packagesOf = (key: string): string[] => tagsOf(key).map((each) => each.replace(/\.?\*+/g, "*"));
    const [banned, allowed] = [packagesOf("bannedExternalImports"), packagesOf("allowedExternalImports")];
    // Without a wildcard, Nx means that specifier alone, and none of the package's subpaths.
    const isExact = (name: string): boolean => !name.endsWith("*") && reach === DIRECT;
    // These options are about npm packages, though a specifier or a built-in may have the same name.
    const packagesOnly = (specifiers: readonly string[]): Partial<TranslatedContract> => {
      const builtIns = specifiers.some((each) => isBuiltin(each) || each.startsWith("*")) ? ["node:*"] : [];
      return {
        common: { ignore_imports: [...this.nx.allowed.packages, ...builtIns].map((name) => `** -> ${name}`) },
        ...(specifiers.length > 0 && { alwaysAllowed: ALL_FILES }),
      };
    };
    if (banned.length > 0) {
      const options = {
        forbidden_modules: banned.filter((name) => !isExact(name)).flatMap(packagePatternExpressions),
        forbidden_specifiers: banned.filter(isExact).map((name) => name.replaceAll("*", "**")),
      };
      contracts.push(
        ban(
          "-banned-packages",
          `may not import ${banned.join(", ")}`,
          { ...options, ...reach },
          packagesOnly(options.forbidden_specifiers),
        ),
      );
    }
    if (Array.isArray(constraint.allowedExternalImports) && !allowed.includes("*")) {
      const subpaths = allowed.filter(
        (name) =>
          isExact(name) && !allowed.some((other) => matches(other.replaceAll("*", "**"), `${name}/a`)),
      );
      const options = {
        forbidden_modules: ["npm:*", ...allowed.flatMap(packagePatternExpressions).map((name) => `!${name}`)],
        forbidden_specifiers:
          subpaths.length === 0
            ? []
            : [
                ...subpaths.map((name) => `${name}/**`),
                ...allowed
                  .filter((name) => subpaths.some((each) => name.startsWith(`${each}/`)))
                  .map((name) => `!${name}`),
              ],
      };
      const name =
        allowed.length === 0 ? "may not import packages" : `may import no packages but ${allowed.join(", ")}`;
      contracts.push(ban("-allowed-packages", name, { ...options, ...reach }, packagesOnly(subpaths)));
    }
    return contracts;
  }

  /** Once there is any constraint, a project that matches none may not depend on another project. */
  unconstrained(constraints: readonly ConfigObject[]): TranslatedContract[] {
    const sources = constraints.map((each) => asStrings(each.allSourceTags ?? each.sourceTag));
    if (sources.length === 0 || sources.some((tags) => tags.join() === "*")) return [];
    const covered = (tags: readonly string[], writer: ExpressionWriter): string[] =>
      tags.length === 1
        ? this.#tagExpressions(tags)
        : [writer.define(tags.join("-and-"), { modules: this.#sources(tags, writer) })];
    const options = (writer: ExpressionWriter): DraftOptions => ({
      source_modules: [
        ALL_PROJECTS,
        ...new Set(sources.flatMap((tags) => covered(tags, writer)).map((each) => `!${each}`)),
      ],
      forbidden_modules: ALL_PROJECTS,
      ...DIRECT,
    });
    return [
      this.nx.contract(
        "no-constraint",
        "A project that no constraint fits may not depend on another",
        "forbidden",
        options,
      ),
    ];
  }

  /** The projects that have all of the tags. */
  #sources([first = "*", ...others]: readonly string[], writer: ExpressionWriter): string[] {
    const lacking = (tag: string): string =>
      writer.define(`not-${tag}`, {
        modules: [ALL_PROJECTS, ...this.#tagExpressions([tag]).map((each) => `!${each}`)],
      });
    return [...this.#tagExpressions([first]), ...others.map((tag) => `!${lacking(tag)}`)];
  }

  #tagExpressions(tags: readonly string[]): string[] {
    const names = tags.flatMap((tag) => {
      if (tag.startsWith("npm:"))
        this.nx.notes.add(`Nx makes up the tag ${tag}. Here only the tags that a project declares count.`);
      return /^\/.+\/$/.test(tag) ? this.#wildcardsFor(tag.slice(1, -1)) : tag;
    });
    return [...new Set(names)].map((name) => `tag:${name.replace(/[\s,{}%"'#;|\\>]/g, escapeCharacters)}`);
  }

  #wildcardsFor(source: string): string[] {
    const regex = parseRegex(source, this.nx.origin.file);
    const { all, isExact } = expandRegex(source);
    // `tag:*` would select the projects without tags too, so `**` is written.
    const wildcardFor = (text: string): string =>
      text
        .replaceAll(ANY, "*")
        .replace(/\p{Co}/gu, "")
        .replace(/\*+/g, "*")
        .replace(/^\*$/, "**");
    if (isExact && all.every(({ unless }) => unless.length === 0))
      return all.map(({ text }) => wildcardFor(text));
    this.nx.notes.add(`/${source}/ is written as the tags that match it today.`);
    const today = this.nx.projects.all.flatMap(({ tags }) => tags).filter((tag) => regex.test(tag));
    return today.length > 0 ? today : ["none-today"];
  }
}

/** In Nx a wildcard crosses slashes, so one at the start may stand for a scope too. */
function packagePatternExpressions(pattern: string): string[] {
  if (pattern === "*") return ["npm:*"];
  if (pattern.startsWith("*"))
    return [
      `npm:${pattern}`,
      `npm:@${pattern.replace(/\*?$/, "*")}/*`.replace(/\/.*\/\*$/, "/*"),
      `npm:@*/${pattern}`,
    ];
  return [`npm:${pattern.replace(/^(@[^/]*\*)$/, "$1/*")}`];
}
