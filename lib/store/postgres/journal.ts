import { keyOfAccount, type Intent, type JournalAccount, type JournalEntry, type Outcome } from '@/lib/model/journal'
import type { Problem } from '@/lib/model/problem'
import { textOfLine } from '../journal-line'
import type { Journal } from '../store'
import type { Database } from './database'
import type { AdvisoryLocks } from './locks'
import { toColumn } from './schema'
import { HELD_KEYS } from './session'

/** Most readers want only the latest few. */
const FIRST_PAGE = 50
const LARGEST_PAGE = 1000
const LAST_POSITION = '9223372036854775807'

// A position is the database's time in microseconds, so that imported entries fall into place among the others. It is
// past every earlier one even if that clock steps back.
const BEGIN = `insert into iamdeck_journal (id, account, writer, intent, position) values ($1, $2, $3, $4, greatest(
  (extract(epoch from clock_timestamp()) * 1000000)::bigint,
  (select max(position) + 1 from iamdeck_journal where account = $2)))`

const END = 'update iamdeck_journal set outcome = $2, ended_at = $3 where id = $1'

const PAGE = `select id, position, intent, outcome,
    case when outcome is null then writer in (${HELD_KEYS}) end as "isRunning"
  from iamdeck_journal where account = $1 and (position, id) < ($2, $3)
  order by position desc, id desc limit $4`

const NOT_BEGUN: Problem = { kind: 'store-away', message: 'The database went away, so no call was made.' }

interface Row {
  id: string
  position: string
  intent: string
  outcome: string | null
  isRunning: boolean | null
}

function entryOf({ intent, outcome, isRunning }: Row): JournalEntry | undefined {
  try {
    return { ...JSON.parse(intent), status: isRunning ? 'running' : 'unknown', ...JSON.parse(outcome ?? '{}') }
  } catch {
    return undefined
  }
}

/** One row for each entry, which gains its outcome. */
export class JournalTable implements Journal {
  /** Outcomes that could not be written, and will be when the database is back. */
  private readonly owed = new Map<string, Outcome>()

  constructor(
    private readonly database: Database,
    private readonly locks: AdvisoryLocks,
    private readonly copy?: (line: string) => void,
  ) {
    database.onAnswer.push(() => this.writeOwed())
  }

  async begin(intent: Intent): Promise<void> {
    const session = this.locks.heldSession() ?? (await this.database.session())
    const account = toColumn(keyOfAccount(intent.account))
    const { id } = intent
    try {
      await session.query(BEGIN, [toColumn(id), account, session.lifeKey, JSON.stringify(intent)])
    } catch (error) {
      // The row may be there although the reply is lost, and would say for ever that the change may have been made.
      if (session.loss)
        this.owed.set(id, {
          id,
          endedAt: new Date().toISOString(),
          status: 'failed',
          requestIds: [],
          problem: NOT_BEGUN,
        })
      throw error
    }
    this.copy?.(textOfLine({ type: 'intent', ...intent }))
  }

  /** It needs no lock: what a call did is worth recording even by one who has lost its turn. */
  async end(outcome: Outcome): Promise<void> {
    this.owed.delete(outcome.id)
    try {
      await this.write(END, outcome)
    } catch (error) {
      this.owed.set(outcome.id, outcome)
      throw error
    }
  }

  /** Never fails. What another process has recorded since, such as the end of a set that it finished, stays. */
  async writeOwed(): Promise<void> {
    for (const outcome of [...this.owed.values()]) {
      try {
        await this.write(`${END} and (ended_at is null or ended_at <= $3)`, outcome)
      } catch {
        return
      }
      if (this.owed.get(outcome.id) === outcome) this.owed.delete(outcome.id)
    }
  }

  async *newestFirst(account: JournalAccount, onUnreadable?: () => void): AsyncIterable<JournalEntry> {
    let after = [LAST_POSITION, '']
    for (let size = FIRST_PAGE; ; size = Math.min(size * 4, LARGEST_PAGE)) {
      const rows = await this.database.query<Row>(PAGE, [toColumn(keyOfAccount(account)), ...after, size])
      for (const row of rows) {
        const entry = entryOf(row)
        if (entry) yield entry
        else onUnreadable?.()
        after = [row.position, row.id]
      }
      if (rows.length < size) return
    }
  }

  private async write(sql: string, outcome: Outcome): Promise<void> {
    const values = [toColumn(outcome.id), JSON.stringify(outcome), outcome.endedAt]
    const written = await this.database.query(`${sql} returning id`, values)
    if (written.length > 0) this.copy?.(textOfLine({ type: 'outcome', ...outcome }))
  }
}
