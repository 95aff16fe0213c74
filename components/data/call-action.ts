import type { Done } from '@/lib/changes/run'
import type { Problem, Result } from '@/lib/model/problem'
import type { AccountRef, Action } from '@/lib/server/guard'

const NO_ANSWER: Problem = {
  kind: 'unclear',
  message: 'IAM Deck did not answer, so the change may or may not have been made.',
  advice:
    'Check that it is running and that you used its newest sign-in link. Look at the current state before you try again.',
}

export async function callAction<Input, Output>(
  { slug, accountId }: AccountRef,
  action: Action<Input, Output>,
  input: Input,
): Promise<Result<Done<Output>>> {
  try {
    return await action({ slug, accountId }, input)
  } catch {
    return { ok: false, problem: NO_ANSWER }
  }
}

/** Matches every read of the account. */
export const readsOf = ({ slug, accountId }: AccountRef): { queryKey: string[] } => ({ queryKey: [slug, accountId] })
