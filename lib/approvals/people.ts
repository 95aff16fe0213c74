// Who may ask, decide and collect. A name can change hands and a person can change names, so the provider's id counts
// wherever both sides have one.
import pMap from 'p-map'
import { attempt } from '@/lib/aws/connection/errors'
import { ProblemError, refuse, type WhyApproval } from '@/lib/model/problem'
import { isSamePerson } from '@/lib/model/requests'
import type { Desk, Person, Reader, Standing } from './desk'
import type { Stored } from './records'
import type { Resolved } from './subject'

export function isRequester({ name, personId }: Person, { asker, request }: Stored): boolean {
  return personId && asker?.personId ? personId === asker.personId : isSamePerson(name, request.requester)
}

export function requireRequester({ person }: Desk, stored: Stored): void {
  if (!isRequester(person, stored)) refuse('forbidden', `Only ${stored.request.requester}, who asked, can do that.`)
}

export function requireSecondPerson({ rights, person }: Desk, stored: Stored): void {
  if (rights.role !== 'administrator') refuse('forbidden', 'Only an administrator of this account decides on requests.')
  // The name counts too, as one person can have two ids, and the journal could not tell two such people apart.
  if (isRequester(person, stored) || isSamePerson(person.name, stored.request.requester))
    refuse('forbidden', 'Nobody decides on their own request.', 'Ask another administrator, or withdraw it.')
}

/** Why the person can only ask, if so. Refuses one who may not even ask. */
export async function beyondRights({ permit, rights }: Standing, { steps }: Resolved): Promise<WhyApproval[]> {
  const permitted = await attempt(pMap(steps, ({ kind, target }) => permit(kind, target), { concurrency: 8 }))
  if (permitted.ok) return []
  if (permitted.problem.kind !== 'forbidden' || !rights.approval?.mayAsk) throw new ProblemError(permitted.problem)
  return [{ rule: 'rights', text: permitted.problem.message }]
}

/** An approved change is made in the requester's name, so not for one who is known to have lost the right to ask. */
export async function requireStillMayAsk(reader: Reader, { asker, request }: Stored, what: Resolved): Promise<void> {
  if (!asker) return
  const standing = await reader.standingOf(asker, request.askedAt)
  const allowed = standing && (await attempt(beyondRights(standing, what)))
  if (allowed?.ok) return
  if (allowed && allowed.problem.kind !== 'forbidden') throw new ProblemError(allowed.problem)
  refuse('forbidden', `${request.requester} may no longer ask for this change.`, 'Decline the request.')
}
