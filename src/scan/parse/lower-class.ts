import type TS from "typescript";
import type { Expression, FunctionCode, Member } from "../../declarations/flow.js";
import { compiler } from "./compiler.js";
import { decoratorsOf, metadataNamesOf } from "./decorator-metadata.js";
import { any, argumentsAt, get, run, runAll } from "./flow-builders.js";
import type { Lowering } from "./lower.js";
import { hasModifier } from "./syntax-tree.js";

/** A class is a function with a prototype. Its static parts and its decorators run where it is defined. */
export function lowerClass(outer: Lowering, node: TS.ClassLikeDeclaration): Expression {
  const ts = compiler();
  const heritage = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)
    ?.types[0];
  const [base, assignBase] = outer.temporary(node, outer.lower(heritage), "base");
  const name = `class#${node.pos}`;
  const self: Expression = ["variable", outer.depth, name];
  const named = outer.with({ ...(node.name && { [node.name.text]: self }), "super()": base });
  const statics = named.with({ this: self, super: base });
  const instances = named.with({ super: get(base, "prototype") });

  const ownMembers: Member[] = [];
  const prototypeMembers: Member[] = [];
  const afterwards: Expression[] = [];
  for (const member of node.members) {
    const isOwn = isStatic(member);
    const holder = isOwn ? self : get(self, "prototype");
    const [key, computed] = member.name ? named.keyOfName(member.name) : ["constructor", null];
    if (ts.isClassStaticBlockDeclaration(member)) afterwards.push(statics.lower(member.body, member));
    else if (ts.isPropertyDeclaration(member))
      afterwards.push(computed, isOwn ? ["set", self, key, statics.lower(member.initializer)] : null);
    else if ((ts.isMethodDeclaration(member) || ts.isAccessor(member)) && member.body)
      (isOwn ? ownMembers : prototypeMembers).push(...(isOwn ? statics : instances).membersOf(member));

    const parameters = ts.isFunctionLike(member) ? member.parameters : [];
    for (const decorator of [member, ...parameters].flatMap(decoratorsOf)) {
      // A decorator may call a method, or put another in its place by returning it or through the descriptor.
      const method = ts.isMethodDeclaration(member) ? get(holder, key) : null;
      const [descriptor, assignDescriptor] = outer.temporary(
        decorator,
        method && ["object", [["value", "value", method]]],
      );
      const result = decorate(named, decorator, [any(holder, method), null, descriptor]);
      afterwards.push(
        assignDescriptor,
        method ? ["set", holder, key, any(result, get(descriptor, "value"))] : result,
      );
    }
  }
  const prototype: Member = [
    "value",
    "prototype",
    ["object", [...prototypeMembers, ["value", "constructor", self]], get(base, "prototype")],
  ];
  const made: Expression = ["object", [...ownMembers, prototype], base, constructorOf(instances, node, base)];
  const metadata = runAll(metadataNamesOf(node).map((each) => named.entity(each)));
  return any(
    run(assignBase),
    ["assign", outer.depth, name, made],
    runAll([...afterwards, metadata && ["metadata", metadata]]),
    ...decoratorsOf(node).map((decorator) => decorate(named, decorator, [self])),
  );
}

function decorate(scope: Lowering, { expression }: TS.Decorator, args: readonly Expression[]): Expression {
  return ["decorator", ["call", ["decorator", scope.lower(expression)], args]];
}

function constructorOf(scope: Lowering, node: TS.ClassLikeDeclaration, base: Expression): FunctionCode {
  const ts = compiler();
  const written = node.members.filter(ts.isConstructorDeclaration).find(({ body }) => body);
  // The fields do not see the constructor's parameters.
  const inner = scope.withReceiver();
  const self = inner.lookUp("this") ?? null;
  const fields = node.members
    .filter(ts.isPropertyDeclaration)
    .filter((field) => field.initializer && !isStatic(field))
    .map(({ name, initializer }): Expression => [
      "set",
      self,
      scope.keyOfName(name)[0],
      inner.lower(initializer),
    ]);
  const properties = (written?.parameters ?? []).flatMap(({ name, modifiers }): Expression[] =>
    modifiers && ts.isIdentifier(name)
      ? [["set", self, name.text, ["variable", inner.depth, name.text]]]
      : [],
  );
  const code: FunctionCode = written
    ? scope.functionOf(written)
    : {
        parameters: [],
        body: base && (["call", base, [["spread", argumentsAt(inner.depth)]], self] as const),
      };
  return { ...code, body: runAll([...properties, ...fields, code.body]), isClass: true };
}

function isStatic(member: TS.ClassElement): boolean {
  return hasModifier(member, compiler().SyntaxKind.StaticKeyword);
}
