import { compilePolicy, Policy, type CompiledPolicy, type PrincipalPolicies } from '@/lib/policy'
import type { Holder, Principal, User } from '../account/state'
import { find } from '../account/table'
import type { Call } from '../operations/call'
import { findPolicy } from '../operations/lookups'

const compiled = new WeakMap<object, { document: string; policy: CompiledPolicy }>()

/** A managed policy is named by its ARN, which AccessDenied messages quote. */
export function compileStored(stored: object, document: string, arn?: string): CompiledPolicy {
  if (compiled.get(stored)?.document !== document) {
    compiled.set(stored, { document, policy: compilePolicy(Policy.fromJson(document), arn) })
  }
  return compiled.get(stored)!.policy
}

function managed(call: Call, arn: string | undefined): CompiledPolicy[] {
  const policy = arn === undefined ? undefined : findPolicy(call, arn)
  const version = policy?.versions.find(({ number }) => number === policy.defaultVersion)
  return version ? [compileStored(version, version.document, arn)] : []
}

export function holdingsOf(call: Call, principal: Principal & Partial<User>): PrincipalPolicies {
  const groups = (principal.groupNames ?? []).flatMap((name) => find(call.account.groups, name) ?? [])
  const policiesOf = ({ inlinePolicies, attachedArns }: Holder): CompiledPolicy[] => [
    ...Object.values(inlinePolicies).map((inline) => compileStored(inline, inline.document)),
    ...attachedArns.flatMap((arn) => managed(call, arn)),
  ]
  return { identity: [principal, ...groups].flatMap(policiesOf), boundary: managed(call, principal.boundaryArn)[0] }
}
