/** Builders of flow expressions. They leave out what can neither read nor give anything, which keeps the cache small. */
import { type Expression, IMPLICIT_KEY } from "../../declarations/flow.js";

export function argumentsAt(depth: number): Expression {
  return ["list", [["variable", depth, "arguments"]]];
}

/** A list of what iterating over the value gives. */
export function listOfItems(iterable: Expression): Expression {
  return iterable && ["list", [["spread", iterable]]];
}

export function get(object: Expression, key: string): Expression {
  return object && ["get", object, key];
}

/** Turning an object into a string or a number calls its `toString` or `valueOf`. */
export function coerce(value: Expression): Expression {
  return run(get(value, IMPLICIT_KEY));
}

export function any(...parts: Expression[]): Expression {
  const kept = parts.filter(Boolean);
  return kept.length > 1 ? ["any", kept] : (kept[0] ?? null);
}

export function run(...parts: Expression[]): Expression {
  return runAll(parts);
}

export function runAll(parts: readonly Expression[]): Expression {
  const kept = parts.flatMap((part) => (part?.[0] === "run" || part?.[0] === "any" ? part[1] : [part]));
  const needed = kept.filter((part) => part && part[0] !== "variable" && part[0] !== "global");
  return needed.length > 0 ? ["run", needed] : null;
}
