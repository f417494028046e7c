import { relativeName } from "../../base/native-paths.js";
import { type FileSystem, readComparableText } from "../../fs/file-system.js";
import { loadContractTypes } from "../plugins/contract-types.js";
import type { Session } from "../session.js";

/** The files of the custom contracts, helpers included, that two states both have, with other contents. */
export async function contractCodeThatDiffers(
  session: Session,
  one: FileSystem,
  other: FileSystem,
): Promise<string[]> {
  const files = new Set<string>();
  await loadContractTypes({ ...session, dependOn: (file) => files.add(file) });
  return [...files].flatMap((file) => {
    const [a, b] = [one, other].map((each) => readComparableText(each, file));
    return a !== undefined && b !== undefined && a !== b ? relativeName(session.root, file) : [];
  });
}
