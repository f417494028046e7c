import type TS from "typescript";
import { compiler } from "../parse/compiler.js";
import { fixedName, fixedText, parse, unwrap } from "../parse/syntax-tree.js";
import { asObject, type JsonObject } from "./json.js";

/** Stands for a value that only running the script would give. As a key, for an object's spread of one. */
export const COMPUTED = "...";

const PATH_FUNCTION = /(?:^|\.)(?:resolve|join|fileURLToPath|URL)$/;
const OWN_FOLDER = /^(?:__dirname|import\.meta\.(?:url|dirname)|process\.cwd\(\))$/;
/** Variables that are defined by each other end here. */
const DEEPEST = 30;

/**
 * What a script such as `nuxt.config.ts` exports, as far as it is written out. It is never run.
 * A path that is built from the script's own folder comes out relative to that.
 */
export function readConfigScript(text: string): JsonObject {
  try {
    return asObject(exportedBy(parse(text, "ts")));
  } catch (error) {
    // The script is nested too deep for the parser.
    if (error instanceof RangeError) return {};
    throw error;
  }
}

function exportedBy(tree: TS.SourceFile): unknown {
  const ts = compiler();
  const variables = new Map(
    tree.statements
      .filter(ts.isVariableStatement)
      .flatMap(({ declarationList }) => [...declarationList.declarations])
      .map(({ name, initializer }) => [fixedName(name), initializer]),
  );

  function valueOf(expression: TS.Expression | undefined, depth: number): unknown {
    if (!expression || depth > DEEPEST) return COMPUTED;
    const node = unwrap(expression);
    const inner = (each: TS.Expression | undefined): unknown => valueOf(each, depth + 1);
    if (node.kind === ts.SyntaxKind.TrueKeyword) return true;
    if (node.kind === ts.SyntaxKind.FalseKeyword) return false;
    if (ts.isNumericLiteral(node)) return Number(node.text);
    if (ts.isArrayLiteralExpression(node)) return node.elements.map(inner);
    if (ts.isObjectLiteralExpression(node))
      return Object.fromEntries(node.properties.flatMap((property) => entriesOf(property, inner)));
    if (OWN_FOLDER.test(node.getText(tree))) return ".";
    if (ts.isIdentifier(node)) return inner(variables.get(node.text));
    if (!ts.isCallExpression(node) && !ts.isNewExpression(node)) return fixedText(node) ?? COMPUTED;

    const callee = node.expression.getText(tree);
    const values = (node.arguments ?? []).map(inner);
    if (/^define\w*Config$/.test(callee)) return values[0];
    const isPath =
      PATH_FUNCTION.test(callee) && values.every((it) => typeof it === "string" && it !== COMPUTED);
    return isPath ? values.join("/") : COMPUTED;
  }

  return valueOf(tree.statements.find(ts.isExportAssignment)?.expression, 0);
}

function entriesOf(
  property: TS.ObjectLiteralElementLike,
  valueOf: (expression: TS.Expression) => unknown,
): [string, unknown][] {
  const ts = compiler();
  if (ts.isShorthandPropertyAssignment(property)) return [[property.name.text, valueOf(property.name)]];
  if (ts.isPropertyAssignment(property))
    return [[fixedName(property.name) ?? COMPUTED, valueOf(property.initializer)]];
  if (!ts.isSpreadAssignment(property)) return [];
  const spread = valueOf(property.expression);
  return spread === COMPUTED ? [[COMPUTED, COMPUTED]] : Object.entries(asObject(spread));
}
