// Writes a layered project with 40 contracts. The same size always gives the same project.
import fs from "node:fs";
import path from "node:path";

const LAYERS = ["screens", "services", "records"];
const GROUPS = { features: 24, platform: 12 };
const FILES_IN_A_FOLDER = 20;
const IMPORTS_IN_A_FILE = 7;

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const areasOf = (group) => times(GROUPS[group], (index) => `src/${group}/area${index}`);
const platform = areasOf("platform");
const features = areasOf("features");

export function generateProject(folder, fileCount) {
  const areas = [...platform, ...features];
  const perLayer = Math.max(1, Math.round(fileCount / areas.length / LAYERS.length));
  const pick = seededPicker();
  const moduleAt = (area, layer, index) =>
    `${area}/${LAYERS[layer]}/part${Math.floor(index / FILES_IN_A_FOLDER)}/unit${index}`;
  const write = (file, text) => {
    fs.mkdirSync(path.dirname(path.join(folder, file)), { recursive: true });
    fs.writeFileSync(path.join(folder, file), text);
  };

  areas.forEach((area, rank) => {
    const usable = [area, ...platform.slice(0, rank)];
    LAYERS.forEach((_, layer) => {
      for (let index = 0; index < perLayer; index++) {
        const targets = times(IMPORTS_IN_A_FILE, (slot) => {
          const targetArea = slot < 4 ? area : usable[pick(usable.length)];
          const targetLayer = layer + pick(LAYERS.length - layer);
          // Within a layer, imports go to earlier files only, so there is no cycle.
          const choices = targetArea === area && targetLayer === layer ? index : perLayer;
          return choices === 0 ? [] : [moduleAt(targetArea, targetLayer, pick(choices))];
        }).flat();
        // One import breaks a contract, so that the report has chains to find.
        if (area === features[0] && layer === 0 && index === 0) targets.push(moduleAt(features[1], 2, 0));
        const module = moduleAt(area, layer, index);
        write(`${module}.ts`, sourceOf(module, [...new Set(targets)], pick(25) === 0));
      }
    });
  });
  write("package.json", JSON.stringify({ name: "generated", private: true }));
  write(
    "tsconfig.json",
    JSON.stringify({ compilerOptions: { module: "preserve", paths: { "~/*": ["./src/*"] } } }),
  );
  write(".importlinter", configuration());
}

function seededPicker() {
  let state = 2463534242;
  return (count) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % count;
  };
}

function sourceOf(module, targets, loadsLazily) {
  const areaOf = (name) => name.split("/", 3).join();
  const specifiers = targets.map((target) =>
    areaOf(target) === areaOf(module)
      ? path.posix.relative(path.posix.dirname(module), target).replace(/^(?!\.)/, "./")
      : target.replace(/^src/, "~"),
  );
  const classes = times(
    8,
    (index) => `
export class Ledger${index} {
  private readonly entries = new Map<string, number>();

  add(account: string, amount: number): string {
    const balance = (this.entries.get(account) ?? ${index}) + amount;
    this.entries.set(account, balance);
    return \`\${account} now holds \${balance.toFixed(2)}\`;
  }
}`,
  );
  const imports = specifiers.map(
    (specifier, index) => `import { Ledger0 as Other${index} } from "${specifier}";`,
  );
  const lazy = loadsLazily
    ? specifiers.slice(0, 1).map((it) => `export const load = () => import("${it}");`)
    : [];
  return [...imports, ...classes, ...lazy, ""].join("\n");
}

function configuration() {
  const contracts = [
    ["layers", { layers: ["src/features", "src/platform"] }],
    ["layers", { layers: platform.toReversed() }],
    ["independence", { modules: ["src/features/*"] }],
    ["acyclic_siblings", { ancestors: ["src"] }],
    ["protected", { protected_modules: ["src/platform/*/screens"], allowed_importers: ["src/*/*/screens"] }],
    ...platform
      .slice(1)
      .map((area) => [
        "forbidden",
        { source_modules: [`${area}/records`], forbidden_modules: ["src/*/*/screens"] },
      ]),
    ...features.map((area) => ["layers", { containers: [area], layers: LAYERS }]),
  ];
  const sections = contracts.map(([type, options], index) => {
    const lists = Object.entries(options).map(([key, items]) => [`${key} =`, ...items].join("\n    "));
    return [`[importlinter:contract:${index}]`, `name = ${type} ${index}`, `type = ${type}`, ...lists].join(
      "\n",
    );
  });
  return `${["[importlinter]\nroot_package = src", ...sections].join("\n\n")}\n`;
}
