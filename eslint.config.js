import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

export default defineConfig(
  { ignores: ["dist"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ["bin/*.js"], languageOptions: { sourceType: "commonjs" } },
  { files: ["**/*.{ts,tsx}"], extends: [typescript.configs.strict] },
  {
    files: ["src/**/*.ts", "editors/**/*.ts"],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-module-boundary-types": "error",
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
    },
  },
  {
    files: ["src/**/*.ts"],
    ignores: ["src/graph/**", "src/scan/**"],
    rules: {
      "no-restricted-properties": [
        "error",
        ...["table", "outgoing", "incoming"].map((property) => ({
          object: "store",
          property,
          message: "The graph's columns are private. Use the functions of src/graph/store.ts.",
        })),
      ],
    },
  },
  {
    files: ["src/**/*.ts"],
    ignores: ["src/fs/{transaction,write-file}.ts"],
    rules: {
      "no-restricted-syntax": [
        "error",
        {
          selector:
            "MemberExpression[object.name='fs'][property.name=/^(write|append|rename|copy|cp|mk|rm|unlink|chmod)/]",
          message: "Only write-file.ts and transaction.ts in src/fs write files.",
        },
      ],
    },
  },
);
