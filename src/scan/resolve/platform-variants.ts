import type { Target } from "./target.js";

const PLATFORMS = ["android", "ios", "native", "web"];
const DENSITIES = ["@1x", "@1.5x", "@2x", "@3x", "@4x"];

/** The files that React Native's bundler chooses among: `a.ios.tsx` for `./a`, `a@2x.png` for `./a.png`. */
export function platformVariants(
  specifier: string,
  resolve: (variant: string) => Target | undefined,
): Target[] | undefined {
  const files = [
    ...PLATFORMS.flatMap(
      (platform) => resolve(`${specifier}.${platform}`) ?? resolve(`${specifier}/index.${platform}`) ?? [],
    ),
    ...DENSITIES.flatMap((density) => resolve(specifier.replace(/(?=\.\w+$)/, density)) ?? []),
  ].filter(({ kind }) => kind === "file");
  return files.length > 0 ? files : undefined;
}
