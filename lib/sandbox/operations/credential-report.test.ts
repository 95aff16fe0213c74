import { parse } from 'csv-parse/sync'
import { expect, it, onTestFinished, vi } from 'vitest'
import { startTestSandbox } from '../testing/test-sandbox'

it('makes a credential report in a moment, and reuses it for four hours', async () => {
  vi.useFakeTimers({ toFake: ['Date'] })
  onTestFinished(() => void vi.useRealTimers())
  const { iam, close } = await startTestSandbox()
  onTestFinished(close)
  // The SDK would set its clock by the Date header, which the fake timers do not reach.
  Object.defineProperty(iam.config, 'systemClockOffset', { get: () => 0, set() {} })
  const wait = (ms: number) => vi.setSystemTime(Date.now() + ms)
  const state = async () => (await iam.generateCredentialReport({})).State
  const rows = async () =>
    parse<Record<string, string>>(Buffer.from((await iam.getCredentialReport({})).Content!), { columns: true })

  await iam.createUser({ UserName: 'a,b' })
  const { AccessKey } = await iam.createAccessKey({ UserName: 'a,b' })
  await iam.updateAccessKey({ UserName: 'a,b', AccessKeyId: AccessKey!.AccessKeyId, Status: 'Inactive' })
  await iam.createAccessKey({ UserName: 'a,b' })
  await expect(rows()).rejects.toMatchObject({ name: 'CredentialReportNotPresentException' })
  expect([await state(), await state()]).toEqual(['STARTED', 'INPROGRESS'])
  await expect(rows()).rejects.toMatchObject({ name: 'CredentialReportNotReadyException' })

  wait(1000)
  const first = await rows()
  expect(Object.keys(first[0]!)).toHaveLength(22)
  expect(first.slice(0, 2)).toMatchObject([
    { user: '<root_account>', password_enabled: 'not_supported' },
    { user: 'a,b', access_key_1_active: 'true', access_key_2_active: 'false', access_key_1_last_used_date: 'N/A' },
  ])
  await iam.createUser({ UserName: 'later' })
  expect([await state(), await rows()]).toEqual(['COMPLETE', first])

  wait(4 * 3_600_000)
  await expect(rows()).rejects.toMatchObject({ name: 'CredentialReportExpiredException' })
  expect(await state()).toBe('STARTED')
  wait(1000)
  expect(await rows()).toHaveLength(first.length + 1)
})
