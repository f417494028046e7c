/** A template, or a comment or string in which its tag is text. */
const TEMPLATE_OR_TEXT =
  /(<template(?:\s[^<>]*)?>[^]*?(?:<\/template>|$))|\/\/.*|\/\*[^]*?(?:\*\/|$)|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`(?:[^`\\]|\\[^])*`|(?<=[=(,:]\s?)\/(?:[^/\\\n]|\\.)+\//g;

/**
 * The code of Ember's `.gjs` and `.gts`. Each `<template>` gives way to a name, which can stand for an
 * expression, a statement or a member of a class. All else keeps its place.
 */
export function withoutTemplateTags(text: string): string {
  return text.replace(TEMPLATE_OR_TEXT, (whole, template?: string) =>
    template ? `_${template.slice(1).replace(/[^\r\n]/g, " ")}` : whole,
  );
}
