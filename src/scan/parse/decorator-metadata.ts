import type TS from "typescript";
import { compiler } from "./compiler.js";

/** The names in a class's type annotations that `emitDecoratorMetadata` turns into values. */
export function metadataNamesOf(node: TS.ClassLikeDeclaration): TS.EntityName[] {
  const ts = compiler();
  // The decorator of a getter also describes the setter, and the other way round.
  const hasDecoratedAccessor = node.members.some((each) => ts.isAccessor(each) && isDecorated(each));
  return node.members.flatMap((member) => {
    if (ts.isPropertyDeclaration(member)) return isDecorated(member) ? serializedNames(member.type) : [];
    if (!ts.isFunctionLike(member)) return [];
    const isDescribed =
      isDecorated(ts.isConstructorDeclaration(member) ? node : member) ||
      member.parameters.some(isDecorated) ||
      (ts.isAccessor(member) && hasDecoratedAccessor);
    return isDescribed
      ? [...member.parameters.map(typeOfParameter), member.type].flatMap(serializedNames)
      : [];
  });
}

export function decoratorsOf(node: TS.Node): readonly TS.Decorator[] {
  const ts = compiler();
  const modifiers: readonly TS.Node[] = (ts.canHaveModifiers(node) ? node.modifiers : undefined) ?? [];
  return modifiers.filter(ts.isDecorator);
}

function isDecorated(node: TS.Node): boolean {
  return decoratorsOf(node).length > 0;
}

/** A rest parameter is described by the type of its items. */
function typeOfParameter({ type, dotDotDotToken }: TS.ParameterDeclaration): TS.TypeNode | undefined {
  const ts = compiler();
  if (!type || !dotDotDotToken) return type;
  if (ts.isArrayTypeNode(type)) return type.elementType;
  return ts.isTypeReferenceNode(type) ? type.typeArguments?.[0] : undefined;
}

/** A type becomes a value only if all of its alternatives, apart from the empty ones, are the same name. */
function serializedNames(type: TS.TypeNode | undefined): TS.EntityName[] {
  const ts = compiler();
  const alternatives = type ? alternativesOf(type) : [];
  const names = alternatives.filter(ts.isTypeReferenceNode).map(({ typeName }) => typeName);
  const texts = new Set(names.map((name) => (ts.isIdentifier(name) ? name : name.right).text));
  return names.length === alternatives.length && texts.size === 1 ? names : [];
}

function alternativesOf(type: TS.TypeNode): TS.TypeNode[] {
  const ts = compiler();
  if (ts.isUnionTypeNode(type) || ts.isIntersectionTypeNode(type)) return type.types.flatMap(alternativesOf);
  if (ts.isConditionalTypeNode(type)) return [type.trueType, type.falseType].flatMap(alternativesOf);
  if (ts.isParenthesizedTypeNode(type)) return alternativesOf(type.type);
  const { kind } = ts.isLiteralTypeNode(type) ? type.literal : type;
  const { NullKeyword, UndefinedKeyword, NeverKeyword } = ts.SyntaxKind;
  return kind === NullKeyword || kind === UndefinedKeyword || kind === NeverKeyword ? [] : [type];
}
