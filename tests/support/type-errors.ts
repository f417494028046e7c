import path from "node:path";
import ts from "typescript";

/** The compiler's errors for files in memory. There is no standard library, which keeps it quick. */
export function typeErrorsIn(files: Record<string, string>): string[] {
  const textOf = (file: string): string | undefined => files[path.posix.relative("/project", file)];
  const { compilerOptions } = JSON.parse(files["tsconfig.json"] ?? "{}");
  const defaults = {
    strict: true,
    noLib: true,
    module: "esnext",
    moduleResolution: "bundler",
    allowImportingTsExtensions: true,
    noEmit: true,
  };
  const { options } = ts.convertCompilerOptionsFromJson({ ...defaults, ...compilerOptions }, "/project");
  const roots = Object.keys(files)
    .filter((file) => /\.[cm]?tsx?$/.test(file))
    .map((file) => `/project/${file}`);
  const program = ts.createProgram(
    roots,
    { ...options, pathsBasePath: "/project" },
    {
      ...ts.createCompilerHost(options),
      getCurrentDirectory: () => "/project",
      directoryExists: () => true,
      fileExists: (file) => textOf(file) !== undefined,
      readFile: textOf,
      getSourceFile: (file, version) => ts.createSourceFile(file, textOf(file) ?? "", version),
    },
  );
  return [...program.getSyntacticDiagnostics(), ...program.getSemanticDiagnostics()]
    .filter(({ file }) => file)
    .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, " "));
}
