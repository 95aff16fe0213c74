import type { Account, Entity, Holder, Policy, Principal, User } from './state'
import { byName, sortedBy, type Table } from './table'

export type HolderKind = 'User' | 'Group' | 'Role'

export interface PolicyUse {
  kind: HolderKind
  holder: Holder
  usage: 'PermissionsPolicy' | 'PermissionsBoundary'
}

function append<T>(map: Map<string, T[]>, key: string, value: T): void {
  const values = map.get(key)
  if (values) values.push(value)
  else map.set(key, [value])
}

/** Views of an account that are built on first use. A write discards them, so they cannot drift from the state. */
export class Indexes {
  private readonly sortedTables = new Map<Table<Entity>, readonly Entity[]>()
  private members?: Map<string, User[]>
  private uses?: Map<string, PolicyUse[]>

  constructor(private readonly account: Account) {}

  sorted<T extends Entity>(table: Table<T>): readonly T[] {
    if (!this.sortedTables.has(table)) this.sortedTables.set(table, sortedBy(Object.values(table), byName))
    return this.sortedTables.get(table) as readonly T[]
  }

  membersOf(group: Holder): readonly User[] {
    if (!this.members) {
      this.members = new Map()
      for (const user of this.sorted(this.account.users)) {
        for (const name of user.groupNames) append(this.members, name, user)
      }
    }
    return this.members.get(group.name) ?? []
  }

  usesOf(policy: Policy): readonly PolicyUse[] {
    this.uses ??= this.collectUses()
    return this.uses.get(policy.arn) ?? []
  }

  private collectUses(): Map<string, PolicyUse[]> {
    const uses = new Map<string, PolicyUse[]>()
    const collect = (kind: HolderKind, table: Table<Holder & Partial<Principal>>): void => {
      for (const holder of Object.values(table)) {
        for (const arn of holder.attachedArns) append(uses, arn, { kind, holder, usage: 'PermissionsPolicy' })
        if (holder.boundaryArn) append(uses, holder.boundaryArn, { kind, holder, usage: 'PermissionsBoundary' })
      }
    }
    collect('User', this.account.users)
    collect('Group', this.account.groups)
    collect('Role', this.account.roles)
    return uses
  }
}
