import { entry, once } from "../base/collections.js";
import { describeProblem, type WithSeverity } from "../base/diagnostic.js";
import { compileGlob } from "../base/wildcard.js";
import { closestTo, withSuggestion } from "../base/wording.js";
import { isWithin, PROJECT_ROOT } from "../graph/hierarchy.js";
import type { Scan } from "../scan/scan.js";
import { type Expression, type Match, parseExpression } from "./expression.js";
import type { DiagnosisOptions } from "./project.js";

const MAX_TAGS_LISTED = 20;

/** A slash is an ordinary character in a tag, so it is hidden from wildcards and placeholders. */
export function hideSlashes(tag: string): string {
  return tag.replaceAll("/", "\0");
}

/** Finds the projects that `tag:NAME` selects. */
export class Tags {
  readonly #all = once(() => [...new Set([...this.scan.projects().tags.values()].flat())].sort());
  readonly #contents = new Map<string, ReadonlySet<string>>();

  constructor(private readonly scan: Scan) {}

  /** `*` is every project, tagged or not, as in Nx. */
  find(tag: string, within: string | undefined): Match[] {
    const pattern = compileGlob(hideSlashes(tag));
    const fits = (tags: readonly string[]): boolean =>
      tag === "*" || tags.some((each) => pattern.matches(hideSlashes(each)));
    return [...this.scan.projects().tags]
      .filter(([folder, tags]) => fits(tags) && (within === undefined || isWithin(folder, within)))
      .map(([folder]) => ({
        name: folder,
        modules: [folder],
        alone: false,
        contents: this.#contentsOf(folder),
      }))
      .filter(({ contents }) => contents.size > 0);
  }

  /** The tag that a name with a colon was meant for, if one starts as it does. */
  meantBy(name: string): string | undefined {
    const kin = this.#all().filter((tag) => tag.startsWith(name.slice(0, name.indexOf(":") + 1)));
    if (kin.length === 0) return undefined;
    return this.find(name, undefined).length > 0 ? name : (closestTo(name, kin) ?? name);
  }

  diagnose(expression: Expression, isFound: boolean, options: DiagnosisOptions): WithSeverity | undefined {
    const { body, tag = "", wildcard, negated } = expression;
    const [unreadable] = this.scan.projects().problems;
    if (unreadable) {
      const message = `The tags of a project are not known. ${describeProblem(unreadable)}`;
      return { code: "unreadable-tags", message, severity: "error", item: body };
    }
    if (isFound) return undefined;
    if (tag === "") return { code: "invalid-value", message: "A tag's name is missing.", severity: "error" };

    if (tag === "*" && options.within === undefined) {
      const message = "No scanned folder is a project, with a project.json or a workspace's package.json.";
      return { code: "empty-selection", message, severity: negated ? "warning" : "unmatched", item: body };
    }

    const all = this.#all();
    const place = options.within === undefined ? "" : ` in '${options.within}'`;
    const listed = all.slice(0, MAX_TAGS_LISTED).join(", ") + (all.length > MAX_TAGS_LISTED ? ", …" : "");
    const diagnostic = withSuggestion(
      {
        code: "unknown-tag",
        message: `No scanned project${place} has the tag '${parseExpression(options.written ?? body).tag ?? tag}'.`,
      },
      tag,
      all.filter((each) => each !== tag && !all.includes(tag)),
      all.length > 0
        ? ` The tags are ${listed}.`
        : ` Tags come from "tags" in project.json or turbo.json, and from "nx": { "tags" } in package.json.`,
    );
    // A tag that resembles no other may be there for a project that is still to come.
    const isTypo = options.mustExist === true && !negated && !wildcard && diagnostic.suggestion !== undefined;
    return { ...diagnostic, severity: negated && wildcard ? "warning" : isTypo ? "error" : "unmatched" };
  }

  /** A file belongs to the nearest project around it. */
  #contentsOf(folder: string): ReadonlySet<string> {
    return entry(this.#contents, folder, () => {
      const { tags } = this.scan.projects();
      const modules = new Set([folder]);
      for (const name of modules)
        for (const child of this.scan.store.hierarchy.childrenOf(name))
          if (!tags.has(child)) modules.add(child);
      modules.delete(PROJECT_ROOT);
      return modules;
    });
  }
}
