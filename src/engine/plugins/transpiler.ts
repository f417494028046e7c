import { createJiti, type JitiOptions } from "jiti";

/** Keeps code from run to run. It gives back only what is whole, and was made from the same input. */
export type CodeCache = (file: string, input: string, make: () => string) => string;

export interface Transpiler {
  readonly transform: NonNullable<JitiOptions["transform"]>;
  /** Each file that it was given, absolute. */
  readonly files: ReadonlySet<string>;
}

/** Stands in for jiti's own cache, which would run a damaged file, and leave scripts where the scan finds them. */
export function createTranspiler(cache: CodeCache | undefined): Transpiler {
  const jiti = createJiti(import.meta.url, { fsCache: false });
  const files = new Set<string>();
  return {
    files,
    transform(options) {
      const { filename = "" } = options;
      const make = (): string => jiti.transform(options);
      files.add(filename);
      return { code: cache ? cache(filename, JSON.stringify(options), make) : make() };
    },
  };
}
