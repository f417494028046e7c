// The tools that are compared with. They are no dependencies of the package.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

export const DEFAULT_PEERS_FOLDER = path.join(os.tmpdir(), "import-linter-peers");

/** Installs into the default folder what it lacks. A folder that was given is used as it is. */
export function preparePeers(folder, names) {
  const missing = names.filter((name) => !fs.existsSync(path.join(folder, "node_modules", name)));
  if (missing.length === 0) return;
  if (folder !== DEFAULT_PEERS_FOLDER) throw new Error(`${folder} has no node_modules/${missing[0]}.`);
  console.error(`Installing ${missing.join(", ")} in ${folder}`);
  fs.mkdirSync(folder, { recursive: true });
  // dependency-cruiser reads TypeScript only if it finds the compiler.
  const compiler = missing.includes("dependency-cruiser") ? ["typescript@6"] : [];
  // Without the tag, npm would take the last version that supports the Node that it runs on.
  const packages = [...missing.map((name) => `${name}@latest`), ...compiler];
  const { status } = spawnSync(
    "npm",
    ["install", "--prefix", folder, "--no-audit", "--no-fund", ...packages],
    {
      stdio: ["ignore", 2, 2],
      shell: process.platform === "win32",
    },
  );
  if (status !== 0)
    throw new Error("The peers could not be installed. Name a folder that has them with --peers.");
}

function installed(folder, name, command) {
  const home = path.join(folder, "node_modules", name);
  const { version, bin, engines } = JSON.parse(fs.readFileSync(path.join(home, "package.json"), "utf8"));
  return {
    label: `${name} ${version}`,
    script: path.join(home, bin[command] ?? bin),
    nodeRange: engines?.node ?? "*",
  };
}

export function revDep(folder, node) {
  const { label, script } = installed(folder, "rev-dep", "rev-dep");
  return {
    label,
    command: [node, script, "circular"],
    env: { REV_DEP_TELEMETRY_OFF: "true" },
    succeeded: ({ stdout, stderr }) => /circular dependenc/i.test(stdout + stderr),
  };
}

export function fallow(folder, node) {
  const { label, script, nodeRange } = installed(folder, "fallow", "fallow");
  return {
    label,
    nodeRange,
    command: [node, script, "dead-code", "--circular-deps", "--no-cache"],
    env: { DO_NOT_TRACK: "1", FALLOW_UPDATE_CHECK: "off" },
    succeeded: ({ status, stdout, stderr }) =>
      status <= 1 && /circular dependenc|No issues/i.test(stdout + stderr),
  };
}

export function fallowServer(folder, node) {
  const { label, script } = installed(folder, "fallow", "fallow-lsp");
  return { label: `${label}'s server`, command: [node, script, "--stdio"], env: fallow(folder, node).env };
}

export function dependencyCruiser(folder, { node, project, roots, scratch }) {
  const { label, script } = installed(folder, "dependency-cruiser", "depcruise");
  const rules = path.join(scratch, "dependency-cruiser.json");
  const hasTsconfig = fs.existsSync(path.join(project, "tsconfig.json"));
  const options = {
    doNotFollow: { path: "node_modules" },
    tsPreCompilationDeps: true,
    ...(hasTsconfig && { tsConfig: { fileName: "tsconfig.json" } }),
  };
  const forbidden = [{ name: "no-circular", severity: "warn", from: {}, to: { circular: true } }];
  fs.writeFileSync(rules, JSON.stringify({ forbidden, options }));
  return {
    label,
    command: [node, "--max-old-space-size=4096", script, "--config", rules, "--output-type", "err", ...roots],
    succeeded: ({ stdout }) => /[1-9]\d* modules/.test(stdout),
  };
}

/** It is a library, so a short script moves the file and saves the project. */
export function tsMorph(folder, from, to) {
  const home = path.join(folder, "node_modules", "ts-morph");
  const { version } = JSON.parse(fs.readFileSync(path.join(home, "package.json"), "utf8"));
  const script = `
    const [home, from, to] = process.argv.slice(1);
    const project = new (require(home).Project)({ tsConfigFilePath: "tsconfig.json" });
    project.getSourceFileOrThrow(from).move(path.resolve(to));
    project.saveSync();`;
  return {
    label: `ts-morph ${version}`,
    command: [process.execPath, "--max-old-space-size=4096", "-e", script, home, from, to],
    succeeded: ({ status }) => status === 0,
  };
}
