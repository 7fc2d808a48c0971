// Reads a ten-digit size and a source from standard input, and runs it as the file process.argv[1].
(() => {
  const fs = require("fs"), Module = require("module"), file = process.argv[1];

  function read(size) {
    const data = Buffer.alloc(size);
    for (let have = 0; have < size; ) have += fs.readSync(0, data, have, size - have) || process.exit();
    return data.toString();
  }

  const source = read(Number(read(10)));
  process.execArgv = []; // or a fork or a worker would run this launcher again
  try {
    require("vm").compileFunction(source, ["exports", "require", "module"]);
  } catch {
    // It passed the check, so it is an ES module.
    const url = require("url").pathToFileURL(file).href;
    const hooks = `const file = ${JSON.stringify(url)}, source = ${JSON.stringify(source)};
      export const resolve = (name, context, next) => name === file ? { url: file, shortCircuit: true } : next(name, context);
      export const load = (url, context, next) => url === file ? { format: "module", source, shortCircuit: true } : next(url, context);`;
    Module.register?.("data:text/javascript," + encodeURIComponent(hooks));
    return import(url);
  }
  const main = new Module(".");
  main.filename = file;
  main.paths = Module._nodeModulePaths(require("path").dirname(file));
  process.mainModule = Module._cache[file] = main;
  main._compile(source, file);
})();
