import { Packages } from "../../contracts/packages/packages.js";
import { isWithin } from "../../graph/hierarchy.js";
import type { Project } from "../../select/project.js";
import type { Manifest } from "../../scan/source-facts.js";
import { code, codes } from "../../formats/markdown.js";
import { type Describer, listOf } from "./describer.js";

export const packages: Describer<Packages["options"]> = {
  summarise({ options, project }) {
    const { development_modules, report_unused } = options;
    const developers = development_modules
      ? listOf(project, development_modules, "and")
      : "tests, stories and tool configuration";
    const sentences = [
      "A file may import only the packages that its nearest `package.json` declares.",
      `Only ${developers} may import \`devDependencies\` for more than their types.`,
      ...(report_unused ? ["Every entry of `dependencies` must be imported."] : []),
      ...exempt(options),
    ];
    return { blocks: [sentences.join(" ")] };
  },

  dutiesOf(subject, contract) {
    if (subject.file === undefined) return { own: packages.summarise(contract).blocks };
    const manifest = nearestManifest(contract.project, subject.file);
    if (!manifest) return {};
    const isDevelopment = new Packages(contract).developmentCheck()({ importer: subject.name, manifest });
    const own = [
      `It may import only the packages that ${code(manifest.file)} declares.`,
      isDevelopment
        ? "It is development code, so it may import `devDependencies` too."
        : "It is production code, so it may import only types from `devDependencies`.",
      ...exempt(contract.options),
    ];
    return { own };
  },
};

function exempt({ ignore_packages }: Packages["options"]): string[] {
  return ignore_packages.length > 0 ? [`This does not apply to ${codes(ignore_packages, "or")}.`] : [];
}

function nearestManifest(project: Project, file: string): Manifest | undefined {
  const manifests = project.manifests();
  const inside = manifests
    .filter(({ folder }) => isWithin(file, folder))
    .sort((a, b) => b.file.length - a.file.length);
  return (
    manifests.find(({ files }) => files.includes(file)) ??
    inside[0] ??
    manifests.find(({ folder }) => folder.endsWith(".."))
  );
}
