import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { disk } from "../../src/fs/disk.js";
import { blobIdOf, type FileSystem } from "../../src/fs/file-system.js";
import { memoryFiles, Overlay } from "../../src/fs/overlay.js";
import { createProject } from "../support/project.js";

const FILES = ["a.ts", "Z.ts", "lib/b.ts", "lib/deep/c.ts", "new/d.ts", "new/er/e.ts"];
const FOLDERS = ["lib", "lib/deep", "new", "new/er"];
const start = { "a.ts": "a", "lib/b.ts": "b", "lib/deep/c.ts": "c" };

function viewOf(files: FileSystem, root: string) {
  return [".", ...FOLDERS, ...FILES].map((name) => {
    const target = path.join(root, name);
    const real = files.realPath(target);
    const content = FILES.includes(name) ? files.read(target)?.toString() : files.list(target);
    return { name, kind: files.kindOf(target), real: real && path.relative(root, real), content };
  });
}

test("an overlay looks like a disk with the same changes, and leaves its base alone", () => {
  const base = createProject(start);
  const untouched = viewOf(disk, base.root);
  const writes = fc.dictionary(fc.constantFrom(...FILES), fc.string({ unit: "grapheme" }));
  fc.assert(
    fc.property(fc.subarray(["a.ts", "lib", "lib/deep", "lib/b.ts"]), writes, (hidden, written) => {
      const [overlay, copy] = [new Overlay(disk), createProject(start)];
      for (const name of hidden) {
        overlay.set(path.join(base.root, name), null);
        fs.rmSync(path.join(copy.root, name), { recursive: true, force: true });
      }
      for (const [name, text] of Object.entries(written)) overlay.set(path.join(base.root, name), text);
      copy.write(written);
      expect(viewOf(overlay, base.root)).toEqual(viewOf(disk, copy.root));

      for (const name of [...hidden, ...Object.keys(written)]) overlay.delete(path.join(base.root, name));
      expect(viewOf(overlay, base.root)).toEqual(untouched);
    }),
    { seed: 12, numRuns: 60 },
  );
});

test("a buffer is seen under every name that links give its file", () => {
  const { root } = createProject(start);
  fs.symlinkSync("lib", path.join(root, "folder"));
  fs.symlinkSync("lib/b.ts", path.join(root, "file.ts"));
  const overlay = new Overlay(disk).set(path.join(root, "folder/b.ts"), "typed");
  const read = (name: string) => overlay.read(path.join(root, name)).toString();
  expect(["lib/b.ts", "folder/b.ts", "file.ts"].map(read)).toEqual(["typed", "typed", "typed"]);
  expect(overlay.kindOf(path.join(root, "file.ts"))).toBe("link");
});

test("memory holds its files and nothing of the disk", () => {
  const { root } = createProject(start);
  const files = memoryFiles(root, { "src/x.ts": "x" });
  expect(files.list(root)).toEqual([{ name: "src", kind: "folder" }]);
  expect(files.read(path.join(root, "a.ts"))).toBeUndefined();
});

test("a content's version is the name that git gives it", () => {
  const project = createProject({ "a.ts": "é\n" });
  expect(blobIdOf(Buffer.from("é\n"))).toBe(project.git("hash-object", "a.ts").stdout.trim());
});

test("the disk reads files of any size whole, and keeps each apart from the next", () => {
  const texts = { a: "a".repeat(700_000), b: "b".repeat(3_000_000), c: "", d: "d" };
  const { root } = createProject(texts);
  const read = Object.keys(texts).map((name) => disk.read(path.join(root, name)));
  expect(read.map(String)).toEqual(Object.values(texts));
  expect(() => disk.read(path.join(root, "b"), 1000)).toThrow("EFBIG");
});
