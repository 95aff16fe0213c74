// What happens beside the ordinary visits: races for one entity, changes that are watched for, and the kill.
import { setTimeout as sleep } from 'node:timers/promises'
import type { SetDetail } from '@/lib/model/journal'
import { timed } from '../measurement'
import type { Ledger } from './changes'
import type { Replica } from './deployment'
import type { Person } from './person'
import type { Tab } from './tab'

const LOOK_EVERY_MS = 20
const LOOK_FOR_MS = 40_000
const SET_STEPS = 60
const SET_POLL_MS = 1000
/** How long the set has been running at the kill. Its steps take ten seconds in latency alone. */
export const SET_LEAD_MS = 3000
/** A change takes two calls, so with this gap the kill finds some before, in and after each of them. */
const LAST_CHANGES_GAP_MS = 40

/** At the same moment, all ask for the same user's first key, or give the same new tag a value of their own. */
export async function race(ledger: Ledger, people: readonly Person[], round: number): Promise<void> {
  const [key, user] = [round % 2 === 0 && ledger.key(), ledger.nextUser()]
  await Promise.all(people.map((person) => ledger.make(person, key || ledger.tag(user, `race-${round}`))))
}

export interface Showing {
  /** From the acknowledgement until a tab on the same replica has the change, and one on the other. */
  hereMs: number
  thereMs: number
}

/** Both tabs stay on the list of users, which a replica answers from what it keeps. Nobody reloads them. */
export async function timeShowing(ledger: Ledger, writer: Person, here: Tab, there: Tab): Promise<Showing> {
  const wish = ledger.tag()
  await ledger.make(writer, wish)
  const giveUpAt = performance.now() + LOOK_FOR_MS
  async function look(tab: Tab): Promise<void> {
    const arn = tab.valueOf('users')!.find(({ name }) => name === wish.user)!.arn
    while (!tab.valueOf('user-facts')?.byArn[arn]?.tags?.some(({ value }) => value === wish.value)) {
      if (performance.now() > giveUpAt) throw new Error(`${wish.slot} did not show in ${LOOK_FOR_MS / 1000} seconds.`)
      await sleep(LOOK_EVERY_MS)
    }
  }
  const [onSame, onOther] = await Promise.all([timed(() => look(here)), timed(() => look(there))])
  return { hereMs: onSame.ms, thereMs: onOther.ms }
}

async function follow(person: Person, id: string): Promise<SetDetail['set']> {
  for (const giveUpAt = performance.now() + SET_STEPS * 2000; performance.now() < giveUpAt;) {
    await sleep(SET_POLL_MS)
    const { set } = await person.read('set', { id })
    if (set.state !== 'running') return set
  }
  throw new Error('The set is still said to be running.')
}

export interface Kill {
  /** By `performance.now()`. */
  at: number
  stepsBefore: number
  steps: number
}

/** Kills the replica of these people amid a set of the first and a change by each other. The first then goes on. */
export async function killAmidChanges(ledger: Ledger, replica: Replica, [owner, ...others]: Person[]): Promise<Kill> {
  const wishes = Array.from({ length: SET_STEPS }, () => ledger.tag())
  const lead = sleep(SET_LEAD_MS - others.length * LAST_CHANGES_GAP_MS)
  const changes = wishes.map(({ change }) => change)
  const started = await owner!.act('makeChange', { kind: 'bulk', input: { changes } })
  if (!started?.ok) throw new Error(`The set did not start: ${started?.problem.message}`)
  const id = started.value.setId!

  let at = 0
  const [interrupted] = await Promise.all([
    follow(owner!, id),
    ...others.map(async (person, turn) => {
      await lead.then(() => sleep(turn * LAST_CHANGES_GAP_MS))
      await ledger.make(person, turn % 2 === 0 ? ledger.key() : ledger.tag())
    }),
    lead.then(async () => {
      await sleep(others.length * LAST_CHANGES_GAP_MS)
      at = performance.now()
      replica.kill()
    }),
  ])
  if (interrupted.state !== 'interrupted') throw new Error(`After the kill, the set is ${interrupted.state}.`)

  await owner!.read('preview', { restOf: id })
  const resumed = await owner!.act('goOn', { id })
  if (!resumed?.ok) throw new Error(`The set did not go on: ${resumed?.problem.message}`)
  const finished = await follow(owner!, id)
  if (finished.state !== 'done') throw new Error(`The set that went on is ${finished.state}.`)

  const person = owner!.name
  // Steps run in order, so the kill can have cut off only the last that was made or the first that was not.
  for (const { slot } of wishes.slice(Math.max(0, interrupted.done - 1), interrupted.done + 1))
    ledger.attempts.push({ slot, person, outcome: 'cut off' })
  for (const { slot, value } of wishes) ledger.attempts.push({ slot, person, outcome: 'acknowledged', value })
  return { at, stepsBefore: interrupted.done, steps: SET_STEPS }
}
