#!/usr/bin/env node
import("../dist/import-linter.js").then(({ runImportLinter }) => runImportLinter(process.argv));
