import { isAwsManaged } from '../account/aws-policies'
import { QUOTAS } from '../account/quotas'
import type { Principal } from '../account/state'
import { ApiError, quotaExceeded } from '../protocol/errors'
import type { Call, Operations } from './call'
import {
  findPolicy,
  HOLDERS,
  isArn,
  isServiceLinked,
  modifiableRoleOf,
  policyOf,
  userOf,
  type HolderLookup,
} from './lookups'
import { pageOf } from './paging'
import { ARN, POLICY_PATH } from './rules'
import { attachmentShape } from './shapes'

function attachableArnOf(call: Call, parameter: string): string {
  const policy = policyOf(call, 'does not exist or is not attachable', parameter)
  if (isAwsManaged(policy) && isServiceLinked(policy)) {
    throw new ApiError('PolicyNotAttachable', `Cannot attach the AWS reserved policy ${policy.arn}.`)
  }
  return policy.arn
}

/** The boundary that a Create call may carry. */
export function initialBoundaryOf(call: Call): string | undefined {
  return call.params.raw('PermissionsBoundary') === undefined ? undefined : attachableArnOf(call, 'PermissionsBoundary')
}

function attachmentsOf({ kind, toRead, toChange }: HolderLookup): Operations {
  return {
    [`Attach${kind}Policy`](call: Call) {
      const holder = toChange(call)
      const arn = attachableArnOf(call, 'PolicyArn')
      if (holder.attachedArns.includes(arn)) return
      const limit = QUOTAS[`AttachedPoliciesPer${kind}Quota`]
      if (holder.attachedArns.length >= limit) throw quotaExceeded(`PoliciesPer${kind}`, limit)
      holder.attachedArns.push(arn)
    },

    [`Detach${kind}Policy`](call: Call) {
      const requested = call.params.required('PolicyArn', ARN)
      if (!isArn(requested)) throw new ApiError('ValidationError', 'Invalid ARN:  Could not be parsed!')
      const holder = toChange(call)
      const index = holder.attachedArns.indexOf(findPolicy(call, requested)?.arn ?? requested)
      if (index < 0) throw new ApiError('NoSuchEntity', `Policy ${requested} was not found.`)
      holder.attachedArns.splice(index, 1)
    },

    [`ListAttached${kind}Policies`](call: Call) {
      const prefix = call.params.optional('PathPrefix', POLICY_PATH) ?? '/'
      const arns = toRead(call).attachedArns.filter((arn) => arn.startsWith(prefix, arn.indexOf('/')))
      const { items, paging } = pageOf(call, arns.sort(), String)
      return { AttachedPolicies: items.map(attachmentShape), ...paging }
    },
  }
}

function boundariesOf(kind: 'User' | 'Role', toChange: (call: Call) => Principal): Operations {
  return {
    [`Put${kind}PermissionsBoundary`](call: Call) {
      toChange(call).boundaryArn = attachableArnOf(call, 'PermissionsBoundary')
    },

    [`Delete${kind}PermissionsBoundary`](call: Call) {
      const principal = toChange(call)
      if (!principal.boundaryArn) {
        throw new ApiError('NoSuchEntity', `The ${kind.toLowerCase()} ${principal.name} has no permissions boundary.`)
      }
      delete principal.boundaryArn
    },
  }
}

export const attachmentOperations: Operations = Object.assign(
  boundariesOf('User', userOf),
  boundariesOf('Role', modifiableRoleOf),
  ...HOLDERS.map(attachmentsOf),
)
