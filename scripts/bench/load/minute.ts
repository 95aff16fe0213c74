import { setTimeout as sleep } from 'node:timers/promises'
import type { Ledger } from './changes'
import type { Replica } from './deployment'
import { killAmidChanges, race, SET_LEAD_MS, timeShowing, type Kill, type Showing } from './incidents'
import type { Person } from './person'
import { Tab, type TimedRead } from './tab'
import { makeVisit, users } from './visits'

export const THINK_MS = { least: 5000, most: 15_000 }
const DIALOG_MS = 2000
/** As a tab polls for sets and for changes. These cheap reads are not timed, as they would flatter the percentile. */
const POLL_MS = { idle: 5000, whileRunning: 1000, forChanges: 1000 }
const RACE_EVERY_MS = 5000
const RACERS = 4
const WATCH_EVERY_MS = 1500
const AT_THE_KILL = 11

export interface Minute {
  reads: TimedRead[]
  showings: Showing[]
  kill: Kill
}

/** Evenly spread between 0 and 1, and the same in each run. */
const spread = (turn: number): number => (turn * 0.618_034) % 1

/** Everyone works for this long. Those at even places in `people` start on `doomed`, which is killed halfway. */
export async function workTogether(ledger: Ledger, people: Person[], doomed: Replica, ms: number): Promise<Minute> {
  // Neighbours are on different replicas.
  const watchers = people.slice(0, 2).map((person) => new Tab(person, []))
  await Promise.all(watchers.map(users))
  const start = performance.now()
  const [reads, showings]: [TimedRead[], Showing[]] = [[], []]
  const failures: unknown[] = []
  const noteFailure = (work: Promise<unknown>): Promise<unknown> => work.catch((error: unknown) => failures.push(error))

  /** `step` gives the pause that follows it. */
  async function repeat(firstMs: number, untilMs: number, step: (round: number) => Promise<number>): Promise<void> {
    for (let [round, pause] = [0, firstMs]; performance.now() + pause < start + untilMs; round++) {
      await sleep(pause)
      if (failures.length > 0) return
      pause = await step(round)
    }
  }

  let visits = 0
  const tabs = people.map((person) => new Tab(person, reads))
  const visiting = tabs.map((tab, at) =>
    repeat((at / people.length) * ((THINK_MS.least + THINK_MS.most) / 2), ms, async () => {
      const turn = visits++
      await makeVisit(turn, tab, ledger, DIALOG_MS)
      return THINK_MS.least + spread(turn) * (THINK_MS.most - THINK_MS.least)
    }),
  )
  const polling = people.map((person, at) =>
    repeat(spread(at) * POLL_MS.idle, ms, async () => {
      const sets = await person.read('open-sets', {})
      return sets.some(({ set }) => set.state === 'running') ? POLL_MS.whileRunning : POLL_MS.idle
    }),
  )
  const repeated: Promise<unknown>[] = []
  const following = [...tabs, ...watchers].map((tab, at) =>
    repeat(spread(at) * POLL_MS.forChanges, ms, async () => {
      repeated.push(...(await tab.follow()).map(noteFailure))
      return POLL_MS.forChanges
    }),
  )
  const racing = repeat(RACE_EVERY_MS / 2, ms, async (round) => {
    const first = (round * RACERS) % (people.length - RACERS)
    await race(ledger, people.slice(first, first + RACERS), round)
    return RACE_EVERY_MS
  })
  const watching = repeat(WATCH_EVERY_MS / 2, ms / 2 - SET_LEAD_MS, async (round) => {
    // The two directions take turns.
    showings.push(await timeShowing(ledger, people[round]!, watchers[round % 2]!, watchers[(round + 1) % 2]!))
    return WATCH_EVERY_MS
  })
  const onDoomed = people.filter((_, at) => at % 2 === 0).slice(0, AT_THE_KILL)
  const killing = sleep(ms / 2 - SET_LEAD_MS).then(() => killAmidChanges(ledger, doomed, onDoomed))

  const all = [...visiting, ...polling, ...following, racing, watching, killing]
  await Promise.all(all.map(noteFailure))
  await Promise.all(repeated)
  if (failures.length > 0) throw failures[0]
  return { reads, showings, kill: await killing }
}
