import type { AsyncLocalStorage } from 'node:async_hooks'
import { setTimeout as sleep } from 'node:timers/promises'
import { fateOf, type CallError } from './errors'

const READS = /^(Get|List|Simulate|Generate)/
const THROTTLED_ATTEMPTS = 6
const FAILED_READ_ATTEMPTS = 3
const FIRST_DELAY_MS = 100

/**
 * IAM has no idempotency tokens, so a write is sent again only when IAM certainly did not take it.
 * The SDK's own retries would repeat CreateAccessKey after a lost reply, and treat a full quota as throttling.
 */
function attemptsFor(error: CallError, write: boolean): number {
  const fate = fateOf(error)
  if (fate === 'throttled') return THROTTLED_ATTEMPTS
  if (fate === 'refused') return error.$metadata?.clockSkewCorrected ? 2 : 1
  return write && fate === 'unknown' ? 1 : FAILED_READ_ATTEMPTS
}

type Middleware = <Args, Output>(
  next: (args: Args) => Promise<Output>,
  context: { commandName?: string },
) => (args: Args) => Promise<Output>

function requestIdOf(replyOrError: unknown): string | undefined {
  const { output = replyOrError } = replyOrError as { output?: unknown }
  return (output as Pick<CallError, '$metadata'>).$metadata?.requestId
}

/** SDK middleware that retries what is safe to retry, and notes on an error which call it came from. */
export function careful(service: 'iam' | 'sts', writeIds: AsyncLocalStorage<string[]>): Middleware {
  return (next, context) => async (args) => {
    const operation = (context.commandName ?? '').replace(/Command$/, '')
    const call = { action: `${service}:${operation}`, write: !READS.test(operation) }
    const noted = <Reply>(reply: Reply): Reply => {
      const requestId = call.write && requestIdOf(reply)
      if (requestId) writeIds.getStore()?.push(requestId)
      return reply
    }
    for (let tried = 1; ; tried++) {
      try {
        return noted(await next(args))
      } catch (thrown) {
        const error = thrown as CallError
        error.call = call
        if (tried >= attemptsFor(error, call.write)) throw noted(error)
        await sleep(FIRST_DELAY_MS * 2 ** tried * (0.5 + Math.random() / 2))
      }
    }
  }
}
