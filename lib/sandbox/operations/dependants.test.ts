import { expect, test } from 'vitest'
import { enableMfa } from '../testing/equipped-user'
import { emptySandboxForEachTest, refusal, trusting } from '../testing/fixtures'

const box = emptySandboxForEachTest()
const UserName = 'sample'

test('a password follows the default policy, and blocks deletion', async () => {
  const { iam } = box
  await iam.createUser({ UserName })
  expect(await refusal(iam.getLoginProfile({ UserName }))).toMatch(/^404 NoSuchEntity/)
  for (const Password of ['Aa1-', 'lowercase1']) {
    expect(await refusal(iam.createLoginProfile({ UserName, Password }))).toMatch(/^400 PasswordPolicyViolation/)
  }
  await iam.createLoginProfile({ UserName, Password: 'Lowercase1', PasswordResetRequired: true })
  expect(await refusal(iam.createLoginProfile({ UserName, Password: 'Lowercase1' }))).toMatch(/^409 EntityAlready/)
  await iam.updateLoginProfile({ UserName, Password: 'Lowercase2' })
  expect((await iam.getLoginProfile({ UserName })).LoginProfile.PasswordResetRequired).toBe(true)
  expect(await refusal(iam.deleteUser({ UserName }))).toMatch(/^409 DeleteConflict.*login profile/)
})

test('an MFA device follows a rename, and is deactivated before it or its user is deleted', async () => {
  const { iam } = box
  await iam.createUser({ UserName: 'before' })
  const SerialNumber = await enableMfa(iam, 'before')
  await iam.updateUser({ UserName: 'before', NewUserName: UserName })
  expect((await iam.listMFADevices({ UserName })).MFADevices).toMatchObject([{ SerialNumber, UserName }])
  expect(await refusal(iam.deleteUser({ UserName }))).toMatch(/^409 DeleteConflict/)
  expect(await refusal(iam.deleteVirtualMFADevice({ SerialNumber }))).toMatch(/^409 DeleteConflict/)
  await iam.deactivateMFADevice({ UserName, SerialNumber })
  await iam.deleteVirtualMFADevice({ SerialNumber })
  expect((await iam.listVirtualMFADevices({})).VirtualMFADevices).toEqual([])
})

test.each([
  ['uploadSSHPublicKey', { SSHPublicKeyBody: 'ssh-rsa AAAA' }],
  ['createServiceSpecificCredential', { ServiceName: 'codecommit.amazonaws.com' }],
])('%s blocks deletion', async (call, input) => {
  await box.iam.createUser({ UserName })
  await box.iam[call]({ UserName, ...input })
  expect(await refusal(box.iam.deleteUser({ UserName }))).toMatch(/^409 DeleteConflict/)
})

test('an instance profile holds one role, and blocks its deletion', async () => {
  const { iam } = box
  const pair = { RoleName: 'web', InstanceProfileName: 'web' }
  await iam.createRole({ RoleName: 'web', AssumeRolePolicyDocument: trusting() })
  await iam.createInstanceProfile({ InstanceProfileName: 'web' })
  await iam.addRoleToInstanceProfile(pair)
  expect(await refusal(iam.addRoleToInstanceProfile(pair))).toMatch(/^409 LimitExceeded/)
  expect(await refusal(iam.deleteRole({ RoleName: 'web' }))).toMatch(/^409 DeleteConflict.*instance profile/)
  await iam.removeRoleFromInstanceProfile(pair)
  expect(await refusal(iam.deleteRole({ RoleName: 'web' }))).toBe('accepted')
})
