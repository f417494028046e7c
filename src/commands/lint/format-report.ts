import type { Report } from "../../base/report.js";
import type { Format } from "../../formats/formats.js";
import type { Check } from "../../engine/check/check.js";

/** The report in a format other than text. Only the renderer that is asked for gets loaded. */
export async function formatReport(check: Check, format: Exclude<Format, "text">): Promise<string> {
  const inRepository = async (): Promise<Report> =>
    (await import("./repository-report.js")).repositoryReport(check);
  switch (format) {
    case "json":
      return (await import("../../formats/json.js")).renderJson(check.report);
    case "github":
      return (await import("../../formats/github.js")).renderGithub(await inRepository());
    case "gitlab":
      return (await import("../../formats/gitlab.js")).renderGitlab(await inRepository());
    case "sarif":
      return (await import("../../formats/sarif.js")).renderSarif(await inRepository());
    case "junit":
      return (await import("../../formats/junit.js")).renderJunit(await inRepository());
    case "html":
      return (await import("./html-report.js")).renderHtmlReport(check);
  }
}
