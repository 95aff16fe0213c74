import { setTimeout as sleep } from 'node:timers/promises'
import pMap from 'p-map'
import type { AccessKey, User } from '@/lib/model/entities'
import { bareKey, type AccountKeys, type UserKeys } from '@/lib/model/key-list'
import type { Result } from '@/lib/model/problem'
import type { Connection } from '@/lib/aws/connection/connection'
import type { CredentialReport } from '@/lib/aws/iam/credential-report'
import { attempt } from '@/lib/aws/connection/errors'
import type { ReadRequest } from '@/lib/aws/connection/account-memory'
import { snapshotOf } from '@/lib/model/connection'
import { notInSnapshot } from '@/lib/model/snapshot'
import { LARGE_FROM } from './listing'
import { shownUsers } from './lists'
import { LiveKeys, USERS_AT_ONCE } from './live-keys'
import { coveredUntil, describes, lastWriteTo, mayMiss, rowsOf, sharedReport, SMALL_ACCOUNT } from './report'

/** Of a large account's users that must be read live, the list waits for this many. The rest follow. */
const WAITED_FOR = 24
const PROGRESS_EVERY_MS = 400
/** Signing the next calls would hold up the page that draws the first rows, so they wait this long. */
const DRAWING_MS = 80

/** One reading of every user's keys. */
class KeyScan {
  readonly startedAt = Date.now()
  readonly finished: Promise<void>
  readonly firstRows: Promise<void>
  ended = false
  report?: Result<CredentialReport>
  private readonly live: LiveKeys
  private readonly startSequence: number
  private readonly listRequest: ReadRequest
  private users: User[] = []
  private large = false
  /** The users that the report does not cover. */
  private uncovered: string[] = []
  /** The first users' keys, until their details have come. */
  private readonly bare = new Map<string, UserKeys>()
  private onRows = (): void => {}

  constructor(
    connection: Connection,
    private earlier?: KeyScan,
  ) {
    this.live = LiveKeys.of(connection)
    this.startSequence = connection.memory.nextSequence()
    this.listRequest = { askedAt: this.startedAt, readAt: this.startedAt }
    const rows = new Promise<void>((resolve) => (this.onRows = resolve))
    this.finished = this.run(connection).finally(() => {
      this.ended = true
      this.earlier = undefined
    })
    this.firstRows = Promise.race([rows, this.finished])
    // Nobody may be waiting when it fails.
    for (const promise of [this.finished, this.firstRows]) promise.catch(() => {})
  }

  private async run(connection: Connection): Promise<void> {
    const { currentRead } = connection.memory
    const firstPage: ReadRequest = { ...this.listRequest, rowsSeen: 0 }
    this.users = await currentRead.run(firstPage, () => shownUsers(connection))
    this.listRequest.readAt = firstPage.readAt
    const isWhole = firstPage.rowsSoFar === undefined
    if (isWhole && this.users.length <= SMALL_ACCOUNT) return this.readNow(connection, this.users)

    // The first users' rows show while the rest of the list and the report are on their way.
    const isWarm = this.earlier?.report && (isWhole || this.earlier.users.length < LARGE_FROM)
    const headStart = isWarm ? Promise.resolve() : this.readFirst(connection, this.users.slice(0, USERS_AT_ONCE))
    const all = isWhole ? Promise.resolve(this.users) : currentRead.run(this.listRequest, () => shownUsers(connection))
    const [users, report] = await Promise.all([all, headStart.then(() => this.getReport(connection))])
    this.users = users
    if (users.length <= SMALL_ACCOUNT) return this.readNow(connection, users)
    await this.fillGaps(connection, report)
  }

  private async getReport(connection: Connection): Promise<Result<CredentialReport>> {
    const last = this.earlier?.report
    // The page asks every few seconds while keys are read in the background, and a denial would only be repeated.
    if (last && !last.ok && last.problem.kind === 'denied' && this.live.isReadingInBackground) return last
    return attempt(sharedReport(connection))
  }

  /** Shows these users' keys after one round of calls, and their last use after a second. */
  private async readFirst(connection: Connection, users: readonly User[]): Promise<void> {
    const reads: Promise<void>[] = []
    const list = ({ name }: User): Promise<void> =>
      new Promise((listed) => {
        const onListed = (keys: readonly AccessKey[]): Promise<void> => {
          this.bare.set(name, { name, source: 'live', keys: keys.map(bareKey) })
          listed()
          return drawn
        }
        reads.push(this.live.read(connection, name, onListed).finally(listed))
      })
    const drawn: Promise<void> = Promise.all(users.map(list)).then(() => {
      this.onRows()
      return sleep(DRAWING_MS)
    })
    await Promise.all(reads)
  }

