/** The interpreter's view of files: their top-level variables, their imports, and the reads that cross between them. */
import { at, entry, groupBy } from "../base/collections.js";
import type { Position } from "../base/lines.js";
import { externalOfPackage } from "./external-calls.js";
import { ANY_KEY, type FileFlow, MODULE_EXPORTS } from "./flow.js";
import { Frame, type Run, Value, type Values } from "./heap.js";
import type { Objects } from "./objects.js";
import { type LinkSource, type Origin, originsOf } from "./origins.js";
import { isEager } from "./runtime.js";
import type { ImportBinding } from "./module-links.js";
import type { DeclarationQueries } from "./table.js";

/** A step of a file, by its index. */
export interface StepOfFile {
  readonly file: string;
  readonly step: number;
}

/** A read that happens while a file loads. Its own place may be in a function of another file. */
export interface LoadTimeRead extends Position {
  readonly file: string;
  readonly name: string;
  /** The step that is running. */
  readonly during: StepOfFile & { readonly line: number };
  /** The step that gives the name its value. */
  readonly needs: StepOfFile;
  /** It is false if the read may be skipped: behind a branch, or in a callback that a package may never call. */
  readonly isCertain: boolean;
}

/** The name of a read that is only assumed, because a step calls too much code to follow. */
export const UNKNOWN_NAME = "(unknown)";

export interface LoadFacts {
  /** All files that were looked at. */
  readonly files: readonly string[];
  readonly reads: readonly LoadTimeRead[];
  /** The files that steps load with `require`. */
  readonly requires: readonly (StepOfFile & { readonly target: string })[];
}

interface Module {
  readonly flow: FileFlow;
  readonly variables: Value;
  readonly namespace: Value;
  readonly imports: ReadonlyMap<string, ImportBinding>;
  /** The steps that declare each name. Those that declare none are under the empty name. */
  readonly stepsByName: ReadonlyMap<string, readonly number[]>;
  readonly started: Set<number>;
}

const NO_FLOW: FileFlow = {
  imports: [],
  exports: [],
  steps: [],
  isCommonJs: false,
  hasTopLevelAwait: false,
  jsxPragmas: [],
};

export class Modules {
  /** The place of the last name that the running frame has read. A property that is read next is reported there. */
  position: Position | undefined;
  readonly #files: ReadonlySet<string>;
  readonly #modules = new Map<string, Module>();
  readonly #links: LinkSource;
  readonly #origins = new Map<string, readonly Origin[]>();
  readonly #packages = new Map<string, Value>();
  readonly #reads = new Map<string, LoadTimeRead>();
  readonly #requires = new Map<string, LoadFacts["requires"][number]>();

