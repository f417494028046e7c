/**
 * A file's code, reduced to how functions and objects flow through it. There are no types, primitive values,
 * branches or loops in it: every part of a function is taken to run. `scan/parse/lower.ts` writes it, and
 * `interpreter.ts` runs it. Expressions are tuples because they are cached as JSON.
 */
import type { ModuleLinks } from "./module-links.js";

export interface FileFlow extends ModuleLinks {
  /** The top-level statements in the order in which they run. Each variable of a list has its own step. */
  readonly steps: readonly Step[];
  readonly isCommonJs: boolean;
  readonly hasTopLevelAwait: boolean;
  readonly jsxPragmas: readonly string[];
}

export interface Step {
  readonly line: number;
  /** What has no value before this step. A property that it adds to a top-level object is written `a.b`. */
  readonly declares: readonly string[];
  /** What is `hoisted` can be used before the file runs. A `var` is `undefined` until then, and the others throw. */
  readonly kind: "hoisted" | "var" | "lexical" | "class" | "const enum";
  readonly code: Expression;
  /** Whether a part of its code may be skipped. */
  readonly hasBranch?: true | undefined;
}

export interface FunctionCode {
  /** The local variable that receives each argument. */
  readonly parameters: readonly string[];
  readonly body: Expression;
  readonly hasBranch?: true | undefined;
  readonly isClass?: true;
}

/** `null` is an expression that reads nothing and gives no function or object. */
export type Expression =
  | null
  /** A top-level name or an import. */
  | readonly ["read", name: string, line: number, column: number]
  | readonly ["global", name: string]
  /** The depth counts the functions around the variable's declaration, or is `TOP_LEVEL`. */
  | readonly ["variable", depth: number, name: string]
  | readonly ["assign", depth: number, name: string, value: Expression]
  | readonly ["get", object: Expression, key: string]
  | readonly ["set", object: Expression, key: string, value: Expression]
  | readonly ["call", callee: Expression, args: readonly Argument[], self?: Expression]
  | readonly ["invoke", object: Expression, key: string, args: readonly Argument[]]
  | readonly ["new", callee: Expression, args: readonly Argument[]]
  | readonly ["function", code: FunctionCode]
  /** An object literal, a prototype, or a class with its constructor. */
  | readonly ["object", members: readonly Member[], parent?: Expression, constructor?: FunctionCode]
  | readonly ["list", items: readonly Argument[]]
  /** It runs all parts, and may give the value of any. */
  | readonly ["any", parts: readonly Expression[]]
  /** It runs all parts, and has no value. */
  | readonly ["run", parts: readonly Expression[]]
  | readonly ["require", line: number, column: number, isUsed: boolean]
  | readonly ["jsx", parts: Expression, line: number, column: number]
  /** A decorator's own call, a type that `emitDecoratorMetadata` emits, or the code after an `await`. */
  | readonly ["decorator" | "metadata" | "later", code: Expression];

export type Argument = Expression | readonly ["spread", list: Expression];
export type Member = readonly [kind: "value" | "get" | "set" | "spread", key: string, value: Expression];

export const TOP_LEVEL = -1;
/** The key of a computed property, and of a list's items. */
export const ANY_KEY = "*";
/** The key under which an object has the methods that the language calls by itself, such as `toString`. */
export const IMPLICIT_KEY = "@implicit";
/** The top-level variable that holds what a CommonJS file exports. */
export const MODULE_EXPORTS = "module.exports";
