import { existsSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'

/** Two levels up from both lib/cli and its bundle, dist/cli. */
export const PACKAGE_ROOT = join(dirname(fileURLToPath(import.meta.url)), '..', '..')

/** The first of these products of the build that exists. */
export function builtFile(...paths: [string, ...string[]]): string {
  const found = paths.map((path) => join(PACKAGE_ROOT, path)).find((file) => existsSync(file))
  if (!found) throw new Error(`${paths[0]} is missing. Run \`npm run build\` in ${PACKAGE_ROOT}.`)
  return found
}

export function managedPoliciesFile(): string {
  return builtFile('dist/data/managed-policies.json.gz')
}
