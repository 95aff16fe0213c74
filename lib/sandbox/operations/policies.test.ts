import { paginateListPolicies } from '@aws-sdk/client-iam'
import { describe, expect, test } from 'vitest'
import {
  allowing,
  documentOfSize,
  emptySandboxForEachTest,
  READ_ONLY_ARN,
  refusal,
  trusting,
} from '../testing/fixtures'

const box = emptySandboxForEachTest()
const PolicyArn = 'arn:aws:iam::111122223333:policy/p'
const create = (PolicyDocument = allowing('s3:*'), PolicyName = 'p') =>
  box.iam.createPolicy({ PolicyName, PolicyDocument, Description: 'Sample' })

test('a document is percent-encoded exactly once', async () => {
  const document = allowing('s3:*', 'arn:aws:s3:::b/a b%2Fé')
  await create(document)
  const { Document } = (await box.iam.getPolicyVersion({ PolicyArn, VersionId: 'v1' })).PolicyVersion
  expect(Document).toContain('a%20b%252F')
  expect(Document).toContain('s3%3A%2A')
  expect(decodeURIComponent(Document)).toBe(document)
})

test('bad, large and duplicate policies are refused', async () => {
  expect(await refusal(create('{'))).toBe('400 MalformedPolicyDocument: Syntax errors in policy.')
  expect(await refusal(create(documentOfSize(6145)))).toBe(
    '409 LimitExceeded: Cannot exceed quota for PolicySize: 6144',
  )
  await create(documentOfSize(6144).replace('xx', 'x   x'))
  expect(await refusal(create(undefined, 'P'))).toBe(
    '409 EntityAlreadyExists: A policy called P already exists. Duplicate names are not allowed.',
  )
})

test('a policy holds five versions and never reuses an id', async () => {
  await create()
  const save = (SetAsDefault = false) =>
    box.iam.createPolicyVersion({ PolicyArn, PolicyDocument: allowing('ec2:*'), SetAsDefault })
  for (const setAsDefault of [false, true, false, false]) await save(setAsDefault)
  expect(await refusal(save())).toMatch(/^409 LimitExceeded: A managed policy can have up to 5 versions/)
  expect(await refusal(box.iam.deletePolicyVersion({ PolicyArn, VersionId: 'v3' }))).toBe(
    '409 DeleteConflict: Cannot delete the default version of a policy.',
  )
  expect(await refusal(box.iam.deletePolicy({ PolicyArn }))).toMatch(/^409 DeleteConflict/)
  await box.iam.deletePolicyVersion({ PolicyArn, VersionId: 'v5' })
  await save()
  await box.iam.setDefaultPolicyVersion({ PolicyArn, VersionId: 'v2' })
  const first = await box.iam.listPolicyVersions({ PolicyArn, MaxItems: 3 })
  const rest = await box.iam.listPolicyVersions({ PolicyArn, Marker: first.Marker })
  expect([...first.Versions, ...rest.Versions].map((version) => version.VersionId)).toEqual([
    'v6',
    'v4',
    'v3',
    'v2',
    'v1',
  ])
  expect(rest.Versions[0]).toEqual({ VersionId: 'v2', IsDefaultVersion: true, CreateDate: expect.any(Date) })
  expect(await refusal(box.iam.getPolicyVersion({ PolicyArn, VersionId: 'v5' }))).toBe(
    `404 NoSuchEntity: Policy ${PolicyArn} version v5 does not exist or is not attachable.`,
  )
})

test('use as a boundary is counted apart, and blocks deletion', async () => {
  await create()
  const UserName = 'bounded'
  await box.iam.createUser({ UserName })
  await box.iam.putUserPermissionsBoundary({ UserName, PermissionsBoundary: PolicyArn })
  expect((await box.iam.getPolicy({ PolicyArn })).Policy).toMatchObject({
    AttachmentCount: 0,
    PermissionsBoundaryUsageCount: 1,
    Description: 'Sample',
    Tags: [],
  })
  const users = async (PolicyUsageFilter) =>
    (await box.iam.listEntitiesForPolicy({ PolicyArn, PolicyUsageFilter })).PolicyUsers
  expect(await users('PermissionsBoundary')).toMatchObject([{ UserName }])
  expect(await users('PermissionsPolicy')).toEqual([])
  expect(await refusal(box.iam.deletePolicy({ PolicyArn }))).toBe(
    '409 DeleteConflict: Cannot delete a policy attached to entities.',
  )
  await box.iam.deleteUserPermissionsBoundary({ UserName })
  await box.iam.deletePolicy({ PolicyArn })
  expect(await refusal(box.iam.getPolicy({ PolicyArn }))).toBe(`404 NoSuchEntity: Policy ${PolicyArn} was not found.`)
})

