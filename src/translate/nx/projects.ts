import path from "node:path";
import { entry, once, reachableFrom } from "../../base/collections.js";
import { isWithin } from "../../graph/hierarchy.js";
import type { ImportDetails } from "../../graph/types.js";
import { asString } from "../../scan/layout/json.js";
import { isSourceFile } from "../../scan/source-files.js";
import { importsBy } from "../../select/units.js";
import { escapePath } from "../../select/escape-path.js";
import { matches, withAlternatives } from "../kit/globs.js";
import type { Origin } from "../kit/translation.js";
import { readJson, readOptional } from "../kit/loader.js";
import { asObject, isObject } from "../kit/values.js";

export interface NxProject {
  readonly name: string;
  readonly folder: string;
  readonly tags: readonly string[];
  readonly type: "app" | "e2e" | "lib";
  /** Module federation lets such an app be imported. */
  readonly isRemote: boolean;
  readonly targets: readonly string[];
}

/**
 * Lists of projects leave out the one in the top folder, since no expression selects it without the projects inside
 * it.
 */
export function isRoot({ folder }: NxProject): boolean {
  return folder === ".";
}

/** The projects as Nx sees them today, without what its plug-ins infer. */
export class Projects {
  readonly all: readonly NxProject[];
  readonly imports = once((): ImportDetails[] => {
    const { scan, project } = this.origin.session;
    return [...new Set(scan.files.values())].flatMap((module) => importsBy(project.unfilteredGraph, module));
  });

  constructor(private readonly origin: Origin) {
    const layout = asObject(readJson(origin.session, "nx.json").workspaceLayout);
    this.all = Array.from(origin.session.scan.projects().tags, ([folder, tags]) => {
      const manifest = readJson(origin.session, `${folder}/package.json`);
      const settings = { ...asObject(manifest.nx), ...readJson(origin.session, `${folder}/project.json`) };
      const name = asString(settings.name) ?? asString(manifest.name) ?? path.posix.basename(folder);
      const hasFile = (file: string): boolean =>
        readOptional(origin.session, `${folder}/${file}`) !== undefined;
      const inLayout = (key: string): boolean =>
        hasFile("package.json") &&
        layout.appsDir !== layout.libsDir &&
        isWithin(folder, asString(layout[key]) ?? "\0");
      const declared =
        settings.projectType ??
        (inLayout("appsDir") ? "application" : inLayout("libsDir") ? "library" : undefined);
      const hasEntry = ["exports", "main", "module", "bin"].some((key) => manifest[key]);
      const looksLikeApp =
        !hasFile("tsconfig.lib.json") &&
        (hasFile("tsconfig.app.json") || (hasFile("package.json") && !hasEntry));
      const isApp = declared === undefined ? looksLikeApp : declared !== "library";
      const federation =
        readOptional(origin.session, `${folder}/module-federation.config.js`) ??
        readOptional(origin.session, `${folder}/module-federation.config.ts`);
      return {
        name,
        folder,
        tags,
        type: !isApp ? "lib" : /(?:^|-)e2e$/.test(name) ? "e2e" : "app",
        isRemote: /exposes["']?:/.test(federation ?? ""),
        targets: [...Object.keys(asObject(settings.targets)), ...Object.keys(asObject(manifest.scripts))],
      };
    });
  }

  /** Globs for the secondary entry points: a folder with an `ng-package.json`, or a file that `exports` names. */
  secondaryEntryPoints(): string[] {
    const { session, files } = this.origin;
    const folders = session.scan
      .unscannedFiles()
      .flatMap((file) => (file.endsWith("/ng-package.json") ? path.posix.dirname(file) : []))
      .filter((folder) => (this.ownerOf(folder)?.folder ?? folder) !== folder);
    const fileOf = (target: unknown): unknown => {
      if (!isObject(target)) return target;
      return fileOf(target.default ?? target.import ?? target.require ?? target.node);
    };
    const exported = this.all.flatMap(({ folder }) =>
      Object.entries(asObject(readJson(session, `${folder}/package.json`).exports))
        .filter(([subpath]) => subpath.startsWith("./"))
        .map(([, target]) => path.posix.join(folder, asString(fileOf(target)) ?? "")),
    );
    return [
      ...folders.map((folder) => `${folder}/**`),
      ...exported.filter((file) => isSourceFile(file) && files.includes(file)),
    ];
  }

  ownerOf(name: string): NxProject | undefined {
    return this.all
      .filter(({ folder }) => isWithin(name, folder))
      .sort((a, b) => b.folder.length - a.folder.length)[0];
  }

  /** For each project, the projects that it loads with `import()`, directly or through others. */
  lazilyLoaded(isExcepted: (specifier: string) => boolean): Map<NxProject, NxProject[]> {
    const direct = new Map<NxProject, Set<NxProject>>();
    const excepted = new Set<NxProject | undefined>();
    for (const { file, imported, specifier } of this.imports().filter(
      // We count `vi.importActual` and its like as dynamic imports, but Nx does not.
      ({ dynamic, typeOnly, lineContents }) =>
        dynamic && !typeOnly && /(?<!typeof\s+)\bimport\s*\(/.test(lineContents),
    )) {
      const isOwn = this.origin.session.project.moduleInfo(imported)?.file !== undefined;
      const [from, to] = [this.ownerOf(file), isOwn ? this.ownerOf(imported) : undefined];
      if (from && to && from !== to && ![from, to].some(isRoot)) entry(direct, from, () => new Set()).add(to);
      if (isExcepted(specifier)) excepted.add(to);
    }
    const loaded = Array.from(direct, ([from, first]): [NxProject, NxProject[]] => {
      const reached = reachableFrom(first, (each) => direct.get(each));
      return [from, [...reached].filter((each) => each !== from && !excepted.has(each))];
    });
    return new Map(loaded.filter(([, targets]) => targets.length > 0));
  }

  /**
   * Expressions that select exactly these projects. With `wildcards`, a folder that holds only such projects is
   * written as `folder/*`.
   */
  expressionsFor(chosen: readonly NxProject[], wildcards = false): string[] {
    const around = (folder: string): string => folder.replace(/[^/]+$/, "*");
    const fits = (glob: string): boolean =>
      glob.includes("/") &&
      this.all.every(
        (each) =>
          chosen.includes(each) || !(matches(glob, each.folder) || matches(`${glob}/**`, each.folder)),
      );
    const names = chosen.flatMap(({ folder }) => {
      const inner = this.all.filter((each) => !chosen.includes(each) && isWithin(each.folder, folder));
      return wildcards && fits(around(folder))
        ? `folder:${around(folder)}`
        : [escapePath(folder), ...inner.map((each) => `!${escapePath(each.folder)}`)];
    });
    return names.length > 3 ? withAlternatives(names) : [...new Set(names)];
  }
}
