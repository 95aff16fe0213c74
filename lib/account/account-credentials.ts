import pMap from 'p-map'
import type { AccountCredentials, KeyFacts, PasswordFacts, UserCredentials } from '@/lib/model/credentials'
import type { Timestamp, User } from '@/lib/model/entities'
import type { Problem, Result } from '@/lib/model/problem'
import { getLastUse, listKeys } from '@/lib/aws/iam/access-keys'
import type { Connection } from '@/lib/aws/connection/connection'
import type { CredentialReport } from '@/lib/aws/iam/credential-report'
import { attempt, unlessDenied } from '@/lib/aws/connection/errors'
import { describes, isSettled, lastWriteTo, mayMiss, rowsOf, sharedReport, SMALL_ACCOUNT } from './report'
import { listMfaDevices } from '@/lib/aws/iam/mfa'
import { getLoginProfile } from '@/lib/aws/iam/passwords'
import { getUser, listUsers } from '@/lib/aws/iam/users'

type Owner = UserCredentials['user']
type LastSignIn = (name: string) => Promise<Timestamp | undefined>

/** Of a larger account, this many users that the report lacks are read one by one. */
const NEWCOMERS = 20
/** Each audit also reads up to this many users whose credentials this console has changed since the report. */
const WRITTEN_TO = 30
/** A user that was read this soon after a write is read again at the next request. */
const EAGER_MS = 2000

const TOO_NEW: Problem = {
  kind: 'failed',
  message: `They are newer than the credential report, and only the first ${NEWCOMERS} such users are read one by one.`,
  advice: 'IAM makes a new report when the last one is four hours old.',
}

const NOT_READ_AGAIN: Problem = {
  kind: 'failed',
  message: `This console changed them after the credential report was made, and only ${WRITTEN_TO} such users are read at a time.`,
  advice: 'Open the page again to read more of them.',
}

async function readKeys(connection: Connection, name: string): Promise<KeyFacts[]> {
  const keys = (await listKeys(connection, name)).sort((a, b) => a.createdAt.localeCompare(b.createdAt))
  return Promise.all(
    keys.map(async ({ id, status, createdAt }) => ({
      id,
      status,
      createdAt,
      lastUse: await attempt(getLastUse(connection, id)),
    })),
  )
}

async function readPassword(
  connection: Connection,
  name: string,
  lastSignIn: LastSignIn,
): Promise<PasswordFacts | null> {
  const profile = await getLoginProfile(connection, name)
  if (!profile) return null
  const [lastUsedAt, mfa] = await Promise.all([
    attempt(lastSignIn(name).then((at) => at ?? null)),
    attempt(listMfaDevices(connection, name).then((devices) => devices.length > 0)),
  ])
  return { setAt: profile.createdAt, lastUsedAt, mfa }
}

/** Leaves out a user that has been deleted meanwhile. */
async function readLive(connection: Connection, users: Owner[], lastSignIn: LastSignIn): Promise<UserCredentials[]> {
  const readOne = async (user: Owner): Promise<UserCredentials[]> => {
    const readAt = new Date().toISOString()
    const keys = await attempt(readKeys(connection, user.name))
    if (!keys.ok && keys.problem.kind === 'missing') return []
    return [
      { user, source: 'live', readAt, keys, password: await attempt(readPassword(connection, user.name, lastSignIn)) },
    ]
  }
  return (await pMap(users, readOne, { concurrency: 8 })).flat()
}

function fromOneList(connection: Connection): LastSignIn {
  let listed: Promise<User[] | undefined> | undefined
  return async (name) => {
    const users = await (listed ??= unlessDenied(listUsers(connection)))
    return (users ? users.find((user) => user.name === name) : await getUser(connection, name))?.passwordLastUsedAt
  }
}

function oneByOne(connection: Connection): LastSignIn {
  return async (name) => (await getUser(connection, name)).passwordLastUsedAt
}

function unread(user: Owner, readAt: Timestamp, problem: Problem): UserCredentials {
  const unknown: Result<never> = { ok: false, problem }
  return { user, source: 'unread', readAt, keys: unknown, password: unknown }
}

