import { headers } from 'next/headers'
import { isDesk, type Desk } from '@/lib/approvals/desk'
import { admit } from '@/lib/auth/admission'
import type { Member } from '@/lib/auth/team/rights'
import { localActor, type ChangeContext, type Done } from '@/lib/changes/engine/context'
import type { Connection } from '@/lib/aws/connection/connection'
import { attempt } from '@/lib/aws/connection/errors'
import { ACCOUNT_HEADER, accountKeyOf, snapshotOf } from '@/lib/model/connection'
import { fromSegment } from '@/lib/model/paths'
import { isProblemError, ProblemError, refuse, type Result } from '@/lib/model/problem'
import { lockOf, type Rights } from '@/lib/model/rights'
import { SNAPSHOT_LOCK } from '@/lib/model/snapshot'
import { accountsOf } from './accounts'
import { deskOf, NO_APPROVALS } from './approvals'
import { connectionFor, forgetConnection } from './connections'
import type { JsonReply, RawHeaders } from './direct-reads'
import { readContextOf } from './store'
import { readJsonBody } from './json-body'
import { permitFor } from './permits'
import { problemReply, REFUSALS, responseOf } from './refusals'
import { getRuntime } from './runtime'
import { readRequestOf } from './read-request'
import { currentMember } from './visitor'

/** The account that a tab shows. The id stops a write when the slug has come to mean another account. */
export interface AccountRef {
  slug: string
  accountId: string
  endpoint?: string
}

export type Action<Input, Output> = (account: AccountRef, input: Input) => Promise<Result<Done<Output>>>

type RouteHandler = (request: Request, context: { params: Promise<Record<string, string>> }) => Promise<Response>

interface Visit {
  connection: Connection
  rights: Rights
  /** Absent for the console's owner. */
  member?: Member
}

type Intent = 'read' | 'posted-read' | 'write'

/** Without `asked`, the headers are those of the request that Next is answering. */
export async function visitorOf(intent: Intent, asked?: RawHeaders): Promise<Member | undefined> {
  const admission = await admit(getRuntime(), asked ?? (await headers()), intent === 'read' ? 'read' : 'write')
  if (admission.refusal) throw new ProblemError(REFUSALS[admission.refusal])
  return admission.member
}

async function visitOf(intent: Intent, slug: string, asked?: RawHeaders): Promise<Visit> {
  const runtime = getRuntime()
  const member = await visitorOf(intent, asked)
  const account = (await accountsOf(member)).find(({ settings }) => settings.slug === slug)
  if (!account && member) throw new ProblemError(REFUSALS['no-access'])
  if (!account) refuse('missing', 'This console has no such account.', 'Choose one in the account switcher.')
  const { settings, rights } = account
  if (intent === 'write' && runtime.readOnly) {
    refuse('forbidden', 'This console is read-only.', 'Start it without `--read-only` to make changes.')
  }
  // Where requests exist, a viewer may have one to make or withdraw. The gate and `permit` then refuse all else.
  if (intent === 'write' && rights.role === 'viewer' && !rights.approval?.mayAsk) refuse('forbidden', lockOf(rights)!)
  return { connection: await connectionFor(settings), rights, member }
}

/** Next masks thrown errors in production, so they travel as values. */
async function admitted<Value>(
  intent: Intent,
  slug: string,
  work: (visit: Visit) => Promise<Value>,
  asked?: RawHeaders,
): Promise<Result<Value>> {
  const visit = await attempt(visitOf(intent, slug, asked))
  if (!visit.ok) return visit
  const result = await attempt(visit.value.connection.use.during(work(visit.value)))
  if (!result.ok && result.problem.kind === 'credentials') forgetConnection(visit.value.connection)
  return result
}

async function demandAccount(connection: Connection, shown: string, advice: string): Promise<void> {
  const { accountId } = await connection.ready()
  const reached = accountKeyOf({ accountId, endpoint: connection.customHost })
  if (reached !== shown) refuse('changed', `The console is now connected to account ${reached}.`, advice)
}

/** The browser repeats a request that only lacked an MFA code, which is not safe once a change has begun. */
function withoutRepeat(error: unknown): never {
  if (isProblemError(error) && error.problem.kind === 'mfa')
    refuse('credentials', 'The session ran out during the change.', 'Look at the current state before you try again.')
  throw error
}

