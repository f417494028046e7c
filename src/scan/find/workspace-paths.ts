import { childOf } from "../disk/paths.js";
import type { Layout } from "../layout/layout.js";
import { splitPackageSpecifier } from "../layout/package-files.js";

/** The path that a name means if it starts with the name of a workspace package. */
export function pathInWorkspace({ workspaces }: Layout, written: string): string | undefined {
  const { name, subpath } = splitPackageSpecifier(written);
  const member = workspaces.visibleFrom(".").get(name);
  if (!member) return undefined;
  return subpath === "." ? member.folder : childOf(member.folder, subpath.slice("./".length));
}
