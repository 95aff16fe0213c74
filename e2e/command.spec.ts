import { once } from 'node:events'
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { createServer, type AddressInfo } from 'node:net'
import { join } from 'node:path'
import { CreateUserCommand, ListUsersCommand } from '@aws-sdk/client-iam'
import { startBareSandbox } from './support/backends'
import { expect, iamClient, test } from './support/fixtures'

const IN_MEMORY = 'runs in memory'
const portOf = (url: string) => Number(new URL(url).port)

async function expectFree(port: number) {
  const server = createServer().listen(port, '127.0.0.1')
  await once(server, 'listening')
  expect((server.address() as AddressInfo).port).toBe(port)
  server.close()
}

test.describe('usage', () => {
  test('--help lists the flags and commands', async ({ iamdeck }) => {
    const { code, stdout } = await iamdeck(['--help'])
    expect(code).toBe(0)
    for (const word of ['--profile', '--endpoint-url', '--read-only', 'sandbox [options]'])
      expect(stdout).toContain(word)
    expect(await iamdeck(['help', 'sandbox'])).toMatchObject({ code: 0, stdout: expect.stringContaining('--latency') })
  })

  test("--version prints the package's version", async ({ iamdeck }) => {
    const { version } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'))
    expect(await iamdeck(['--version'])).toEqual({ code: 0, stdout: `${version}\n`, stderr: '' })
  })

  for (const [args, message] of [
    ['--nope', "unknown option '--nope'"],
    ['sandbx', "unknown command 'sandbx'"],
    ['--port 65536', 'whole number from 0 to 65535'],
    ['--port 80x', 'whole number from 0 to 65535'],
    ['--profile --read-only', 'needs a value'],
    ['--sandbox --aws', 'cannot be used with'],
    ['--aws --profile sample', 'cannot be used with'],
    ['--sandbox --region eu-west-1', 'cannot be used with'],
    ['--aws --endpoint-url localhost:1', 'starts with http://'],
    ['--region eu-west-1', 'Add --profile or --aws'],
    ['--host 0.0.0.0', 'OIDC'],
    ['--port 0 sandbox', 'options go after the command'],
    ['sandbox extra', 'too many arguments'],
    ['sandbox --json --empty --users 3', 'cannot be used with'],
    ['sandbox --json --users 5001', 'from 0 to 5000'],
    ['sandbox --json --rate 0', 'whole number from 1'],
  ]) {
    test(`iamdeck ${args} exits 2 and says why`, async ({ iamdeck }) => {
      expect(await iamdeck(args.split(' '))).toEqual({ code: 2, stdout: '', stderr: expect.stringContaining(message) })
    })
  }
})

test.describe('the console', () => {
  for (const signal of ['SIGINT', 'SIGTERM'] as const) {
    test(`answers once it has printed its link, and stops cleanly on ${signal}`, async ({ launch }) => {
      const deck = await launch()
      expect(deck.link).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/\?token=[\w-]{43}$/)
      expect((await fetch(deck.link, { redirect: 'manual' })).status).toBeLessThan(400)
      expect(await deck.stop(signal)).toBe(0)
      await expectFree(portOf(deck.url))
    })
  }

  test('moves on from a busy default port, with a token of its own', async ({ launch }) => {
    const first = await launch({ port: 'default' })
    const second = await launch({ port: 'default' })
    expect(second.url).not.toBe(first.url)
    expect(second.output()).toContain('Port 4280 is in use')
    expect(new URL(second.link).search).not.toBe(new URL(first.link).search)
  })

  test('refuses a busy --port, as the sandbox does', async ({ iamdeck, launchSandbox }) => {
    const port = String(portOf((await launchSandbox(['--empty'])).endpoint))
    const refusal = { code: 2, stdout: '', stderr: expect.stringContaining(`Port ${port} is in use`) }
    expect(await iamdeck(['--port', port, '--no-open'])).toEqual(refusal)
    expect(await iamdeck(['sandbox', '--empty', '--port', port])).toEqual(refusal)
  })

  test('makes a relative data folder where it was started, for its owner alone', async ({ launch, workspace }) => {
    await launch({ dataDir: 'new/data' })
    expect(statSync(join(workspace.home, 'new/data')).mode & 0o777).toBe(0o700)
  })

  test('refuses a data folder that is a file', async ({ iamdeck, workspace }) => {
    writeFileSync(join(workspace.home, 'notes'), 'kept')
    const result = await iamdeck(['--data-dir', 'notes', '--port', '0', '--no-open'])
    expect(result).toMatchObject({ code: 2, stderr: expect.stringContaining('it is a file') })
  })

  test('lets one console at a time save the sandbox, even after one was killed', async ({ launch }) => {
    const first = await launch()
    const { dataDir } = first
    expect(first.output()).not.toContain(IN_MEMORY)
    expect((await launch({ dataDir })).output()).toContain(IN_MEMORY)

    await first.stop('SIGKILL')
    const third = await launch({ dataDir })
    expect(third.output()).not.toContain(IN_MEMORY)
    await third.stop()
    expect(existsSync(join(dataDir, 'sandbox.json'))).toBe(true)
  })
})

test.describe('the sandbox', () => {
  test('--json prints one line, whose credentials work', async ({ workspace }) => {
    const sandbox = await startBareSandbox(workspace, ['--empty'])
    const iam = iamClient(sandbox)
    const { User } = await iam.send(new CreateUserCommand({ UserName: 'sample' }))
    expect(User?.Arn).toBe(`arn:aws:iam::${sandbox.accountId}:user/sample`)
    expect(await (await fetch(`${sandbox.endpoint}/_sandbox/calls`)).json()).toEqual({ CreateUser: 1 })

    expect(await sandbox.stop('SIGINT')).toBe(0)
    expect(Object.keys(JSON.parse(sandbox.output()))).toEqual([
      'endpoint',
      'accountId',
      'accessKeyId',
      'secretAccessKey',
    ])
    await expectFree(portOf(sandbox.endpoint))
  })

  test('--users sets the number of users', async ({ workspace }) => {
    const { Users } = await iamClient(await startBareSandbox(workspace, ['--users', '7'])).send(new ListUsersCommand())
    expect(Users).toHaveLength(7)
  })
})
