import type { Command } from 'commander'
import { describe, expect, it, vi } from 'vitest'
import { version } from '@/package.json'
import { createProgram } from './program'

const paths = (command: Command): string[][] => [
  [],
  ...command.commands.flatMap((child) => paths(child).map((rest) => [child.name(), ...rest])),
]

async function run(args: string[]) {
  const streams = [process.stdout, process.stderr].map((stream) => vi.spyOn(stream, 'write').mockReturnValue(true))
  const { exitCode } = await createProgram()
    .parseAsync(args, { from: 'user' })
    .catch((error) => error)
  const [stdout, stderr] = streams.map((stream) => stream.mock.calls.map(([text]) => text).join(''))
  vi.restoreAllMocks()
  return { exitCode, stdout, stderr }
}

describe.each(paths(createProgram()).map((path) => [['iamdeck', ...path].join(' '), path] as const))(
  '%s',
  (name, path) => {
    it('prints its own help, without its arguments', async () => {
      const help = await run([...path, '--help'])
      expect(help).toEqual({ exitCode: 0, stdout: expect.stringContaining(`Usage: ${name} [options]`), stderr: '' })
      expect(await run([...path, '-h'])).toEqual(help)
      expect(await run(['help', ...path])).toEqual(help)
    })

    it.each(['--version', '-v'])('prints the version for %s', async (flag) => {
      expect(await run([...path, flag])).toEqual({ exitCode: 0, stdout: `${version}\n`, stderr: '' })
    })
  },
)

it('names a command that has no help', async () => {
  expect(await run(['help', 'policy', 'chek'])).toEqual({
    exitCode: 1,
    stdout: '',
    stderr: expect.stringContaining("unknown command 'chek'"),
  })
})
