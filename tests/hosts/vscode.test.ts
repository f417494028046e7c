import fs from "node:fs";
import { isBuiltin } from "node:module";
import path from "node:path";
import { strFromU8, unzipSync } from "fflate";
import { expect, test } from "vitest";
import { createProject, packageRoot } from "../support/project.js";

test("one command builds a .vsix that needs nothing but VS Code, and stays off in an untrusted workspace", () => {
  const project = createProject();
  expect(project.run(process.execPath, [path.join(packageRoot, "editors/vscode/build.js")]).status).toBe(0);
  const files = unzipSync(fs.readFileSync(path.join(project.root, "import-linter.vsix")));
  const manifest = JSON.parse(strFromU8(files["extension/package.json"]));
  expect(manifest.capabilities.untrustedWorkspaces.supported).toBe(false);
  const code = strFromU8(files[path.posix.join("extension", manifest.main)]);
  const required = Array.from(code.matchAll(/\brequire\("([^"]+)"\)/g), ([, name]) => name);
  expect([...new Set(required.filter((name) => !isBuiltin(name)))]).toEqual(["vscode"]);
  expect(strFromU8(files["extension/licences.txt"])).toContain("Includes vscode-languageclient.");
});
