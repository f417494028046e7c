import type { Diagnostic } from "../base/diagnostic.js";
import { bullets, codes } from "../base/markdown.js";
import { existingModule, fields } from "../config/fields/fields.js";
import {
  CLASS_KEYS,
  CLASS_OPTIONS,
  decoratorPatterns,
  namePatterns,
  namesFor,
  unmetPatterns,
  withShortNames,
} from "../config/fields/name-patterns.js";
import { baseName } from "../scan/disk/paths.js";
import type { Declaration } from "../scan/source-facts.js";
import { modulesOf } from "../select/units.js";
import { BuiltInContract } from "./kit/built-in-contract.js";
import type { Violation, ViolationsResult } from "./kit/contract.js";
import { listOf, overlaps, type PathRules, type Subject, type Summary } from "./kit/description.js";
import { nothingToCheck, unscannedProblems } from "./kit/option-problems.js";

/** For each option, the subject and the verb of its messages. */
const WORDING = {
  file_names: ["Files", "be named"],
  class_names: ["Exported classes", "be named"],
  function_names: ["Exported functions", "be named"],
  extends: ["Exported classes", "extend"],
  implements: ["Exported classes", "implement"],
  decorators: ["Exported classes", "have the decorator"],
  method_decorators: ["Public methods", "have the decorator"],
} as const;

type Rule = keyof typeof WORDING;

const RULES = Object.keys(WORDING) as readonly Rule[];

/** A file, class, function or method, with the names that one rule is matched against. */
interface NamedItem extends Partial<Pick<Declaration, "line" | "column">> {
  readonly rule: Rule;
  readonly file: string;
  /** Such as `class Order`. A file has none. */
  readonly title?: string;
  readonly names: readonly string[];
}

/** Files, and the classes and functions that they export, are named and shaped as agreed. */
export class Conventions extends BuiltInContract<typeof Conventions.fields> {
  static fields = {
    modules: fields.list(existingModule, { description: "The modules to check." }),
    ...CLASS_OPTIONS,
    function_names: namePatterns("Patterns for a function's name."),
    method_decorators: decoratorPatterns("Patterns for a decorator of each public method."),
    file_names: namePatterns(
      "Patterns for a file's name, with or without its extension. One with a slash matches the path.",
    ),
  };

  override readonly readsImports = false;
  private readonly rules = RULES.filter((rule) => this.options[rule].length > 0);

  check(): ViolationsResult {
    const units = this.project.selectUnits(this.options.modules);
    const files = [...modulesOf(units)].flatMap((name) => {
      const module = this.project.moduleInfo(name);
      return module?.scanned ? (module.file ?? []) : [];
    });
    const subjects = files
      .sort()
      .flatMap((file) => this.subjectsIn(file))
      .filter(({ rule }) => this.rules.includes(rule));
    return {
      violations: subjects.flatMap((subject) => this.violationsOf(subject)),
      problems: [
        ...unscannedProblems(this.project, "modules", this.options.modules, units),
        ...this.findRulesWithNothingToCheck(files.length > 0 && subjects.length === 0),
      ],
    };
  }

  private subjectsIn(file: string): NamedItem[] {
    const subjects: NamedItem[] = [{ rule: "file_names", file, names: spellingsOf(file) }];
    // File names alone need no parse.
    if (this.rules.every((rule) => rule === "file_names")) return subjects;

    const add = (
      rule: Rule,
      title: string,
      place: Omit<Declaration, "exported">,
      names: readonly string[],
    ): void => void subjects.push({ rule, file, title, names, line: place.line, column: place.column });
    const { classes, functions } = this.project.declarationsOf(file);
    for (const each of classes.filter(({ exported }) => exported)) {
      for (const rule of CLASS_KEYS) add(rule, `class ${each.name}`, each, namesFor(rule, each));
      for (const method of each.methods.filter(({ isPublic }) => isPublic)) {
        add(
          "method_decorators",
          `method ${each.name}.${method.name}`,
          method,
          withShortNames(method.decorators),
        );
      }
    }
    for (const each of functions.filter(({ exported }) => exported)) {
      add("function_names", `function ${each.name}`, each, [each.name]);
    }
    return subjects;
  }

  private violationsOf({ rule, file, title, names, line, column }: NamedItem): Violation[] {
    // Only a pattern with folders in it is matched against the path.
    const patterns = this.options[rule].map((pattern) => ({
      ...pattern,
      matches: (name: string) =>
        (!name.includes("/") || /^[^/].*\//.test(pattern.text)) && pattern.matches(name),
    }));
    const unmet = unmetPatterns(patterns, names);
    if (!unmet[0]) return [];
    const [whom, verb] = WORDING[rule];
    const demand = `must ${unmet[0].negated ? "not " : ""}${verb} ${unmet.map(({ text }) => text).join(" or ")}`;
    return [
      {
        message: `${title ? `The ${title} in ${file}` : file} ${demand}`,
        heading: `${whom} ${demand}:`,
        label: title ?? baseName(file),
        key: `${file}: ${title ?? "file"} (${rule})`,
        file,
        line,
        column,
      },
    ];
  }

  private findRulesWithNothingToCheck(foundNothing: boolean): Diagnostic[] {
    if (this.rules.length === 0) {
      return [
        { message: `The contract states no convention. Add one of ${RULES.join(", ")}.`, severity: "error" },
      ];
    }
    // A contract of bans alone is useful even while nothing could break it, so only a demand is reported.
    const demanding = this.rules.find((rule) => this.options[rule].some(({ negated }) => !negated));
    if (!foundNothing || !demanding) return [];
    const whom = WORDING[demanding][0].toLowerCase();
    return [nothingToCheck(`The modules have no ${whom}, so there is nothing to check.`, demanding)];
  }

  summarise(): Summary {
    const { options, project } = this;
    return { blocks: [`In ${listOf(project, options.modules, "and")}:`, bullets(ruleSentences(options))] };
  }

  rulesFor(subject: Subject): PathRules {
    const { options, project } = this;
    const modules = modulesOf(project.selectUnits(options.modules));
    if (!overlaps(subject, { modules })) return {};
    const where =
      subject.file === undefined ? [`These hold in ${listOf(project, options.modules, "and")}.`] : [];
    return { own: [...ruleSentences(options), ...where] };
  }
}

/** A file's path and its name, each with and without the extension. */
function spellingsOf(file: string): string[] {
  const name = baseName(file);
  return [file, name].flatMap((each) => [each, each.replace(/(?:\.d)?\.\w+$/, "")]);
}

function ruleSentences(options: Conventions["options"]): string[] {
  return RULES.flatMap((rule) => {
    const [whom, verb] = WORDING[rule];
    return [false, true].flatMap((negated) => {
      const texts = options[rule].filter((pattern) => pattern.negated === negated).map(({ text }) => text);
      return texts.length > 0 ? `${whom} must ${negated ? "not " : ""}${verb} ${codes(texts, "or")}.` : [];
    });
  });
}
