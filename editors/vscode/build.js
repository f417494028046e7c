// Writes import-linter.vsix, which is a zip of the bundled extension and two manifests.
// vsce would do the same, but needs a later Node than the project, and brings all that publishing takes.
import fs from "node:fs";
import path from "node:path";
import { build } from "esbuild";
import { zipSync } from "fflate";

const here = import.meta.dirname;
const manifest = fs.readFileSync(path.join(here, "package.json"));
const { name, displayName, description, version, publisher, engines } = JSON.parse(manifest);

const { outputFiles, metafile } = await build({
  absWorkingDir: here,
  entryPoints: ["extension.ts"],
  bundle: true,
  minify: true,
  platform: "node",
  target: "node20",
  external: ["vscode"],
  metafile: true,
  write: false,
});

const libraries = new Set(
  Object.keys(metafile.inputs).flatMap((file) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []),
);
const licences = [...libraries].map((library) => {
  const folder = path.join(here, library);
  const file = fs.readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
  return `Includes ${path.basename(folder)}.\n\n${fs.readFileSync(path.join(folder, file), "utf8")}`;
});

const files = {
  "extension/package.json": manifest,
  "extension/extension.cjs": outputFiles[0].contents,
  "extension/licences.txt": licences.join("\n\n"),
  "extension.vsixmanifest": `<?xml version="1.0" encoding="utf-8"?>
<PackageManifest Version="2.0.0" xmlns="http://schemas.microsoft.com/developer/vsx-schema/2011">
  <Metadata>
    <Identity Language="en-US" Id="${name}" Version="${version}" Publisher="${publisher}"/>
    <DisplayName>${displayName}</DisplayName>
    <Description>${description}</Description>
    <Properties><Property Id="Microsoft.VisualStudio.Code.Engine" Value="${engines.vscode}"/></Properties>
  </Metadata>
  <Installation><InstallationTarget Id="Microsoft.VisualStudio.Code"/></Installation>
  <Assets><Asset Type="Microsoft.VisualStudio.Code.Manifest" Path="extension/package.json" Addressable="true"/></Assets>
</PackageManifest>`,
  "[Content_Types].xml": `<?xml version="1.0" encoding="utf-8"?>
<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
  <Default Extension=".json" ContentType="application/json"/>
  <Default Extension=".cjs" ContentType="application/javascript"/>
  <Default Extension=".txt" ContentType="text/plain"/>
  <Default Extension=".vsixmanifest" ContentType="text/xml"/>
</Types>`,
};

const target = process.argv[2] ?? "import-linter.vsix";
const entries = Object.entries(files).map(([file, content]) => [file, Buffer.from(content)]);
fs.writeFileSync(target, zipSync(Object.fromEntries(entries)));
console.log(`Wrote ${target}. Install it with 'code --install-extension ${target}'.`);
