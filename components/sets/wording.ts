import type { Tone } from '@/components/ui/badge'
import type { SetProgress } from '@/lib/model/journal'
import { count } from '@/lib/model/words'

export const SET_STATES: Record<SetProgress['state'], { label: string; tone: Tone }> = {
  running: { label: 'In progress', tone: 'accent' },
  done: { label: 'Done', tone: 'good' },
  stopped: { label: 'Stopped', tone: 'warn' },
  interrupted: { label: 'Interrupted', tone: 'warn' },
}

export function describeProgress({ state, done, total }: SetProgress): string {
  const made = `${done.toLocaleString('en')} of ${count(total, 'step')} done`
  return state === 'running' || done === total ? `${made}.` : `${made}, ${(total - done).toLocaleString('en')} left.`
}

const VERBS =
  'Accept Activate Add Attach Change Contain Create Deactivate Delete Describe Detach End Extend Finish Lift Match Move Reactivate Remove Rename Replace Restore Revoke Save Suspend Upload'.split(
    ' ',
  )
const PRESENT = new Map(VERBS.map((verb) => [verb.replace(/e?$/, 'ed'), verb]))
  .set('Took', 'Take')
  .set('Copied', 'Copy')
  .set('Made', 'Make')
  .set('Gave', 'Give')
  .set('Chose', 'Choose')
  .set('Stopped', 'Stop')
  .set('Withdrew', 'Withdraw')

/** Turns "Deleted user ann" into "Delete user ann", for what has not happened yet. */
export const asTask = (summary: string): string => summary.replace(/^\w+/, (verb) => PRESENT.get(verb) ?? verb)
