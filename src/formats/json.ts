import { toJsonReport } from "./json-report.js";
import type { Report } from "../base/report.js";
import { printableJson } from "./terminal.js";

export function renderJson(report: Report): string {
  return printableJson(toJsonReport(report));
}
