import { expect, test } from "vitest";
import { initialise, sources } from "./support.js";

test("a slice is imported through its index, and a file in @x only by its addressee, also in a group", async () => {
  const project = await initialise(
    sources({
      "src/pages/home/index": ["src/entities/hive/index"],
      "src/entities/hive/index": ["src/entities/hive/model/hive"],
      "src/entities/hive/@x/keeper": ["src/entities/hive/model/hive"],
      "src/entities/people/keeper/index": ["src/entities/hive/@x/keeper"],
      "src/entities/people/guest/index": [],
    }),
    { preset: "feature-sliced" },
  );
  expect([project.baselined, project.afterwards]).toEqual([0, []]);
  expect(await project.breaks("src/pages/home/x", "src/entities/hive/model/hive")).toEqual(["public-api"]);
  expect(await project.breaks("src/pages/home/x", "src/entities/hive/@x/keeper")).toEqual(["public-api"]);
  expect(await project.breaks("src/pages/home/x", "src/entities/people/guest/index")).toEqual([]);
  expect(await project.breaks("src/entities/people/guest/x", "src/entities/hive/@x/keeper")).toEqual([
    "cross-imports",
  ]);
});
