/** Reduces statements and expressions to the form that `declarations/flow.ts` describes. */
import type TS from "typescript";
import type { Position } from "../../base/lines.js";
import {
  ANY_KEY,
  type Argument,
  type Expression,
  type FunctionCode,
  type Member,
  MODULE_EXPORTS,
  TOP_LEVEL,
} from "../../declarations/flow.js";
import { compiler } from "./compiler.js";
import { any, argumentsAt, coerce, get, listOfItems, run, runAll } from "./flow-builders.js";
import { isRequireCall } from "./import-forms.js";
import { isErased, isIntrinsicTag } from "./references.js";
import { localsOf, namesDeclaredBy, VALUE } from "./scopes.js";
import {
  dottedName,
  fixedName,
  fixedText,
  hasModifier,
  isAssignment,
  isWrapper,
  unwrap,
} from "./syntax-tree.js";

/** What the code of one file shares. */
export interface FileContext {
  readonly topLevelNames: ReadonlySet<string>;
  readonly mentionsExports: boolean;
  readonly positionOf: (node: TS.Node) => Position;
  readonly lowerClass: (scope: Lowering, node: TS.ClassLikeDeclaration) => Expression;
  hasTopLevelAwait: boolean;
  /** Whether the function or step that is being lowered has code that may be skipped. */
  hasBranch: true | undefined;
}

/** The lowering of the code in one scope. An inner scope gets its own. */
export class Lowering {
  readonly #ts = compiler();

  constructor(
    readonly file: FileContext,
    /** How many functions are around the code. */
    readonly depth = 0,
    /** What each name of this scope stands for. `this`, `super` and `arguments` are among them. */
    private readonly locals: ReadonlyMap<string, Expression> = new Map(),
    private readonly outer?: Lowering,
  ) {}

  with(locals: Record<string, Expression>, depth = this.depth): Lowering {
    return new Lowering(this.file, depth, new Map(Object.entries(locals)), this);
  }

  /** The scope inside a node. A block's variables are kept by the function around it. */
  inside(node: TS.Node, parent?: TS.Node, depth = this.depth): Lowering {
    const locals = new Map<string, Expression>();
    for (const [name, meanings] of localsOf(node, parent))
      if (meanings & VALUE) locals.set(name, ["variable", depth, name]);
    return locals.size === 0 && depth === this.depth ? this : new Lowering(this.file, depth, locals, this);
  }

  lookUp(name: string): Expression | undefined {
    return this.locals.has(name) ? this.locals.get(name) : this.outer?.lookUp(name);
  }

  /** Gives a variable for a value that is needed more than once, and the code that fills it. */
  temporary(node: TS.Node, value: Expression, purpose = ""): [variable: Expression, assignment: Expression] {
    const name = `${purpose}#${node.kind}:${node.pos}`;
    return value
      ? [
          ["variable", this.depth, name],
          ["assign", this.depth, name, value],
        ]
      : [null, null];
  }

