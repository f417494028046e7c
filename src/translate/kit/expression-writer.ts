import { at, entry, once } from "../../base/collections.js";
import type { Session } from "../../engine/session.js";
import { modulesOf } from "../../select/units.js";
import { escapePath } from "../../select/escape-path.js";
import { type DraftOptions, freeId, idForText } from "../../draft/draft.js";
import {
  ALL_FILES,
  type FileSet,
  filesIn,
  includesPath,
  isEmpty,
  isGlob,
  isSet,
  keyOf,
  named,
  boundingGlobs,
  packagesIn,
  type Part,
  setOf,
  dependsOnImporter,
  without,
} from "./file-sets.js";
import { hasPlaceholder, isPackage, PLACEHOLDER, withAlternatives, withStars } from "./globs.js";

const MAX_LENGTH_WITHOUT_A_GROUP = 40;
const MAX_LENGTH_WITHOUT_ALTERNATIVES = 60;

/** A source must exist, while a target may not exist yet. */
type Role = "sources" | "targets";

/** Writes sets of files as module expressions, and as groups where no expression selects just them. */
export class ExpressionWriter {
  /** The options of each group so far, by its id. */
  readonly groups = new Map<string, DraftOptions>();
  /** The plain paths that were written and do not exist. */
  readonly missing = new Set<string>();
  /** The id for a group whose set has no name. */
  topic = "files";
  readonly #groupIds = new Map<string, string>();
  readonly #files = once(() =>
    this.session.scan.store.modules.flatMap(({ name, file }) => (file === undefined ? [] : [{ name, file }])),
  );

  constructor(private readonly session: Session) {}

  /** The items for an option that accepts `!` lines. */
  list(set: FileSet, role: Role): string[] {
    const [only] = set.include;
    if (
      only !== undefined &&
      isSet(only) &&
      set.include.length === 1 &&
      set.exclude.length === 0 &&
      only.name === undefined
    )
      return this.list(only, role);
    if (set.name !== undefined && set.exclude.length === 0) return this.items(setOf(set), role);
    return [...this.items(setOf(...set.include), role), ...this.exceptions(set.exclude)];
  }

  /** The `!` lines that exclude these parts. */
  exceptions(parts: readonly Part[]): string[] {
    return this.items(setOf(...parts), "targets").flatMap((item) => (item.startsWith("!") ? [] : `!${item}`));
  }

  /**
   * Items whose union is the set. Files with exceptions become a group. Packages cannot be in one, so they may get
   * `!` lines.
   */
  items(set: FileSet, role: Role): string[] {
    const files = filesIn(set);
    const parts = files.exclude.length > 0 && !isEmpty(files) ? [files] : files.include;
    const globs = parts.filter(isGlob);
    const patterns = parts.filter((part) => part instanceof RegExp);
    // The globs `a*` and `a*/**` together are the one module expression `a*`.
    const expressions = globs
      .filter((glob) => !globs.includes(`${glob}/**`))
      .map((glob) =>
        this.#expressionFor(glob, globs.includes(glob.slice(0, -3)) && glob.endsWith("/**"), role),
      );
    // Sibling folders get the same `folder:` prefix, so that they can be joined in braces.
    const parentOf = (text: string): string => text.replace(/[^/]*$/, "");
    const isBesideFolders = (text: string): boolean =>
      globs.includes(`${text}/**`) &&
      !globs.includes(text) &&
      expressions.some((other) => parentOf(other) === `folder:${parentOf(text)}`);
    return [
      ...joined(expressions.map((text) => (isBesideFolders(text) ? `folder:${text}` : text))),
      ...(patterns.length > 0 ? [this.group({ ...setOf(...patterns), name: set.name })] : []),
      ...new Set(parts.filter(isSet).flatMap((part) => this.#inlineOrGroup(part, role))),
      ...packageExpressions(packagesIn(set)),
    ];
  }

  /** Items that select each file of the set as a unit of its own. */
  eachFile(set: FileSet): string[] {
    const globs = set.include.flatMap((part) =>
      isSet(part) && part.exclude.length === 0 ? part.include : [part],
    );
    if (globs.every((part) => isGlob(part) && isWritable(part)))
      return [...withAlternatives(globs.filter(isGlob).map(asFiles)), ...this.exceptions(set.exclude)];
    const others = named(`not-${set.name ?? this.topic}`, without(ALL_FILES, setOf(...set.include)));
    return [
      asFiles("**"),
      ...(isEmpty(others) ? [] : [`!${this.group(others)}`]),
      ...this.exceptions(set.exclude),
    ];
  }

  /** The items for one side of `ignore_imports`. Each needs a line of its own. */
  side(set: FileSet): string[] {
    const [only, ...others] = set.include;
    if (only === undefined) return [];
    if (isSet(only) && others.length + set.exclude.length === 0)
      return this.side({ ...only, name: only.name ?? set.name });
    const items =
      set.exclude.length === 0 && set.include.every((part) => isGlob(part) && isWritable(part))
        ? this.eachFile(set)
        : [];
    return items.length > 0 && items.length <= 2 ? items : [this.group(set)];
  }

  group(set: FileSet): string {
    return this.define(set.name ?? this.topic, this.#groupOptions(set));
  }

  /** Defines a group with these options and returns its `$id`. An equal group that exists already is reused. */
  define(name: string, options: DraftOptions): string {
    const id = entry(this.#groupIds, JSON.stringify(options), () => {
      const free = freeId(idForText(name), this.groups);
      this.groups.set(free, options);
      return free;
    });
    return `$${id}`;
  }

  #groupOptions(set: FileSet): DraftOptions {
    const flat = (parts: readonly Part[]): Part[] =>
      parts.flatMap((part) => (isSet(part) && part.exclude.length === 0 ? flat(part.include) : [part]));
    const [include, exclude] = [flat(set.include), flat(set.exclude)];
    const pathsOf = (parts: readonly Part[]): string[] => [
      ...withAlternatives(parts.filter(isGlob).map(withStars).filter(isWritable)),
      ...parts.flatMap((part) => (isSet(part) || (isGlob(part) && isWritable(part)) ? [] : regexItem(part))),
    ];
    // A file must meet all options of a group. So a union of paths and other groups needs the paths in a group of their
    // own.
    const plain = include.filter((part) => !isSet(part));
    const isUnion = plain.length < include.length;
    const inner = isUnion ? [...include.filter(isSet), ...(plain.length > 0 ? [setOf(...plain)] : [])] : [];
    const paths = [
      ...(isUnion || keyOf(setOf(...plain)) === keyOf(ALL_FILES) ? [] : pathsOf(plain)),
      ...pathsOf(exclude).map(negated),
    ];
    return {
      modules: [
        ...inner.map((part) => this.group(part)),
        ...exclude.filter(isSet).map((part) => negated(this.group(part))),
      ],
      paths: paths.length > 0 ? paths : ["**"],
    };
  }

  #inlineOrGroup(set: FileSet, role: Role): string[] {
    const isShort = boundingGlobs(set).join(", ").length <= MAX_LENGTH_WITHOUT_A_GROUP;
    const isInline = set.exclude.length === 0 && (isShort || dependsOnImporter(set));
    return isInline ? this.items(set, role) : [this.group(set)];
  }

  /**
   * The expression for a glob. A folder's name also selects a file of that name beside it, so each candidate is
   * tried on the existing files.
   */
  #expressionFor(glob: string, withFiles: boolean, role: Role): string {
    if (glob === "**") return ".";
    const folder = glob.endsWith("/**") ? glob.slice(0, -3) : undefined;
    const path = (text: string): string =>
      text.includes("/") || this.session.scan.exists(text) ? text : `./${text}`;
    const endsInWildcard = /[*}][^/]*$/.test(folder ?? "") && !withFiles;
    const candidates =
      folder === undefined
        ? [path(asFiles(glob))]
        : [...(endsInWildcard ? [] : [path(folder)]), `folder:${path(folder)}`];
    if (hasPlaceholder(glob)) return at(candidates, 0);

    const set = setOf(glob, ...(withFiles && folder !== undefined ? [folder] : []));
    const wanted = new Set(this.#files().flatMap(({ name, file }) => (includesPath(set, file) ? name : [])));
    const { project } = this.session;
    const isMissing = !glob.replace(/\/\*\*$/, "").includes("*") && !this.session.scan.exists(folder ?? glob);
    if (isMissing) this.missing.add(folder ?? glob);
    const fits = (expression: string): boolean => {
      if (project.diagnose(expression, { mustExist: role === "sources" })?.severity === "error") return false;
      const selected = [...modulesOf(project.selectUnits(expression))].filter(
        (name) => project.moduleInfo(name)?.file,
      );
      return selected.length === wanted.size && selected.every((name) => wanted.has(name));
    };
    return (
      (isWritable(glob) ? candidates.find(fits) : undefined) ??
      this.group(named((folder ?? glob).replace(/^(?:.*\/)?src\//, ""), set))
    );
  }
}

/** Joins wildcards with braces. Plain names stay apart unless the list is long, since they are easier to search for. */
function joined(expressions: readonly string[]): string[] {
  const isLong = expressions.join(", ").length > MAX_LENGTH_WITHOUT_ALTERNATIVES;
  const isJoined = (text: string): boolean => isLong || text.includes("*") || hasPlaceholder(text);
  return [
    ...new Set(expressions.filter((text) => !isJoined(text))),
    ...withAlternatives(expressions.filter(isJoined)),
  ];
}

/** An expression that selects only files. It takes a dot in the last segment to leave out folders. */
function asFiles(glob: string): string {
  const files = glob.replace(/(^|\/)\*\*$/, "$1**/*").replace(/(^|\/)([^/.]*[*}])$/, "$1$2.*");
  return files.includes("/") ? files : `./${files}`;
}

function negated(item: string): string {
  return `!${item}`;
}

export function isWritable(glob: string): boolean {
  const plain = `_/${glob.replace(PLACEHOLDER, "_").replaceAll("*", "_")}`;
  return escapePath(plain) === plain && !/^[#;!$('"\s]/.test(glob);
}

/** A regular expression between slashes, as an item of a list. */
export function regexItem(part: string | RegExp): string {
  const source = isGlob(part)
    ? `^${withStars(part)
        .replace(/[\\^$.+?()[\]{}|/]/g, "\\$&")
        .replace(/\*\*(\\\/)?|\*/g, (stars) =>
          stars === "*" ? "[^\\/]*" : stars === "**" ? ".+" : "(.*\\/)?",
        )}$`
    : part.source;
  // After a space, `#` and `;` would start a comment. A slash in brackets would end the item.
  const codeOf = (text: string): string => text.charCodeAt(text.length - 1).toString(16);
  const safe = source.replace(/\\?[\s\p{Cc}]|\\.|\//gu, (found) =>
    /[\s\p{Cc}]/u.test(found) ? `\\u${codeOf(found).padStart(4, "0")}` : found.replace(/^\//, "\\/"),
  );
  return `/${safe}/`;
}

export function packageExpressions({ include, exclude }: FileSet): string[] {
  const expressionFor = (glob: string): string => {
    const [, kind = "", name = ""] = /^(\w+):\/(.*?)(?:\/\*\*)?$/.exec(glob) ?? [];
    return `${kind}:${name === "**" ? "*" : name}`.replace(/^npm:(?=@)/, "");
  };
  const expressionsFor = (parts: readonly Part[]): string[] =>
    parts.flatMap((part) =>
      isSet(part) ? packageExpressions(part) : isGlob(part) && isPackage(part) ? [expressionFor(part)] : [],
    );
  const removed = expressionsFor(exclude).filter((item) => !item.startsWith("!"));
  return include.length === 0 ? [] : [...new Set([...expressionsFor(include), ...removed.map(negated)])];
}
