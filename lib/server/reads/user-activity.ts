import { getReportedCredentials } from '@/lib/account/account-credentials'
import { shownUsers } from '@/lib/account/lists'
import { lastWriteTo, mayMiss, rowsOf, sharedReport } from '@/lib/account/report'
import type { Connection } from '@/lib/aws/connection/connection'
import { attempt } from '@/lib/aws/connection/errors'
import type { CredentialReport } from '@/lib/aws/iam/credential-report'
import { listAllServiceCredentials } from '@/lib/aws/iam/user-credentials'
import { activityOf } from '@/lib/insights/lists/activity'
import { inSlices } from '@/lib/insights/slices'
import type { UserCredentials } from '@/lib/model/credentials'
import type { User } from '@/lib/model/entities'
import type { AccountActivity, UserActivity } from '@/lib/model/list-facts'
import type { Problem, Result } from '@/lib/model/problem'

/** IAM renews a report after four hours, for one who may ask it to. The fifth is room for clocks and for our memory. */
const STALE_MS = 5 * 3_600_000
const STALE: Problem = {
  kind: 'failed',
  message: 'The report is too old to go by, and the console’s identity needs iam:GenerateCredentialReport to renew it.',
}

/** A user's activity, before their API keys are known. */
interface Judged {
  user: User
  credentials: UserCredentials
  activity: UserActivity
  problems: Problem[]
}

function problemsIn({ keys, password }: UserCredentials): Problem[] {
  const parts = [keys, password, ...(keys.ok ? keys.value.map(({ lastUse }) => lastUse) : [])]
  if (password.ok) parts.push(...([password.value?.mfa, password.value?.lastUsedAt] as typeof parts))
  return parts.flatMap((part) => (part?.ok === false ? part.problem : []))
}

function judge(user: User, credentials: UserCredentials, now: number): Judged {
  if (credentials.source === 'unread') return { user, credentials, activity: { unreported: true }, problems: [] }
  const activity = activityOf(credentials, now, user.passwordLastUsedAt)
  return { user, credentials, activity, problems: problemsIn(credentials) }
}

/** A team's tabs ask after every change. What the report says of a user holds for the five minutes that it is kept. */
const judgedByReport = new WeakMap<CredentialReport, WeakMap<User, Judged>>()

async function judgeAll(
  connection: Connection,
  users: readonly User[],
  report: CredentialReport,
): Promise<{ judged: Judged[]; pending: number }> {
  if (!judgedByReport.has(report)) judgedByReport.set(report, new WeakMap())
  const kept = judgedByReport.get(report)!
  const judged: Judged[] = []
  const unjudged = new Map<string, User>()
  for (const user of users) {
    const known = kept.get(user)
    if (known && !mayMiss(report, lastWriteTo(connection, user.name))) judged.push(known)
    else unjudged.set(user.name, user)
  }

  // Only so many users that the report lacks are read, so those that this console made or changed last go first.
  const writtenAt = (name: string): number => lastWriteTo(connection, name)?.at ?? 0
  const ordered = [...unjudged.values()].sort((a, b) => writtenAt(b.name) - writtenAt(a.name))
  const { users: read, pending } = await getReportedCredentials(connection, ordered, { ok: true, value: report })
  const rows = rowsOf(report)
  const now = connection.now()
  await inSlices(read, (one) => {
    const user = unjudged.get(one.user.name)!
    const result = judge(user, { ...one, others: rows.get(user.name)?.others }, now)
    if (one.source === 'report') kept.set(user, result)
    judged.push(result)
  })
  return { judged, pending }
}

type Services = Result<Awaited<ReturnType<typeof listAllServiceCredentials>>>

/** API keys bear only on whether a user is dormant, and never make one so. */
function withServices({ user, credentials, activity }: Judged, all: Services, now: number): UserActivity {
  if (activity.dormant === false || (all.ok && !all.value.has(user.name))) return activity
  const services = all.ok ? { ...all, value: all.value.get(user.name)! } : all
  return judge(user, { ...credentials, others: { ...credentials.others, services } }, now).activity
}

/** Every user's MFA, keys and last activity, from the credential report whatever the size of the account. */
export async function readUserActivity(connection: Connection): Promise<AccountActivity> {
  const [users, report] = await Promise.all([shownUsers(connection), attempt(sharedReport(connection))])
  if (!report.ok) return { byArn: {}, gaps: [report.problem], pending: 0 }
  const [now, asOf] = [connection.now(), report.value.generatedAt]
  if (!report.value.renewed && now - Date.parse(asOf) > STALE_MS) return { byArn: {}, gaps: [STALE], asOf, pending: 0 }
  const { judged, pending } = await judgeAll(connection, users, report.value)

  // The report lacks API keys, with which a user that looks dormant may be busy. One list has the whole account's.
  const services =
    judged.some(({ activity }) => activity.dormant) && (await attempt(listAllServiceCredentials(connection)))
  const byArn: AccountActivity['byArn'] = {}
  for (const one of judged) byArn[one.user.arn] = services ? withServices(one, services, now) : one.activity
  const problems = judged.flatMap((one) => one.problems).concat(services && !services.ok ? services.problem : [])
  const gaps = new Map(problems.map((problem) => [problem.action ?? problem.kind, problem]))
  return { byArn, gaps: [...gaps.values()], asOf, pending }
}
