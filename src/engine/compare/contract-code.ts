import { relativeName } from "../../base/native-paths.js";
import type { FileSystem } from "../../fs/file-system.js";
import { loadContractTypes } from "../plugins/contract-types.js";
import type { Session } from "../session.js";

/** The files of the custom contracts, helpers included, that two states both have, with other contents. */
export async function contractCodeThatDiffers(
  session: Session,
  one: FileSystem,
  other: FileSystem,
): Promise<string[]> {
  const { files } = await loadContractTypes(session);
  return [...files].flatMap((file) => {
    const [a, b] = [one, other].map((each) => each.read(file)?.toString().replaceAll("\r\n", "\n"));
    return a !== undefined && b !== undefined && a !== b ? relativeName(session.root, file) : [];
  });
}
