import { setTimeout as sleep } from 'node:timers/promises'
import { numbered } from '../support/generated-paths'
import type { Reader } from '../support/reads'
import type { Ledger, Wish } from './changes'
import type { Tab } from './tab'

interface Visit {
  tab: Tab
  read: Reader
  ledger: Ledger
  /** How long a person looks at a dialog before they submit it. */
  dialogMs: number
}

// Each of these asks for what its screen does, and in the same order.

function userReads(read: Reader, name: string): (() => Promise<unknown>)[] {
  const sections = ['suspension', 'keys', 'groups', 'password', 'mfa', 'other-credentials'] as const
  return [
    ...sections.map((section) => () => read(`user-${section}`, { name })),
    () => read('destinations', { name }),
    () => read('attached-policies', { type: 'user', name }),
    () => read('inline-policies', { type: 'user', name }),
  ]
}

async function user({ read, ledger }: Visit, name = ledger.nextUser()): Promise<void> {
  await read('user', { name })
  await Promise.all(userReads(read, name).map((ask) => ask()))
}

async function group({ read, ledger }: Visit): Promise<void> {
  const name = numbered('group', Number(ledger.nextUser().slice(-4)) % 300)
  await read('group', { name })
  await Promise.all([
    read('group-members', { name }),
    read('attached-policies', { type: 'group', name }),
    read('inline-policies', { type: 'group', name }),
  ])
}

export async function users({ read }: Pick<Visit, 'read'>): Promise<void> {
  await read('users', {})
  await Promise.all([read('user-facts', {}), read('user-activity', {})])
}

async function activity({ read }: Visit): Promise<void> {
  await read('activity', { limit: 50 })
}

async function change(visit: Visit, wish: Wish): Promise<void> {
  const { tab, read, ledger, dialogMs } = visit
  const name = wish.user
  await user(visit, name)
  tab.hasDialog = true
  if (wish.change.kind === 'tag.set') await read('preview', { changes: [wish.change] })
  await sleep(dialogMs)
  await ledger.make(tab.person, wish)
  tab.hasDialog = false
  await Promise.all([read('user', { name }), ...userReads(read, name).map((ask) => ask())])
}

const tag = (visit: Visit): Promise<void> => change(visit, visit.ledger.tag())
const key = (visit: Visit): Promise<void> => change(visit, visit.ledger.key())

/** Visits are taken from here in turn, whoever is next, so one person and fifty have the same mix. */
export const VISITS: ((visit: Visit) => Promise<void>)[] = [
  ...[user, users, tag, group, user, activity, key, user, group, tag],
  ...[user, users, activity, user, key, group, user, tag, activity, user],
]

export function makeVisit(turn: number, tab: Tab, ledger: Ledger, dialogMs: number): Promise<void> {
  tab.leaveScreen()
  return VISITS[turn % VISITS.length]!({ tab, read: tab.read, ledger, dialogMs })
}