/** Every server action that changes something is made here. On a snapshot, only one that stays in the console runs. */
export function guardedAction<Input, Output>(
  work: (context: ChangeContext, input: Input) => Promise<Done<Output>>,
  { staysInConsole = false } = {},
): Action<Input, Output> {
  return async (account, input) =>
    admitted('write', String(account?.slug), async ({ connection, rights, member }) => {
      if (snapshotOf(connection.settings) && !staysInConsole) refuse('forbidden', SNAPSHOT_LOCK)
      await demandAccount(connection, accountKeyOf(account), 'Nothing was changed. Reload the page.')
      const actor = member?.name ?? localActor()
      const context = { ...readContextOf(connection), actor, permit: permitFor(rights, connection) }
      const onCredentialsRefused = (): void => forgetConnection(connection)
      const whole = { ...context, onCredentialsRefused }
      return work((member && deskOf(whole, rights, member)) ?? whole, input)
        .catch(withoutRepeat)
        .finally(() => connection.memory.noteChange())
    })
}

/** A server action on requests for approval. */
export const guardedRequestAction = <Input, Output>(
  work: (desk: Desk, input: Input) => Promise<Done<Output>>,
): Action<Input, Output> =>
  guardedAction(async (context, input) => (isDesk(context) ? work(context, input) : refuse('invalid', NO_APPROVALS)))

/** Takes an MFA code. That changes nothing in the account, so a read-only console takes it too. */
export async function guardedMfaCode(account: Pick<AccountRef, 'slug'>, code: string): Promise<Result<void>> {
  return admitted('posted-read', String(account?.slug), async ({ connection }) => {
    if (getRuntime().team) refuse('forbidden', 'A team’s console cannot start from a profile with mfa_serial.')
    await connection.giveMfaCode(String(code))
  })
}

/** A read that a page starts while it is being served. It is held to all that a route's read is. */
export function guardedPageRead<Value>(
  slug: string,
  work: (connection: Connection) => Promise<Value>,
): Promise<Result<Value>> {
  return admitted('read', slug, ({ connection }) => work(connection))
}

/** A read that is about the visitor, and opens no account. */
export function guardedVisitorRoute(work: (member: Member | undefined) => Promise<unknown>): () => Promise<Response> {
  return async () => {
    const result = await attempt(visitorOf('read').then(work))
    return responseOf(result.ok ? { status: 200, body: result } : problemReply(result.problem))
  }
}

/** A read that a browser asks for, whether through a route or straight from the web server. */
export async function guardedRead(
  intent: Exclude<Intent, 'write'>,
  asked: RawHeaders,
  account: string,
  work: (connection: Connection) => Promise<unknown>,
): Promise<JsonReply & { value?: unknown }> {
  const readRequest = readRequestOf(asked)
  const read = async ({ connection, member }: Visit): Promise<unknown> => {
    const shown = asked.get(ACCOUNT_HEADER)
    if (shown) await demandAccount(connection, shown, 'Reload the page.')
    return currentMember.run(member, () => connection.memory.currentRead.run(readRequest, () => work(connection)))
  }
  const result = await admitted(intent, fromSegment(account), read, asked)
  if (!result.ok) return problemReply(result.problem)
  const { rowsSeen, isFollowing, ...freshness } = readRequest
  return { status: 200, body: { ...result, freshness }, value: result.value }
}

/** Every route handler of an account is made here. A POST is a read too, whose input is its JSON body. */
export function guardedRoute(
  work: (connection: Connection, params: Record<string, string>, input: unknown) => Promise<unknown>,
): RouteHandler {
  return async (request, context) => {
    const params = await context.params
    const posted = request.method === 'POST'
    const read = async (connection: Connection): Promise<unknown> => {
      const input = posted ? await readJsonBody(request) : Object.fromEntries(new URL(request.url).searchParams)
      return work(connection, params, input)
    }
    const reply = await guardedRead(posted ? 'posted-read' : 'read', request.headers, params.account ?? '', read)
    // A file to download is not wrapped as JSON.
    return reply.value instanceof Response ? reply.value : responseOf(reply)
  }
}