  lower(node: TS.Node | undefined, parent?: TS.Node): Expression {
    const ts = this.#ts;
    if (!node) return null;
    if (ts.isIdentifier(node)) return this.#name(node);
    this.file.hasBranch ??= isBranch(node) || undefined;
    if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) {
      if (this.#isModuleExports(node)) return ["variable", TOP_LEVEL, MODULE_EXPORTS];
      const [key, computed] = this.#keyOf(node);
      return any(computed, get(this.lower(node.expression), key));
    }
    if (ts.isCallExpression(node)) return this.#call(node, parent);
    if (ts.isBinaryExpression(node)) return this.#binary(node);
    if (node.kind === ts.SyntaxKind.ThisKeyword) return this.lookUp("this") ?? null;
    if (node.kind === ts.SyntaxKind.SuperKeyword) return this.lookUp("super") ?? null;
    if (ts.isToken(node) || isErased(node)) return null;
    if (isWrapper(node) || ts.isExpressionWithTypeArguments(node) || ts.isJsxExpression(node))
      return this.lower(node.expression, parent);
    if (ts.isVariableDeclaration(node)) return this.bind(node.name, this.lower(node.initializer));
    if (ts.isArrowFunction(node) || ts.isFunctionExpression(node)) return ["function", this.functionOf(node)];
    if (ts.isObjectLiteralExpression(node))
      return ["object", node.properties.flatMap((each) => this.membersOf(each))];
    if (ts.isArrayLiteralExpression(node)) return ["list", this.#arguments(node.elements).filter(Boolean)];
    if (ts.isConditionalExpression(node))
      return any(run(this.lower(node.condition)), this.lower(node.whenTrue), this.lower(node.whenFalse));
    if (ts.isNewExpression(node))
      return ["new", this.lower(node.expression), this.#arguments(node.arguments ?? [])];
    if (ts.isReturnStatement(node)) return this.#return(this.lower(node.expression));
    if (ts.isYieldExpression(node)) {
      const value = this.lower(node.expression);
      return this.#return(node.asteriskToken ? listOfItems(value) : ["list", [value]]);
    }
    if (ts.isTemplateSpan(node)) return coerce(this.lower(node.expression));
    if (ts.isAwaitExpression(node)) {
      this.file.hasTopLevelAwait ||= this.depth === 0;
      return this.lower(node.expression);
    }
    if (ts.isTaggedTemplateExpression(node)) {
      const spans = ts.isTemplateExpression(node.template) ? node.template.templateSpans : [];
      return this.#callOf(node.tag, [null, ...spans.map(({ expression }) => this.lower(expression))]);
    }
    if (ts.isJsxElement(node) || ts.isJsxSelfClosingElement(node) || ts.isJsxFragment(node))
      return this.#jsx(node);
    if (ts.isClassExpression(node)) return this.file.lowerClass(this, node);
    return this.#statement(node, parent);
  }

  #statement(node: TS.Node, parent: TS.Node | undefined): Expression {
    const ts = this.#ts;
    if (ts.isFunctionDeclaration(node))
      return node.body
        ? this.assign(node.name?.text ?? "default", ["function", this.functionOf(node)])
        : null;
    if (ts.isClassDeclaration(node))
      return this.assign(node.name?.text ?? "default", this.file.lowerClass(this, node));
    if (ts.isModuleDeclaration(node)) return this.assign(node.name.text, this.#namespace(node));
    if (ts.isImportEqualsDeclaration(node))
      return this.assign(node.name.text, this.entity(node.moduleReference, node));
    if (ts.isBreakOrContinueStatement(node) || ts.isMetaProperty(node)) return null;
    if (ts.isLabeledStatement(node)) return this.lower(node.statement);
    if (ts.isEnumMember(node)) return this.lower(node.initializer);
    const inner = this.inside(node, parent);
    if (ts.isEnumDeclaration(node)) return run(...node.members.map((each) => inner.lower(each)));
    if (ts.isForOfStatement(node)) {
      this.file.hasTopLevelAwait ||= this.depth === 0 && node.awaitModifier !== undefined;
      const { initializer } = node;
      const target = ts.isVariableDeclarationList(initializer)
        ? initializer.declarations[0]?.name
        : initializer;
      const item = get(listOfItems(this.lower(node.expression)), ANY_KEY);
      return run(target ? inner.bind(target, item) : item, inner.lower(node.statement));
    }
    const parts: Expression[] = [];
    const isAsyncBody = parent !== undefined && hasModifier(parent, ts.SyntaxKind.AsyncKeyword);
    let firstLater = Infinity;
    ts.forEachChild(node, (child) => {
      parts.push(inner.lower(child, node));
      if (isAsyncBody && awaitsFirst(child)) firstLater = Math.min(firstLater, parts.length);
    });
    const later = runAll(parts.splice(firstLater));
    return run(runAll(parts), later && ["later", later]);
  }

  functionOf(node: TS.FunctionLikeDeclaration): FunctionCode {
    const ts = this.#ts;
    const depth = this.depth + 1;
    const outer = ts.isArrowFunction(node) ? this : this.withReceiver();
    const inner = outer.inside(node, undefined, depth);
    const { hasBranch: outerHasBranch } = this.file;
    this.file.hasBranch =
      node.asteriskToken || node.parameters.some(({ initializer }) => initializer) ? true : undefined;
    const parts: Expression[] = [];
    const declared = node.parameters.filter(({ name }) => !ts.isIdentifier(name) || name.text !== "this");
    const parameters = declared.map(({ name, initializer, dotDotDotToken }, index) => {
      if (ts.isIdentifier(name) && !initializer && !dotDotDotToken) return name.text;
      const given: Expression = dotDotDotToken ? argumentsAt(depth) : ["variable", depth, `#${index}`];
      parts.push(inner.bind(name, any(given, inner.lower(initializer))));
      return `#${index}`;
    });
    const body = inner.lower(node.body, node);
    const isExpression = node.body !== undefined && !ts.isBlock(node.body);
    const { hasBranch } = this.file;
    this.file.hasBranch = outerHasBranch;
    return { parameters, hasBranch, body: run(...parts, isExpression ? inner.#return(body) : body) };
  }

  /** The scope of a function that has its own `this` and `arguments`. */
  withReceiver(): Lowering {
    const depth = this.depth + 1;
    return this.with({ this: ["variable", depth, "this"], arguments: argumentsAt(depth) }, depth);
  }

  /** What a part of an object literal, or a method or accessor of a class, adds to its object. */
  membersOf(node: TS.ObjectLiteralElementLike): Member[] {
    const ts = this.#ts;
    if (ts.isSpreadAssignment(node)) return [["spread", ANY_KEY, this.lower(node.expression)]];
    const [key, computed] = this.keyOfName(node.name);
    const kind = ts.isGetAccessor(node) ? "get" : ts.isSetAccessor(node) ? "set" : "value";
    const code = ts.isFunctionLike(node)
      ? (["function", this.functionOf(node)] as const)
      : this.lower(ts.isPropertyAssignment(node) ? node.initializer : node.name);
    const value = any(computed, code);
    return value ? [[kind, key, value]] : [];
  }

  /** Assigns to a variable, a property, or each part of a pattern. */
  bind(target: TS.Node, value: Expression): Expression {
    const ts = this.#ts;
    if (isWrapper(target)) return this.bind(target.expression, value);
    if (ts.isIdentifier(target)) return this.assign(target.text, value);
    if (ts.isPropertyAccessExpression(target) || ts.isElementAccessExpression(target)) {
      if (this.#isModuleExports(target)) return ["assign", TOP_LEVEL, MODULE_EXPORTS, value];
      const [key, computed] = this.#keyOf(target);
      return any(computed, ["set", this.lower(target.expression), key, value]);
    }
    if (ts.isBinaryExpression(target)) return this.bind(target.left, any(value, this.lower(target.right)));
    const isList = ts.isArrayBindingPattern(target) || ts.isArrayLiteralExpression(target);
    const [whole, assignment] = this.temporary(target, isList ? listOfItems(value) : value);
    const parts = [assignment];
    ts.forEachChild(target, (part) => {
      if (ts.isOmittedExpression(part)) return;
      if (ts.isSpreadElement(part) || ts.isSpreadAssignment(part))
        parts.push(this.bind(part.expression, whole));
      else if (ts.isBindingElement(part) && part.dotDotDotToken)
        parts.push(run(get(whole, ANY_KEY)), this.bind(part.name, whole));
      else if (
        ts.isBindingElement(part) ||
        ts.isShorthandPropertyAssignment(part) ||
        ts.isPropertyAssignment(part)
      ) {
        const [key, computed] = isList
          ? [ANY_KEY, null]
          : this.keyOfName(("propertyName" in part && part.propertyName) || part.name);
        const fallback = ts.isBindingElement(part)
          ? part.initializer
          : ts.isPropertyAssignment(part)
            ? undefined
            : part.objectAssignmentInitializer;
        const inner = ts.isPropertyAssignment(part) ? part.initializer : part.name;
        parts.push(computed, this.bind(inner, any(get(whole, key), this.lower(fallback))));
      } else parts.push(this.bind(part, get(whole, ANY_KEY)));
    });
    return runAll(parts);
  }

  assign(name: string, value: Expression): Expression {
    const local = this.lookUp(name);
    return value && ["assign", local?.[0] === "variable" ? local[1] : TOP_LEVEL, name, value];
  }

  /** A dotted name, or the `require()` of an `import a = require()`. */
  entity(name: TS.ModuleReference, statement: TS.Node = name): Expression {
    const ts = this.#ts;
    if (ts.isExternalModuleReference(name)) return this.#require(statement, true);
    return ts.isIdentifier(name) ? this.#name(name) : get(this.entity(name.left), name.right.text);
  }

  /** The key of a property, and the code that computes it. */
  keyOfName(name: TS.PropertyName | TS.BindingName): [key: string, computed: Expression] {
    const key = fixedName(name);
    if (key !== undefined || !this.#ts.isComputedPropertyName(name)) return [key ?? ANY_KEY, null];
    return this.#computedKey(name.expression);
  }

  #keyOf(node: TS.AccessExpression): [key: string, computed: Expression] {
    return this.#ts.isPropertyAccessExpression(node)
      ? [node.name.text, null]
      : this.#computedKey(node.argumentExpression);
  }

  #computedKey(expression: TS.Expression): [key: string, computed: Expression] {
    const code = this.lower(expression);
    const isWellKnownSymbol = code?.[0] === "get" && code[1]?.[0] === "global" && code[1][1] === "Symbol";
    return isWellKnownSymbol ? [`Symbol.${code[2]}`, null] : [fixedText(expression) ?? ANY_KEY, run(code)];
  }

  #name(node: TS.Identifier): Expression {
    const { text: name } = node;
    const local = this.lookUp(name);
    if (local !== undefined) return local;
    if (name === "exports") return ["variable", TOP_LEVEL, MODULE_EXPORTS];
    if (!this.file.topLevelNames.has(name)) return name === "undefined" ? null : ["global", name];
    const { line, column } = this.file.positionOf(node);
    return ["read", name, line, column];
  }

  #isModuleExports(node: TS.AccessExpression): boolean {
    const isModule = this.#ts.isIdentifier(node.expression) && node.expression.text === "module";
    return isModule && this.#keyOf(node)[0] === "exports" && this.lookUp("module") === undefined;
  }

  #return(value: Expression): Expression {
    return run(value && ["assign", this.depth, "return", value]);
  }

  /** It loops over the left side, since a long sum is a very deep tree. */
  #binary(node: TS.BinaryExpression): Expression {
    const ts = this.#ts;
    const { SyntaxKind } = ts;
    if (isAssignment(node)) {
      // An assignment to a variable that is not declared yet throws, as reading it does.
      const isRead = ts.isIdentifier(node.left) || node.operatorToken.kind !== SyntaxKind.EqualsToken;
      return any(isRead ? this.lower(node.left) : null, this.bind(node.left, this.lower(node.right)));
    }
    const { kind } = node.operatorToken;
    const operands: Expression[] = [];
    let left: TS.Expression = node;
    for (; ts.isBinaryExpression(left) && left.operatorToken.kind === kind; left = left.left)
      operands.push(this.lower(left.right));
    const value: Expression = ["any", [this.lower(left), ...operands.reverse()].filter(Boolean)];
    const givesOperand = [
      SyntaxKind.BarBarToken,
      SyntaxKind.AmpersandAmpersandToken,
      SyntaxKind.QuestionQuestionToken,
      SyntaxKind.CommaToken,
    ];
    const isArithmetic = kind >= SyntaxKind.PlusToken && kind <= SyntaxKind.PercentToken;
    return givesOperand.includes(kind) ? value : isArithmetic ? coerce(value) : run(value);
  }

