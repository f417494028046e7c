// A package manager that blocks install scripts leaves a copy from git unbuilt.
const fs = require("node:fs");
const path = require("node:path");

module.exports = function requireBuild() {
  if (fs.existsSync(path.join(__dirname, "../dist"))) return;
  console.error(
    "error: This copy of import-linter is not built. Allow its 'prepare' script and install it again, or install its 'npm pack' tarball. In a clone, run 'npm install'.",
  );
  process.exit(2);
};
