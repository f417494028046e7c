#!/usr/bin/env node
require("./require-build.js")();
import("../dist/import-linter.js").then(({ runImportLinter }) => runImportLinter(process.argv));
