// Compiles standard input without running it, and prints a verdict in JSON.
const source = require("fs").readFileSync(0, "utf8");

function locate(report) {
  const [, line, indent] = /:(\d+)\n.*\n([ \t]*)/.exec(report) || [];
  const [, message] = /^\w*Error: (.*)/m.exec(report) || [];
  return { message: message || "the program does not compile", line: Number(line) || 0, column: line ? indent.length + 1 : 0 };
}

function check() {
  try {
    require("vm").compileFunction(source, ["exports", "require", "module"], { filename: "bot" });
    return {};
  } catch (error) {
    if (!/import statement|'export'|import\.meta|await is only valid/.test(error.message)) return locate(error.stack);
  }
  const asModule = require("child_process").spawnSync(
    process.execPath, ["--input-type=module", "--check"], { input: source, encoding: "utf8", windowsHide: true });
  return asModule.status === 0 ? {} : locate(asModule.stderr);
}

require("fs").writeSync(1, JSON.stringify({ interpreter: process.execPath, ...check() })); // console takes longer to load than the check to run
