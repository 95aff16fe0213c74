import type { Holder, Timestamp } from '@/lib/model/entities'
import type {
  Grants,
  InlinePolicy,
  Inventory,
  InventoryGroup,
  InventoryPolicy,
  InventoryRole,
  InventoryUser,
} from '@/lib/model/inventory'
import { revocationsIn } from '@/lib/model/revocation'
import { endOf, hasEnded } from '@/lib/model/temporary'
import { compilePolicy, Policy, type CompiledPolicy, type RequestContext } from '@/lib/policy'
import { remembered } from '@/lib/policy/diff/memo'
import { guardrailsOf, type Guardrails } from './guardrails'

/** Where a policy is kept: a managed one has an ARN, and an inline one a holder. */
export type PolicySource = { name: string; arn: string } | { name: string; holder: Holder }

export interface HeldPolicy {
  policy: CompiledPolicy
  source: PolicySource
  /** The group through which a user holds it. */
  group?: string
  /** The end of the temporary grant that it is a copy for. */
  until?: Timestamp
}

/** A user, group or role with all that it holds, in the shapes that `evaluate` and `AccessComparer` take. */
export interface Access {
  holder: Holder
  arn: string
  holdings: {
    identity: CompiledPolicy[]
    boundary?: CompiledPolicy
    /** By level. Empty for one whom no SCP binds, and absent where they are not seen. */
    scps?: CompiledPolicy[][]
    /** Likewise. They hold for this account's resources only: leave them out of a request on another account's. */
    rcps?: CompiledPolicy[][]
    /** For `AccessComparer`, so that a region lock does not make all access conditional. `evaluate` counts the lock. */
    inAllowedRegion?: boolean
  }
  /** A group makes no requests, so it has no principal. */
  subject: { principal?: string; context: RequestContext }
  /** The identity policies, then the boundary. */
  held: HeldPolicy[]
  /** Its inline policies that only revoke old sessions. They bind no new session, and so are not among the above. */
  revocations?: HeldPolicy[]
  /** Policies and groups that could not be read. While there is one, no answer about this holder is sure. */
  unreadable: string[]
}

type Member = InventoryUser | InventoryGroup | InventoryRole

// By object, so that two inventories that share a policy share its compiled form, and a comparison sees it as unchanged.
const compiled = new WeakMap<object, CompiledPolicy | undefined>()

function compileOnce(owner: object, name: string, document: string): CompiledPolicy | undefined {
  if (!compiled.has(owner)) {
    try {
      compiled.set(owner, compilePolicy(Policy.fromJson(document), name))
    } catch {
      // IAM stores some documents whose meaning is not certain, such as one with a duplicate key.
      compiled.set(owner, undefined)
    }
  }
  return compiled.get(owner)
}

export const compiledOf = (policy: InventoryPolicy | InlinePolicy): CompiledPolicy | undefined =>
  compileOnce(policy, policy.name, policy.document)

export const trustOf = (role: InventoryRole): CompiledPolicy | undefined =>
  compileOnce(role, 'Trust policy', role.trustPolicy)

/** Neither SCPs nor RCPs bind a service-linked role. */
const UNBOUND = { scps: [], rcps: [] }

const subjects = new WeakMap<Member, { shared: RequestContext; subject: Access['subject'] }>()

/** By object too, so that a preview makes none anew for those whose own entry stays as it is. */
function subjectOf(member: InventoryUser | InventoryRole, shared: RequestContext): Access['subject'] {
  const known = subjects.get(member)
  if (known?.shared === shared) return known.subject
  const context = Object.fromEntries(member.tags.map(({ key, value }) => [`aws:PrincipalTag/${key}`, value]))
  // A role's aws:userid holds the name of a session, which is not known.
  if ('groupNames' in member) context['aws:userid'] = member.id
  const subject = { principal: member.arn, context: Object.assign(context, shared) }
  subjects.set(member, { shared, subject })
  return subject
}

/** Policies as they are held, and the names of those that could not be read. */
type Gathered = Pick<Access, 'held' | 'unreadable'>

function add(
  { held, unreadable }: Gathered,
  stored: InventoryPolicy | InlinePolicy | undefined,
  source: PolicySource,
  group?: string,
): CompiledPolicy | undefined {
  const policy = stored && compiledOf(stored)
  const until = stored && endOf(stored)
  if (policy) held.push({ policy, source, group, ...(until && { until }) })
  else unreadable.push(source.name)
  return policy
}

/** Room for a clock that is wrong. A policy that names a later time than this shuts out new sessions too. */
const NEAR_FUTURE_MS = 3_600_000

const byName = <Item extends Member>(items: Item[]): Map<string, Item> =>
  new Map(items.map((item) => [item.name.toLowerCase(), item]))

