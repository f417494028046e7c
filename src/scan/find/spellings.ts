import type { Layout } from "../layout/layout.js";
import { splitPackageSpecifier } from "../layout/package-files.js";

/** The path that a name means if it starts with the name of a workspace package. */
export function inWorkspace({ workspaces }: Layout, written: string): string | undefined {
  const { name, subpath } = splitPackageSpecifier(written);
  const member = workspaces.visibleFrom(".").get(name);
  return (
    member && (subpath === "." ? member.folder : `${member.folder}${subpath.slice(1)}`.replace(/^\.\//, ""))
  );
}
