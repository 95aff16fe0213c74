import { accountOf } from '@/lib/insights/account'
import type { Inventory } from '@/lib/model/inventory'

export const ACCOUNT = '111122223333'
export const NOW = '2026-03-01T12:00:00.000Z'
export const arnOf = (resource: string) => `arn:aws:iam::${ACCOUNT}:${resource}`

export const documentOf = (...Statement: object[]) => JSON.stringify({ Version: '2012-10-17', Statement })
export const allow = (Action: string | string[], Resource = '*', more = {}) => ({
  Effect: 'Allow',
  Action,
  Resource,
  ...more,
})
export const deny = (...args: Parameters<typeof allow>) => ({ ...allow(...args), Effect: 'Deny' })
export const trusting = (AWS: string, more = {}) => ({
  Effect: 'Allow',
  Action: 'sts:AssumeRole',
  Principal: { AWS },
  ...more,
})
export const WITH_MFA = { Condition: { Bool: { 'aws:MultiFactorAuthPresent': 'true' } } }

interface Member {
  policies?: string[]
  groups?: string[]
  boundary?: string
  tags?: Record<string, string>
  trust?: object[]
}

/** An inventory from its managed policies' statements, and its members by `type/name`. */
export function inventoryOf(policies: Record<string, object[]>, members: Record<string, Member>) {
  const all = Object.entries(members).map(
    ([resource, { policies = [], groups = [], boundary, tags = {}, trust = [] }]) => ({
      id: `ID-${resource}`,
      name: resource.split('/').at(-1),
      arn: arnOf(resource),
      inlinePolicies: [],
      attachedArns: policies.map((name) => arnOf(`policy/${name}`)),
      ...(resource.startsWith('user') && { groupNames: groups }),
      ...(resource.startsWith('role') && { trustPolicy: documentOf(...trust) }),
      ...(!resource.startsWith('group') && {
        boundaryArn: boundary && arnOf(`policy/${boundary}`),
        tags: Object.entries(tags).map(([key, value]) => ({ key, value })),
      }),
    }),
  )
  const [users, groups, roles] = ['user', 'group', 'role'].map((type) =>
    all.filter(({ arn }) => arn.includes(`:${type}/`)),
  )
  const stored = Object.entries(policies).map(([name, statements]) => ({
    name,
    arn: arnOf(`policy/${name}`),
    document: documentOf(...statements),
  }))
  return { readAt: NOW, gaps: [], users, groups, roles, policies: stored } as unknown as Inventory
}

export const userOf = (inventory: Inventory, name: string) => accountOf(inventory).accessOf({ type: 'user', name })!
