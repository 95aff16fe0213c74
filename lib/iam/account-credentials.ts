import pMap from 'p-map'
import type { AccountCredentials, KeyFacts, PasswordFacts, UserCredentials } from '@/lib/model/credentials'
import type { Timestamp, User } from '@/lib/model/entities'
import type { Problem, Result } from '@/lib/model/problem'
import { getLastUse, listKeys } from './access-keys'
import type { Connection } from './connection'
import { getCredentialReport, type ReportRow } from './credential-report'
import { attempt, unlessDenied } from './errors'
import { listMfaDevices } from './mfa'
import { getLoginProfile } from './passwords'
import { getUser, listUsers } from './users'

type Owner = UserCredentials['user']
type LastSignIn = (name: string) => Promise<Timestamp | undefined>

/** Up to this many users are read one by one, which gives key ids and is never out of date. */
const SMALL_ACCOUNT = 100
/** Of a larger account, this many users that the report lacks are read one by one. */
const NEWCOMERS = 20
// The report's times are cut to the second.
const PRECISION_MS = 1000

const TOO_NEW: Problem = {
  kind: 'failed',
  message: `They are newer than the credential report, and only the first ${NEWCOMERS} such users are read one by one.`,
  advice: 'IAM makes a new report when the last one is four hours old.',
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

/** A user that was deleted and made again has the old one's name, and none of its credentials. */
const describes = (row: ReportRow, user: Owner): boolean =>
  Math.abs(Date.parse(user.createdAt) - Date.parse(row.createdAt)) <= PRECISION_MS

/**
 * Each user's keys, password and MFA, with where they come from and how old they are. A small account is read live,
 * and a large one from the credential report. It does not fail: a part that could not be read holds the problem.
 */
export async function getAccountCredentials(
  connection: Connection,
  all: readonly Owner[],
): Promise<AccountCredentials> {
  const users = all.map(({ name, arn, createdAt }) => ({ name, arn, createdAt }))
  if (users.length <= SMALL_ACCOUNT) return { users: await readLive(connection, users, fromOneList(connection)) }

  const report = await attempt(getCredentialReport(connection))
  const readAt = report.ok ? report.value.generatedAt : new Date().toISOString()
  const rows = new Map(report.ok ? report.value.users.map((row) => [row.name, row]) : [])
  const reported: UserCredentials[] = []
  const missing: Owner[] = []
  for (const user of users) {
    const row = rows.get(user.name)
    if (row && describes(row, user))
      reported.push({ user, source: 'report', readAt, keys: row.keys, password: row.password })
    else missing.push(user)
  }

  const limit = report.ok ? NEWCOMERS : SMALL_ACCOUNT
  const live = await readLive(
    connection,
    missing.slice(0, limit),
    async (name) => (await getUser(connection, name)).passwordLastUsedAt,
  )
  const unknown: Result<never> = report.ok ? { ok: false, problem: TOO_NEW } : report
  const unread = missing
    .slice(limit)
    .map((user): UserCredentials => ({ user, source: 'unread', readAt, keys: unknown, password: unknown }))
  return {
    users: [...reported, ...live, ...unread],
    report: report.ok ? { generatedAt: readAt, rootKeys: report.value.rootKeys } : undefined,
  }
}
