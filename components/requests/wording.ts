import { asTask } from '@/components/sets/wording'
import type { Target } from '@/lib/model/journal'
import type { ApprovalRequest, RequestDetail } from '@/lib/model/requests'

/** A certificate's fingerprint is too long for a title. It stands in the request's step. */
export const titleOf = ({ summary, supply, target }: Pick<ApprovalRequest, 'summary' | 'supply' | 'target'>): string =>
  supply === 'certificate' ? `Upload certificate ${target.name}` : asTask(summary)

/** The journal files a set that has many targets under the account, as "several". */
export function describeTarget({ type, name }: Target): string {
  if (type !== 'account') return `${type} ${name}`
  return name === 'several' ? 'several entities' : name
}

/** Beside the buttons of an open request. `refusal` is why this person cannot decide on it. */
export function whatComesNext(
  {
    status,
    requester,
    isCollected,
    supply,
    obstacle,
  }: Pick<RequestDetail, 'status' | 'requester' | 'isCollected' | 'supply' | 'obstacle'>,
  isOwn: boolean,
  refusal?: string,
): string {
  if (status === 'approved') {
    if (!isOwn) return `Nothing is made until ${requester} collects it.`
    if (!supply) return 'Collecting makes it, and shows you its secret once.'
    return `Collecting makes it. Have ${supply === 'password' ? 'the password' : 'the certificate’s files'} at hand.`
  }
  if (refusal) return refusal
  if (obstacle) return 'It cannot be approved as the account is now. Decline it, or come back when that is mended.'
  return isCollected
    ? `Once approved, it is made when ${requester} collects it. You never see its secret.`
    : 'Approving makes the change at once. Activity names you both.'
}
