import type { Desk, Person, Reader, Standing } from '@/lib/approvals/desk'
import { passGate } from '@/lib/approvals/gate'
import { announcementOf, post } from '@/lib/approvals/webhook'
import { rightsOf } from '@/lib/auth/team/rights'
import type { Connection } from '@/lib/aws/connection/connection'
import type { Change } from '@/lib/changes/engine/change'
import type { ChangeContext, ReadContext } from '@/lib/changes/engine/context'
import type { ApprovalRequest } from '@/lib/model/requests'
import type { Rights } from '@/lib/model/rights'
import { destinationsChange } from '@/lib/rotation/saved-destinations'
import { getCatalogue } from './catalogue'
import { trailChoice } from './choose-trail'
import { getEvidence } from './evidence'
import { permitFor } from './permits'
import { getRuntime } from './runtime'

export const NO_APPROVALS = 'This account does not require approval.'

/** The provider tells a person's groups only when they sign in. */
async function standingOf(connection: Connection, person: Person, seenAt: string): Promise<Standing | undefined> {
  const { team, sessions } = getRuntime()
  const [latest = person] = ((await sessions?.current()) ?? [])
    .filter(({ personId, name }) => (person.personId ? personId === person.personId : name === person.name))
    .filter(({ signedInAt = 0 }) => signedInAt >= Date.parse(seenAt))
    .sort((a, b) => b.signedInAt! - a.signedInAt!)
  const rights = rightsOf(team!, latest, connection.settings.slug)
  return rights && { rights, permit: permitFor(rights, connection) }
}

/** Undefined for an account that requires no approval. */
export function readerOf(context: ReadContext): Reader | undefined {
  const { connection } = context
  const rules = getRuntime().team?.accounts.find(({ name }) => name === connection.settings.slug)?.approval
  return (
    rules && {
      ...context,
      rules,
      catalogue: getCatalogue,
      evidenceFor: (lastAccessedFor) => getEvidence(connection, { lastAccessedFor }),
      ownChanges: [trailChoice, destinationsChange(context)] as Change[],
      standingOf: (person, seenAt) => standingOf(connection, person, seenAt),
    }
  )
}

async function announce(account: string, request: ApprovalRequest): Promise<void> {
  const { team } = getRuntime()
  if (!team?.webhookUrl) return
  const url = `${team.url}/${account}/requests/${request.id}`
  const fault = await post(team.webhookUrl, announcementOf(request, account, url))
  if (fault) process.stderr.write(`The webhook was not told of request ${request.id}: ${fault}.\n`)
}

/** The context with the gate in it, if the account requires approval. */
export function deskOf(context: ChangeContext, rights: Rights, person: Person): Desk | undefined {
  const reader = readerOf(context)
  if (!reader) return undefined
  const desk: Desk = {
    ...context,
    ...reader,
    rights,
    person,
    announce: (request) => void announce(context.connection.settings.slug, request),
    gate: (subject) => passGate(desk, subject),
  }
  return desk
}
