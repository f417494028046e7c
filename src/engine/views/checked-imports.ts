import type { Settings } from "../../config/settings.js";
import { flagsOf, type GraphStore, withoutFlags } from "../../graph/store.js";
import type { Session } from "../session.js";

type Exclusions = {
  readonly [Key in "exclude_type_checking_imports" | "exclude_dynamic_imports"]?: Settings[Key] | undefined;
};

/** The flags of the imports that do not count. A contract's own options go before the settings. */
export function excludedFlags(settings: Settings, own: Exclusions = {}): number {
  return flagsOf({
    typeOnly: own.exclude_type_checking_imports ?? settings.exclude_type_checking_imports,
    dynamic: own.exclude_dynamic_imports ?? settings.exclude_dynamic_imports,
  });
}

/** The graph without the kinds of import that `[importlinter]` excludes, but for the rows to keep. */
export function checkedImports({ scan, settings }: Session, kept?: ReadonlySet<number>): GraphStore {
  return withoutFlags(scan.store, excludedFlags(settings), kept);
}
