import path from "node:path";
import { renderHtml } from "../../formats/html/report.js";
import { judgeImports } from "../kit/breaking-imports.js";
import type { Check } from "../../engine/check/check.js";
import { readPageAsset } from "../kit/page-assets.js";

export function renderHtmlReport(check: Check): string {
  const statements = judgeImports(check);
  const files = [...check.session.scan.files.keys()];
  const project = path.basename(check.session.root);
  return renderHtml(check.report, { project, files, statements, style: readPageAsset("report.css") });
}
