import path from "node:path";
import { entry } from "../base/collections.js";
import { type Diagnostic, UserError } from "../base/diagnostic.js";
import { withoutComment } from "../base/value-syntax.js";
import { withSuggestion } from "../base/wording.js";
import { kindFollowingLinks, realPathOf } from "../fs/file-system.js";
import { CachedFileSystem } from "../scan/disk/cached-file-system.js";
import { createPackageFinder } from "../scan/layout/base-configs.js";
import { createLayout } from "../scan/layout/layout.js";
import { splitPackageSpecifier } from "../scan/layout/package-files.js";
import { targetsOf } from "../scan/layout/package-targets.js";
import type { ConfigurationFile, RawConfiguration, RawOption, RawSection } from "./raw-configuration.js";
import { configurationFileIn, type ReadContext, readFile, requireSections } from "./read-file.js";
import { placeOfOption } from "./sections.js";
import { filesNamedBy, ROOT_SETTINGS } from "./settings.js";

/**
 * Merges a configuration with the files that it extends. A missing base throws, since every other error would
 * follow from it. `merged` holds the bases that are done, so that one which several files share is read once.
 */
export function withBases(
  own: RawConfiguration,
  context: ReadContext,
  extenders: readonly ConfigurationFile[] = [],
  merged = new Map<string, RawConfiguration>(),
): RawConfiguration {
  const chain = [...extenders, own];
  const realOf = (file: ConfigurationFile): string => realPathOf(context.files, file.path);
  const bases = filesNamedBy(own.session, "extends").map((written) => {
    const refusal = (code: string, { message, suggestion }: Diagnostic): UserError =>
      new UserError([
        ...own.problems,
        {
          code,
          message: `extends: ${message}`,
          item: written,
          suggestion,
          ...placeOfOption(own.session, "extends", written),
        },
      ]);
    const found = findBase(written, own.path, context);
    if (found === undefined) throw refusal("missing-file", whyNotFound(written, own.path, context));
    const known = merged.get(found);
    if (known) return known;
    const base = readFile(context, found);
    const start = chain.findIndex((each) => realOf(each) === realOf(base));
    if (start >= 0) {
      const loop = [...chain.slice(start), base].map(({ file }) => file).join(" -> ");
      throw refusal("configuration-loop", {
        message: `These files extend each other in a loop: ${loop}. Remove one link.`,
      });
    }
    return entry(merged, found, () => withBases(requireSections(base), context, chain, merged));
  });
  if (bases.length === 0) return own;
  const base = bases.reduce(mergeConfigurations);
  // Only the top file is checked, since a base may override contracts of another base that it does not name itself.
  const missed = extenders.length === 0 ? missedOverrides(base, own) : [];
  return mergeConfigurations(base, { ...own, problems: [...own.problems, ...missed] });
}

function mergeConfigurations(base: RawConfiguration, own: RawConfiguration): RawConfiguration {
  const settings = new Map(base.session.options);
  // `root_package` and `root_packages` are one setting, so either replaces both.
  if (ROOT_SETTINGS.some((key) => own.session.options.has(key)))
    for (const key of ROOT_SETTINGS) settings.delete(key);
  return {
    ...own,
    session: mergeSection({ ...base.session, options: settings }, own.session),
    contracts: mergeById(base.contracts, own.contracts),
    groups: mergeById(base.groups, own.groups),
    sources: [...new Set([...own.sources, ...base.sources])],
    problems: [...new Set([...own.problems, ...base.problems])],
  };
}

/** Reports each contract that has no type and overrides nothing. Its id is probably misspelt. */
function missedOverrides(base: RawConfiguration, own: RawConfiguration): Diagnostic[] {
  const ids = base.contracts.map(({ id }) => id);
  return own.contracts
    .filter(({ id, options }) => ids.length > 0 && !options.has("type") && !ids.includes(id))
    .map((section) =>
      withSuggestion(
        {
          code: "unknown-contract",
          message: `There is no contract '${section.id}' to override.`,
          ...placeOfOption(section),
        },
        section.id,
        ids,
        ` The ids are ${ids.join(", ")}.`,
      ),
    );
}

/** A section that is overridden keeps its place in the order. */
function mergeById(base: readonly RawSection[], own: readonly RawSection[]): RawSection[] {
  const byId = new Map(base.map((section) => [section.id, section]));
  const typeOf = ({ options }: RawSection): string =>
    withoutComment(options.get("type")?.lines[0]?.text ?? "");
  for (const section of own) {
    const earlier = byId.get(section.id);
    // A section that changes the type drops the base's options, which belong to the old type.
    const isOtherType =
      earlier && !section.options.get("type")?.inherited && ![typeOf(earlier), ""].includes(typeOf(section));
    const options = [...(earlier?.options ?? [])].filter(([key]) => !isOtherType || key === "name");
    byId.set(
      section.id,
      earlier ? mergeSection({ ...earlier, options: new Map(options) }, section) : section,
    );
  }
  return [...byId.values()];
}

function mergeSection(base: RawSection, own: RawSection): RawSection {
  const options = new Map(base.options);
  for (const [key, option] of own.options) {
    const overrides = options.get(key);
    // A value from `[DEFAULT]` does not replace one that the base sets itself.
    if (!option.inherited || !overrides || overrides.inherited)
      options.set(key, mergeOption(option, overrides));
  }
  return { ...own, options };
}

function mergeOption(option: RawOption, base: RawOption | undefined): RawOption {
  const all = [option, ...(option.overrides ?? []), ...(base ? [base, ...(base.overrides ?? [])] : [])];
  // A base that several files share is in the list once.
  return { ...option, overrides: [...new Map(all.map((each) => [each.lines, each])).values()].slice(1) };
}

/** Finds a base by its path from the extending file, or in an installed or workspace package. */
function findBase(written: string, from: string, context: ReadContext): string | undefined {
  const fileAt = (target: string): string | undefined => {
    const kind = kindFollowingLinks(context.files, target);
    if (kind !== "folder") return kind && target;
    return configurationFileIn(context, target);
  };
  const specifier = written.replaceAll("\\", "/");
  const beside = fileAt(path.resolve(path.dirname(from), specifier));
  if (beside !== undefined || isPath(specifier)) return beside;

  // This follows links, since a linked package's dependencies lie beside its real folder.
  const disk = new CachedFileSystem(path.dirname(from), context.files);
  const { packages, workspaces } = createLayout(disk);
  const { name, subpath } = splitPackageSpecifier(specifier);
  for (const folder of createPackageFinder(disk, packages, workspaces)(".", name)) {
    const manifest = packages.in(folder);
    const exported = manifest ? targetsOf(manifest, subpath, ["node", "import", "require"]) : [];
    for (const target of [...exported.filter((each) => !/\.[cm]?[jt]sx?$/.test(each)), subpath]) {
      const found = fileAt(path.resolve(disk.absolute(folder), target));
      if (found !== undefined) return found;
    }
  }
  return undefined;
}

function isPath(specifier: string): boolean {
  return specifier.startsWith(".") || path.isAbsolute(specifier);
}

function whyNotFound(written: string, from: string, { files }: ReadContext): Diagnostic {
  const folder = path.resolve(path.dirname(from), path.dirname(written));
  const names = kindFollowingLinks(files, folder) === "folder" ? (files.list(folder) ?? []) : [];
  const wayOut = ` Give a path from this file's folder${isPath(written) ? "" : ", or install the package"}.`;
  const message = `Cannot find a configuration at '${written}'.`;
  return withSuggestion(
    { message },
    path.basename(written),
    names.map(({ name }) => name),
    wayOut,
  );
}
