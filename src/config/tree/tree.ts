import type { Diagnostic } from "../../base/diagnostic.js";

/** A TOML or JSON value that remembers its line. */
export type TreeNode = { readonly line: number } & (
  | { readonly kind: "text"; readonly text: string; readonly spansLines?: boolean }
  | { readonly kind: "array"; readonly items: readonly TreeNode[] }
  | { readonly kind: "table"; readonly members: readonly TreeMember[] }
  | { readonly kind: "null" }
);

export interface TreeMember {
  readonly key: string;
  readonly line: number;
  readonly value: TreeNode;
}

export type TreeFormat = "toml" | "json";

export type ParsedTree = { readonly root: TreeNode } | { readonly faults: readonly Diagnostic[] };

/** Booleans are spelt as Python's import-linter hands them on. */
export function scalarText(value: unknown): string {
  if (typeof value === "boolean") return value ? "True" : "False";
  return value instanceof Date ? value.toISOString() : String(value);
}

export function membersOf(node: TreeNode): readonly TreeMember[] {
  return node.kind === "table" ? node.members : [];
}
