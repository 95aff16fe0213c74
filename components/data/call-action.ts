import type { Done } from '@/lib/changes/run'
import { isProblemError, type Problem, type Result } from '@/lib/model/problem'
import type { AccountRef, Action } from '@/lib/server/guard'
import { fetchRead } from './use-read'

const NO_ANSWER: Problem = {
  kind: 'unclear',
  message: 'IAM Deck did not answer, so the change may or may not have been made.',
  advice:
    'Check that it is running and that you used its newest sign-in link. Look at the current state before you try again.',
}

const SIGNED_OUT: Problem = {
  kind: 'signed-out',
  message: 'This tab is no longer signed in, so nothing was changed.',
  advice:
    'Open the newest sign-in link that IAM Deck printed, in another tab. Then try again here: what you typed stays.',
}

const isSignedOut = (slug: string): Promise<boolean> =>
  fetchRead(slug, 'identity', {}).then(
    () => false,
    (error: unknown) => isProblemError(error) && error.problem.kind === 'signed-out',
  )

export async function callAction<Input, Output>(
  { slug, accountId }: AccountRef,
  action: Action<Input, Output>,
  input: Input,
): Promise<Result<Done<Output>>> {
  try {
    return await action({ slug, accountId }, input)
  } catch (error) {
    // A broken connection is a TypeError. Anything else is an answer, of which Next does not pass on the status.
    const turnedAway = !(error instanceof TypeError) && (await isSignedOut(slug))
    return { ok: false, problem: turnedAway ? SIGNED_OUT : NO_ANSWER }
  }
}

/** Matches every read of the account. */
export const readsOf = ({ slug, accountId }: AccountRef): { queryKey: string[] } => ({ queryKey: [slug, accountId] })
