import fc from 'fast-check'
import { expect, test } from 'vitest'
import { allowing, emptySandboxForEachTest, READ_ONLY_ARN, refusal, trusting } from '../testing/fixtures'

const box = emptySandboxForEachTest()
const names = async (input = {}) => (await box.iam.listUsers(input)).Users.map((user) => user.UserName)

test('names ignore case and keep their spelling', async () => {
  const { User } = await box.iam.createUser({ UserName: 'Build+Bot@example.com', Path: '/ci/' })
  expect(User.UserId).toMatch(/^AIDA[A-Z2-7]{17}$/)
  expect(User.Arn).toBe('arn:aws:iam::111122223333:user/ci/Build+Bot@example.com')
  expect((await box.iam.getUser({ UserName: 'BUILD+bot@example.com' })).User).toEqual(User)
  expect(await refusal(box.iam.createUser({ UserName: 'build+bot@example.com' }))).toBe(
    '409 EntityAlreadyExists: User with name build+bot@example.com already exists.',
  )
})

test.each(['__proto__', 'constructor', 'toString', '42'])('%s is an ordinary name', async (UserName) => {
  expect(await refusal(box.iam.getUser({ UserName }))).toBe(
    `404 NoSuchEntity: The user with name ${UserName} cannot be found.`,
  )
  await box.iam.createUser({ UserName })
  expect(await names()).toContain(UserName)
  await box.iam.deleteUser({ UserName })
  expect(await names()).toEqual(['iamdeck-admin'])
})

test.each([
  [
    { UserName: 'x'.repeat(65) },
    "Value at 'userName' failed to satisfy constraint: Member must have length less than or equal to 64",
  ],
  [{ UserName: 'a b' }, 'The specified value for userName is invalid. It must contain only alphanumeric characters'],
  [{ UserName: 'a', Path: '/open' }, 'The specified value for path is invalid. It must begin and end with /'],
  [{ UserName: 'a', Tags: [{ Key: '<b>', Value: '' }] }, 'Member must satisfy regular expression pattern'],
])('bad input %# creates nothing', async (input, message) => {
  const answer = await refusal(box.iam.createUser(input))
  expect(answer).toMatch(/^400 ValidationError/)
  expect(answer).toContain(message)
  expect(await names()).toEqual(['iamdeck-admin'])
})

test('any valid path survives signing, the form encoding and XML', async () => {
  await box.iam.createUser({ UserName: 'a' })
  await fc.assert(
    fc.asyncProperty(fc.stringMatching(/^[!-~]{1,30}$/), async (middle) => {
      await box.iam.updateUser({ UserName: 'a', NewPath: `/${middle}/` })
      expect((await box.iam.getUser({ UserName: 'a' })).User.Path).toBe(`/${middle}/`)
    }),
    { numRuns: 30 },
  )
})

test('lists omit tags and the boundary', async () => {
  const Tags = [{ Key: 'team', Value: 'data' }]
  await box.iam.createUser({ UserName: 'a', Path: '/x/', Tags, PermissionsBoundary: READ_ONLY_ARN })
  expect((await box.iam.getUser({ UserName: 'a' })).User).toMatchObject({
    Tags,
    PermissionsBoundary: { PermissionsBoundaryType: 'Policy', PermissionsBoundaryArn: READ_ONLY_ARN },
  })
  const { Users } = await box.iam.listUsers({ PathPrefix: '/x' })
  expect(Users.map((user) => Object.keys(user).sort())).toEqual([['Arn', 'CreateDate', 'Path', 'UserId', 'UserName']])
  expect((await box.iam.getUser({})).User.Tags).toBeUndefined()
})

test('pages follow a marker, also past a deleted user', async () => {
  for (const UserName of ['c', 'a', 'B']) await box.iam.createUser({ UserName })
  const first = await box.iam.listUsers({ MaxItems: 2 })
  expect(first).toMatchObject({ IsTruncated: true, Users: [{ UserName: 'a' }, { UserName: 'B' }] })
  await box.iam.deleteUser({ UserName: 'b' })
  const second = await box.iam.listUsers({ MaxItems: 2, Marker: first.Marker })
  expect(second).toMatchObject({ IsTruncated: false, Users: [{ UserName: 'c' }, { UserName: 'iamdeck-admin' }] })
  expect(second.Marker).toBeUndefined()
  expect(await refusal(box.iam.listUsers({ Marker: 'invented' }))).toBe('400 ValidationError: Invalid Marker.')
  expect(await refusal(box.iam.listRoles({ Marker: first.Marker }))).toBe('400 ValidationError: Invalid Marker.')
  expect(await refusal(box.iam.listUsers({ MaxItems: 1001 }))).toContain('less than or equal to 1000')
})

