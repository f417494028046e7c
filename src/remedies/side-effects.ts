import path from "node:path";
import { entry, reachableFrom } from "../base/collections.js";
import { globList } from "../base/glob-list.js";
import { isEager } from "../declarations/runtime.js";
import { displacedIn, loadOrder } from "../edits/declarations/load-order.js";
import { type Footprint, footprintOf, interfere, OUTSIDE } from "../edits/declarations/side-effects.js";
import { moduleOf } from "../edits/declarations/source-module.js";
import type { EditedProject } from "../edits/edited-project.js";
import { importsFrom, infoOf } from "../graph/store.js";
import type { ImportDetails } from "../graph/types.js";
import { isComponentFile, parseFile } from "../scan/parse/parse-file.js";
import type { Scan } from "../scan/scan.js";
import { isDeclarationFile, isSourceFile } from "../scan/source-files.js";

const KNOWN = new WeakMap<EditedProject, Map<string, boolean>>();
const FOOTPRINTS = new WeakMap<EditedProject, Map<string, Footprint>>();

/** Whether loading a file does more than declare names. A manifest's `sideEffects` decides, or else the file's code. */
export function hasSideEffects(project: EditedProject, scan: Scan, file: string): boolean {
  const known = entry(KNOWN, project, () => new Map<string, boolean>());
  return entry(
    known,
    file,
    () => declaredSideEffects(project, file) ?? hasSideEffectsInCode(project, scan, file),
  );
}

function declaredSideEffects(project: EditedProject, file: string): boolean | undefined {
  const { json, folder = "." } = project.layout().packages.ofFile(file) ?? {};
  const { sideEffects } = json ?? {};
  if (!Array.isArray(sideEffects)) return sideEffects === false ? false : undefined;
  // As bundlers read it, a pattern without a slash matches in any folder.
  const patterns = sideEffects
    .map(String)
    .map((each) => (each.includes("/") ? each.replace(/^\.\//, "") : `**/${each}`));
  if (globList(patterns)(path.posix.relative(folder, file))) return true;
  // A list that names built files says nothing about their sources.
  return sideEffects.some((each) => /^(?:\.\/)?(?:dist|lib|build|out|esm?|cjs)\//.test(String(each)))
    ? undefined
    : false;
}

function hasSideEffectsInCode(project: EditedProject, scan: Scan, file: string): boolean {
  if (isDeclarationFile(file)) return false;
  const table = scan.tableOf(file);
  if (!table) return isSourceFile(file);
  const { imports } = parseFile(file, project.text(file), "imports");
  if (
    table.hasErrors ||
    imports.some(
      (each) => each.form === "import" && each.names.length === 0 && !each.dynamic && !each.typeOnly,
    )
  )
    return true;
  // A component's script runs when it is shown, and not when it is loaded.
  if (isComponentFile(file)) return false;
  const needed = new Set([
    "default",
    ...table.exports.map((each) => ("local" in each ? each.local : undefined)),
    ...table.statements.flatMap(({ uses }) => uses.map(({ name }) => name)),
  ]);
  const running = table.statements.filter((each) => each.hasSideEffects);
  if (running.length === 0) return false;
  // A declaration that nothing uses, such as `const _ = register()`, is there only for its effect.
  if (running.some((each) => !each.names.some((name) => needed.has(name)))) return true;
  // Any declaration may also change a variable of another file, as by adding itself to a list.
  const module = moduleOf(project, file);
  const { writes } = footprintOf(project, scan, module, module.code);
  return [...writes].some((key) => key.includes("#") && !key.startsWith(`${file}#`));
}

/** Two files that would run in the other order, of which one has a side effect that the other can notice. */
export function swappedEffect(
  project: EditedProject,
  scan: Scan,
  before: readonly string[],
  after: readonly string[],
): [string, string] | undefined {
  const places = new Map(after.map((file, index) => [file, index]));
  const displaced = displacedIn(
    before.filter((file) => places.has(file)),
    places,
  );
  const known = entry(FOOTPRINTS, project, () => new Map<string, Footprint>());
  const footprint = (file: string): Footprint =>
    entry(known, file, () => {
      const module = moduleOf(project, file);
      const { reads, writes } = footprintOf(project, scan, module, module.code);
      if (!hasSideEffects(project, scan, file)) return { reads, writes: new Set() };
      // An effect that changes no known state, such as a bare import, may change any global.
      return { reads, writes: writes.size > 0 ? writes : new Set([OUTSIDE]) };
    });
  const withEffects = new Set(displaced.filter((file) => hasSideEffects(project, scan, file)));
  for (const [index, first] of withEffects.size > 0 ? displaced.entries() : [])
    for (const second of displaced.slice(index + 1))
      if (
        (withEffects.has(first) || withEffects.has(second)) &&
        (places.get(first) ?? 0) > (places.get(second) ?? 0) &&
        interfere(footprint(first), footprint(second))
      )
        return [first, second];
  return undefined;
}

/** The modules that run when one is loaded. */
export class LoadGraph {
  readonly #direct = new Map<string, readonly string[]>();

  constructor(private readonly scan: Scan) {}

  loadedDirectlyBy(module: string): readonly string[] {
    return entry(this.#direct, module, () => {
      const { store } = this.scan;
      const imports = importsFrom(store, module);
      return [...new Set(imports.filter((each) => this.isEager(each)).map(({ imported }) => imported))];
    });
  }

  /** The module itself, and all that it loads even indirectly. */
  loadedWith(module: string): Set<string> {
    return reachableFrom([module], (each) => this.loadedDirectlyBy(each));
  }

  /** The project's source files that run when a module is loaded first, in their order. */
  orderFrom(module: string): string[] {
    return loadOrder((each) => ({ now: this.loadedDirectlyBy(each), later: [] }), module)
      .flatMap((each) => this.fileOf(each) ?? [])
      .filter((file) => isSourceFile(file) && this.scan.files.has(file));
  }

  isEager(details: ImportDetails): boolean {
    const written = this.scan.importAt(details.file, details);
    return written !== undefined && isEager(this.scan, details.file, written);
  }

  fileOf(module: string): string | undefined {
    return infoOf(this.scan.store, module)?.file;
  }
}
