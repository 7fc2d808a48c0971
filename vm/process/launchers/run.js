// Runs the sources on standard input as the file process.argv[1] and its modules. See script.go.
// It keeps to the syntax of Node 12.
(() => {
  const fs = require("fs"), path = require("path"), Module = require("module"), { pathToFileURL } = require("url");

  function read(size) {
    const data = Buffer.alloc(size);
    for (let have = 0; have < size; ) have += fs.readSync(0, data, have, size - have) || process.exit();
    return data.toString();
  }

  const readField = () => read(Number(read(10)));

  function realPath(file) {
    try {
      return fs.realpathSync(file);
    } catch (error) {
      return file === path.dirname(file) ? file : path.join(realPath(path.dirname(file)), path.basename(file));
    }
  }

  // Reads the bot's files as they were when it was built, by their paths.
  function readFiles(main) {
    const files = {}, folder = path.dirname(process.argv[1]);
    for (let i = 0, count = Number(readField()); i < count; i++) {
      const name = readField(), file = i ? path.resolve(realPath(folder), name) : main;
      files[file] = { format: readField(), source: readField() };
    }
    return files;
  }

  function hookRequire(files) {
    const resolve = Module._resolveFilename;
    Module._resolveFilename = function (request, parent, ...rest) {
      if (parent && parent.filename && (/^\.\.?($|[\\/])/.test(request) || path.isAbsolute(request))) {
        const stem = path.resolve(path.dirname(parent.filename), request);
        const kept = [stem, stem + ".js", stem + ".json", path.join(stem, "index.js")].find((file) => files[file]);
        if (kept) return kept;
      }
      return resolve.call(this, request, parent, ...rest);
    };
    for (const extension of [".js", ".json"]) {
      const load = Module._extensions[extension];
      Module._extensions[extension] = function (module, file) {
        if (!files[file]) return load.call(this, module, file);
        if (files[file].format !== "json") return module._compile(files[file].source, file);
        module.exports = JSON.parse(files[file].source);
      };
    }
  }

  // This also runs as text on the loader's own thread, so it uses nothing from around it.
  function importHooks(kept) {
    return {
      resolve(name, context, next) {
        const url = /^(\.\.?\/|file:)/.test(name) && /^file:/.test(context.parentURL) ? new URL(name, context.parentURL).href : name;
        return kept[url] ? { url, shortCircuit: true } : next(name, context, next);
      },
      load: (url, context, next) => (kept[url] ? { ...kept[url], shortCircuit: true } : next(url, context, next)),
    };
  }

  function hookImport(files) {
    const kept = {};
    for (const file of Object.keys(files)) kept[pathToFileURL(file).href] = files[file];
    if (Module.registerHooks) {
      Module.registerHooks(importHooks(kept));
    } else if (Module.register) {
      const hooks = `export const { resolve, load } = (${importHooks})(${JSON.stringify(kept)});`;
      Module.register("data:text/javascript," + encodeURIComponent(hooks));
    } else {
      global[Symbol.for("botarcade")] = { kept, ...importHooks(kept) }; // for loader.mjs
    }
  }

  for (let i = 0; i < 3; i++) readField(); // these concern only Python
  const file = realPath(process.argv[1]), files = readFiles(file);
  process.execArgv = []; // or a fork or a worker would run this launcher again
  hookRequire(files);
  if (Object.values(files).some(({ format }) => format === "module")) hookImport(files);
  readField(); // the seed, which comes when the game starts

  if (files[file].format === "module") {
    // An old Node only warns of a rejection, and goes on.
    import(pathToFileURL(file).href).catch((error) => {
      console.error(error);
      process.exit(1);
    });
    return;
  }
  const main = new Module(".");
  main.filename = file;
  main.paths = Module._nodeModulePaths(path.dirname(file));
  process.mainModule = Module._cache[file] = main;
  main._compile(files[file].source, file);
})();
