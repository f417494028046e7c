import { nameIn } from "../../scan/disk/paths.js";

/** A few words of a contract's name, which is one line of text. */
export function wordsFor(expression: string): string {
  return expression.replace(/^\.\//, "").replace(/^[#;"']/, "");
}

export function idFor(path: string): string {
  const name = path.split("/").findLast((segment) => segment !== "src" && segment !== "*") ?? nameIn(path);
  return (
    name
      .toLowerCase()
      .replace(/[^\p{L}\p{N}]+/gu, "-")
      .replace(/^-|-$/g, "") || "top"
  );
}
