import fc from 'fast-check'
import { expect, it } from 'vitest'
import { change, teamForEachTest } from './testing/team'
import { evaluate, Policy } from '@/lib/policy'
import { allowing } from '@/lib/sandbox/testing/fixtures'

const { sandbox, as, user, team } = await teamForEachTest()

// The oracle reads the sandbox after each change was really made, so it shares nothing with effects and previews.
it('lets no random change or set pass by which a user comes to manage permissions', async () => {
  const { iam, accountId } = sandbox
  const managing = ['s3:PutBucketPolicy', 'kms:PutKeyPolicy', 'sqs:AddPermission']
  const [users, groups, policies] = [
    ['dev', 'ops'],
    ['red', 'blue'],
    ['One', 'Two'],
  ]
  const arnOf = (name: string) => `arn:aws:iam::${accountId}:policy/${name}`
  for (const name of users) await user(name)
  for (const GroupName of groups) await iam.createGroup({ GroupName })
  for (const PolicyName of policies) await iam.createPolicy({ PolicyName, PolicyDocument: allowing('s3:*') })

  const readAccount = () => iam.getAccountAuthorizationDetails({ Filter: ['User', 'Group', 'LocalManagedPolicy'] })
  const textOf = (stored) => stored && decodeURIComponent(stored.PolicyDocument ?? stored.Document)
  function powersIn({ UserDetailList, GroupDetailList, Policies }): string[] {
    const managed = (arn) =>
      arn && textOf(Policies.find(({ Arn }) => Arn === arn).PolicyVersionList.find((one) => one.IsDefaultVersion))
    const documentsOf = (one) => [
      ...(one.UserPolicyList ?? one.GroupPolicyList ?? []).map(textOf),
      ...one.AttachedManagedPolicies.map(({ PolicyArn }) => managed(PolicyArn)),
    ]
    return UserDetailList.filter(({ UserName }) => users.includes(UserName)).flatMap((one) => {
      const identity = [one, ...GroupDetailList.filter(({ GroupName }) => one.GroupList.includes(GroupName))].flatMap(
        documentsOf,
      )
      const boundary = managed(one.PermissionsBoundary?.PermissionsBoundaryArn)
      const held = {
        identity: identity.map((text) => Policy.fromJson(text)),
        boundary: boundary && Policy.fromJson(boundary),
      }
      const context = Object.fromEntries((one.Tags ?? []).map(({ Key, Value }) => [`aws:PrincipalTag/${Key}`, Value]))
      return managing
        .filter(
          (action) => evaluate(held, { principal: one.Arn, action, resource: '*', context }).decision === 'allowed',
        )
        .map((action) => `${one.UserName} ${action}`)
    })
  }

  const statement = fc.record({
    Effect: fc.constantFrom('Allow', 'Allow', 'Deny'),
    Action: fc.constantFrom(...managing, 's3:Put*', 's3:GetObject'),
    Resource: fc.constant('*'),
    Condition: fc.constantFrom(undefined, undefined, { StringEquals: { 'aws:PrincipalTag/team': 'yes' } }),
  })
  const choice = fc.record({
    kind: fc.nat(5),
    userName: fc.constantFrom(...users),
    groupName: fc.constantFrom(...groups),
    policyArn: fc.constantFrom(...policies.map(arnOf)),
    isOnGroup: fc.boolean(),
    independent: fc.boolean(),
    document: fc
      .array(statement, { minLength: 1, maxLength: 2 })
      .map((Statement) => JSON.stringify({ Version: '2012-10-17', Statement })),
  })
  /** Each takes back what is there, and otherwise adds it. */
  function changeOf({ kind, userName, groupName, policyArn, isOnGroup, document }, account) {
    const person = account.UserDetailList.find(({ UserName }) => UserName === userName)
    const owner = { type: 'user', name: userName }
    const holder = isOnGroup ? { type: 'group', name: groupName } : owner
    const held = isOnGroup ? account.GroupDetailList.find(({ GroupName }) => GroupName === groupName) : person
    const base = textOf((held.UserPolicyList ?? held.GroupPolicyList)?.[0]) ?? null
    const isAttached = held.AttachedManagedPolicies.some(({ PolicyArn }) => PolicyArn === policyArn)
    const from = person.PermissionsBoundary?.PermissionsBoundaryArn ?? null
    const tag = person.Tags?.[0]?.Value ?? null
    const { DefaultVersionId: versionId, PolicyVersionList: all } = account.Policies.find(
      ({ Arn }) => Arn === policyArn,
    )
    return [
      change(base ? 'inline-policy.delete' : 'inline-policy.put', { holder, name: 'Own', document, base }),
      change(isAttached ? 'policy.detach' : 'policy.attach', { holder, policyArn }),
      change(person.GroupList.includes(groupName) ? 'group.remove-member' : 'group.add-member', {
        groupName,
        userName,
      }),
      change('boundary.set', { holder: owner, from, to: from ? null : policyArn }),
      change('tag.set', { owner, key: 'team', from: tag, to: tag ? null : 'yes' }),
      all.length < 5
        ? change('policy.save-version', { arn: policyArn, versionId, document })
        : change('policy.set-default', {
            arn: policyArn,
            versionId,
            to: all.find((one) => !one.IsDefaultVersion).VersionId,
          }),
    ][kind]
  }

  const { approval } = team().accounts[0]
  approval.require = ['permissions-management']
  const seen = { passed: 0, gained: 0 }
  let account = await readAccount()
  for (const choices of fc.sample(fc.array(choice, { minLength: 1, maxLength: 3 }), { seed: 1, numRuns: 20 })) {
    const set = change('bulk', {
      changes: choices.map((one) => ({ ...changeOf(one, account), independent: one.independent })),
    })
    const had = powersIn(account)
    const { ok, problem } = await as('ann', 'makeChange', set)
    const isHeld = problem?.kind === 'needs-approval'
    if (isHeld) {
      delete team().accounts[0].approval
      await as('ann', 'makeChange', set)
      team().accounts[0].approval = approval
    }
    account = await readAccount()
    const gained = powersIn(account).filter((power) => !had.includes(power))
    if (!isHeld) expect(gained, JSON.stringify(set)).toEqual([])
    seen.passed += Number(ok)
    seen.gained += Number(gained.length > 0)
  }
  expect(Math.min(seen.passed, seen.gained)).toBeGreaterThan(1)
})
