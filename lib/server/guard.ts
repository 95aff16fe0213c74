import { headers } from 'next/headers'
import type { z } from 'zod'
import { admit } from '@/lib/auth/admission'
import type { Rights } from '@/lib/auth/team/rights'
import type { Change } from '@/lib/changes/change'
import { runChange, type ChangeContext, type Done } from '@/lib/changes/run'
import { Turns } from '@/lib/changes/turns'
import type { Connection } from '@/lib/iam/connection'
import { attempt } from '@/lib/iam/errors'
import { fromSegment } from '@/lib/model/paths'
import { ProblemError, refuse, type Result } from '@/lib/model/problem'
import { lockOf } from '@/lib/model/rights'
import { accountsOf } from './accounts'
import { connectionFor, forgetConnection } from './connections'
import { getJournal, localActor } from './journal'
import { readJsonBody } from './json-body'
import { permitFor } from './permits'
import { problemResponse, REFUSALS } from './refusals'
import { getRuntime } from './runtime'
import { shared } from './shared-state'
import { viewOf } from './view'

/** The account that a tab shows. The id stops a write when the slug has come to mean another account. */
export interface AccountRef {
  slug: string
  accountId: string
}

export type Action<Input, Output> = (account: AccountRef, input: Input) => Promise<Result<Done<Output>>>

type RouteHandler = (request: Request, context: { params: Promise<Record<string, string>> }) => Promise<Response>

const turns = shared('turns', () => new Turns())

interface Visit {
  connection: Connection
  rights: Rights
  actor: string
}

async function visitOf(intent: 'read' | 'posted-read' | 'write', slug: string): Promise<Visit> {
  const runtime = getRuntime()
  const admission = await admit(runtime, await headers(), intent === 'read' ? 'read' : 'write')
  if (admission.refusal) throw new ProblemError(REFUSALS[admission.refusal])
  const { member } = admission
  const account = (await accountsOf(member)).find(({ settings }) => settings.slug === slug)
  if (!account && member) throw new ProblemError(REFUSALS['no-access'])
  if (!account) refuse('missing', 'This console has no such account.', 'Open its sign-in link again.')
  const { settings, rights } = account
  if (intent === 'write' && runtime.readOnly) {
    refuse('forbidden', 'This console is read-only.', 'Start it without `--read-only` to make changes.')
  }
  if (intent === 'write' && rights.role === 'viewer') refuse('forbidden', lockOf(rights)!)
  return { connection: connectionFor(settings), rights, actor: member?.name ?? localActor() }
}

/** Next masks thrown errors in production, so they travel as values. */
async function admitted<Value>(
  intent: 'read' | 'posted-read' | 'write',
  slug: string,
  work: (visit: Visit) => Promise<Value>,
): Promise<Result<Value>> {
  const visit = await attempt(visitOf(intent, slug))
  if (!visit.ok) return visit
  const result = await attempt(work(visit.value))
  if (!result.ok && result.problem.kind === 'credentials') forgetConnection(visit.value.connection.settings)
  return result
}

/** Every server action is made here, or by `guardedChange`. */
export function guardedAction<Input, Output>(
  work: (context: ChangeContext, input: Input) => Promise<Done<Output>>,
): Action<Input, Output> {
  return async (account, input) =>
    admitted('write', String(account?.slug), async ({ connection, rights, actor }) => {
      const { accountId } = await connection.identity()
      if (accountId !== account.accountId) {
        refuse(
          'changed',
          `The console is now connected to account ${accountId}.`,
          'Nothing was changed. Reload the page.',
        )
      }
      return work({ connection, turns, journal: getJournal(), actor, permit: permitFor(rights, connection) }, input)
    })
}

export function guardedChange<Schema extends z.ZodType, Output>(
  change: Change<Schema, Output>,
): Action<z.input<Schema>, Output> {
  return guardedAction((context, input) => runChange(context, change, input))
}

/** Every route handler under `app/api` is made here. A POST is a read too, whose input is its JSON body. */
export function guardedRoute(
  work: (connection: Connection, params: Record<string, string>, input: unknown) => Promise<unknown>,
): RouteHandler {
  return async (request, context) => {
    const params = await context.params
    const posted = request.method === 'POST'
    const view = viewOf(request)
    const result = await admitted(
      posted ? 'posted-read' : 'read',
      fromSegment(params.account ?? ''),
      async ({ connection }) => {
        const input = posted ? await readJsonBody(request) : Object.fromEntries(new URL(request.url).searchParams)
        return connection.memory.view.run(view, () => work(connection, params, input))
      },
    )
    if (!result.ok) return problemResponse(result.problem)
    const { rowsSeen, ...freshness } = view
    return Response.json({ ...result, freshness }, { headers: { 'Cache-Control': 'no-store' } })
  }
}
