import { afterAll, beforeAll, expect, it } from 'vitest'
import { allow, deny, policyOf } from '@/lib/policy/testing/scenarios'
import { clientsFor, startTestSandbox } from '../testing/test-sandbox'

let sandbox
let count = 0
beforeAll(async () => {
  sandbox = await startTestSandbox()
  await sandbox.iam.createUser({ UserName: 'robot', Path: '/ci/' })
})
afterAll(() => sandbox.close())

const arn = (resource) => `arn:aws:iam::111122223333:${resource}`
const documentOf = (...statements) => policyOf(...statements).toJson()
const managed = async (...statements) =>
  (await sandbox.iam.createPolicy({ PolicyName: `policy-${count++}`, PolicyDocument: documentOf(...statements) }))
    .Policy.Arn

async function operator(...statements) {
  const UserName = `operator-${count++}`
  await sandbox.iam.createUser({ UserName })
  if (statements.length > 0)
    await sandbox.iam.putUserPolicy({ UserName, PolicyName: 'own', PolicyDocument: documentOf(...statements) })
  const { AccessKeyId, SecretAccessKey } = (await sandbox.iam.createAccessKey({ UserName })).AccessKey
  return { UserName, ...clientsFor(sandbox.endpoint, { accessKeyId: AccessKeyId, secretAccessKey: SecretAccessKey }) }
}

it('lets a user without policies ask who it is, and nothing else', async () => {
  const { UserName, iam, sts } = await operator()
  expect((await sts.getCallerIdentity({})).Arn).toBe(arn(`user/${UserName}`))
  await expect(iam.getUser({ UserName: 'robot' })).rejects.toThrow(
    `User: ${arn(`user/${UserName}`)} is not authorized to perform: iam:GetUser on resource: user robot because no identity-based policy allows the iam:GetUser action`,
  )
  await expect(iam.listRoles({})).rejects.toThrow(`on resource: ${arn('role/')} because`)
  await expect(iam.getAccountSummary({})).rejects.toThrow('on resource: * because')
})

it('matches an entity by its stored path and spelling, and a rename by both names', async () => {
  const { iam } = await operator(allow('iam:*User', arn('user/ci/*')))
  expect((await iam.getUser({ UserName: 'ROBOT' })).User.UserName).toBe('robot')
  await expect(iam.createUser({ UserName: 'elsewhere' })).rejects.toThrow('iam:CreateUser')
  await expect(iam.updateUser({ UserName: 'robot', NewPath: '/' })).rejects.toThrow('iam:UpdateUser')
})

it('fills in the caller’s name, also for a call that names no user', async () => {
  const { iam } = await operator(allow('iam:ListAccessKeys', arn('user/${aws:username}')))
  expect((await iam.listAccessKeys({})).AccessKeyMetadata).toHaveLength(1)
  await expect(iam.listAccessKeys({ UserName: 'robot' })).rejects.toThrow('iam:ListAccessKeys')
})

it('lets a group’s Deny beat the user’s Allow, and enforces only the default version', async () => {
  const { UserName, iam } = await operator(allow('iam:*'))
  const PolicyArn = await managed(deny('iam:ListUsers'))
  await sandbox.iam.createGroup({ GroupName: UserName })
  await sandbox.iam.attachGroupPolicy({ GroupName: UserName, PolicyArn })
  await sandbox.iam.addUserToGroup({ GroupName: UserName, UserName })
  await sandbox.iam.createPolicyVersion({ PolicyArn, PolicyDocument: documentOf(deny('s3:*')) })
  await expect(iam.listUsers({})).rejects.toThrow(`with an explicit deny in an identity-based policy: ${PolicyArn}`)
  await sandbox.iam.setDefaultPolicyVersion({ PolicyArn, VersionId: 'v2' })
  expect((await iam.listUsers({})).Users).not.toHaveLength(0)
})

it('intersects with a boundary, which never grants', async () => {
  const { UserName, iam } = await operator(allow(['iam:ListUsers', 'iam:ListGroups']))
  await sandbox.iam.putUserPermissionsBoundary({
    UserName,
    PermissionsBoundary: await managed(allow(['iam:ListGroups', 'iam:ListRoles'])),
  })
  expect((await iam.listGroups({})).IsTruncated).toBe(false)
  await expect(iam.listUsers({})).rejects.toThrow('because no permissions boundary allows the iam:ListUsers action')
  await expect(iam.listRoles({})).rejects.toThrow('because no identity-based policy allows')
})

it('follows the caller’s tags as they change', async () => {
  const { UserName, iam } = await operator(
    allow('iam:ListUsers', '*', { StringEquals: { 'aws:PrincipalTag/team': 'red' } }),
  )
  await expect(iam.listUsers({})).rejects.toThrow('iam:ListUsers')
  await sandbox.iam.tagUser({ UserName, Tags: [{ Key: 'team', Value: 'red' }] })
  expect((await iam.listUsers({})).Users).not.toHaveLength(0)
})

it('wants the right to tag for a creation with tags', async () => {
  const { iam } = await operator(allow('iam:CreateUser'))
  await expect(iam.createUser({ UserName: 'tagged', Tags: [{ Key: 'a', Value: 'b' }] })).rejects.toThrow('iam:TagUser')
})
