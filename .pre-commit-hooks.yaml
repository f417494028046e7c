- id: import-linter
  name: import-linter
  description: Checks the project's imports against its contracts.
  entry: lint-imports
  args: [--staged]
  language: node
  # A deleted file, a contract or a tsconfig.json can change the verdict on files that were not touched.
  always_run: true
  pass_filenames: false
