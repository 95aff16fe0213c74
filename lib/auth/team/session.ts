import { createHash, randomUUID } from 'node:crypto'
import { sessionCookie } from './cookies'
import type { Member } from './rights'
import type { Team } from './settings'

/** One sign-in. Its id opens nothing, so it may be stored. Times are in milliseconds. */
export interface Session extends Member {
  id: string
  /** Cookies of earlier releases do not hold it. */
  signedInAt?: number
  until: number
}

/** Knows which sessions have been ended, which a cookie cannot. */
export interface SessionCheck {
  admits(session: Session): boolean
}

type Deployment = Pick<Team, 'url' | 'sessionSecret'>

const MOST_REMEMBERED = 2000

/** A request is admitted several times on its way, and each decryption would wait for a turn on another thread. */
const readers = new WeakMap<Deployment, { cookie: ReturnType<typeof sessionCookie>; opened: Map<string, Session> }>()

/** The value of the Set-Cookie header that begins a session. */
export function beginSession(
  team: Deployment & Pick<Team, 'sessionMinutes'>,
  member: Member,
  signedInAt: number,
): Promise<string> {
  return sessionCookie(team).set({ ...member, signedInAt, nonce: randomUUID() }, team.sessionMinutes * 60)
}

/** The session in a request's cookies, whether or not it has been ended. */
export async function sessionIn(team: Deployment, cookies: string | null | undefined): Promise<Session | undefined> {
  if (!readers.has(team)) readers.set(team, { cookie: sessionCookie(team), opened: new Map() })
  const { cookie, opened } = readers.get(team)!
  const sealed = cookie.findIn(cookies)
  if (!sealed) return undefined
  const known = opened.get(sealed)
  if (known) return known.until > Date.now() ? known : undefined

  const found = await cookie.open(sealed)
  if (!found) return undefined
  const { name, personId, groups, signedInAt, nonce } = found.content
  // From what is sealed and not from the cookie's text, since base64 can spell the same bytes in several ways.
  const id = createHash('sha256')
    .update(JSON.stringify([name, found.until, nonce]))
    .digest('hex')
    .slice(0, 32)
  const session = { id, name, personId, groups, signedInAt, until: found.until }
  if (opened.size >= MOST_REMEMBERED) opened.clear()
  opened.set(sealed, session)
  return session
}
