#!/usr/bin/env node
require("./require-build.js")();
// Node 22 and later keep the compiled bundle, and check it against the source.
require("node:module").enableCompileCache?.();
require("../dist/lint-imports.cjs").runLintImports(process.argv);
