import { describe, expect, it } from 'vitest'
import type { Inventory } from '@/lib/model/inventory'
import { affectedByMove, trustPoliciesNaming } from './mentions'

const arnOf = (resource: string) => `arn:aws:iam::111122223333:${resource}`
const subject = (resource: string) => ({ arn: arnOf(resource), name: resource.split('/').at(-1)! })
const entity = (resource: string) => ({
  ...subject(resource),
  id: `ID-${resource}`,
  inlinePolicies: [],
  attachedArns: [],
})
const documentOf = (fields: object) =>
  JSON.stringify({ Version: '2012-10-17', Statement: { Effect: 'Allow', Action: '*', ...fields } })
const when = (key: string, value: string) => ({ Resource: '*', Condition: { StringLike: { [key]: value } } })

const ANA = entity('user/team/ana')
const [RENAMED, MOVED] = [subject('user/team/bo'), subject('user/other/ana')]
const HOME = 'arn:aws:s3:::home/${aws:username}/*'

function inventoryOf(parts: object) {
  return { users: [{ ...ANA, groupNames: [] }], groups: [], roles: [], policies: [], ...parts } as unknown as Inventory
}

describe('affectedByMove', () => {
  it.each([
    ['the old ARN', { Resource: ANA.arn }, true, true],
    ['the old ARN as an exception', { NotResource: ANA.arn }, true, true],
    ['the ARN that is taken on', { Resource: RENAMED.arn }, true, false],
    ['a pattern over the path', { Resource: arnOf('user/team/*') }, false, true],
    ['a pattern over everyone', { Resource: arnOf('user/*') }, false, false],
    ['a longer name', { Resource: `${ANA.arn}stasia` }, false, false],
    ['a condition on the ARN', when('aws:PrincipalArn', ANA.arn), true, true],
    ['a condition on the name', when('AWS:UserName', 'an*'), true, false],
    ['the name under another key', when('aws:PrincipalTag/owner', 'ana'), false, false],
    ['the variable', { Resource: HOME }, true, false],
    ['the variable under a path', { Resource: arnOf('user/team/${aws:username}') }, true, true],
  ])('judges %s', (_, fields, byRename, byMove) => {
    const policy = { ...subject('policy/P'), document: documentOf(fields) }
    const inventory = inventoryOf({
      users: [{ ...ANA, groupNames: [], attachedArns: [policy.arn] }],
      policies: [policy],
    })
    expect([RENAMED, MOVED].map((to) => affectedByMove(inventory, ANA, to).length > 0)).toEqual([byRename, byMove])
  })

  it('counts the variable only in policies that apply to the user', () => {
    const document = documentOf({ Resource: HOME })
    const holding = (resource: string) => ({ ...entity(resource), inlinePolicies: [{ name: resource, document }] })
    const inventory = inventoryOf({
      users: [
        { ...holding('user/team/ana'), groupNames: ['in'], boundaryArn: arnOf('policy/Fence') },
        { ...holding('user/cy'), groupNames: ['out'] },
      ],
      groups: [{ ...holding('group/in'), attachedArns: [arnOf('policy/Shared')] }, holding('group/out')],
      policies: ['Fence', 'Shared', 'Unused'].map((name) => ({ ...subject(`policy/${name}`), document })),
    })
    const names = affectedByMove(inventory, ANA, RENAMED).map(({ place }) => place.name)
    expect(names).toEqual(['Fence', 'Shared', 'user/team/ana', 'group/in'])
  })

  it('finds a group’s ARN, and does not take its name for a user’s', () => {
    const group = entity('group/ana')
    const document = documentOf({ ...when('aws:username', 'ana'), Resource: group.arn })
    const inventory = inventoryOf({ groups: [group], policies: [{ ...subject('policy/P'), document }] })
    expect(affectedByMove(inventory, group, subject('group/bo'))).toMatchObject([{ values: [group.arn] }])
  })

  it('searches a document that cannot be read as text', () => {
    const inventory = inventoryOf({ policies: [{ ...subject('policy/P'), document: `{ ${ANA.arn}` }] })
    expect(affectedByMove(inventory, ANA, RENAMED)).toMatchObject([{ values: ['ana'] }])
  })
})

it('finds the trust policies that name a user by ARN, by id or in a condition', () => {
  const trusts = {
    byArn: { Principal: { AWS: ANA.arn } },
    byId: { Principal: { AWS: ANA.id } },
    byCondition: { Principal: '*', Condition: { ArnEquals: { 'aws:PrincipalArn': ANA.arn } } },
    another: { Principal: { AWS: `${ANA.arn}stasia` } },
  }
  const roles = Object.entries(trusts).map(([name, fields]) => ({
    ...entity(`role/${name}`),
    trustPolicy: documentOf(fields),
  }))
  const names = trustPoliciesNaming(inventoryOf({ roles }), ANA).map(({ place }) => place.name)
  expect(names).toEqual(['byArn', 'byId', 'byCondition'])
})
