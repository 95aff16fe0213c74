import { isFromElsewhere, refusalOf, type Door, type Refusal } from './owner'
import type { Member } from './team/rights'
import { sessionIn, type SessionCheck } from './team/session'
import type { Team } from './team/settings'

export type Intent = 'page' | 'read' | 'write'

/** Without a member, the visitor is the console's owner. */
export type Admission = { refusal: Refusal } | { refusal?: undefined; member?: Member }

/** Who a request comes from, or why it may not come in. `headers` are the raw ones. */
export async function admit(
  door: Door & { team?: Team; sessions?: SessionCheck },
  headers: Pick<Headers, 'get'>,
  intent: Intent,
): Promise<Admission> {
  const { team } = door
  if (!team) return { refusal: refusalOf(door, headers, intent) }
  // The Host is not checked: a proxy may rewrite it, and a page on another name gets no cookie.
  if (intent === 'write' && headers.get('origin') !== team.url) return { refusal: 'foreign-origin' }
  if (intent === 'read' && isFromElsewhere(headers)) return { refusal: 'foreign-origin' }
  const session = await sessionIn(team, headers.get('cookie'))
  if (!session || door.sessions?.admits(session) === false) return { refusal: 'session-ended' }
  return { member: { name: session.name, personId: session.personId, groups: session.groups } }
}