/**
 * IAM's answers can lag behind a write, though mostly by seconds only. So a user is read again at growing
 * intervals, and not at every request, which in a team at work would be hundreds of calls each.
 */
function isResting(readAt: number, writtenAt: number): boolean {
  const delay = readAt - writtenAt
  return delay > EAGER_MS && Date.now() - readAt < 3 * delay
}

/**
 * Reads the users whose line in the report is out of date, because this console has changed their credentials since.
 * What is read of a user is kept until the next such change, and users that have not been read yet go first.
 */
async function readWrittenTo(
  connection: Connection,
  users: Owner[],
  reportedAt: Timestamp,
): Promise<UserCredentials[]> {
  const kept = connection.memory.cached('credentials written to', () => new Map<string, UserCredentials>())
  const readAtOf = ({ name }: Owner): number => Date.parse(kept.get(name)?.readAt ?? '') || 0
  const wasRead = (user: Owner): boolean => readAtOf(user) >= lastWriteTo(connection, user.name)!.at
  const isCurrent = (user: Owner): boolean => {
    const last = kept.get(user.name)
    const [readAt, write] = [readAtOf(user), lastWriteTo(connection, user.name)!]
    return Boolean(last?.keys.ok && last.password.ok) && (isSettled(readAt, write) || isResting(readAt, write.at))
  }
  const due = users.filter((user) => !isCurrent(user)).sort((a, b) => Number(wasRead(a)) - Number(wasRead(b)))
  for (const read of await readLive(connection, due.slice(0, WRITTEN_TO), oneByOne(connection)))
    kept.set(read.user.name, read)
  return users.map((user) => (wasRead(user) ? kept.get(user.name)! : unread(user, reportedAt, NOT_READ_AGAIN)))
}

/**
 * Each user's keys, password and MFA, with where they come from and how old they are. A small account is read live,
 * and a large one from the credential report. It does not fail: a part that could not be read holds the problem.
 */
export async function getAccountCredentials(
  connection: Connection,
  all: readonly Owner[],
): Promise<AccountCredentials> {
  const owners = all.map(({ name, arn, createdAt }) => ({ name, arn, createdAt }))
  if (owners.length <= SMALL_ACCOUNT) return { users: await readLive(connection, owners, fromOneList(connection)) }
  const { users, report } = await getReportedCredentials(connection, owners, await attempt(sharedReport(connection)))
  return { users, report }
}

/**
 * Goes by the report, and reads live only the first users that it lacks and those that this console has changed since.
 * `pending` is how many of the changed ones are left for the next call.
 */
export async function getReportedCredentials(
  connection: Connection,
  users: readonly Owner[],
  report: Result<CredentialReport>,
): Promise<AccountCredentials & { pending: number }> {
  const readAt = report.ok ? report.value.generatedAt : new Date().toISOString()
  const rows = report.ok ? rowsOf(report.value) : undefined
  const reported: UserCredentials[] = []
  const missing: Owner[] = []
  const outdated: Owner[] = []
  for (const user of users) {
    const row = rows?.get(user.name)
    if (!report.ok || !row || !describes(row, user)) missing.push(user)
    else if (mayMiss(report.value, lastWriteTo(connection, user.name))) outdated.push(user)
    else reported.push({ user, source: 'report', readAt, keys: row.keys, password: row.password, others: row.others })
  }

  const limit = report.ok ? NEWCOMERS : SMALL_ACCOUNT
  const [newcomers, writtenTo] = await Promise.all([
    readLive(connection, missing.slice(0, limit), oneByOne(connection)),
    readWrittenTo(connection, outdated, readAt),
  ])
  const rest = missing.slice(limit).map((user) => unread(user, readAt, report.ok ? TOO_NEW : report.problem))
  return {
    users: [...reported, ...writtenTo, ...newcomers, ...rest],
    report: report.ok ? { generatedAt: readAt, rootKeys: report.value.rootKeys } : undefined,
    pending: writtenTo.filter(({ source }) => source === 'unread').length,
  }
}
