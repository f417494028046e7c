export const PRESETS = [
  "layered",
  "hexagonal",
  "modular-monolith",
  "feature-sliced",
  "features",
  "current",
] as const;
export type Preset = (typeof PRESETS)[number];

/** What the user can say about a proposal. */
export interface Choices {
  readonly preset: Preset | undefined;
  /** Names as they were typed, from high to low. */
  readonly order: readonly string[];
  /** Modules that get no rule. */
  readonly leftOut: readonly string[];
  /** Modules that anything may import. */
  readonly utilities: readonly string[];
}
