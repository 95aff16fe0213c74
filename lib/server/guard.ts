import { headers } from 'next/headers'
import type { z } from 'zod'
import { refusalOf } from '@/lib/auth/owner'
import type { Change } from '@/lib/changes/change'
import { runChange, type ChangeContext, type Done } from '@/lib/changes/run'
import { Turns } from '@/lib/changes/turns'
import type { Connection } from '@/lib/iam/connection'
import { attempt } from '@/lib/iam/errors'
import { fromSegment } from '@/lib/model/paths'
import { ProblemError, refuse, type Result } from '@/lib/model/problem'
import { connectionFor, forgetConnection } from './connections'
import { getJournal, localActor } from './journal'
import { readJsonBody } from './json-body'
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

async function admitted<Value>(
  intent: 'read' | 'posted-read' | 'write',
  slug: string,
  work: (connection: Connection) => Promise<Value>,
): Promise<Result<Value>> {
  const admit = async (): Promise<Value> => {
    const runtime = getRuntime()
    const refusal = refusalOf(runtime, await headers(), intent === 'read' ? 'read' : 'write')
    if (refusal) throw new ProblemError(REFUSALS[refusal])
    if (intent === 'write' && runtime.readOnly) {
      refuse('forbidden', 'This console is read-only.', 'Start it without `--read-only` to make changes.')
    }
    return work(connectionFor(slug))
  }
  // Next masks thrown errors in production, so they travel as values.
  const result = await attempt(admit())
  if (!result.ok && result.problem.kind === 'credentials') forgetConnection(slug)
  return result
}

/** Every server action is made here, or by `guardedChange`. */
export function guardedAction<Input, Output>(
  work: (context: ChangeContext, input: Input) => Promise<Done<Output>>,
): Action<Input, Output> {
  return async (account, input) =>
    admitted('write', String(account?.slug), async (connection) => {
      const { accountId } = await connection.identity()
      if (accountId !== account.accountId) {
        refuse(
          'changed',
          `The console is now connected to account ${accountId}.`,
          'Nothing was changed. Reload the page.',
        )
      }
      return work({ connection, turns, journal: getJournal(), actor: localActor() }, input)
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
      async (connection) => {
        const input = posted ? await readJsonBody(request) : Object.fromEntries(new URL(request.url).searchParams)
        return connection.memory.view.run(view, () => work(connection, params, input))
      },
    )
    if (!result.ok) return problemResponse(result.problem)
    const { rowsSeen, ...freshness } = view
    return Response.json({ ...result, freshness }, { headers: { 'Cache-Control': 'no-store' } })
  }
}
