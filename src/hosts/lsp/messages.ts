// The messages between the server and its checker process. Paths are absolute.
import type { Position } from "../../base/lines.js";
import type { Completion } from "../../commands/editor/completions.js";
import type { Fix } from "../../commands/editor/fixes.js";
import type { Mark } from "../../commands/editor/marks.js";
import type { TextRange } from "../../scan/source-facts.js";

export interface EditorScope {
  /** The editor's folders. If there are none, each open file is checked by the configuration above it. */
  readonly folders: readonly string[];
  /** The one configuration to use, in place of those that are found. */
  readonly config: string | undefined;
}

/** A project's own code that is running: one custom contract or, if `contract` is undefined, the loading of their files. */
export interface CustomCode {
  readonly configuration: string;
  readonly contract: string | undefined;
}

/** Custom code that had to be stopped. It is not run again until a change may have mended it. */
export interface StoppedCode extends CustomCode {
  readonly reason: string;
}

export interface ProjectStatus {
  readonly configuration: string;
  /** `failed` means that faults, which are marked in the configuration, keep the check from giving its verdicts. */
  readonly state: "starting" | "checking" | "failed";
}

/** An open file. It has no text unless it has unsaved edits, so the disk counts for it, even if the file is deleted. */
export interface OpenFile {
  readonly file: string;
  readonly unsavedText: string | undefined;
}

export interface MarkFix {
  readonly mark: Mark;
  readonly fix: Fix;
  readonly isUnverified?: boolean;
  /** Why the fix must not be made. */
  readonly refusal?: string | undefined;
}

export interface Answers {
  /** The remedies among these are not verified yet. */
  readonly fixes: readonly MarkFix[];
  readonly verifiedFixes: readonly MarkFix[];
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
  | ({ readonly kind: "edited" | "saved" | "closed" } & OpenFile)
  | { readonly kind: "question"; readonly id: number; readonly question: Question };

export type FromChecker =
  | { readonly kind: "marks"; readonly file: string; readonly marks: readonly Mark[] }
  | { readonly kind: "status"; readonly projects: readonly ProjectStatus[] }
  | { readonly kind: "answer"; readonly id: number; readonly answer: Answers[keyof Answers] }
  | {
      readonly kind: "running";
      readonly code: CustomCode | undefined;
      readonly stopped: readonly StoppedCode[];
    };
