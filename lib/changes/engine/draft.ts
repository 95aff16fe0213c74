import { getInventoryPolicy } from '@/lib/account/inventory'
import { withHolders } from '@/lib/account/named-holders'
import type { Connection } from '@/lib/aws/connection/connection'
import type { Entity, Holder, HolderType, Identity } from '@/lib/model/entities'
import type { Inventory, InventoryMember, InventoryPolicy } from '@/lib/model/inventory'
import { describeLacking, refuse } from '@/lib/model/problem'

const HOLDER_TYPES = ['user', 'group', 'role'] as const

/**
 * The account's model while effects are applied to it. The inventory itself is never changed, and whatever no effect
 * touches stays the same object, which is how a preview knows it to be unchanged. What the inventory lacks, such as one
 * of AWS's policies that nobody holds yet, is read when an effect first names it, and joins both sides.
 */
export class AccountDraft {
  /** By lower-case name. Undefined for one that an effect has removed. */
  private readonly members: Record<HolderType, Map<string, InventoryMember | undefined>> = {
    user: new Map(),
    group: new Map(),
    role: new Map(),
  }
  /** By lower-case ARN, since IAM takes a policy's name in any case. So are `newVersions`. */
  private readonly policies = new Map<string, InventoryPolicy | undefined>()
  /** For each policy that an effect has created, its versions' documents from v1 on. IAM cannot be asked for those. */
  readonly newVersions = new Map<string, string[]>()
  private created = 0

  constructor(
    readonly connection: Connection,
    private readonly identity: Identity,
    public before: Inventory,
  ) {
    this.takeIn(before)
  }

  get after(): Inventory {
    const present = <Item>(items: Map<string, Item | undefined>): Item[] =>
      [...items.values()].filter((item) => item !== undefined)
    const [users, groups, roles] = HOLDER_TYPES.map((type) => present(this.members[type]))
    return { ...this.before, users, groups, roles, policies: present(this.policies) } as Inventory
  }

  async get({ type, name }: Holder): Promise<InventoryMember> {
    const key = name.toLowerCase()
    if (!this.members[type].has(key)) this.takeIn(await withHolders(this.connection, this.before, [{ type, name }]))
    const { gaps } = this.before
    const lacking = gaps.length > 0 ? ` ${describeLacking(gaps)}` : ''
    return (
      this.members[type].get(key) ??
      refuse('missing', `The ${type} ${name} is not among what was read of the account.${lacking}`)
    )
  }

  async update(holder: Holder, change: (member: InventoryMember) => Partial<InventoryMember>): Promise<void> {
    const member = await this.get(holder)
    const changed = { ...member, ...change(member) }
    this.members[holder.type].set(holder.name.toLowerCase(), undefined).set(changed.name.toLowerCase(), changed)
  }

  /** `change` gives nothing for one that stays as it is. */
  updateAll(change: (member: InventoryMember) => Partial<InventoryMember> | false | undefined): void {
    for (const members of Object.values(this.members)) {
      for (const [key, member] of members) {
        const changed = member && change(member)
        if (changed) members.set(key, { ...member, ...changed })
      }
    }
  }

  async add(type: HolderType, given: Partial<InventoryMember> & Pick<Entity, 'name' | 'path'>): Promise<void> {
    const key = given.name.toLowerCase()
    if (this.members[type].get(key)) refuse('conflict', `A ${type} named ${given.name} exists already.`)
    const empty = { attachedArns: [], inlinePolicies: [], ...(type !== 'group' && { tags: [] }) }
    const member = { ...empty, ...(type === 'user' && { groupNames: [] }), ...given, ...this.newEntity(type, given) }
    this.members[type].set(key, member)
  }

  async remove(holder: Holder): Promise<void> {
    await this.get(holder)
    this.members[holder.type].set(holder.name.toLowerCase(), undefined)
  }

  async policy(arn: string): Promise<InventoryPolicy> {
    const key = arn.toLowerCase()
    if (!this.policies.has(key)) {
      const policy = await getInventoryPolicy(this.connection, arn)
      this.before = { ...this.before, policies: [...this.before.policies, policy] }
      this.policies.set(key, policy)
    }
    return this.policies.get(key) ?? refuse('missing', `An earlier step deletes ${arn}.`)
  }

  /** Undefined removes it. */
  setPolicy(arn: string, policy: InventoryPolicy | undefined): void {
    this.policies.set(arn.toLowerCase(), policy)
  }

  arnOf(type: HolderType | 'policy', { name, path }: Pick<Entity, 'name' | 'path'>): string {
    return `arn:${this.identity.partition}:iam::${this.identity.accountId}:${type}${path}${name}`
  }

  /** IAM will choose the id. This one only has to differ from all others. */
  newEntity(type: HolderType | 'policy', { name, path }: Pick<Entity, 'name' | 'path'>): Entity {
    return {
      id: `NEW${++this.created}`,
      name,
      path,
      arn: this.arnOf(type, { name, path }),
      createdAt: this.before.readAt,
    }
  }

  private takeIn(inventory: Inventory): void {
    this.before = inventory
    for (const type of HOLDER_TYPES) {
      for (const member of inventory[`${type}s`]) {
        const key = member.name.toLowerCase()
        if (!this.members[type].has(key)) this.members[type].set(key, member)
      }
    }
    for (const policy of inventory.policies)
      if (!this.policies.has(policy.arn.toLowerCase())) this.setPolicy(policy.arn, policy)
  }
}
