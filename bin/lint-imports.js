#!/usr/bin/env node
import { runLintImports } from "../dist/cli.js";

await runLintImports(process.argv);
