import { expect, onTestFinished, test } from 'vitest'
import { allowing, emptySandboxForEachTest, READ_ONLY_ARN, refusal, trusting } from '../testing/fixtures'
import { startTestSandbox } from '../testing/test-sandbox'

const box = emptySandboxForEachTest()

test('a role is created, changed and deleted', async () => {
  const RoleName = 'r'
  await box.iam.createRole({ RoleName, AssumeRolePolicyDocument: trusting(), Description: 'one\r\n<two>' })
  const PolicyDocument = trusting({ Service: 'lambda.amazonaws.com' })
  await box.iam.updateAssumeRolePolicy({ RoleName, PolicyDocument })
  await box.iam.updateRole({ RoleName, MaxSessionDuration: 7200 })
  await box.iam.tagRole({ RoleName, Tags: [{ Key: 'a', Value: '' }] })

  const { Tags, RoleLastUsed, ...listed } = (await box.iam.getRole({ RoleName })).Role
  expect([Tags, RoleLastUsed]).toEqual([[{ Key: 'a', Value: '' }], {}])
  expect(listed).toMatchObject({
    Description: 'one\r\n<two>',
    MaxSessionDuration: 7200,
    AssumeRolePolicyDocument: encodeURIComponent(PolicyDocument),
  })
  expect((await box.iam.listRoles({})).Roles).toEqual([listed])
  await box.iam.deleteRole({ RoleName })
  expect(await refusal(box.iam.getRole({ RoleName }))).toBe('404 NoSuchEntity: The role with name r cannot be found.')
})

test('a trust policy needs a principal', async () => {
  const AssumeRolePolicyDocument = JSON.stringify({
    Version: '2012-10-17',
    Statement: { Effect: 'Allow', Action: 'sts:AssumeRole' },
  })
  expect(await refusal(box.iam.createRole({ RoleName: 'r', AssumeRolePolicyDocument }))).toBe(
    '400 MalformedPolicyDocument: Missing required field Principal',
  )
})

test('a deleted principal shows as its id', async () => {
  const { User } = await box.iam.createUser({ UserName: 'gone' })
  await box.iam.createRole({ RoleName: 'r', AssumeRolePolicyDocument: trusting({ AWS: [User.Arn] }) })
  await box.iam.deleteUser({ UserName: 'gone' })
  const { Role } = await box.iam.getRole({ RoleName: 'r' })
  expect(decodeURIComponent(Role.AssumeRolePolicyDocument)).toBe(trusting({ AWS: [User.UserId] }))
})

test('service-linked and SSO roles are protected', async () => {
  const { iam, close } = await startTestSandbox({ seed: 'company' })
  onTestFinished(close)
  const serviceLinked = 'AWSServiceRoleForElasticLoadBalancing'
  for (const RoleName of [serviceLinked, 'AWSReservedSSO_PowerUserAccess_0123456789abcdef']) {
    const answers = await Promise.all(
      [
        iam.deleteRole({ RoleName }),
        iam.attachRolePolicy({ RoleName, PolicyArn: READ_ONLY_ARN }),
        iam.putRolePolicy({ RoleName, PolicyName: 'p', PolicyDocument: allowing('s3:*') }),
        iam.updateAssumeRolePolicy({ RoleName, PolicyDocument: trusting() }),
        iam.putRolePermissionsBoundary({ RoleName, PermissionsBoundary: READ_ONLY_ARN }),
      ].map(refusal),
    )
    expect([...new Set(answers)]).toEqual([
      `400 UnmodifiableEntity: Cannot perform the operation on the protected role '${RoleName}' - this role is only modifiable by AWS`,
    ])
  }
  expect(await refusal(iam.updateRole({ RoleName: serviceLinked, Description: 'Edited' }))).toBe('accepted')
})
