import { unstable_isUnrecognizedActionError as isFromAnotherBuild } from 'next/navigation'
import type { Done } from '@/lib/changes/engine/context'
import { isProblemError, type Problem, type Result } from '@/lib/model/problem'
import type { AccountRef, Action } from '@/lib/server/guard'
import { pastMfa } from './mfa-gate'
import { fetchRead } from './use-read'

const NO_ANSWER: Problem = {
  kind: 'unclear',
  message: 'IAM Deck did not answer, so the change may or may not have been made.',
  advice:
    'Check that it is running and that you used its newest sign-in link. Look at the current state before you try again.',
}

const OTHER_BUILD: Problem = {
  kind: 'failed',
  message: 'This page is from another build of IAM Deck than the server that answered. Nothing was changed.',
  advice: 'Copy what you typed, and reload the page.',
}

/** Why the server turns this tab away, if it does. */
async function refusalOfTab(slug: string): Promise<Problem | undefined> {
  try {
    await fetchRead(slug, 'identity', {})
  } catch (error) {
    if (isProblemError(error) && ['signed-out', 'forbidden'].includes(error.problem.kind))
      return { ...error.problem, message: `${error.problem.message} Nothing was changed.` }
  }
}

export async function callAction<Input, Output>(
  { slug, accountId, endpoint }: AccountRef,
  action: Action<Input, Output>,
  input: Input,
): Promise<Result<Done<Output>>> {
  try {
    return await pastMfa(() => action({ slug, accountId, endpoint }, input))
  } catch (error) {
    if (isFromAnotherBuild(error)) return { ok: false, problem: OTHER_BUILD }
    // A broken connection throws a TypeError. Any other error is a refusal whose status Next hides, so a read finds it.
    const refusal = error instanceof TypeError ? undefined : await refusalOfTab(slug)
    return { ok: false, problem: refusal ?? NO_ANSWER }
  }
}

/** Matches every read of the account. */
export const readsOf = ({ slug, accountId }: AccountRef): { queryKey: string[] } => ({ queryKey: [slug, accountId] })