  #call(node: TS.CallExpression, parent: TS.Node | undefined): Expression {
    const ts = this.#ts;
    const callee = unwrap(node.expression);
    if (isRequireCall(node) && fixedText(node.arguments[0]) !== undefined)
      return this.#require(node, !parent || !ts.isExpressionStatement(parent));
    const [object, key, descriptor] = node.arguments;
    // Flow has no strings, so the key is kept by writing the call as one of `defineProperties`.
    if (descriptor && /^(?:Object|Reflect)\.defineProperty$/.test(dottedName(callee).join("."))) {
      const descriptors: Expression = [
        "object",
        [["value", fixedText(key) ?? ANY_KEY, any(run(this.lower(key)), this.lower(descriptor))]],
      ];
      return ["invoke", ["global", "Object"], "defineProperties", [this.lower(object), descriptors]];
    }
    const isGlob =
      ts.isPropertyAccessExpression(callee) &&
      ts.isMetaProperty(callee.expression) &&
      callee.name.text.startsWith("glob");
    return isGlob
      ? ["list", [this.#require(node, true)]]
      : this.#callOf(callee, this.#arguments(node.arguments));
  }

  #callOf(written: TS.Expression, args: readonly Argument[]): Expression {
    const ts = this.#ts;
    const callee = unwrap(written);
    const self = this.lookUp("this") ?? null;
    if (callee.kind === ts.SyntaxKind.SuperKeyword)
      return ["call", this.lookUp("super()") ?? null, args, self];
    if (!ts.isPropertyAccessExpression(callee) && !ts.isElementAccessExpression(callee))
      return ["call", this.lower(callee), args];
    if (callee.expression.kind === ts.SyntaxKind.SuperKeyword || this.#isModuleExports(callee))
      return ["call", this.lower(callee), args, self];
    const [key, computed] = this.#keyOf(callee);
    return any(computed, ["invoke", this.lower(callee.expression), key, args]);
  }

  #arguments(nodes: readonly TS.Expression[]): Argument[] {
    return nodes.map((each) =>
      this.#ts.isSpreadElement(each) ? ["spread", this.lower(each.expression)] : this.lower(each),
    );
  }

