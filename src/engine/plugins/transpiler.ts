import { createJiti, type JitiOptions } from "jiti";

/** Keeps code from run to run. It gives back only what is whole, and was made from the same input. */
export type CodeCache = (file: string, input: string, make: () => string) => string;

/** Replaces jiti's own cache, which would run a damaged file, and leave scripts where the scan finds them. */
export function createTranspiler(cache: CodeCache | undefined): NonNullable<JitiOptions["transform"]> {
  const jiti = createJiti(import.meta.url, { fsCache: false });
  return (options) => {
    const { filename = "" } = options;
    const make = (): string => jiti.transform(options);
    return { code: cache ? cache(filename, JSON.stringify(options), make) : make() };
  };
}
