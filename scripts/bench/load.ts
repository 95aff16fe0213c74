// Two replicas on one database serve a team, and one of them is killed. In load/, `minute` runs the people's `visits`
// and the `incidents`, `changes` notes what each was told, and `reconcile` holds that against the journal and IAM.
import { readFileSync } from 'node:fs'
import type { IAM } from '@aws-sdk/client-iam'
import pMap from 'p-map'
import type { Write } from '@/lib/sandbox/pipeline'
import { KEYLESS, Ledger } from './load/changes'
import { setUpRole, withDeployment } from './load/deployment'
import { THINK_MS, workTogether, type Minute } from './load/minute'
import { Person } from './load/person'
import { disagreements, slotOf, slotWritten } from './load/reconcile'
import { Tab, type TimedRead } from './load/tab'
import { makeVisit, VISITS } from './load/visits'
import { percentile, type Measurement } from './measurement'
import { iamOf, LATENCY_MS } from './support/generated-account'
import { numbered } from './support/generated-paths'
import { withSandbox, type RunningSandbox } from './support/sandbox'

const PEOPLE = 50
const ROUNDS_ALONE = 2
const SECONDS = Number(process.env.IAMDECK_BENCH_SECONDS ?? 60)
const SHOWS_WITHIN_MS = 2000
/** The sandbox keeps this many writes. */
const MOST_WRITES = 1000
const SOME = { concurrency: 8 }

async function removeKeys(iam: IAM, UserName: string): Promise<void> {
  const { AccessKeyMetadata = [] } = await iam.listAccessKeys({ UserName })
  for (const { AccessKeyId } of AccessKeyMetadata) await iam.deleteAccessKey({ UserName, AccessKeyId })
}

/** Every visit in turn, with nobody else at work and no time to think. */
async function workAlone(ledger: Ledger, person: Person, rounds: number): Promise<TimedRead[]> {
  const reads: TimedRead[] = []
  const tab = new Tab(person, reads)
  for (let turn = 0; turn < rounds * VISITS.length; turn++) await makeVisit(turn, tab, ledger, 0)
  return reads
}

async function heldBy(iam: IAM, users: Iterable<string>): Promise<Map<string, string[]>> {
  const held = new Map<string, string[]>()
  const look = async (UserName: string): Promise<void> => {
    const { Tags = [] } = await iam.listUserTags({ UserName })
    for (const { Key, Value } of Tags) held.set(slotOf(UserName, Key), [Value!])
    const { AccessKeyMetadata = [] } = await iam.listAccessKeys({ UserName })
    held.set(
      slotOf(UserName),
      AccessKeyMetadata.map(({ AccessKeyId }) => AccessKeyId!),
    )
  }
  await pMap(users, look, SOME)
  return held
}

/** Fails unless all records agree. Says what they hold. */
async function settle(sandbox: RunningSandbox, iam: IAM, { attempts }: Ledger, reader: Person): Promise<string> {
  await sandbox.setConditions({ latencyMs: 0 })
  const recorded: Write[] = await (await fetch(`${sandbox.endpoint}/_sandbox/events`)).json()
  if (recorded.length >= MOST_WRITES) throw new Error('The sandbox’s record of writes has overflowed.')
  // The set-up used a user's key. Making the credential report changes nothing.
  const writes = recorded.filter(({ arn, action }) => arn.includes(':assumed-role/') && !action.startsWith('Generate'))
  const { entries, unreadable } = await reader.read('activity', {})
  if (unreadable > 0) throw new Error(`${unreadable} entries of the journal are damaged.`)
  const journal = entries.filter(({ set }) => !set)
  const held = await heldBy(iam, new Set(attempts.map(({ slot }) => slot.split(' ')[0]!)))
  const faults = disagreements({ attempts, journal, writes, held })
  if (faults.length > 0) throw new Error(['The records disagree.', ...faults].join('\n  '))

  const ended = (outcome: string): number => attempts.filter((one) => one.outcome === outcome).length
  const acknowledged = new Set(attempts.flatMap(({ slot, outcome }) => (outcome === 'acknowledged' ? slot : [])))
  const unanswered = writes.filter((write) => !acknowledged.has(slotWritten(write))).length
  const unknown = journal.filter(({ status }) => status === 'unknown').length
  return (
    `The journal agrees with the sandbox’s ${writes.length} writes, and none was lost or made twice. ` +
    `${ended('acknowledged')} were acknowledged, and ${unanswered} were made as the kill took the answer. ` +
    `${ended('refused')} tries were refused as too late, and the journal shows ${unknown} as unknown.`
  )
}

