import { printableText } from "../base/printable.js";

/** Escapes text for HTML or XML, between tags and in attributes. */
export function escapeMarkup(text: string): string {
  if (/^[\w ./:@()*,-]*$/.test(text)) return text;
  return printableText(text)
    .replace(/[\ufffe\uffff\p{Surrogate}]/gu, "\ufffd")
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