  private async readNow(connection: Connection, users: readonly User[]): Promise<void> {
    let done = 0
    const readOne = async ({ name }: User): Promise<void> => {
      if (!this.live.has(connection, name, this.startSequence)) await this.live.read(connection, name)
      if (++done === USERS_AT_ONCE) this.onRows()
    }
    await pMap(users, readOne, { concurrency: USERS_AT_ONCE })
  }

  private async fillGaps(connection: Connection, report: Result<CredentialReport>): Promise<void> {
    const { live } = this
    const rows = report.ok ? rowsOf(report.value) : undefined
    if (report.ok) live.forgetBefore(Math.min(this.startedAt, coveredUntil(report.value)))
    live.reported = new Map()
    const uncovered: { name: string; writtenAt: number }[] = []
    for (const user of this.users) {
      const [row, write] = [rows?.get(user.name), lastWriteTo(connection, user.name)]
      const keys = row?.keys.ok && describes(row, user) ? row.keys.value : undefined
      if (keys)
        live.reported.set(
          user.name,
          keys.map(({ status, createdAt, lastUse }) => ({ status, createdAt, lastUse })),
        )
      if (!keys || (report.ok && mayMiss(report.value, write)))
        uncovered.push({ name: user.name, writtenAt: write?.at ?? 0 })
    }
    this.uncovered = uncovered.sort((a, b) => b.writtenAt - a.writtenAt).map(({ name }) => name)
    const first = this.uncovered
      .slice(0, WAITED_FOR)
      .filter((name) => !live.has(connection, name, this.startSequence) && !live.isFresh(connection, name))
    await pMap(first, (name) => live.read(connection, name), { concurrency: USERS_AT_ONCE })
    live.readInBackground(connection, this.waiting(connection))
    this.report = report
    this.large = true
  }

  private waiting(connection: Connection): string[] {
    return this.uncovered.filter((name) => !this.live.has(connection, name))
  }

  soFar(connection: Connection): AccountKeys {
    const { live, large, report } = this
    const users = large
      ? this.users.map(({ name }) => live.best(connection, name))
      : this.users.flatMap(({ name }) => {
          const user = live.liveOnly(name)
          return (user.triedAt ?? 0) >= this.startedAt ? [user] : (this.bare.get(name) ?? [])
        })
    const oldest = report?.ok ? Infinity : users.reduce((at, { triedAt = at }) => Math.min(at, triedAt), Infinity)
    connection.memory.noteAge(Math.min(this.listRequest.readAt, oldest))
    return {
      users: users.filter(({ keys, problem }) => keys.length > 0 || problem),
      listedAt: Date.now(),
      large,
      pending: this.waiting(connection).length,
      totalUsers: this.users.length,
      reportedAt: report?.ok ? report.value.generatedAt : undefined,
      reportProblem: report?.ok === false ? report.problem : undefined,
    }
  }
}

/**
 * Every user's keys. A small account is read live. A large one comes from the credential report, except for users who
 * have since been read live. A request that accepts a partial list gets the first users' keys before the rest.
 */
export async function readAccountKeys(connection: Connection): Promise<AccountKeys> {
  if (snapshotOf(connection.settings)) throw notInSnapshot()
  await connection.identity()
  const request = connection.memory.currentRead.getStore()
  const slot = connection.memory.cached<{ scan?: KeyScan }>('key scan', () => ({}))
  if (!slot.scan || slot.scan.startedAt < (request?.askedAt ?? Date.now()))
    slot.scan = new KeyScan(connection, slot.scan)
  const { scan } = slot

  if (request?.rowsSeen === undefined) await scan.finished
  else if (request.rowsSeen === 0) await scan.firstRows
  else await Promise.race([scan.finished, sleep(PROGRESS_EVERY_MS)])
  if (scan.ended) await scan.finished

  const keys = scan.soFar(connection)
  // Never 0, which would ask for the first rows again at once.
  if (request && !scan.ended) request.rowsSoFar = Math.max(1, keys.users.length)
  return keys
}
