import { setTimeout as sleep } from 'node:timers/promises'
import { timed } from '../measurement'
import type { Result } from '@/lib/model/problem'
import type { ReadInput, ReadName, ReadOutput } from '@/lib/server/reads'
import type { RunningConsole } from './sandbox'

export type Reader = <Name extends ReadName>(name: Name, input: ReadInput<Name>) => Promise<ReadOutput<Name>>

/** As components/data/use-read.ts: an input that holds a list or an object goes as a body, and any other in the URL. */
export function requestOf(input: object): { query: string; body?: string } {
  return Object.values(input).every((value) => typeof value !== 'object')
    ? { query: `?${new URLSearchParams(input as Record<string, string>)}` }
    : { query: '', body: JSON.stringify(input) }
}

/** Signs in, and asks the console's server what a page would. */
export async function readerOf({ link }: RunningConsole): Promise<Reader> {
  const cookie = (await fetch(link, { redirect: 'manual' })).headers.getSetCookie()[0]!.split(';')[0]!
  const { origin } = new URL(link)
  const headers = { cookie, origin, 'content-type': 'application/json' }
  return async (name, input) => {
    const { query, body } = requestOf(input)
    const reply = await fetch(`${origin}/api/aws/${name}${query}`, { method: body ? 'POST' : 'GET', headers, body })
    const result: Result<never> = await reply.json()
    if (!result.ok) throw new Error(`${name}: ${result.problem.message}`)
    return result.value
  }
}

export const PROBE_EVERY_MS = 20

export interface Run {
  ms: number
  /** The longest that a request which needs no work took meanwhile. */
  delayMs: number
}

export async function whileProbing(read: Reader, work: () => Promise<unknown>): Promise<Run> {
  let done = false
  const working = timed(work).finally(() => (done = true))
  working.catch(() => {})
  let delayMs = 0
  do {
    await sleep(PROBE_EVERY_MS)
    delayMs = Math.max(delayMs, (await timed(() => read('inventory-progress', {}))).ms)
  } while (!done)
  return { ms: (await working).ms, delayMs }
}
