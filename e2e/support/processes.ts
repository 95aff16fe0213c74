import { spawn } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { isolatedEnvironment } from '../../scripts/testing/isolated-environment'
import { SHORT_LIVED } from '../../scripts/testing/node-flags'

export const COMMAND = fileURLToPath(new URL('../../dist/cli/iamdeck.js', import.meta.url))

export type Environment = Record<string, string | undefined>

/** A temporary home, and the processes that run in it. */
export class Workspace {
  readonly home = mkdtempSync(join(tmpdir(), 'iamdeck-e2e-'))
  private readonly stops: (() => Promise<unknown>)[] = []

  folder() {
    return mkdtempSync(join(this.home, 'folder-'))
  }

  spawn(program: string, args: string[], env: Environment = {}) {
    const child = spawn(program, args, {
      cwd: this.home,
      // On Windows, env-paths finds the default data folder through LOCALAPPDATA.
      env: { ...isolatedEnvironment(this.home), LOCALAPPDATA: this.home, ...env },
      stdio: ['ignore', 'pipe', 'pipe'],
    })
    const printed = { stdout: '', stderr: '', both: '' }
    for (const stream of ['stdout', 'stderr'] as const) {
      child[stream].setEncoding('utf8').on('data', (text) => {
        printed[stream] += text
        printed.both += text
      })
    }
    child.on('error', (error) => (printed.both += error.message))
    const exited = new Promise<number | null>((resolve) => child.on('close', resolve))

    /** Resolves with the exit code, which is null when the signal killed the process. */
    const stop = (signal: NodeJS.Signals = 'SIGTERM') => {
      child.kill(signal)
      return exited
    }
    const waitFor = (pattern: RegExp) =>
      new Promise<string>((resolve, reject) => {
        const check = () => {
          const match = pattern.exec(printed.both)
          if (match) resolve(match[1])
        }
        child.stdout.on('data', check)
        child.stderr.on('data', check)
        check()
        void exited.then((code) => reject(new Error(`${args.join(' ')} exited with ${code}:\n${printed.both}`)))
      })

    this.stops.push(() => stop('SIGKILL'))
    return { printed, exited, stop, waitFor }
  }

  iamdeck(args: string[], env?: Environment) {
    return this.spawn(process.execPath, [...SHORT_LIVED, COMMAND, ...args], env)
  }

  async dispose() {
    await Promise.all(this.stops.map((stop) => stop()))
    rmSync(this.home, { recursive: true, force: true })
  }
}
