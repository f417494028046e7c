import { posix } from "node:path";
import { at, once } from "../../base/collections.js";
import { isWithin } from "../../graph/hierarchy.js";
import { compileGlob, compileModulePattern, type Wildcard } from "../../base/wildcard.js";
import type { Project, Unit } from "../../select/project.js";
import { type Expression, parseExpression } from "../../select/expression.js";
import { hideSlashes } from "../../select/tags.js";

/** What each placeholder, such as `{name}`, stands for. The keys have their braces. */
export type Bindings = ReadonlyMap<string, string>;

export interface BoundUnit {
  readonly unit: Unit;
  readonly bindings: Bindings;
}

/** A placeholder such as `{name}`. Braces that contain a comma are alternatives instead. */
const PLACEHOLDER = /\{\p{L}[\p{L}\p{N}_-]*\}/gu;

export function placeholdersIn(expression: string): string[] {
  return expression.match(PLACEHOLDER) ?? [];
}

export function placeholdersInAlternatives(expression: string): string[] {
  const pieces = expression.split(PLACEHOLDER);
  let depth = 0;
  return placeholdersIn(expression).filter((_, index) => {
    depth += at(pieces, index).split("{").length - at(pieces, index).split("}").length;
    return depth > 0;
  });
}

/** The expression with `*` for each placeholder. */
export function asWildcard(expression: string): string {
  // A star beside a placeholder must not make `**`.
  return expression.replace(new RegExp(`\\*?(?:${PLACEHOLDER.source}\\*?)+`, "gu"), "*");
}

export function fillIn(expression: string, bindings: Bindings): string {
  return expression.replace(PLACEHOLDER, (name) => bindings.get(name) ?? name);
}

/** The units that an expression selects, each with what its placeholders matched. */
export function selectBound(
  project: Project,
  expression: string,
  exceptions: readonly string[] = [],
): BoundUnit[] {
  const units = project.selectUnits([asWildcard(expression), ...exceptions]);
  if (placeholdersIn(expression).length === 0) return units.map((unit) => ({ unit, bindings: new Map() }));
  const { tag } = parseExpression(expression);
  if (tag !== undefined) return bindTags(project, tag, units);
  const parsed = parseExpression(expression);
  const capture = compileCapture(parsed);
  const captureFromTop = compileCapture({ body: posix.join(project.folder, parsed.body), dotted: false });
  // An included file spells names from its own folder.
  const inFolder = (path: string): Bindings | undefined => {
    if (project.folder === "." || parsed.fromTop) return undefined;
    const inner = isWithin(path, project.folder) ? path.slice(project.folder.length + 1) : undefined;
    return (
      captureFromTop(path) ??
      (inner === undefined ? undefined : (capture(inner) ?? capture(inner.replace(/^src\//, ""))))
    );
  };
  const workspaces = once(() => project.manifests().filter(({ isWorkspace }) => isWorkspace));
  const byWorkspace = (path: string): string[] =>
    workspaces().flatMap(({ name = "", folder }) => {
      if (!isWithin(path, folder)) return [];
      const rest = folder === "." ? `/${path}` : path.slice(folder.length);
      return [name + rest, name + rest.replace(/^\/src\//, "/")];
    });
  const firstMatch = (spellings: readonly string[]): Bindings | undefined =>
    spellings.reduce<Bindings | undefined>((found, spelling) => found ?? capture(spelling), undefined);

  return units.flatMap((unit) => {
    const file = project.moduleInfo(unit.name)?.file ?? unit.name;
    const paths = [unit.name, file, file.replace(/\.\w+$/, "")];
    const bindings =
      paths.map(inFolder).find(Boolean) ??
      firstMatch(paths) ??
      firstMatch(paths.map((path) => path.replace(/^src\//, "")).concat(`npm:${unit.name}`)) ??
      firstMatch(paths.flatMap(byWorkspace));
    return bindings ? [{ unit, bindings }] : [];
  });
}

/** A project is bound once for each of its tags that fits. */
function bindTags(project: Project, pattern: string, units: readonly Unit[]): BoundUnit[] {
  const capture = compileCapture({ body: hideSlashes(pattern), dotted: false });
  return units.flatMap((unit) =>
    (project.tagsOf(unit.name) ?? []).flatMap((tag) => {
      const bindings = capture(hideSlashes(tag));
      return bindings ? [{ unit, bindings }] : [];
    }),
  );
}

/** The text between placeholders is an ordinary wildcard. A repeated placeholder matches the same. */
function compileCapture({
  body,
  dotted,
}: Pick<Expression, "body" | "dotted">): (text: string) => Bindings | undefined {
  const names = placeholdersIn(body);
  const pieces: Wildcard[] = body.split(PLACEHOLDER).map(dotted ? compileModulePattern : compileGlob);
  const repeated = names.filter((name, index) => names.indexOf(name) !== index);

  return (text) => {
    // Remembering the dead ends keeps the search from taking exponential time.
    const tried = new Set<string>();
    const matchFrom = (index: number, start: number, bindings: Bindings): Bindings | undefined => {
      const key = [index, start, ...repeated.map((name) => bindings.get(name))].join("/");
      if (tried.has(key)) return undefined;
      tried.add(key);
      const name = names[index];
      if (name === undefined) return at(pieces, index).matches(text.slice(start)) ? bindings : undefined;
      let state = at(pieces, index).start;
      for (let from = start; from < text.length && !state.dead; state = state.advance(text.charAt(from++))) {
        for (let to = from + 1; state.accepting && to <= text.length && text[to - 1] !== "/"; to++) {
          const value = text.slice(from, to);
          if ((bindings.get(name) ?? value) !== value) continue;
          const found = matchFrom(index + 1, to, new Map(bindings).set(name, value));
          if (found) return found;
        }
      }
      return undefined;
    };
    return matchFrom(0, 0, new Map());
  };
}
