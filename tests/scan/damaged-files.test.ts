import { expect, it } from "vitest";
import { scanOf, targetsOf } from "./support.js";

const IMPORT = 'import "./b";\n';

it.each([
  ["a.ts", `\0${IMPORT}`],
  ["a.ts", `\0\n${IMPORT}`],
  ["a.ts", `;\0\n${IMPORT}`],
  ["a.vue", `<!-- open\n<script>${IMPORT}</script>`],
  ["a.vue", `<template><!-- open</template><script setup>${IMPORT}</script>`],
  ["a.svelte", `<!-- open\n<script>${IMPORT}</script>`],
  ["a.mdx", `<!-- open\n\n${IMPORT}`],
])("a stray NUL or an unclosed comment hides no import: %s %j", async (name, text) => {
  const scan = await scanOf({ [`src/${name}`]: text, "src/b.ts": "" });
  expect(targetsOf(scan, `src/${name}`)).toEqual(["src/b.ts"]);
});
