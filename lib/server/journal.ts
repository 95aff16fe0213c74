import { userInfo } from 'node:os'
import { join } from 'node:path'
import { Journal } from '@/lib/changes/journal'
import { getRuntime } from './runtime'
import { shared } from './shared-state'

export function getJournal(): Journal {
  return shared('journal', () => new Journal(join(getRuntime().dataDir, 'journal.jsonl')))
}

/** Whoever started the console. */
export function localActor(): string {
  try {
    return userInfo().username
  } catch {
    // In a container, the process's user may have no name.
    return 'owner'
  }
}
