import { entry } from "../../base/collections.js";
import { yamlLibrary } from "../../base/libraries.js";
import type { Diagnostic } from "../../base/diagnostic.js";
import type { CachedFileSystem } from "../disk/cached-file-system.js";
import { expandGlob } from "../disk/expand-glob.js";
import { childOf, isAboveRoot, tidyPath } from "../disk/paths.js";
import { asObject, asString, asStrings, type JsonObject, readJson } from "./json.js";
import {
  declaredVersion,
  DEPENDENCY_SECTIONS,
  type PackageFile,
  type PackageFiles,
  splitPackageSpecifier,
} from "./package-files.js";

const PNPM_FILE = "pnpm-workspace.yaml";
const LERNA_DEFAULT = "packages/*";
const PATH_VERSION = /^(?:file:|link:|portal:|workspace:(?=\.)|(?=\.\.?\/))(.+)$/;
const RENAMED_MEMBER = /^workspace:(.[^@]*)@/;

/** Workspace packages as their manifests declare them, so that nothing has to be installed. */
export class Workspaces {
  readonly #visible = new Map<string, ReadonlyMap<string, PackageFile>>();
  readonly #yamlFiles = new Map<string, JsonObject>();
  readonly #problems = new Map<string, Diagnostic>();

  constructor(
    private readonly disk: CachedFileSystem,
    private readonly packages: PackageFiles,
  ) {}

