// Before Node 18.19, import hooks can only come from the command line. These put run.js, whose
// text is in the constant runner, in the place of the main file, and then ask it.
const bot = () => global[Symbol.for("botarcade")];
const kept = (url) => bot() && bot().kept[url];

const defineRequire = 'import { createRequire } from "module"; const require = createRequire(process.argv[1]);';

export function resolve(name, context, next) {
  if (bot()) return bot().resolve(name, context, next);
  if (context.parentURL) return next(name, context, next);
  return { url: "data:text/javascript," + encodeURIComponent(defineRequire + runner), shortCircuit: true };
}

export const load = (url, context, next) => kept(url) ? bot().load(url, context, next) : next(url, context, next);

// Before Node 16.12, these two did the work of load.
export const getFormat = (url, context, next) => (kept(url) ? { format: kept(url).format } : next(url, context, next));
export const getSource = (url, context, next) => (kept(url) ? { source: kept(url).source } : next(url, context, next));
