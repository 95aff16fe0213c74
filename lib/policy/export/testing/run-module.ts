import { transformSync } from 'esbuild'

/** Runs TypeScript with the given stand-ins for its imports and its console, and returns its exports. */
export function runModule(source: string, imports: Record<string, unknown>, console = {}) {
  const { code } = transformSync(source, { loader: 'ts', format: 'cjs' })
  const loaded = { exports: {} }
  new Function('module', 'require', 'console', code)(loaded, (name) => imports[name], console)
  return loaded.exports
}
