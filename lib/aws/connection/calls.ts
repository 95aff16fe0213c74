import { setTimeout as sleep } from 'node:timers/promises'
import type { Ambient } from './ambient'
import { failureKindOf, isEntityBusy, type CallError } from './errors'
import type { Limiter, Priority } from './limiter'
import type { AccountMemory } from './account-memory'
import type { WriteCall } from './recent-writes'

const READS = /^(Get|List|Simulate|Generate|Describe|Lookup|Head)/
/** A background call tries for longer: nobody waits for it, and if it gives up, the whole list that it reads is lost. */
const THROTTLED_ATTEMPTS: Record<Priority, number> = { 'waited-for': 6, background: 8 }
/** With the delays below, these take 13 to 25 seconds. */
const BUSY_ATTEMPTS = 12
const FAILED_READ_ATTEMPTS = 3
const FIRST_DELAY_MS = 100
const LONGEST_DELAY_MS = 3200
/** Tabs look for changes once a second, so within this time all of them have asked. */
const FOLLOWERS_SHARE_MS = 1500

/**
 * IAM has no idempotency tokens, so a write is sent again only when IAM certainly did not take it.
 * The SDK's own retries would repeat CreateAccessKey after a lost reply, and treat a full quota as throttling.
 */
function attemptsFor(error: CallError, write: boolean, priority: Priority): number {
  const failureKind = failureKindOf(error)
  if (failureKind === 'throttled') return THROTTLED_ATTEMPTS[priority]
  if (isEntityBusy(error)) return BUSY_ATTEMPTS
  if (failureKind === 'refused') return error.$metadata?.clockSkewCorrected ? 2 : 1
  return write && failureKind === 'unknown' ? 1 : FAILED_READ_ATTEMPTS
}

type Middleware = <Args extends { input: object }, Output extends { output: object }>(
  next: (args: Args) => Promise<Output>,
  context: { commandName?: string },
) => (args: Args) => Promise<Output>

const operationOf = (context: { commandName?: string }): string => (context.commandName ?? '').replace(/Command$/, '')
const priorityIn = (memory: AccountMemory): Priority => memory.priority.getStore() ?? 'waited-for'
const isThrottle = (error: unknown): boolean => failureKindOf(error as CallError) === 'throttled'

function requestIdOf(replyOrError: unknown): string | undefined {
  const { output = replyOrError } = replyOrError as { output?: unknown }
  return (output as Pick<CallError, '$metadata'>).$metadata?.requestId
}

/** SDK middleware that paces calls, retries what is safe to retry, and notes on an error which call it came from. */
export function paceAndRetry(
  service: string,
  memory: AccountMemory,
  writeIds: Ambient<string[]>,
  limiterOf: (operation: string) => Limiter = () => memory.limiter,
): Middleware {
  return (next, context) => async (args) => {
    const operation = operationOf(context)
    const call = { action: `${service}:${operation}`, write: !READS.test(operation) }
    const priority = priorityIn(memory)
    const noted = <Reply>(reply: Reply): Reply => {
      const requestId = call.write && requestIdOf(reply)
      if (requestId) writeIds.getStore()?.push(requestId)
      return reply
    }
    for (let tried = 1; ; tried++) {
      try {
        return noted(await limiterOf(operation).run(priority, () => next(args), isThrottle))
      } catch (thrown) {
        const error = thrown as CallError
        error.call = call
        if (tried >= attemptsFor(error, call.write, priority)) throw noted(error)
        await sleep(Math.min(LONGEST_DELAY_MS, FIRST_DELAY_MS * 2 ** tried) * (0.5 + Math.random() / 2))
      }
    }
  }
}

/**
 * SDK middleware that merges identical reads in flight, and tells the account's memory of every write. Tabs that follow
 * a change also share a reply that has just come, so that a change costs the same calls however many tabs are open.
 */
export function shareReadsAndNoteWrites(memory: AccountMemory): Middleware {
  return (next, context) => async (args) => {
    const operation = operationOf(context)
    if (!READS.test(operation)) {
      const write: WriteCall = { operation, input: args.input as WriteCall['input'], output: undefined }
      try {
        const reply = await next(args)
        write.output = reply.output
        return reply
      } finally {
        memory.noteWrite(write)
      }
    }
    const { readsInFlight } = memory
    const request = memory.currentRead.getStore()
    if (request) request.calls = (request.calls ?? 0) + 1
    const isFollowing = request?.isFollowing
    // The priority is in the key, so that a read that someone waits for never joins a queued background read.
    const key = JSON.stringify([priorityIn(memory), isFollowing, operation, args.input])
    const joined = readsInFlight.get(key) as ReturnType<typeof next> | undefined
    if (joined) return joined
    const reading = next(args)
    readsInFlight.set(key, reading)
    const forget = (): void => void (readsInFlight.get(key) === reading && readsInFlight.delete(key))
    reading.then(isFollowing ? () => setTimeout(forget, FOLLOWERS_SHARE_MS).unref() : forget, forget)
    return reading
  }
}