  /** The members of each workspace that a folder lies in, by name. The nearest workspace wins. */
  visibleFrom(folder: string): ReadonlyMap<string, PackageFile> {
    return entry(this.#visible, folder, () => {
      const parent = this.disk.parentOf(folder);
      const outer = parent === undefined ? new Map<string, PackageFile>() : this.visibleFrom(parent);
      const members = this.#declaredIn(folder);
      return members.length === 0 ? outer : new Map([...outer, ...members]);
    });
  }

  /** The local package that a name means in a folder: a member, or a dependency on a path. */
  find(folder: string, name: string): PackageFile | undefined {
    const members = this.visibleFrom(folder);
    for (const manifest of this.packages.around(folder)) {
      const declared = declaredVersion(manifest, name);
      if (declared === undefined) continue;
      const version = declared.startsWith("catalog:")
        ? (this.#catalogVersion(
            manifest.folder,
            declared.slice("catalog:".length).trim() || "default",
            name,
          ) ?? declared)
        : declared;
      if (version.startsWith("npm:") && /^npm:.[^@]*@/.test(version)) return undefined;
      const path = PATH_VERSION.exec(version)?.[1];
      if (path !== undefined)
        return this.packages.in(this.disk.join(manifest.folder, path)) ?? members.get(name);
      if (!version.startsWith("workspace:")) {
        const member = members.get(name);
        return member && maySatisfy(member, version, manifest) ? member : undefined;
      }
      // The package at the top belongs to its workspace without being listed.
      const wanted = RENAMED_MEMBER.exec(version)?.[1] ?? name;
      return members.get(wanted) ?? this.packages.around(folder).find((outer) => outer.name === wanted);
    }
    return members.get(name);
  }

  /** The name of the package that a dependency asks for, if it is declared to lie in the project. */
  localNameOf(folder: string, name: string): string | undefined {
    for (const manifest of this.packages.around(folder)) {
      const version = declaredVersion(manifest, name);
      if (version === undefined) continue;
      const path = PATH_VERSION.exec(version)?.[1];
      if (path === undefined)
        return version.startsWith("workspace:") ? (RENAMED_MEMBER.exec(version)?.[1] ?? name) : undefined;
      const isArchive = /\.(?:tgz|tar|tar\.gz)$/.test(path);
      return isArchive || isAboveRoot(this.disk.join(manifest.folder, path)) ? undefined : name;
    }
    return undefined;
  }

  /** Finds the packages among these folders that another one depends on locally, but that no workspace lists. */
  unlistedAmong(folders: readonly string[]): [name: string, folder: string][] {
    const manifests = folders.flatMap((folder) => this.packages.in(folder) ?? []);
    const wanted = new Set<string | undefined>();
    for (const { folder, json } of manifests) {
      for (const name of DEPENDENCY_SECTIONS.flatMap((section) => Object.keys(asObject(json[section])))) {
        const local = this.localNameOf(folder, name);
        if (local !== undefined && !this.find(folder, name)) wanted.add(local);
      }
    }
    return manifests
      .sort((a, b) => a.folder.split("/").length - b.folder.split("/").length)
      .flatMap(({ name, folder }) => (name !== undefined && wanted.delete(name) ? [[name, folder]] : []));
  }

  /** The path that a name in the configuration means, if it starts with the name of a member. */
  pathOf(written: string): string | undefined {
    const { name, subpath } = splitPackageSpecifier(written);
    const member = this.visibleFrom(".").get(name);
    if (!member) return undefined;
    return subpath === "." ? member.folder : childOf(member.folder, subpath.slice("./".length));
  }

  /** The members of the workspace whose top is this folder. */
  membersOf(folder: string): PackageFile[] {
    return this.#declaredIn(folder).map(([, manifest]) => manifest);
  }

  problemIn(folder: string): Diagnostic | undefined {
    return this.#problems.get(folder);
  }

  #declaredIn(folder: string): [string, PackageFile][] {
    const patterns = this.#patternsIn(folder);
    if (patterns.length === 0) return [];
    const expand = (pattern: string): string[] => expandGlob(this.disk, folder, tidyPath(pattern));
    const negated = patterns.filter((pattern) => pattern.startsWith("!"));
    const left = new Set(
      negated
        .flatMap((pattern) => [pattern, pattern.replace(/\/\*\*$/, "")])
        .flatMap((it) => expand(it.slice(1))),
    );
    const folders = patterns.filter((pattern) => !negated.includes(pattern)).flatMap(expand);
    const members = new Map<string, PackageFile>();
    // Shallow ones first: a build may copy a manifest into its output.
    for (const member of folders.sort((a, b) => a.split("/").length - b.split("/").length)) {
      if (left.has(member) || this.disk.kindOf(member) !== "folder") continue;
      for (const manifest of [this.packages.in(member), this.packages.denoIn(member)])
        if (manifest?.name !== undefined && !members.has(manifest.name)) members.set(manifest.name, manifest);
    }
    return [...members];
  }

  #patternsIn(folder: string): string[] {
    const declared = this.packages.in(folder)?.json.workspaces;
    const deno = this.packages.denoIn(folder)?.json.workspace;
    const [lerna, rush] = ["lerna.json", "rush.json"].map(
      (name) => this.disk.entryIn(folder, name) && readJson(this.disk, childOf(folder, name)),
    );
    const patterns = [
      ...asStrings(asObject(declared).packages ?? declared),
      ...asStrings(this.#yamlIn(folder, PNPM_FILE).packages),
      ...asStrings(lerna?.value.packages),
      ...[rush?.value.projects].flat().flatMap((project) => asString(asObject(project).projectFolder) ?? []),
      ...asStrings(asObject(deno).members ?? deno),
    ];
    return lerna && patterns.length === 0 ? [LERNA_DEFAULT] : patterns;
  }

  /** pnpm, Yarn and Bun each keep the catalogs at the top of the workspace, in a file of their own. */
  #catalogVersion(start: string, catalog: string, name: string): string | undefined {
    for (let folder: string | undefined = start; folder !== undefined; folder = this.disk.parentOf(folder)) {
      const json = this.packages.in(folder)?.json ?? {};
      const files = [
        this.#yamlIn(folder, PNPM_FILE),
        this.#yamlIn(folder, ".yarnrc.yml"),
        json,
        asObject(json.workspaces),
      ];
      for (const file of files) {
        const versions =
          (catalog === "default" ? file.catalog : undefined) ?? asObject(file.catalogs)[catalog];
        const version = asObject(versions)[name];
        // YAML reads an unquoted `7` as a number.
        if (typeof version === "string" || typeof version === "number") return String(version);
      }
    }
    return undefined;
  }

  #yamlIn(folder: string, name: string): JsonObject {
    if (this.disk.entryIn(folder, name) === undefined) return {};
    const file = childOf(folder, name);
    return entry(this.#yamlFiles, file, () => {
      const text = this.disk.text(file) ?? "";
      try {
        if (typeof text === "string") return asObject(yamlLibrary().parse(text, { logLevel: "error" }));
      } catch {
        // Reported below, like a file that cannot be opened.
      }
      const message = "This file cannot be read as YAML, so its workspace packages count as external.";
      if (name === PNPM_FILE) this.#problems.set(folder, { code: "unreadable-settings", file, message });
      return {};
    });
  }
}

/** Whether a member can satisfy a range. A range of another major version means the published package. */
function maySatisfy(member: PackageFile, range: string, dependent: PackageFile): boolean {
  const wanted = /^[~^]?(\d+)(?:\.[\w.+-]+)?$/.exec(range)?.[1];
  const major = /^\d+/.exec(asString(member.json.version) ?? "")?.[0];
  return wanted === undefined || (major === undefined ? member !== dependent : wanted === major);
}