test('AWS managed policies are listed once each, and cannot be changed', async () => {
  await create(undefined, 'ReadOnlyAccess')
  const arns = []
  for await (const page of paginateListPolicies({ client: box.iam, pageSize: 1000 }, {}))
    arns.push(...page.Policies.map((policy) => policy.Arn))
  expect(new Set(arns).size).toBe(arns.length)
  expect(arns).toEqual(
    expect.arrayContaining([
      READ_ONLY_ARN,
      'arn:aws:iam::aws:policy/job-function/Billing',
      'arn:aws:iam::111122223333:policy/ReadOnlyAccess',
    ]),
  )
  const { Policies: local } = await box.iam.listPolicies({ Scope: 'Local' })
  expect(local.map((policy) => [policy.PolicyName, policy.Description])).toEqual([['ReadOnlyAccess', undefined]])
  expect((await box.iam.listPolicies({ OnlyAttached: true })).Policies).toMatchObject([
    { PolicyName: 'AdministratorAccess' },
  ])
  const { Policies: jobs } = await box.iam.listPolicies({ PathPrefix: '/job-function/' })
  expect([...new Set(jobs.map((policy) => policy.Path))]).toEqual(['/job-function/'])
  expect(await refusal(box.iam.deletePolicy({ PolicyArn: READ_ONLY_ARN }))).toMatch(/^403 AccessDenied/)
})

describe.each([
  ['User', 2048],
  ['Group', 5120],
  ['Role', 10240],
])('policies of a %s', (kind, inlineLimit) => {
  const call = (method: string, input = {}) =>
    box.iam[method.replace('_', kind)]({ [`${kind}Name`]: 'holder', ...input })
  const createHolder = () => call('create_', { AssumeRolePolicyDocument: trusting() })

  test('attach counts once, detach needs an attachment, and ten is the limit', async () => {
    await Promise.all([createHolder(), create()])
    await call('attach_Policy', { PolicyArn })
    await call('attach_Policy', { PolicyArn: PolicyArn.replace(/p$/, 'P') })
    expect((await call('listAttached_Policies')).AttachedPolicies).toEqual([{ PolicyName: 'p', PolicyArn }])
    expect((await box.iam.listEntitiesForPolicy({ PolicyArn }))[`Policy${kind}s`]).toMatchObject([
      { [`${kind}Name`]: 'holder' },
    ])
    await call('detach_Policy', { PolicyArn })
    expect(await refusal(call('detach_Policy', { PolicyArn }))).toBe(
      `404 NoSuchEntity: Policy ${PolicyArn} was not found.`,
    )
    expect(await refusal(call('attach_Policy', { PolicyArn: 'nonsense' }))).toBe(
      '400 ValidationError: ARN nonsense is not valid.',
    )
    for (let index = 0; index < 10; index++)
      await call('attach_Policy', { PolicyArn: (await create(undefined, `p${index}`)).Policy.Arn })
    expect(await refusal(call('attach_Policy', { PolicyArn }))).toBe(
      `409 LimitExceeded: Cannot exceed quota for PoliciesPer${kind}: 10`,
    )
  })

  test('inline sizes are summed, and a replaced policy counts once', async () => {
    await createHolder()
    const put = (PolicyName: string, size: number) =>
      call('put_Policy', { PolicyName, PolicyDocument: documentOfSize(size) })
    await put('a', inlineLimit)
    await put('a', inlineLimit - 200)
    expect(await refusal(put('b', 201))).toBe(
      `409 LimitExceeded: Maximum policy size of ${inlineLimit} bytes exceeded for ${kind.toLowerCase()} holder`,
    )
    await put('b', 200)
    expect(decodeURIComponent((await call('get_Policy', { PolicyName: 'b' })).PolicyDocument)).toBe(documentOfSize(200))
    await call('delete_Policy', { PolicyName: 'a' })
    expect((await call('list_Policies')).PolicyNames).toEqual(['b'])
    expect(await refusal(call('get_Policy', { PolicyName: 'a' }))).toBe(
      `404 NoSuchEntity: The ${kind.toLowerCase()} policy with name a cannot be found.`,
    )
  })
})
