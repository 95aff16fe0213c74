import type { ChangeContext, Done } from '@/lib/changes/engine/context'
import { isDesk } from './desk'
import { isRequester } from './people'
import { listStored } from './records'

/**
 * A rotation is approved with its destinations. So whoever collected it delivers its key, and puts the old one back,
 * under that approval: in the names of both people, and even if their own role only lets them ask.
 */
export function underItsApproval<Input extends { keyId: string }, Output>(
  work: (context: ChangeContext, input: Input) => Promise<Done<Output>>,
): typeof work {
  return async (context, input) => {
    if (!isDesk(context)) return work(context, input)
    const { person, rights, rules } = context
    const stored = (await listStored(context)).find(({ newKeyId }) => newKeyId && newKeyId === input?.keyId)
    if (!stored || !isRequester(person, stored)) return work(context, input)
    const { id, decidedBy, reason, events } = stored.request
    const collectedAt = Date.parse(events.at(-1)!.at)
    if (Date.now() - collectedAt > rules.expireAfterHours * 3_600_000) return work(context, input)
    const permit = rights.approval?.mayAsk ? async (): Promise<void> => {} : context.permit
    return work({ ...context, permit, approval: { requestId: id, by: decidedBy!, reason } }, input)
  }
}
