import { matchAt } from "../../../base/text-search.js";
import { type FoundImport, JSDOC_IMPORT, movedBy } from "../script.js";
import { BAIL_OUT } from "./lexer.js";
import { importStatementAt } from "./statements.js";
import { endOfTypeArguments } from "./values.js";

const LINE_START = String.raw`(?:^\/\*\*|\n(?:[ \t]*\*)?)[ \t]*`;
const TYPE_SO_FAR = String.raw`\{(?:[\w$ .,|&<>[\]]|import\(["'][^"'\n]+["']\))*`;
/** These look behind an `import`, for the tag whose type it is part of. */
const IN_TYPE = new RegExp(
  String.raw`(?<=${LINE_START}@(?:type|param|returns?|typedef|satisfies|throws)[ \t]+${TYPE_SO_FAR})`,
  "y",
);
const IN_PROPERTY = new RegExp(
  String.raw`(?<=${LINE_START}@typedef[ \t]+(?:\{[Oo]bject\}[ \t]+)?[\w$]+(?:[^@]*${LINE_START}@property)+[ \t]+${TYPE_SO_FAR})`,
  "y",
);
const AT_LINE_START = new RegExp(`(?<=${LINE_START})`, "y");
const IMPORT_TYPE =
  /(?<=(typeof +)?)(?<![\w$.])import\(("[^"\\\n]+"|'[^'\\\n]+')\)(?:\.([\w$]+)(?:\.[\w$]+)*)?(?=[ ,|&<>[\]}=])/y;

/** The imports in the types of a JSDoc comment that starts at `offset`. */
export function importsInJsDoc(comment: string, offset: number): FoundImport[] {
  if (!comment.includes("import")) return [];
  return Array.from(comment.matchAll(JSDOC_IMPORT), ({ index }) => {
    // An `@` in backticks starts no tag.
    if (comment.slice(0, index).split("`").length % 2 === 0) throw BAIL_OUT;
    return movedBy(offset, comment[index] === "@" ? importTag(comment, index) : importType(comment, index));
  });
}

function importTag(comment: string, start: number): FoundImport {
  const statement = matchAt(AT_LINE_START, comment, start) && importStatementAt(comment, start + 1);
  if (!statement || statement.names.length === 0 || /^import\s+type\b/.test(comment.slice(start + 1)))
    throw BAIL_OUT;
  return { ...statement, typeOnly: true, inlineTypes: false, start, end: statement.literal.end };
}

function importType(comment: string, start: number): FoundImport {
  const match =
    (matchAt(IN_TYPE, comment, start) ?? matchAt(IN_PROPERTY, comment, start)) &&
    matchAt(IMPORT_TYPE, comment, start);
  if (!match) throw BAIL_OUT;
  const [whole, keyword = "", written = "", name = "*"] = match;
  const end = start + whole.length;
  const quote = start + "import(".length;
  return {
    form: "import",
    specifier: written.slice(1, -1),
    names: [name],
    typeOnly: true,
    inlineTypes: false,
    dynamic: false,
    start: start - keyword.length,
    end: comment[end] === "<" ? endOfTypeArguments(comment, end) : end,
    literal: { start: quote, end: quote + written.length },
  };
}
