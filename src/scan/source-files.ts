import { folderOf, baseName } from "./disk/paths.js";

const SOURCE = /\.(?:[jt]sx?|[cmg][jt]s|vue|svelte|astro|mdx)$/;
const SCRIPT_EXTENSION = /(?<=[^/])(?:\.d\.[cm]?ts|\.[jt]sx?|\.[cmg][jt]s)$/;
const DECLARATION = /\.d\.(?:[cm]?ts|[^./]+\.ts)$/;

/** What an import may leave out, in the compiler's order, except that declarations give way to their JavaScript. */
export const IMPLIED_EXTENSIONS = [".ts", ".tsx", ".js", ".jsx", ".d.ts"];

export function isSourceFile(path: string): boolean {
  return SOURCE.test(path);
}

export function isDeclarationFile(path: string): boolean {
  return DECLARATION.test(path);
}

export function isTypeScriptSource(path: string): boolean {
  return /\.[cmg]?tsx?$/.test(path) && !isDeclarationFile(path);
}

/** The JavaScript that a declaration file is about. Any other path stays as it is. */
export function implementationOf(path: string): string {
  return path.replace(/\.d\.([cm]?)ts$/, ".$1js");
}

/** Components and assets keep their extension, because imports of them spell it out. */
export function withoutScriptExtension(file: string): string {
  return file.replace(SCRIPT_EXTENSION, "");
}

/** Whether it is JavaScript or TypeScript, as opposed to a component or an asset. */
export function isScript(file: string): boolean {
  return SCRIPT_EXTENSION.test(file);
}

/** The name of a file's module when no neighbour competes for it. The file need not exist. */
export function moduleNameOf(file: string): string {
  const stem = withoutScriptExtension(file);
  const folder = folderOf(stem);
  return stem !== file && baseName(stem) === "index" && folder !== "." ? folder : stem;
}
