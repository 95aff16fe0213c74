import { mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { beforeEach, expect, onTestFinished, test } from 'vitest'
import { refusal } from './testing/fixtures'
import { clientsFor, startTestSandbox } from './testing/test-sandbox'

let stateFile: string
beforeEach(() => {
  const folder = mkdtempSync(join(tmpdir(), 'iamdeck-sandbox-'))
  stateFile = join(folder, 'state.json')
  return () => rmSync(folder, { recursive: true })
})

async function start(options = {}) {
  const box = await startTestSandbox({ stateFile, ...options })
  onTestFinished(box.close)
  return box
}

test('a write is on disk before its reply, without any secret, and survives a restart', async () => {
  const first = await start({ seed: 'company' })
  await first.iam.createUser({ UserName: '__proto__' })
  const { AccessKeyId, SecretAccessKey } = (await first.iam.createAccessKey({ UserName: '__proto__' })).AccessKey
  const stored = readFileSync(stateFile, 'utf8')
  expect(stored).toContain(AccessKeyId)
  for (const absent of [SecretAccessKey, first.secretAccessKey, 'PRIVATE KEY', 'AmazonGlacier'])
    expect(stored).not.toContain(absent)
  if (process.platform !== 'win32') expect(statSync(stateFile).mode & 0o777).toBe(0o600)
  const { $metadata, ...before } = await first.iam.getAccountAuthorizationDetails({ MaxItems: 1000 })
  await first.close()

  const second = await start()
  expect([second.accessKeyId, second.secretAccessKey]).toEqual([first.accessKeyId, first.secretAccessKey])
  expect(await second.iam.getAccountAuthorizationDetails({ MaxItems: 1000 })).toMatchObject(before)
  const { sts } = clientsFor(second.endpoint, { accessKeyId: AccessKeyId, secretAccessKey: SecretAccessKey })
  expect((await sts.getCallerIdentity({})).Arn).toMatch(/user\/__proto__$/)
})

test('a file of format 1 opens, and a password never reaches the file', async () => {
  await (await start()).close()
  const added = ['signingCertificates', 'sshKeys', 'serviceCredentials', 'mfaDevices', 'instanceProfiles']
  const { account } = JSON.parse(readFileSync(stateFile, 'utf8'), (key, value) =>
    added.includes(key) ? undefined : value,
  )
  writeFileSync(stateFile, JSON.stringify({ formatVersion: 1, account }))
  const { iam } = await start()
  const UserName = 'iamdeck-admin'
  expect((await iam.listSSHPublicKeys({ UserName })).SSHPublicKeys).toEqual([])
  expect((await iam.listMFADevices({ UserName })).MFADevices).toEqual([])
  await iam.createLoginProfile({ UserName, Password: 'Sample-password-1' })
  expect(readFileSync(stateFile, 'utf8')).toContain('loginProfile')
  expect(readFileSync(stateFile, 'utf8')).not.toContain('Sample-password-1')
})

test("a reset restores the seed and the administrator's key, on disk too", async () => {
  const { iam, accessKeyId, reset } = await start()
  await iam.createUser({ UserName: 'temporary' })
  await iam.deleteAccessKey({ AccessKeyId: accessKeyId })
  await reset()
  expect(readFileSync(stateFile, 'utf8')).not.toContain('temporary')
  expect((await iam.listUsers({})).Users).toMatchObject([{ UserName: 'iamdeck-admin' }])
})

test('a write that cannot be saved does not happen', async () => {
  const { iam } = await start()
  await iam.createUser({ UserName: 'kept' })
  rmSync(stateFile)
  mkdirSync(stateFile)
  expect(await refusal(iam.createUser({ UserName: 'lost' }))).toMatch(
    /^500 ServiceFailure: Cannot save the sandbox state/,
  )
  expect((await iam.listUsers({})).Users.map((user) => user.UserName)).toEqual(['iamdeck-admin', 'kept'])
})

test.each([
  ['', 'is damaged: it is not JSON'],
  ['null', 'is damaged: its content is missing or invalid'],
  ['{"formatVersion":1,"account":{}}', 'is damaged: account.id is missing or invalid'],
  ['{"formatVersion":3}', 'was written by a newer IAM Deck'],
])('the state file %j is refused and left alone', async (text, problem) => {
  writeFileSync(stateFile, text)
  await expect(start()).rejects.toThrow(`${stateFile} ${problem}`)
  expect(readFileSync(stateFile, 'utf8')).toBe(text)
})

test('each new account has its own credentials', async () => {
  const [one, other] = [await start(), await start({ stateFile: undefined })]
  expect(await refusal(clientsFor(one.endpoint, other).sts.getCallerIdentity({}))).toMatch(/^403 InvalidClientTokenId/)
})

test("a busy port rejects with Node's error", async () => {
  const port = Number(new URL((await start()).endpoint).port)
  await expect(start({ port, stateFile: undefined })).rejects.toMatchObject({ code: 'EADDRINUSE' })
})

test('a missing policies file says how to make it', async () => {
  await expect(start({ managedPoliciesFile: `${stateFile}.gz` })).rejects.toThrow('Run "npm run build"')
})
