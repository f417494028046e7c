import { toJsonReport } from "../model/json-report.js";
import type { Report } from "../model/report.js";
import { printableJson } from "./terminal.js";

export function renderJson(report: Report): string {
  return printableJson(toJsonReport(report));
}
