import path from "node:path";
import { expect, test, vi } from "vitest";
import { disk } from "../../src/fs/disk.js";
import { Revisions } from "../../src/git/revisions.js";
import { createRepository } from "../support/repository.js";

const ODD = 'a b/-é\t"x"\n.ts';

function answers(files, root: string, names: string[]) {
  const read = (file: string) => {
    try {
      return files.read(file)?.toString();
    } catch (error) {
      return error.code;
    }
  };
  return names.map((name) => {
    const file = `${root}/${name}`;
    // Other tests come and go in the folder above.
    const entries = name === ".." ? undefined : files.list(file)?.map(({ name, kind }) => [name, kind]);
    return [name, files.kindOf(file), files.realPath(file), entries, read(file)];
  });
}

test("a commit and the index answer as the disk did, whatever has become of it", async () => {
  const many = Object.fromEntries([1, 2, 3, 4, 5].map((n) => [`src/${n}.ts`, `${n}`]));
  const project = createRepository({ ...many, [ODD]: "odd", "src/deep/a.ts": "a", ".gitignore": "dist\n" });
  project.write({ "dist/out.js": "out", "node_modules/dep/index.js": "dep" });
  project.sh(`ln -s deep src/link; ln -s link/a.ts src/alias.ts; ln -s loop src/loop; ln -s none src/dangling
    ln -s ../src node_modules/own; ln -s ../dist src/built; git add src; git commit -qm links`);
  const names = [
    ...[".", "..", "src", "src/", "src/../src/1.ts", ODD, ...Object.keys(many), "none", "src/1.ts/x"],
    ...["src/link", "src/link/a.ts", "src/alias.ts", "src/loop", "src/loop/x", "src/dangling"],
    ...["src/built/out.js", "dist", "node_modules/dep/index.js", "node_modules/own", "node_modules/own/1.ts"],
  ];
  const before = answers(disk, project.root, names);
  project.sh(
    "rm -r src/* 'a b'; echo new > src/1.ts; echo > scratch.ts; echo > src/later.ts; git add -N src/later.ts",
  );
  const revisions = new Revisions(project.root);
  expect(answers(await revisions.at("HEAD"), project.root, names)).toEqual(before);
  expect(answers(await revisions.staged(project.root), project.root, names)).toEqual(before);
});

test("line ends are those that git stores, and a submodule's files are there too", async () => {
  const project = createRepository({ ".gitattributes": "*.ts text eol=crlf\n", "a.ts": "a\r\nb\r\n" });
  project.sh(
    "git init -q lib; echo lib > lib/b.ts; cd lib; git add -A; git commit -qm lib; cd ..; git add lib",
  );
  const files = await new Revisions(project.root).staged(project.root);
  const texts = ["a.ts", "lib/b.ts"].map((file) => String(files.read(path.join(project.root, file))));
  expect(texts).toEqual(["a\nb\n", "lib\n"]);
});

test("the index is the one that a hook is told of", async () => {
  const project = createRepository({ "a.ts": "old" });
  project.sh("echo new > a.ts; cp .git/index .git/other; GIT_INDEX_FILE=.git/other git add a.ts");
  vi.stubEnv("GIT_INDEX_FILE", ".git/other");
  const files = await new Revisions(project.root).staged(project.root);
  expect(String(files.read(path.join(project.root, "a.ts")))).toBe("new\n");
});

test("an index with a conflict is refused by the file's name", async () => {
  const project = createRepository({ "a.ts": "" });
  project.sh(`git checkout -qb side; echo 1 > a.ts; git commit -qam 1; git checkout -q main
    echo 2 > a.ts; git commit -qam 2; git merge side || true`);
  await expect(new Revisions(project.root).staged(project.root)).rejects.toThrow(
    "a.ts: It has a merge conflict",
  );
});
