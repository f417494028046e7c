import { describe, expect, it } from "vitest";
import { places, specifiers } from "./reading.js";

describe("Vue", () => {
  it("gives true lines and columns", () => {
    const text =
      '<template>\r\n</template>\r\n<script setup generic="T extends A<B>">import "a"\r\n import "b"</script>';
    expect(places(text, "a.vue")).toEqual(["a 3:40", "b 4:2"]);
  });

  it.each([
    '<template><template v-if="a > b"><br></template><p title="<script>">{{ "<script>" }}</p></template>',
    '<template lang="html"><template #a></template><br></template>',
    '<template lang="pug">\np <template> import("no")\n</template>',
    "<template><template #left-open></template>",
    '<template>\n<script>import "no"</script>\n<template #a></template>\n</template>',
    '<template><textarea>\n<script>import "no"</script></textarea></template>',
    "<template><p>src/{/*}</p></template>",
    `<script>write("</script" + "><script>import 'no'")</script>`,
    '<docs>\n<script>import "no"</script>\n</docs>',
    '<script type="application/ld+json">import "no"</script>',
    '<script lang="coffee">import "no"</script>',
    '<script src="https://example.com/a.js"></script>',
    '<style>/* <script>import "no"</script> */</style>',
    '<template><p title="import(\'no\')">Call: import("no")</p></template>',
  ])("finds only the script after %j", (before) => {
    expect(specifiers(`${before}\n<script>import "a"</script>`, "a.vue")).toEqual(["a"]);
  });

  it.each([
    ['<template>\n<p v-if="a <\n</template>\n<script setup lang="ts">\nimport "a"\n</script>'],
    ['<template>\r\n<p :b="c" class="\r\n</template>\r\n<script>\r\nimport b from "a"\r\n</script>'],
    ["<template>\n<p title='b\n</template>\n<script>\nimport 'a'\n</script>"],
    ['<template><Sample code="\n<script>import \'no\'</script>" /></template>\n<script>import "a"</script>'],
  ])("does not lose the script to a quote that is still being typed in %j", (text) => {
    expect(specifiers(text, "a.vue")).toEqual(["a"]);
  });

  it("follows src and import() in a directive", () => {
    const text = `<template><a :is="() => import('b')" /></template>\n<script src=./a.ts />`;
    expect(places(text, "a.vue")).toEqual(["b 1:25", "./a.ts 2:1"]);
  });

  it("parses each block in its language", () => {
    const text =
      '<script lang="ts">const a = <A>b; require("a")</script><script lang="tsx"><p>`</p>; require("b")</script>';
    expect(specifiers(text, "a.vue")).toEqual(["a", "b"]);
  });
});

describe("Svelte", () => {
  it("counts import() in an expression, and not in text", () => {
    const text = '<p>Write: import("no")</p>\n{#await import("./a.svelte") then A}<A />{/await}';
    expect(places(text, "a.svelte")).toEqual(["./a.svelte 2:9"]);
  });

  it.each([
    "{@html `<script>import 'no'</script>`}",
    '<button on:click={() => a > b && say("<script>")}>It\'s</button>',
    '<svelte:head><script src="/served.js"></script></svelte:head>',
    "{#if a <b}yes{/if}",
    '<textarea>\n<script>import "no"</script>\n</textarea>',
    '<Code text={`\n<script>\nimport "no";\n</script>`} />',
  ])("finds only the script after %j", (before) => {
    expect(specifiers(`${before}\n<script>import "a"</script>`, "a.svelte")).toEqual(["a"]);
  });
});

describe("Astro", () => {
  it.each(["const page = `\n---\ntitle: A\n---\n`;", "/*\n--- Parts ---\n*/"])(
    "reads on after %j",
    (code) => {
      expect(specifiers(`---\n${code}\nimport "a";\n---\nimport "no";\n---`, "a.astro")).toEqual(["a"]);
    },
  );

  it("reads frontmatter as TypeScript, and the scripts that are bundled", () => {
    const text = `\r\n---\r\n// ---\r\nconst a = <A>b; import "a";\r\n---\r\n<script src="./b.ts"></script>
      <script is:inline src="./no.js"></script>{/* <script>import "no"</script> */}`;
    expect(places(text, "a.astro")).toEqual(["a 4:17", "./b.ts 6:1"]);
  });
});

describe("MDX", () => {
  it("reads a statement with blank lines in it", () => {
    const text = 'export function A() {\n  const a = 1;\n\n  return import("a");\n}\n\nCall import("no").';
    expect(places(text, "a.mdx")).toEqual(["a 4:10"]);
  });

  it.each([
    'A paragraph goes on:\nimport no from "no"',
    '````md\n```js\n\nimport "no";\n```\n\nimport "no";\n````',
    '- ```js\n\n  import "no";\n  ```',
    '{/*\n\nimport "no";\n\n*/}',
    '---\n\nimport "no"\n---',
    "Use ```inline``` code.",
    'Text {/* one */} and {/* two\n\nimport "no";\n\n*/} more.',
    '# Title <!--\n\nimport "no";\n\n-->',
    '<Source\n  code={dedent`\n\nimport "no";\nsay(\\`a\\`);\n\nimport "no";\n`}\n/>',
    "Type `{` and `}`.",
    "import taxes aren't code",
  ])("finds only the import after %j", (before) => {
    for (const end of ["\n", "\r\n"]) {
      expect(specifiers(`${before}\n\nimport "a";\n`.replaceAll("\n", end), "a.mdx")).toEqual(["a"]);
    }
  });

  it.each(["Type `{/*` first.", "Type \\{/* first.", '<A b="{/*" />'])("sees no comment in %j", (line) => {
    expect(specifiers(`${line}\n\nimport "a";\n\n{/* b */}`, "a.mdx")).toEqual(["a"]);
  });

  it("reads an import straight after a heading", () => {
    expect(specifiers('# Title\nimport "a";', "a.mdx")).toEqual(["a"]);
  });
});
