import { toJsonReport } from "../model/json-report.js";
import type { Report } from "../model/report.js";
import { printableJson } from "./terminal.js";

export const FORMATS = ["text", "json"] as const;
export type Format = (typeof FORMATS)[number];

export function renderJson(report: Report): string {
  return printableJson(toJsonReport(report));
}