  constructor(
    private readonly source: DeclarationQueries,
    private readonly objects: Objects,
    files: readonly string[],
  ) {
    this.#files = new Set(files);
    this.#links = {
      tableOf: (file) => this.#module(file).flow,
      filesImportedAt: (file, place) => source.filesImportedAt(file, place),
    };
    for (const file of files) this.#start(file, this.#module(file).flow.steps.keys());
  }

  /** A step that was given up is taken to read from every other file of the cycle, of which one will do. */
  facts(givenUp: readonly Run[]): LoadFacts {
    const unknown = givenUp.flatMap(({ file, step }): LoadTimeRead | [] => {
      const other = [...this.#files].find((each) => each !== file);
      const { line } = at(this.#module(file).flow.steps, step);
      if (other === undefined || !this.#files.has(file)) return [];
      const needs = { file: other, step: this.#module(other).flow.steps.length };
      return {
        file,
        line,
        column: 1,
        name: UNKNOWN_NAME,
        during: { file, step, line },
        needs,
        isCertain: false,
      };
    });
    const reads = [...this.#reads.values(), ...unknown];
    return { files: [...this.#modules.keys()], reads, requires: [...this.#requires.values()] };
  }

  variablesOf(file: string): Value {
    return this.#module(file).variables;
  }

  /** Reads a top-level name or an import of the running frame's file. */
  read(name: string, position: Position): Values {
    this.position = position;
    const { file } = this.objects.frame;
    const binding = this.#module(file).imports.get(name);
    if (!binding) return this.#readVariable(file, name, name);
    const targets = this.#scriptsAt(file, binding);
    if (targets.length === 0) return [this.#packageAt(file, binding)];
    return targets.flatMap((target) => this.#readExport(target, binding.imported, name));
  }

  readProperty({ traits: { namespaceOf }, hoistedAs }: Value, key: string): Values {
    if (namespaceOf !== undefined)
      return (key === ANY_KEY ? this.#exportedNames(namespaceOf) : [key]).flatMap((name) =>
        this.#readExport(namespaceOf, name, name),
      );
    if (!hoistedAs) return [];
    const { file, name } = hoistedAs;
    const declared = [...this.#module(file).stepsByName.keys()].filter(
      (each) => key === ANY_KEY && each.startsWith(`${name}.`),
    );
    const property = this.#module(file).stepsByName.has(`${name}.${key}`)
      ? `${name}.${key}`
      : `${name}.${ANY_KEY}`;
    for (const each of [property, ...declared]) this.#readVariable(file, each, key === ANY_KEY ? each : key);
    return [];
  }

  require(position: Position, isUsed: boolean): Values {
    this.position = position;
    const { file, run } = this.objects.frame;
    const written = this.source.importAt(file, position);
    if (written && !isEager(this.source, file, written)) return [];
    const targets = this.#scriptsAt(file, position);
    if (targets.length === 0) return [this.#packageAt(file, position)];
    for (const target of targets)
      this.#requires.set(`${run.file}\0${run.step}\0${target}`, { file: run.file, step: run.step, target });
    return isUsed ? targets.flatMap((target) => this.#readExport(target, ANY_KEY, MODULE_EXPORTS)) : [];
  }

  /** A function declaration can be used before its file runs, and so before the file gives it properties. */
  noteDeclaration(name: string, values: Values): void {
    const { file, run, depth } = this.objects.frame;
    if (depth > 0 || at(this.#module(file).flow.steps, run.step).kind !== "hoisted") return;
    for (const value of values) value.hoistedAs = { file, name };
  }

  #readExport(file: string, name: string, written: string): Values {
    const { flow, namespace } = this.#module(file);
    if (flow.isCommonJs) {
      const whole = this.#readVariable(file, MODULE_EXPORTS, written);
      return name === ANY_KEY
        ? whole
        : [...(name === "default" ? whole : []), ...this.objects.get(whole, name)];
    }
    if (name === ANY_KEY) return [namespace];
    return entry(this.#origins, `${file}\0${name}`, () => originsOf(this.#links, file, name)).flatMap(
      (origin) => {
        if (origin.via.some(({ typeOnly }) => typeOnly)) return [];
        if (origin.kind === "unknown")
          return [this.#packageAt(origin.file, at(origin.via, origin.via.length - 1))];
        if (origin.kind === "namespace" || this.#module(origin.file).flow.isCommonJs)
          return this.#readExport(origin.file, origin.exported, written);
        return this.#readVariable(origin.file, origin.local ?? "default", written);
      },
    );
  }

  #exportedNames(start: string): string[] {
    const files = new Set([start]);
    const names = new Set<string>();
    for (const file of files) {
      for (const each of this.#module(file).flow.exports) {
        if (each.exported !== ANY_KEY) names.add(each.exported);
        else if ("line" in each) for (const target of this.#scriptsAt(file, each)) files.add(target);
      }
    }
    return [...names];
  }

  #readVariable(file: string, name: string, written: string): Values {
    const { variables, stepsByName } = this.#module(file);
    const steps = stepsByName.get(name) ?? [];
    const step = name === MODULE_EXPORTS ? steps.at(-1) : steps[0];
    if (!this.#files.has(file)) this.#start(file, [...steps, ...(stepsByName.get("") ?? [])]);
    if (step !== undefined) this.#noteRead(written, { file, step });
    return this.objects.read(variables, name);
  }

  #noteRead(name: string, needs: StepOfFile): void {
    const { file, run } = this.objects.frame;
    const { kind } = at(this.#module(needs.file).flow.steps, needs.step);
    const isInlined =
      kind === "const enum" && (file === needs.file || !this.source.emitOptionsOf(file).isolatedModules);
    if (kind === "hoisted" || isInlined || !this.#files.has(run.file)) return;
    const isCertain = run.uncertain !== undefined;
    if (run.file === needs.file) {
      // A file may use its own class while it defines it, and its own `var` at any time.
      const isDone =
        run.step > needs.step || (run.step === needs.step && (kind === "class" || file === needs.file));
      if (isDone || (file === needs.file && (kind === "var" || !isCertain))) return;
    }
    const during = {
      file: run.file,
      step: run.step,
      line: at(this.#module(run.file).flow.steps, run.step).line,
    };
    // Without a position, the running step is the nearest place that is known.
    const place = this.position
      ? { file, ...this.position }
      : { file: run.file, line: during.line, column: 1 };
    const key = [place.file, place.line, name, needs.file, run.file, run.step].join("\0");
    if (!this.#reads.get(key)?.isCertain) this.#reads.set(key, { ...place, name, during, needs, isCertain });
  }

  #scriptsAt(file: string, position: Position): readonly string[] {
    return this.source.filesImportedAt(file, position).filter((target) => !isDeclarationFile(target));
  }

  #packageAt(file: string, position: Position): Value {
    const specifier = this.source.importAt(file, position)?.specifier ?? "";
    return entry(this.#packages, specifier, () => new Value({ external: externalOfPackage(specifier) }));
  }

  #start(file: string, steps: Iterable<number>): void {
    const { flow, started } = this.#module(file);
    for (const step of steps) {
      if (started.has(step)) continue;
      started.add(step);
      const { code, hasBranch } = at(flow.steps, step);
      const decorating: Run = { file, step, uncertain: undefined, decorating: undefined };
      const uncertain: Run = { ...decorating, decorating };
      this.objects.schedule(new Frame(file, code, hasBranch ? uncertain : { ...uncertain, uncertain }));
    }
  }

  #module(file: string): Module {
    return entry(this.#modules, file, () => {
      const flow = this.source.flowOf(file) ?? NO_FLOW;
      const names = flow.steps.flatMap(({ declares }, step) =>
        [...declares, ...(declares.every((name) => name.includes(".")) ? [""] : [])].map((name) => ({
          name,
          step,
        })),
      );
      const groups = Array.from(
        groupBy(names, ({ name }) => name),
        ([name, each]) => [name, each.map(({ step }) => step)] as const,
      );
      const [variables, exports] = [new Value(), new Value()];
      exports.hoistedAs = { file, name: MODULE_EXPORTS };
      variables.slots.set(MODULE_EXPORTS, new Set([exports]));
      const imports = new Map(flow.imports.map((binding) => [binding.local, binding]));
      return {
        flow,
        variables,
        namespace: new Value({ namespaceOf: file }),
        imports,
        stepsByName: new Map(groups),
        started: new Set(),
      };
    });
  }
}

function isDeclarationFile(file: string): boolean {
  return /\.d\.(?:[cm]?ts|[^./]+\.ts)$/i.test(file);
}
