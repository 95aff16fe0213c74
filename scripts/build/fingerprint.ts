import { createHash } from 'node:crypto'
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'

const NEVER_AN_INPUT = /(^|\/)(testing|\.DS_Store)$|\.test\.tsx?$/

/** A hash of the names and contents of the files under `inputs`, apart from tests and the `except` paths. */
export function fingerprint(root: string, inputs: string[], except: string[] = []): string {
  const hash = createHash('sha256')
  const visit = (path: string): void => {
    const file = join(root, path)
    if (NEVER_AN_INPUT.test(path) || except.includes(path) || !existsSync(file)) return
    if (statSync(file).isDirectory()) {
      for (const name of readdirSync(file).sort()) visit(`${path}/${name}`)
    } else {
      const content = readFileSync(file)
      hash.update(`${path}\0${content.length}\0`).update(content)
    }
  }
  inputs.forEach(visit)
  return hash.digest('hex')
}
