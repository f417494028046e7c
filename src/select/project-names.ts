import { posix } from "node:path";
import { at, groupBy, once } from "../base/collections.js";
import { isWithin, parentOf, PROJECT_ROOT } from "../graph/hierarchy.js";
import { matchProjectModules } from "../graph/matching.js";
import { infoOf, isExternal } from "../graph/store.js";
import { compileGlob, compileModulePattern } from "../base/wildcard.js";
import { childOf } from "../scan/disk/paths.js";
import type { Scan } from "../scan/scan.js";
import { withoutScriptExtension } from "../scan/source-files.js";
import { type Expression, type Match, wholeModule } from "./expression.js";

const COMPONENT_EXTENSIONS = [".vue", ".svelte", ".astro", ".mdx"];

/** Finds the project's own modules, in every spelling that a configuration may use. */
export class ProjectNames {
  readonly #unscannedByFile = once(() => {
    const byFile = new Map<string, string>();
    for (const { name, file, scanned } of this.scan.store.modules)
      if (file !== undefined && !(scanned && this.scan.files.has(file))) byFile.set(file, name);
    return byFile;
  });

  /** The scripts that keep their extension because another has the short name, as `meta.mjs` does beside `meta.d.ts`. */
  readonly #namesakes = once(() => {
    const { store } = this.scan;
    const scripts = store.modules.flatMap(({ name, file }) => {
      const stem = name === file ? withoutScriptExtension(name) : name;
      // `theme.css` is the stylesheet, and not `theme.css.ts`.
      return stem === name || infoOf(store, stem)?.file === stem ? [] : name;
    });
    return groupBy(scripts, withoutScriptExtension);
  });

  /** `includedAt` is set when a team's file runs alone, so that its names mean what they do in the whole run. */
  constructor(
    private readonly scan: Scan,
    private readonly includedAt = PROJECT_ROOT,
  ) {}

  /** Several matches for a plain name mean that it is ambiguous. */
  find(expression: Expression, within: string | undefined): Match[] {
    const folders = within === undefined ? [PROJECT_ROOT] : [within];
    // With `src` implied, a wildcard is tried there first. From the top, `*` would match only `src` itself.
    if (within === undefined && this.scan.impliedSrc) folders.splice(expression.wildcard ? 0 : 1, 0, "src");
    // An accent may be saved as one character or two, in the configuration as on disk.
    const { body } = expression;
    for (const spelling of new Set([body, body.normalize("NFC"), body.normalize("NFD")])) {
      for (const folder of folders) {
        const matches = this.#findIn(folder, { ...expression, body: spelling });
        if (matches.length > 0) return matches;
      }
    }
    return within === undefined && !expression.isPath ? this.#findInWorkspaces(expression) : [];
  }

  /** Like `find`, but from an included file's folder, where `src` may be left out. */
  findFrom(folder: string, expression: Expression): Match[] {
    const anchored = this.fromTop(folder, expression);
    if (anchored) return this.find(anchored, undefined);
    const found = this.find(expression, folder);
    if (found.length > 0 || expression.isPath) return found;
    const underSrc = this.has(childOf(folder, "src")) ? this.find(expression, childOf(folder, "src")) : [];
    return underSrc.length > 0 ? underSrc : this.#findInWorkspaces(expression);
  }

  /**
   * Rewrites an included file's expression as a path from the top, if it leads out of the folder or is already
   * written from the top, as `packages/admin` is in `packages/cart`. Otherwise it returns `undefined`.
   */
  fromTop(folder: string, expression: Expression): Expression | undefined {
    const { body, dotted, isPath } = expression;
    const home = posix.join(this.includedAt, folder);
    if (home === PROJECT_ROOT) return expression;
    if (isWithin(body, "..")) return { ...expression, body: posix.join(folder, body), dotted: false };
    const [first = ""] = body.split(dotted ? "." : "/");
    const startsAtTop = !isPath && isWithin(home, first) && !this.has(childOf(folder, first));
    if (!expression.fromTop && !startsAtTop) return undefined;
    if (this.includedAt === PROJECT_ROOT) return expression;
    const path = posix.relative(`/${this.includedAt}`, `/${dotted ? body.replaceAll(".", "/") : body}`);
    return { ...expression, body: path || PROJECT_ROOT, dotted: false };
  }

  has(name: string): boolean {
    const info = infoOf(this.scan.store, name);
    return info !== undefined && !isExternal(info);
  }

  #findIn(folder: string, expression: Expression): Match[] {
    if (expression.body === PROJECT_ROOT) return [wholeModule(folder)];
    if (expression.wildcard) return this.#findByWildcard(folder, expression);
    if (expression.dotted) return this.#findDotted(folder, expression.body);
    return this.#findByPath(childOf(folder, expression.body));
  }

  /** A name without an extension means each script of that name. */
  #findByPath(path: string): Match[] {
    const found = this.#findModuleAt(path);
    const namesakes = this.#namesakes().get(path);
    return namesakes ? [withNamesakes(found[0], namesakes), ...found.slice(1)] : found;
  }

  #findModuleAt(path: string): Match[] {
    if (this.has(path)) return [wholeModule(path)];
    const module =
      (/\.\w+$/.test(path) ? (this.scan.files.get(path) ?? this.#unscannedByFile().get(path)) : undefined) ??
      this.#scriptAt(path);
    if (module !== undefined) return [this.#fileAlone(module, path)];
    return COMPONENT_EXTENSIONS.map((extension) => path + extension)
      .filter((name) => this.has(name))
      .map(wholeModule);
  }

  /** As in an import, any script extension will do, so a rule outlives the move from `.js` to `.tsx`. */
  #scriptAt(path: string): string | undefined {
    const stem = path.replace(/\.[cm]?[jt]sx?$/, "");
    return [stem, parentOf(stem) ?? PROJECT_ROOT].find(
      (name) => infoOf(this.scan.store, name)?.file?.replace(/(\.d)?\.[cm]?[jt]sx?$/, "") === stem,
    );
  }

  /** A dot may separate two modules or be part of a name, so every reading that exists is tried. */
  #findDotted(folder: string, name: string): Match[] {
    const matches = this.#findByPath(childOf(folder, name));
    for (let dot = name.indexOf(".", 1); dot !== -1; dot = name.indexOf(".", dot + 1)) {
      const inner = childOf(folder, name.slice(0, dot));
      if (this.has(inner)) matches.push(...this.#findDotted(inner, name.slice(dot + 1)));
    }
    // `shop.css` means the module shop/css if there is one, and otherwise the file shop.css.
    const whole = matches.filter(({ alone }) => !alone);
    return whole.length > 0 ? whole : matches;
  }

  #findByWildcard(folder: string, { body, dotted }: Expression): Match[] {
    const { store } = this.scan;
    const pattern = dotted ? compileModulePattern(body) : compileGlob(body);
    const matches = new Map(
      matchProjectModules(store, pattern, folder).map((name) => [name, wholeModule(name)]),
    );
    const prefix = childOf(folder, "");
    for (const [stem, scripts] of this.#namesakes()) {
      const [first, ...others] = scripts.filter((name) => !matches.has(name));
      if (first === undefined || !stem.startsWith(prefix) || !pattern.matches(stem.slice(prefix.length)))
        continue;
      matches.set(stem, withNamesakes(matches.get(stem), [first, ...others]));
    }
    const last = dotted ? body.slice(body.lastIndexOf(".") + 1) : body.slice(body.lastIndexOf("/") + 1);
    const namesFiles = dotted ? /^(index|[cm]?[jt]sx?)$/.test(last) : /\.|\bindex\b/.test(last);
    if (namesFiles) {
      for (const [file, module] of [...this.scan.files, ...this.#unscannedByFile()]) {
        if (matches.has(module) || !file.startsWith(prefix)) continue;
        const path = file.slice(prefix.length);
        const stem = path.slice(0, path.lastIndexOf("."));
        const countsBare = /(^|\/)index$/.test(stem)
          ? last.includes("index")
          : COMPONENT_EXTENSIONS.includes(path.slice(stem.length));
        if (pattern.matches(path) || (countsBare && pattern.matches(stem)))
          matches.set(module, this.#fileAlone(module, file));
      }
    }
    return [...matches.values()];
  }

  #findInWorkspaces(expression: Expression): Match[] {
    const segments = expression.body.split("/");
    const nameLength = expression.body.startsWith("@") ? 2 : 1;
    const name = segments.slice(0, nameLength).join("/");
    const rest = segments.slice(nameLength).join("/");
    // A bare `*` or `**` is about the project's folders, not about the names of its packages.
    if (name.startsWith("*")) return [];
    const pattern = compileGlob(name.includes("/") || nameLength === 1 ? name : `${name}/*`);
    return [...this.scan.workspaces].flatMap(([workspace, folder]) => {
      if (!pattern.matches(workspace) || !(folder === PROJECT_ROOT || this.has(folder))) return [];
      if (rest === "") return [wholeModule(folder)];
      const inner = { ...expression, body: rest, dotted: false };
      const matches = this.#findIn(folder, inner);
      return matches.length > 0 ? matches : this.#findIn(childOf(folder, "src"), inner);
    });
  }

  /** A match of one file. It is named by its path if its module's name would suggest the whole folder. */
  #fileAlone(module: string, path: string): Match {
    const hasChildren = this.scan.store.hierarchy.branchesOf(module).length > 0;
    const name = hasChildren ? (infoOf(this.scan.store, module)?.file ?? path) : module;
    return { name, modules: [module], alone: true };
  }
}

function withNamesakes(match: Match | undefined, namesakes: readonly string[]): Match {
  const modules = [...new Set([...(match?.modules ?? []), ...namesakes])];
  return match ? { ...match, modules } : { name: at(namesakes, 0), modules, alone: true };
}
