import type { ReactNode } from 'react'
import { ProblemNotice } from './problem-notice'
import type { Changing } from './use-change'

/** The props by which a form dialog shows a change's progress and failure. */
export function submission({ busy, problem }: Changing<never>): { busy: boolean; failure: ReactNode } {
  return { busy, failure: <ProblemNotice problem={problem} /> }
}
