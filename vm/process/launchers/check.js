// Compiles the sources on standard input without running them, and prints a checkResult.
// Like run.js, it keeps to the syntax of Node 12.
const fs = require("fs"), vm = require("vm"), Module = require("module");
let input = fs.readFileSync(0);

function readField() {
  const end = 10 + Number(input.toString("utf8", 0, 10)), field = input.toString("utf8", 10, end);
  input = input.subarray(end);
  return field;
}

function locate(report) {
  const [, line, indent] = /:(\d+)\n.*\n([ \t]*)/.exec(report) || [];
  const [, message] = /^\w*Error: (.*)/m.exec(report) || [];
  return { message: message || "the program does not compile", line: Number(line) || 0, column: line ? indent.length + 1 : 0 };
}

function checkModule(source) {
  try {
    new vm.SourceTextModule(source);
    return {};
  } catch (error) {
    // Only another process tells where the error is.
    const result = require("child_process").spawnSync(
      process.execPath, ["--input-type=module", "--check"], { input: source, encoding: "utf8", windowsHide: true });
    return result.status === 0 ? {} : { ...locate(result.stderr), message: error.message };
  }
}

function check(name, _format, source) {
  if (/\.json$/i.test(name)) return { format: "json" };
  if (!/\.mjs$/i.test(name)) {
    try {
      vm.compileFunction(source.replace(/^#!/, "//"), ["exports", "require", "module"], { filename: "bot" });
      return { format: "commonjs" };
    } catch (error) {
      const isModule = !/\.cjs$/i.test(name) && /import statement|'export'|import\.meta|await is only valid/.test(error.message);
      if (!isModule) return locate(error.stack);
    }
  }
  return { format: "module", ...checkModule(source) };
}

const errors = Array.from({ length: Number(readField()) }, () => check(readField(), readField(), readField()));
const formats = errors.map((result) => result.format || "");
const needsLoader = formats.includes("module") && !Module.registerHooks && !Module.register;
// console takes longer to load than the check to run
fs.writeSync(1, "\n" + JSON.stringify({ interpreter: process.execPath, errors, formats, needsLoader }));
