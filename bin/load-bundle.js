// The check runs on every save, and compiling it would take a fifth of a warm run.
const fs = require("node:fs");
const Module = require("node:module");
const path = require("node:path");
const { Script } = require("node:vm");

const bundle = path.join(__dirname, "../dist/lint-imports.cjs");
/** Bytecode suits only the kind of Node that made it. */
const bytecode = `${bundle}.${process.version}-${process.platform}-${process.arch}.bin`;

function compileBundle(cachedData) {
  const source = `(function (module, require, __filename) {${fs.readFileSync(bundle, "utf8")}\n})`;
  return new Script(source, { filename: bundle, cachedData });
}

function loadBundle() {
  if (!fs.existsSync(bytecode)) {
    require("./require-build.js")();
    Module.enableCompileCache?.();
    return require(bundle);
  }
  const loaded = { exports: {} };
  compileBundle(fs.readFileSync(bytecode)).runInThisContext()(loaded, require, bundle);
  return loaded.exports;
}

module.exports = { bundle, bytecode, compileBundle, loadBundle };
