import { type Command, Option } from "commander";
import type { Diagnostic } from "../../base/diagnostic.js";
import type { Session } from "../../engine/session.js";
import { renderJsonAnswer } from "../../formats/json-answers.js";
import { emit } from "./streams.js";

export interface FormatFlag {
  readonly format: "text" | "json";
}

export function addFormatFlag(command: Command): void {
  command.addOption(
    new Option("--format <format>", "for people or for programs").choices(["text", "json"]).default("text"),
  );
}

/** Prints an answer as JSON, with its warnings and errors, so that a program can tell whether it is complete. */
export function emitJsonAnswer(
  { errors, warnings }: Session,
  answer: object,
  more: readonly Diagnostic[] = [],
): void {
  emit(renderJsonAnswer(answer, { errors, warnings: [...more, ...warnings] }));
}
