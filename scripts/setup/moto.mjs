import { spawnSync } from 'node:child_process'
import { findOnPath } from './processes.mjs'

export const MOTO_MISSING = 'moto_server is not on PATH (`pip install "moto[server]"` installs it)'

export const isMotoRequired = () => process.env.IAMDECK_REQUIRE_MOTO === '1'

/** The path of moto_server. A version manager's shim is followed, since it may not work under a temporary home. */
export function findMoto() {
  const found = findOnPath('moto_server')
  if (!found || !/pyenv[\\/]shims/.test(found)) return found
  const { status, stdout, error } = spawnSync('pyenv', ['which', 'moto_server'], { encoding: 'utf8' })
  if (error) return found
  return status === 0 ? stdout.trim() : undefined
}