/** An inventory, indexed to answer who holds what. Names ignore case. */
export class Account {
  readonly policies: Map<string, InventoryPolicy>
  readonly members: {
    user: Map<string, InventoryUser>
    group: Map<string, InventoryGroup>
    role: Map<string, InventoryRole>
  }
  /** The organization's policies. It names the policy and the level of a statement in `scps` or `rcps`. */
  readonly guardrails: Guardrails
  /** The time at which conditions on the clock are judged. */
  readonly now: Timestamp
  private readonly accesses = new Map<Member, Access>()
  private readonly throughGroups = new Map<string, Gathered>()
  private readonly sources = new Map<string, PolicySource>()

  constructor(readonly inventory: Inventory) {
    this.now = inventory.judgedAt ?? inventory.readAt
    this.guardrails = guardrailsOf(inventory.organization)
    this.policies = new Map(inventory.policies.map((policy) => [policy.arn, policy]))
    this.members = { user: byName(inventory.users), group: byName(inventory.groups), role: byName(inventory.roles) }
  }

  /** Every user and role. */
  principals(): Holder[] {
    const { users, roles } = this.inventory
    return [
      ...users.map(({ name }): Holder => ({ type: 'user', name })),
      ...roles.map(({ name }): Holder => ({ type: 'role', name })),
    ]
  }

  accessOf({ type, name }: Holder): Access | undefined {
    const member = this.members[type].get(name.toLowerCase())
    return member && remembered(this.accesses, member, () => this.gather({ type, name: member.name }, member))
  }

  private sourceOf(arn: string): PolicySource {
    return remembered(this.sources, arn, () => ({ name: arn.slice(arn.lastIndexOf('/') + 1), arn }))
  }

  private grantsOf(holder: Holder, { inlinePolicies, attachedArns }: Grants, group?: string): Gathered {
    const gathered: Gathered = { held: [], unreadable: [] }
    // A temporary grant that has ended neither allows nor denies, ever again.
    const hold = (stored: InlinePolicy | undefined, source: PolicySource): unknown =>
      (stored && hasEnded(stored, this.now)) || add(gathered, stored, source, group)
    for (const inline of inlinePolicies) hold(inline, { name: inline.name, holder })
    for (const arn of attachedArns) hold(this.policies.get(arn), this.sourceOf(arn))
    return gathered
  }

  /** All the members of a group share this. */
  private throughGroup(name: string): Gathered {
    return remembered(this.throughGroups, name, () => {
      const group = this.members.group.get(name.toLowerCase())
      if (!group) return { held: [], unreadable: [`group ${name}`] }
      return this.grantsOf({ type: 'group', name: group.name }, group, group.name)
    })
  }

  private onlyRevokes({ document }: InlinePolicy): boolean {
    const isPast = ({ before }: { before: string }): boolean =>
      Date.parse(before) < Math.max(Date.parse(this.inventory.readAt), Date.now()) + NEAR_FUTURE_MS
    return revocationsIn(document)?.every(isPast) ?? false
  }

  private gather(holder: Holder, member: Member): Access {
    const { arn } = member
    const revoking = holder.type === 'group' ? [] : member.inlinePolicies.filter((one) => this.onlyRevokes(one))
    const inlinePolicies = member.inlinePolicies.filter((one) => !revoking.includes(one))
    const gathered = this.grantsOf(holder, { inlinePolicies, attachedArns: member.attachedArns })
    for (const name of 'groupNames' in member ? member.groupNames : []) {
      const { held, unreadable } = this.throughGroup(name)
      gathered.held = gathered.held.concat(held)
      gathered.unreadable.push(...unreadable)
    }
    const { held, unreadable } = gathered
    const identity = held.map(({ policy }) => policy)
    const isServiceLinked = holder.type === 'role' && arn.includes(':role/aws-service-role/')
    const { scps, rcps, principalContext } = this.guardrails
    const limits = scps && (isServiceLinked ? UNBOUND : { scps, rcps, inAllowedRegion: true })
    if (!isServiceLinked) unreadable.push(...this.guardrails.unreadable)
    if (!('tags' in member)) {
      const subject = { context: principalContext }
      return { holder, arn, holdings: { identity, ...limits }, subject, held, unreadable }
    }

    const { boundaryArn } = member
    const boundary =
      boundaryArn === undefined ? undefined : add(gathered, this.policies.get(boundaryArn), this.sourceOf(boundaryArn))
    const subject = subjectOf(member, principalContext)
    const access: Access = { holder, arn, holdings: { identity, boundary, ...limits }, subject, held, unreadable }
    if (revoking.length > 0)
      access.revocations = this.grantsOf(holder, { inlinePolicies: revoking, attachedArns: [] }).held
    return access
  }
}

const accounts = new WeakMap<Inventory, Account>()

/** Indexes an inventory once. It must not be changed afterwards. */
export function accountOf(inventory: Inventory): Account {
  if (!accounts.has(inventory)) accounts.set(inventory, new Account(inventory))
  return accounts.get(inventory)!
}
