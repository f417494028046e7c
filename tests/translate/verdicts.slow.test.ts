import { expect, test } from "vitest";
import { RECORDED } from "./recorded.js";
import { translate } from "./support.js";

test.each(RECORDED)(
  "the verdicts of $name",
  async ({ file, files, later, verdicts }) => {
    const project = await translate(file, files);
    expect(project.text.split("\n").filter((line) => line.length > 120)).toEqual([]);
    project.write(later);
    const report = await project.check();
    expect(
      report.contracts.flatMap(({ kept, id, warnings }) => [...(kept ? [] : [id]), ...warnings]),
    ).toEqual([]);

    const ours = [];
    for (const [, line] of verdicts) ours.push([await project.verdictOn(line), line]);
    expect(ours).toEqual(verdicts);
  },
  60_000,
);
