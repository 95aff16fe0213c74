import type { Account } from '@/components/data/account'
import type { RequestSubject } from '@/lib/model/problem'
import { isOpen, isSamePerson, type ApprovalRequest } from '@/lib/model/requests'

type Person = Pick<Account, 'member' | 'rights'>
type Request = Pick<ApprovalRequest, 'status' | 'requester' | 'isOwn'>

const hasOwnName = ({ requester }: Request, { member = '' }: Person): boolean => isSamePerson(requester, member)

/** The server says so with each read, since a name can change. */
export const isOwn = (request: Request, person: Person): boolean => request.isOwn ?? hasOwnName(request, person)

/** Why this person cannot approve or decline it, if so. The server decides again. */
export function whyNotDecide(request: Request, person: Person): string | undefined {
  if (isOwn(request, person) || hasOwnName(request, person))
    return 'Nobody approves their own request. Another administrator has to.'
  if (person.rights.role !== 'administrator') return 'Only an administrator can approve or decline a request.'
}

/** The next move is this person's: to decide on it, or to collect it. */
export const waitsFor = (request: Request, person: Person): boolean =>
  request.status === 'pending'
    ? !whyNotDecide(request, person)
    : request.status === 'approved' && isOwn(request, person)

/** This person's open request for the very same change. No page but the list shows that one is waiting. */
export const askedBefore = <One extends Request & { subject: RequestSubject }>(
  requests: readonly One[],
  subject: RequestSubject,
  person: Person,
): One | undefined =>
  requests.find((one) => isOpen(one) && isOwn(one, person) && JSON.stringify(one.subject) === JSON.stringify(subject))

/** Each request is on exactly one shelf. */
export function shelfOf(request: Request, person: Person): 'waiting' | 'yours' | 'others' | 'decided' {
  if (waitsFor(request, person)) return 'waiting'
  if (!isOpen(request)) return 'decided'
  return isOwn(request, person) ? 'yours' : 'others'
}