test('a rename keeps the id, keys, groups and trust', async () => {
  const { User } = await box.iam.createUser({ UserName: 'old' })
  const { AccessKey } = await box.iam.createAccessKey({ UserName: 'old' })
  await box.iam.createGroup({ GroupName: 'g' })
  await box.iam.addUserToGroup({ GroupName: 'g', UserName: 'old' })
  await box.iam.createRole({ RoleName: 'r', AssumeRolePolicyDocument: trusting({ AWS: User.Arn }) })
  expect(await refusal(box.iam.updateUser({ UserName: 'old', NewUserName: 'IAMDECK-admin' }))).toMatch(
    /^409 EntityAlreadyExists/,
  )
  await box.iam.updateUser({ UserName: 'old', NewUserName: 'new', NewPath: '/p/' })

  const Arn = 'arn:aws:iam::111122223333:user/p/new'
  expect((await box.iam.getGroup({ GroupName: 'g' })).Users).toEqual([{ ...User, UserName: 'new', Path: '/p/', Arn }])
  expect((await box.iam.getAccessKeyLastUsed({ AccessKeyId: AccessKey.AccessKeyId })).UserName).toBe('new')
  expect(decodeURIComponent((await box.iam.getRole({ RoleName: 'r' })).Role.AssumeRolePolicyDocument)).toBe(
    trusting({ AWS: Arn }),
  )
  expect(await refusal(box.iam.getUser({ UserName: 'old' }))).toMatch(/^404 NoSuchEntity/)
})

test('a user is deleted only once nothing depends on it', async () => {
  const user = { UserName: 'a' }
  await box.iam.createUser(user)
  await box.iam.createGroup({ GroupName: 'g' })
  const { AccessKeyId } = (await box.iam.createAccessKey(user)).AccessKey
  await box.iam.addUserToGroup({ ...user, GroupName: 'g' })
  await box.iam.attachUserPolicy({ ...user, PolicyArn: READ_ONLY_ARN })
  await box.iam.putUserPolicy({ ...user, PolicyName: 'p', PolicyDocument: allowing('s3:*') })
  const steps = {
    'delete access keys': () => box.iam.deleteAccessKey({ ...user, AccessKeyId }),
    'remove users from group': () => box.iam.removeUserFromGroup({ ...user, GroupName: 'g' }),
    'detach all policies': () => box.iam.detachUserPolicy({ ...user, PolicyArn: READ_ONLY_ARN }),
    'delete policies': () => box.iam.deleteUserPolicy({ ...user, PolicyName: 'p' }),
  }
  for (const [remedy, step] of Object.entries(steps)) {
    expect(await refusal(box.iam.deleteUser(user))).toBe(
      `409 DeleteConflict: Cannot delete entity, must ${remedy} first.`,
    )
    await step()
  }
  expect(await refusal(box.iam.deleteUser(user))).toBe('accepted')
})

test('tag keys ignore case, and a user holds 50', async () => {
  const UserName = 'iamdeck-admin'
  const tag = (...keys: string[]) => box.iam.tagUser({ UserName, Tags: keys.map((Key) => ({ Key, Value: Key })) })
  await tag('team', 'other')
  await tag('TEAM')
  await box.iam.untagUser({ UserName, TagKeys: ['OTHER'] })
  expect((await box.iam.listUserTags({ UserName })).Tags).toEqual([{ Key: 'TEAM', Value: 'TEAM' }])
  expect(await refusal(tag('a', 'A'))).toMatch(/^400 InvalidInput: Duplicate tag keys/)
  await tag(...Array.from({ length: 49 }, (_, index) => `k${index}`))
  expect(await refusal(tag('one-more'))).toMatch(/^409 LimitExceeded/)
})
