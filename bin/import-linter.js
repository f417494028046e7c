#!/usr/bin/env node
import { runImportLinter } from "../dist/cli.js";

await runImportLinter(process.argv);
