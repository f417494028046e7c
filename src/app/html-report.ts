import path from "node:path";
import { renderHtml } from "../reporters/html/report.js";
import { judgeImports } from "./breaking-imports.js";
import type { Check } from "./check/check.js";
import { readPageAsset } from "./page-assets.js";

export function renderHtmlReport(check: Check): string {
  const statements = judgeImports(check);
  const files = [...check.session.scan.files.keys()];
  const project = path.basename(check.session.root);
  return renderHtml(check.report, { project, files, statements, style: readPageAsset("report.css") });
}
