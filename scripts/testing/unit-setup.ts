import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import fc from 'fast-check'
import { afterAll, vi } from 'vitest'
import { isolatedEnvironment } from './isolated-environment'

const home = mkdtempSync(join(tmpdir(), 'iamdeck-unit-'))
const environment = isolatedEnvironment(home)
for (const name of Object.keys(process.env)) if (!(name in environment)) delete process.env[name]
Object.assign(process.env, environment)

fc.configureGlobal({ seed: 20121017 })
afterAll(() => {
  rmSync(home, { recursive: true, force: true })
  // The next file may run in this process.
  vi.useRealTimers().restoreAllMocks().unstubAllEnvs().unstubAllGlobals()
})