  #require(node: TS.Node, isUsed: boolean): Expression {
    const { line, column } = this.file.positionOf(node);
    return ["require", line, column, isUsed];
  }

  #jsx(node: TS.JsxElement | TS.JsxSelfClosingElement | TS.JsxFragment): Expression {
    const ts = this.#ts;
    const tag = ts.isJsxElement(node) ? node.openingElement : ts.isJsxFragment(node) ? undefined : node;
    const name = tag?.tagName;
    const isComponent =
      name && !ts.isJsxNamespacedName(name) && !(ts.isIdentifier(name) && isIntrinsicTag(name.text));
    const props = (tag?.attributes.properties ?? []).map((each): Member =>
      ts.isJsxAttribute(each)
        ? ["value", ANY_KEY, this.lower(each.initializer)]
        : ["spread", ANY_KEY, this.lower(each.expression)],
    );
    const children = "children" in node ? node.children.map((each) => this.lower(each)) : [];
    const { line, column } = this.file.positionOf(node);
    const used = props.filter(([, , value]) => value);
    return [
      "jsx",
      any(isComponent ? this.lower(name) : null, used.length > 0 ? ["object", used] : null, ...children),
      line,
      column,
    ];
  }

  #namespace({ body }: TS.ModuleDeclaration): Expression {
    const ts = this.#ts;
    if (body && ts.isModuleDeclaration(body))
      return ["object", [["value", body.name.text, this.#namespace(body)]]];
    if (!body || !ts.isModuleBlock(body)) return null;
    const exported = body.statements
      .filter((each) => hasModifier(each, ts.SyntaxKind.ExportKeyword))
      .flatMap(namesDeclaredBy);
    return any(this.lower(body), [
      "object",
      exported.map(([name]) => ["value", name, ["variable", this.depth, name]]),
    ]);
  }
}

function isBranch(node: TS.Node): boolean {
  const ts = compiler();
  if (ts.isBinaryExpression(node))
    return /^(?:&&|\|\||\?\?)/.test(ts.tokenToString(node.operatorToken.kind) ?? "");
  return (
    ts.isIfStatement(node) ||
    ts.isConditionalExpression(node) ||
    ts.isSwitchStatement(node) ||
    ts.isTryStatement(node) ||
    ts.isIterationStatement(node, false)
  );
}

/** Whether the statement always awaits, so that an async function returns before the next one runs. */
function awaitsFirst(statement: TS.Node): boolean {
  const ts = compiler();
  const values = ts.isVariableStatement(statement)
    ? statement.declarationList.declarations.map(({ initializer }) => initializer)
    : [ts.isExpressionStatement(statement) ? statement.expression : undefined];
  return values.some((value) => value && ts.isAwaitExpression(unwrap(value)));
}
