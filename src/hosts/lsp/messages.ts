// What the server and its checking process tell each other. Paths are absolute.
import type { Position } from "../../base/lines.js";
import type { Completion } from "../../commands/editor/completions.js";
import type { Fix } from "../../commands/editor/fixes.js";
import type { Mark } from "../../commands/editor/marks.js";
import type { TextRange } from "../../scan/source-facts.js";

export interface EditorScope {
  /** The editor's folders. With none, each open file has the configuration above it. */
  readonly folders: readonly string[];
  /** The one configuration to use, in place of those that are found. */
  readonly config: string | undefined;
}

/** A project's own code: one contract or, without an id, the loading of the classes. */
export interface CustomCode {
  readonly configuration: string;
  readonly contract: string | undefined;
}

/** It is not run again until it may have been mended. */
export interface StoppedCode extends CustomCode {
  readonly reason: string;
}

export interface Answers {
  readonly fixes: readonly { readonly mark: Mark; readonly fix: Fix }[];
  readonly hover: readonly { readonly range: TextRange; readonly markdown: string }[];
  readonly completions: readonly Completion[];
}

export interface Question {
  readonly topic: keyof Answers;
  readonly file: string;
  readonly start: Position;
  readonly end: Position;
}

export type ToChecker =
  | { readonly kind: "scope"; readonly scope: EditorScope; readonly stopped?: readonly StoppedCode[] }
  | { readonly kind: "buffer"; readonly file: string; readonly text: string | undefined }
  | { readonly kind: "saved"; readonly file: string }
  | { readonly kind: "question"; readonly id: number; readonly question: Question };

export type FromChecker =
  | { readonly kind: "marks"; readonly file: string; readonly marks: readonly Mark[] }
  | { readonly kind: "answer"; readonly id: number; readonly answer: Answers[keyof Answers] }
  | {
      readonly kind: "running";
      readonly code: CustomCode | undefined;
      readonly stopped: readonly StoppedCode[];
    };
