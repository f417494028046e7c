/**
 * Finds what each top-level statement reads while its file loads, through all the calls that it makes.
 * It is an abstract interpreter: it follows functions and objects, but takes every branch.
 */
import { at, entry } from "../base/collections.js";
import type { Position } from "../base/lines.js";
import { ExternalCalls, externalOfGlobal, isBuiltinMethod } from "./external-calls.js";
import {
  ANY_KEY,
  type Argument,
  type Expression,
  type FunctionCode,
  MODULE_EXPORTS,
  TOP_LEVEL,
} from "./flow.js";
import { concat, distinct, PARENTS, Value, type Values } from "./heap.js";
import { type LoadFacts, Modules } from "./modules.js";
import { type Call, Objects } from "./objects.js";
import type { DeclarationQueries, DeclarationSource } from "./table.js";

type Of<Kind> = Extract<Expression, readonly [Kind, ...unknown[]]>;

const GLOBAL_OBJECT = ["globalThis", "window", "global", "self"];

/** Runs the steps of some files. Of other files, only the steps that give them a value are run. */
export function interpret(source: DeclarationSource, files: readonly string[]): LoadFacts {
  return source.memoize(at(files, 0), files.join("\0"), source, (recorded) =>
    new Interpreter(recorded, files).run(),
  );
}

class Interpreter {
  readonly #objects: Objects = new Objects((owner, key) => this.#modules.readProperty(owner, key));
  readonly #modules: Modules;
  readonly #calls: ExternalCalls;
  readonly #waits: boolean;
  readonly #globals = new Map<string, Value>();
  readonly #sharedLists = new Map<Expression, Value>();

  constructor(
    private readonly source: DeclarationQueries,
    files: readonly string[],
  ) {
    this.#waits = files.some((file) => source.flowOf(file)?.hasTopLevelAwait);
    this.#calls = new ExternalCalls(this.#objects, this.#waits);
    this.#modules = new Modules(source, this.#objects, files);
  }

