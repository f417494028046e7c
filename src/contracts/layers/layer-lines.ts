import { posix } from "node:path";
import type { Diagnostic } from "../../base/diagnostic.js";
import type { Level } from "../../graph/layers.js";
import { unquote } from "../../base/value-syntax.js";
import { diagnoseAlternatives } from "../../select/alternatives.js";
import type { Project, Unit } from "../../select/project.js";
import { isNegated, parseExpression, takenOutBy } from "../../select/expression.js";
import { modulesOf, unionOf } from "../../select/units.js";

export interface LayerOptions {
  readonly layers: readonly string[];
  readonly containers: readonly string[];
  readonly closed_layers: readonly string[];
}

/** The layers of one container, from high to low, as they exist in the project. */
export interface Stack {
  readonly container: string | undefined;
  readonly levels: readonly Level<Unit>[];
  readonly problems: readonly Diagnostic[];
  /** Why each optional layer that does not exist selects nothing. */
  readonly missing: readonly Diagnostic[];
}

/** Matches a colon that separates siblings, but not one in a name such as `node:fs` or `tag:type:ui`. */
const SIBLING_COLON =
  /\s+:\s*|\s*:\s+|(?<!\b(?:npm|node|bun|virtual|astro|cloudflare|jsr)|(?:^|[\s(|"'])(?:folder|tag(?::\S*)?)):/;

export function resolveStacks(options: LayerOptions, project: Project): Stack[] {
  if (options.containers.length === 0) return [resolveStack(options, project, undefined)];
  return (
    project
      .selectUnits(options.containers)
      // A wildcard also matches stylesheets and other assets, which cannot be containers.
      .filter(({ name, modules }) => modules.size > 1 || project.moduleInfo(name)?.scanned)
      .map(({ name }) => resolveStack(options, project, name))
  );
}

/** The modules of a container that an exhaustive contract knows of: in a layer, ignored or taken out. */
export function listedModules(
  options: LayerOptions & { readonly exhaustive_ignores: readonly string[] },
  project: Project,
  { container: within, levels }: Stack,
): Set<string> {
  return modulesOf([
    ...levels.flatMap(({ members }) => members),
    ...project.selectUnits(options.exhaustive_ignores, { within }),
    ...project.selectUnits(takenOutBy(options.layers), { within }),
  ]);
}

export function siblingsOf(line: string): string[] {
  return line.split(line.includes("|") ? "|" : SIBLING_COLON).map((name) => unquote(name.trim()));
}

/** The name inside the parentheses of an optional layer. */
export function withoutParentheses(name: string): string {
  const inner = /^\((.*)\)$/s.exec(name)?.[1];
  return inner === undefined || /^[^(]*\)/.test(inner) ? name : inner.trim();
}

function resolveStack(options: LayerOptions, project: Project, within: string | undefined): Stack {
  const problems: Diagnostic[] = [];
  const missing: Diagnostic[] = [];
  const exceptions = options.layers.filter(isNegated);
  const closed = new Set(
    project.selectUnits(options.closed_layers.map(withoutParentheses), { within }).map(({ name }) => name),
  );
  const seen = new Set<string>();
  let isClosed = false;

  function resolveLayer(written: string): Unit[] {
    const names = written.split(":");
    // If modules named `tag` and `user` exist, `tag:user` means those two siblings and not a tag.
    const isSibling = (name: string): boolean =>
      name !== withoutParentheses(name) || project.selectUnits(`./${name}`, { within }).length > 0;
    if (/^(?:tag|folder):/.test(written) && names.every(isSibling)) return names.flatMap(resolveLayer);
    const isFolderName = project.selectUnits(written, { within }).length > 0;
    const expression = isFolderName ? written : withoutParentheses(written);
    const units = project.selectUnits([expression, ...exceptions], { within });
    const diagnosis = project.diagnose(expression, { mustExist: true, within });
    const isOptional = expression !== written;
    if (diagnosis && (units.length > 0 || !isOptional)) {
      const where = within === undefined ? `'${expression}'` : `in container '${within}'`;
      const name = posix.join(within ?? "", diagnosis.item ?? "");
      const hint = diagnosis.suggestion
        ? ` Did you mean '${posix.join(within ?? "", diagnosis.suggestion.text)}'?`
        : "";
      const message =
        diagnosis.code === "missing-module"
          ? `Missing layer ${where}: module ${name} does not exist.${hint}`
          : diagnosis.message;
      problems.push({
        ...diagnosis,
        message: message + containerHint(expression, within),
        option: "layers",
        item: written,
      });
    } else if (diagnosis) missing.push({ ...diagnosis, item: expression });
    if (!diagnosis && !isOptional)
      for (const each of diagnoseAlternatives(project, expression, { within }))
        problems.push({ ...each, option: "layers" });
    const [first] = units;
    if (!first) return [];
    // A layer that is repeated in another spelling counts once.
    const identity = units.map(({ name }) => name).join("\0");
    const { wildcard, body, tag } = parseExpression(expression);
    const isPattern = wildcard || tag !== undefined;
    if (seen.has(identity) && !isPattern) return [];
    seen.add(identity);
    isClosed ||= closed.has(written) || units.every(({ name }) => closed.has(name));
    if (!isPattern && units.length === 1) return [{ ...first, expression: written }];
    const name = within === undefined || tag !== undefined ? body : `${within}/${body}`;
    return [{ name, expression: written, ...unionOf(units) }];
  }

  const levels = options.layers
    .filter((line) => !isNegated(line))
    .map((line) => {
      if (line.includes("|") && SIBLING_COLON.test(line)) {
        const message =
          "Layer cannot have a mixture of independent and non-independent elements. Use either '|' or ':' on one line.";
        problems.push({ message, severity: "error", option: "layers", item: line });
        return { members: [], independent: true, closed: false };
      }
      isClosed = false;
      const members = [...new Set(siblingsOf(line))].flatMap(resolveLayer);
      return { members, independent: line.includes("|"), closed: isClosed };
    });
  return { container: within, levels, problems, missing };
}

function containerHint(layer: string, container: string | undefined): string {
  if (container === undefined) return "";
  if (!layer.replaceAll(".", "/").startsWith(`${container}/`))
    return ` Give a renamed layer its new name here, or write (${layer}) if it is optional.`;
  return ` Layers are named from within their container: '${layer.slice(container.length + 1)}'.`;
}
