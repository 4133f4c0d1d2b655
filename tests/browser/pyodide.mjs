// Runs a Python script under Pyodide, in a folder: node pyodide.mjs PACKAGES FOLDER SCRIPT
// PACKAGES is where `npm install pyodide` was run.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";

const [packages, folder, script] = process.argv.slice(2);
const { loadPyodide } = createRequire(resolve(packages, "index.js"))("pyodide");
const pyodide = await loadPyodide();
pyodide.mountNodeFS("/work", resolve(folder));
pyodide.FS.chdir("/work");
try {
  pyodide.runPython(readFileSync(script, "utf8"), { filename: script });
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