  run(): LoadFacts {
    const givenUp = this.#objects.runAll(({ code }) => {
      this.#modules.position = undefined;
      this.#evaluate(code);
    });
    return this.#modules.facts(givenUp);
  }

  #evaluate(code: Expression, isDecorator = false): Values {
    const objects = this.#objects;
    if (!code) return [];
    switch (code[0]) {
      case "read":
        return this.#modules.read(code[1], { line: code[2], column: code[3] });
      case "global": {
        const name = GLOBAL_OBJECT.includes(code[1]) ? "globalThis" : code[1];
        return [this.#global(name), ...objects.read(this.#global("globalThis"), `value ${name}`)];
      }
      case "variable":
        return objects.read(this.#variablesAt(code[1]), code[2]);
      case "assign": {
        const values = this.#evaluate(code[3]);
        objects.write(this.#variablesAt(code[1]), code[2], values);
        if (code[1] === TOP_LEVEL && code[2] !== MODULE_EXPORTS)
          this.#modules.noteDeclaration(code[2], values);
        return values;
      }
      case "get":
        return objects.get(this.#evaluate(code[1]), code[2]);
      case "set": {
        const [targets, values] = [this.#evaluate(code[1]), this.#evaluate(code[3])];
        objects.set(targets, code[2], values);
        return values;
      }
      case "call":
      case "new": {
        const callees = this.#evaluate(code[1]);
        const call = { site: code, name: nameOf(code[1]), isDecorator, ...this.#arguments(code[2]) };
        if (code[0] === "new") return this.#calls.construct(callees, call);
        return this.#calls.call(callees, { ...call, self: this.#evaluate(code[3] ?? null) });
      }
      case "invoke":
        return this.#invoke(code, isDecorator);
      case "function":
        return [objects.make(code, "function", { closure: this.#closure(code[1]) })];
      case "object":
        return [this.#object(code)];
      case "list":
        return [this.#list(code)];
      case "any":
      case "run": {
        const values = code[1].map((part) => this.#evaluate(part, isDecorator));
        return code[0] === "any" ? distinct(concat(values)) : [];
      }
      case "require":
        return this.#modules.require({ line: code[1], column: code[2] }, code[3]);
      case "jsx":
        return this.#jsx(code, { line: code[2], column: code[3] });
      case "decorator":
        return this.#evaluate(code[1], true);
      case "metadata":
        return this.source.emitOptionsOf(objects.frame.file).decoratorMetadata ? this.#evaluate(code[1]) : [];
      case "later":
        return this.#waits ? this.#evaluate(code[1]) : [];
    }
  }

  #global(name: string): Value {
    return entry(this.#globals, name, () => new Value({ external: externalOfGlobal(name) }));
  }

  #variablesAt(depth: number): Value {
    let { frame } = this.#objects;
    if (depth === TOP_LEVEL) return this.#modules.variablesOf(frame.file);
    while (frame.outer && frame.depth > depth) frame = frame.outer;
    return frame.variables;
  }

  #closure(code: FunctionCode): NonNullable<Value["traits"]["closure"]> {
    return { code, outer: this.#objects.frame, frames: new Map() };
  }

  #arguments(written: readonly Argument[]): Call & { args: Values[]; spread: Values } {
    const args: Values[] = [];
    let spread: Values | undefined;
    for (const each of written) {
      if (each?.[0] === "spread")
        spread = [...(spread ?? []), ...this.#objects.itemsOf(this.#evaluate(each[1]))];
      else if (spread) spread = [...spread, ...this.#evaluate(each)];
      else args.push(this.#evaluate(each));
    }
    return { args, spread: spread ?? [] };
  }

  #invoke(code: Of<"invoke">, isDecorator: boolean): Values {
    const [, object, name, args] = code;
    const receivers = this.#evaluate(object);
    const { position } = this.#modules;
    const call = { site: code, name, isDecorator, ...this.#arguments(args) };
    this.#modules.position = position;
    const isBuiltin = isBuiltinMethod(name);
    const externals = new Set<Value>();
    const withoutMethod: Value[] = [];
    const results = concat(
      receivers.map((receiver) => {
        const { kind, external } = receiver.traits;
        const isInherited =
          isBuiltin &&
          (kind === "list" || (!external && name in Function.prototype && receiver.traits.closure));
        const methods = isInherited ? [] : this.#objects.get([receiver], name);
        if (methods.every(({ traits }) => traits.external === "builtin") && external !== "builtin")
          withoutMethod.push(receiver);
        const own = methods.filter(({ traits }) => !traits.external);
        for (const method of methods) if (method.traits.external) externals.add(method);
        return own.length > 0 ? this.#calls.call(own, { ...call, self: [receiver] }) : [];
      }),
    );
    results.push(...this.#calls.call([...externals], { ...call, self: [...externals] }));
    const callsBuiltin = isBuiltin && (withoutMethod.length > 0 || receivers.length === 0);
    return distinct(callsBuiltin ? [...results, ...this.#calls.callBuiltin(withoutMethod, call)] : results);
  }

  #object(code: Of<"object">): Value {
    const objects = this.#objects;
    const [, members, parent, constructor] = code;
    const object = objects.make(code, "object", {
      ownKeys: new Set(members.map(([, key]) => key).filter((key) => key !== ANY_KEY)),
      ...(code.length === 2 && { kind: "literal" }),
      ...(constructor && { closure: this.#closure(constructor) }),
    });
    objects.write(object, PARENTS, this.#evaluate(parent ?? null));
    for (const [kind, key, value] of members) {
      if (kind === "spread") objects.copy(object, this.#evaluate(value));
      else objects.write(object, key === "__proto__" ? PARENTS : `${kind} ${key}`, this.#evaluate(value));
    }
    return object;
  }

  #list(code: Of<"list">): Value {
    const items = code[1];
    // With a list for each run, `all = [...all, item]` would cost the cube of the number of items.
    const isGrowing =
      items.length > 1 && items.some((item) => item?.[0] === "spread" && item[1]?.[0] === "read");
    const list = isGrowing
      ? entry(this.#sharedLists, code, () => new Value({ kind: "list" }))
      : this.#objects.make(code, "list");
    const { args, spread } = this.#arguments(items);
    this.#objects.write(list, `value ${ANY_KEY}`, [...args.flat(), ...spread]);
    return list;
  }

  #jsx(code: Of<"jsx">, position: Position): Values {
    const { file } = this.#objects.frame;
    const parts = this.#evaluate(code[1]);
    const element = this.#objects.make(code, "list");
    this.#objects.write(element, `value ${ANY_KEY}`, parts);
    const { jsxFactories, hasAutomaticJsx } = this.source.emitOptionsOf(file);
    const names = [...(this.source.flowOf(file)?.jsxPragmas ?? []), ...(hasAutomaticJsx ? [] : jsxFactories)];
    const factories = names.flatMap((name) => this.#modules.read(name, position));
    return [element, ...this.#objects.enterAll(factories, { spread: parts })];
  }
}

/** The last name in the way that a function is written. */
function nameOf(callee: Expression): string {
  if (callee?.[0] === "read" || callee?.[0] === "global") return callee[1];
  return callee?.[0] === "variable" || callee?.[0] === "get" ? callee[2] : "";
}
