import type { Holder } from '@/lib/model/entities'
import type { Grants, Inventory, InventoryRole, InventoryUser } from '@/lib/model/inventory'
import { nameOf } from '@/lib/model/arn'
import { describeLacking, refuse } from '@/lib/model/problem'
import type { Edit } from '@/lib/model/proposal'

/** A version has been replaced by its document. */
export type ResolvedEdit = Exclude<Edit, { kind: 'version' }>

type Member = Grants & { name: string } & Partial<InventoryUser & InventoryRole>

const same = (one: string | undefined, other: string): boolean => one?.toLowerCase() === other.toLowerCase()
const without = (names: string[] = [], name: string): string[] => names.filter((other) => !same(other, name))

function changeMember(inventory: Inventory, holder: Holder, change: (member: Member) => Partial<Member>): Inventory {
  const list = `${holder.type}s` as const
  const members: Member[] = inventory[list]
  const at = members.findIndex(({ name }) => same(name, holder.name))
  if (at < 0) {
    const lacking = inventory.gaps.length > 0 ? ` ${describeLacking(inventory.gaps)}` : ''
    refuse('missing', `The ${holder.type} ${holder.name} is not among what was read of the account.${lacking}`)
  }
  return { ...inventory, [list]: members.with(at, { ...members[at]!, ...change(members[at]!) }) }
}

function withoutPolicy<Item extends Member>(member: Item, arn: string): Item {
  const bounded = member.boundaryArn === arn
  if (!bounded && !member.attachedArns.includes(arn)) return member
  return { ...member, attachedArns: without(member.attachedArns, arn), ...(bounded && { boundaryArn: undefined }) }
}

function applyEdit(inventory: Inventory, edit: ResolvedEdit): Inventory {
  switch (edit.kind) {
    case 'document': {
      const { policies } = inventory
      const at = policies.findIndex(({ arn }) => arn === edit.policyArn)
      if (at < 0) refuse('missing', `The policy ${nameOf(edit.policyArn)} is not among what was read of the account.`)
      return { ...inventory, policies: policies.with(at, { ...policies[at]!, document: edit.document }) }
    }
    case 'delete-policy':
      return {
        ...inventory,
        users: inventory.users.map((user) => withoutPolicy(user, edit.policyArn)),
        groups: inventory.groups.map((group) => withoutPolicy(group, edit.policyArn)),
        roles: inventory.roles.map((role) => withoutPolicy(role, edit.policyArn)),
      }
    case 'attach':
    case 'detach':
      return changeMember(inventory, edit.holder, ({ attachedArns }) => ({
        attachedArns: without(attachedArns, edit.policyArn).concat(edit.kind === 'attach' ? edit.policyArn : []),
      }))
    case 'boundary':
      return changeMember(inventory, edit.holder, () => ({ boundaryArn: edit.policyArn ?? undefined }))
    case 'inline':
      return changeMember(inventory, edit.holder, ({ inlinePolicies }) => ({
        inlinePolicies: inlinePolicies
          .filter(({ name }) => !same(name, edit.name))
          .concat(edit.document === null ? [] : { name: edit.name, document: edit.document }),
      }))
    case 'join':
    case 'leave':
      return changeMember(inventory, edit.holder, ({ groupNames }) => ({
        groupNames: without(groupNames, edit.groupName).concat(edit.kind === 'join' ? edit.groupName : []),
      }))
    case 'trust':
      return changeMember(inventory, edit.holder, () => ({ trustPolicy: edit.document }))
    case 'tag':
      return changeMember(inventory, edit.holder, ({ tags = [] }) => ({
        tags: tags
          .filter(({ key }) => !same(key, edit.key))
          .concat(edit.value === null ? [] : { key: edit.key, value: edit.value }),
      }))
    case 'delete-holder':
      // Emptied and not removed, so that it can still be compared with what it was.
      return changeMember(inventory, edit.holder, () => ({ attachedArns: [], inlinePolicies: [], groupNames: [] }))
    case 'create-user':
      return inventory
  }
}

/** The inventory with the users that the edits create, holding nothing yet. `identityArn` gives their account. */
export function withNewUsers(inventory: Inventory, edits: readonly ResolvedEdit[], identityArn: string): Inventory {
  const [, partition, , , account] = identityArn.split(':')
  const created = edits.flatMap((edit): InventoryUser[] => {
    if (edit.kind !== 'create-user') return []
    const { name } = edit.holder
    const { path } = edit
    if (inventory.users.some((user) => same(user.name, name)))
      refuse('conflict', `A user named ${name} exists already.`)
    const entity = { id: 'AIDANEW', name, path, arn: `arn:${partition}:iam::${account}:user${path}${name}` }
    return [{ ...entity, createdAt: inventory.readAt, tags: [], groupNames: [], attachedArns: [], inlinePolicies: [] }]
  })
  return created.length > 0 ? { ...inventory, users: [...inventory.users, ...created] } : inventory
}

/** Whatever an edit does not touch stays the same object, which is how a comparison knows it to be unchanged. */
export const applyEdits = (inventory: Inventory, edits: readonly ResolvedEdit[]): Inventory =>
  edits.reduce(applyEdit, inventory)