const timesOf = (reads: readonly TimedRead[]): number[] => reads.map(({ ms }) => ms)

function summaryOf(reads: readonly TimedRead[]): string {
  const p95Of = (name: string): number => percentile(timesOf(reads.filter((read) => read.name === name)), 95)
  const slowest = [...new Set(reads.map(({ name }) => name))].sort((a, b) => p95Of(b) - p95Of(a)).slice(0, 3)
  const listed = slowest.map((name) => `${name} ${p95Of(name).toFixed(0)}`).join(', ')
  return `${reads.length} reads, median ${percentile(timesOf(reads), 50).toFixed(0)} ms (highest p95: ${listed})`
}

function rowsOf(alone: TimedRead[], { reads, showings, kill }: Minute, agreement: string): Measurement[] {
  const [before, after] = [reads.filter(({ at }) => at < kill.at), reads.filter(({ at }) => at >= kill.at)]
  const ofOne = { baseline: percentile(timesOf(alone), 95), baselineName: 'one person', unit: 'ms' }
  return [
    {
      name: `A read by ${PEOPLE} people on two replicas, p95`,
      ours: percentile(timesOf(before), 95),
      ...ofOne,
      target: { atMost: 3 },
      note: `The first half of ${SECONDS} s, with ${THINK_MS.least / 1000} to ${THINK_MS.most / 1000} s between visits: ${summaryOf(before)}. One person: ${summaryOf(alone)}`,
    },
    {
      name: 'The same after one replica is killed',
      ours: percentile(timesOf(after), 95),
      ...ofOne,
      note: `${summaryOf(after)}. A set had made ${kill.stepsBefore} of ${kill.steps} steps, and was finished on the other replica. ${agreement}`,
    },
    {
      name: 'A change shows on the other replica, at worst',
      ours: Math.max(...showings.map(({ thereMs }) => thereMs)),
      baseline: Math.max(...showings.map(({ hereMs }) => hereMs)),
      baselineName: 'on its own replica',
      unit: 'ms',
      limit: SHOWS_WITHIN_MS,
      note: `${showings.length} changes under that load, from the acknowledgement until an open list of users has it`,
    },
  ]
}

export default async function measure(): Promise<Measurement[]> {
  if (!(SECONDS >= 10 && SECONDS <= 120)) throw new Error('IAMDECK_BENCH_SECONDS is a number from 10 to 120.')
  return withSandbox(['--users', '5000'], async (sandbox) => {
    const iam = iamOf(sandbox)
    const policy = JSON.stringify(JSON.parse(readFileSync('docs/permissions/full.json', 'utf8')))
    const roleArn = await setUpRole(iam, numbered('role', 0), policy)
    await pMap(KEYLESS, (user) => removeKeys(iam, user), SOME)
    const logins = Array.from({ length: PEOPLE }, (_, at) => numbered('sample-person', at))

    return withDeployment(sandbox, roleArn, logins, async (deployment) => {
      const { replicas } = deployment
      const people = logins.map((login, at) => new Person(login, deployment, replicas[at % 2]!))
      await pMap(people, (person) => person.signIn(), SOME)
      const ledger = new Ledger()
      // Each replica reads the account and runs each screen's code once, as one that has been up for a while has.
      await Promise.all(people.slice(0, 2).map((person) => workAlone(ledger, person, 1)))
      await sandbox.setConditions({ latencyMs: LATENCY_MS })

      const alone = await workAlone(ledger, people[0]!, ROUNDS_ALONE)
      const minute = await workTogether(ledger, people, replicas[0], SECONDS * 1000)
      return rowsOf(alone, minute, await settle(sandbox, iam, ledger, people[1]!))
    }).finally(() => iam.destroy())
  })
}
