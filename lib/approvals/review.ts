import pMap from 'p-map'
import { forgetInventory, getInventory } from '@/lib/account/inventory'
import { asOf } from '@/lib/account/temporary-grants'
import { attempt } from '@/lib/aws/connection/errors'
import { AccountDraft } from '@/lib/changes/engine/draft'
import { previewBetween } from '@/lib/insights/preview'
import type { Inventory, InventoryMember } from '@/lib/model/inventory'
import type { Target } from '@/lib/model/journal'
import type { Preview } from '@/lib/model/preview'
import { isWithheld, ProblemError } from '@/lib/model/problem'
import { TRIGGERS, type Review } from '@/lib/model/requests'
import { assumableIn } from './assumable'
import type { Reader } from './desk'
import { digestOf } from './digest'
import { keyOf, partsOf, wholeCoversParts } from './parts'
import { concernsOfPreview, grantsIn, whyOf } from './reasons'
import type { Resolved, Step } from './subject'
import { bearsOnAccess, concernsOfStep, givesWayIn, type Concern } from './unpreviewed'

/** An open page asks for its request again after anyone's change, and must not have the account read each time. */
const SHOWN_FOR_MS = 60_000
const MANAGEMENT = 'permissions-management'

/** What the console remembers of a large account can be minutes old, so a decision never rests on it. */
function readAfresh({ connection }: Reader, isOnlyShown: boolean): Promise<Inventory> {
  const last = connection.memory.cached('read for a review', () => ({ at: 0 }))
  if (!isOnlyShown || Date.now() - last.at > SHOWN_FOR_MS) {
    last.at = Date.now()
    forgetInventory(connection)
  }
  return getInventory(connection)
}

async function compare(reader: Reader, before: Inventory, after: Inventory): Promise<Preview> {
  const { connection, evidenceFor } = reader
  const [catalogue, { arn }, hops] = await Promise.all([
    reader.catalogue(),
    connection.identity(),
    connection.roleHops(),
  ])
  return previewBetween(before, after, { catalogue, identityArn: arn, hops, full: true, evidenceFor })
}

/** What these users and roles can do is what the account gains when they are added to it. */
function accessOf(reader: Reader, some: InventoryMember[], account: Inventory): Promise<Preview> {
  const theirs = new Set(some)
  const users = account.users.filter((one) => !theirs.has(one))
  return compare(reader, { ...account, users, roles: account.roles.filter((one) => !theirs.has(one)) }, account)
}

/** Follows the roles that the previews let someone assume, and those that these can assume, to one that meets the rule. */
async function concernsOfAssuming(
  reader: Reader,
  shown: (Preview | undefined)[],
  after: Inventory,
): Promise<Concern[]> {
  let [previews, roles] = [shown, after.roles]
  for (;;) {
    const reached = new Set(previews.flatMap((preview) => assumableIn(preview, roles)))
    if (reached.size === 0) return []
    const access = await accessOf(reader, [...reached], after)
    const concerns = grantsIn(access, true)
    // The preview itself finds the paths to administrator access, and more exactly.
    if (concerns.length > 0) return concerns.map((one) => ({ ...one, triggers: [MANAGEMENT] }))
    previews = [access]
    roles = roles.filter((role) => !reached.has(role))
  }
}

interface Compared extends Pick<Review, 'preview' | 'handsOver'> {
  concerns: Concern[]
  /** Tell those who are handed over from later ones of the same name. */
  ids: string[]
  sides?: { before: Inventory; after: Inventory }
}

async function compareAll(reader: Reader, steps: Step[], inventory: Inventory): Promise<Compared> {
  const { connection } = reader
  const draft = new AccountDraft(connection, await connection.identity(), inventory)
  for (const { change, input } of steps) await change.effect?.(draft, input)
  const deleted = new Set(steps.filter(({ kind }) => kind === 'holder.delete').map(({ target }) => keyOf(target)))
  const entered = steps.filter((step) => givesWayIn(step) && !deleted.has(keyOf(step.target)))
  // A list may lag behind IAM, and one who is missing from it must not pass for one without access.
  for (const { target } of entered)
    await draft.get({ type: target.type === 'role' ? 'role' : 'user', name: target.name })
  const sides = { before: draft.before, after: asOf(draft.after, connection.now()) }
  const { before, after } = sides
  const preview = steps.some(({ change }) => change.effect) ? await compare(reader, before, after) : undefined
  const trusting = (preview?.lines ?? []).flatMap(({ direction, role }): Target[] =>
    direction === 'gained' && role ? [{ type: 'role', name: role }] : [],
  )
  const keys = new Set([...entered.map(({ target }) => target), ...trusting].map(keyOf))
  const handed = [
    ...after.users.filter(({ name }) => keys.has(keyOf({ type: 'user', name }))),
    ...after.roles.filter(({ name }) => keys.has(keyOf({ type: 'role', name }))),
  ]
  const access = keys.size > 0 ? await accessOf(reader, handed, after) : undefined
  const concerns = [...(preview ? concernsOfPreview(preview) : []), ...(access ? grantsIn(access, true) : [])]
  if (reader.rules.require.includes(MANAGEMENT) && !concerns.some(({ triggers }) => triggers.includes(MANAGEMENT)))
    concerns.push(...(await concernsOfAssuming(reader, [preview, access], after)))
  const handsOver = access && { names: handed.map(({ name }) => name), preview: access }
  return { preview, handsOver, concerns, ids: handed.map(({ id }) => id), sides }
}

async function concernsOfParts(reader: Reader, steps: Step[], { sides, preview }: Compared): Promise<Concern[]> {
  if (!sides || wholeCoversParts(steps, { ...sides, preview })) return []
  const parts = partsOf(steps)
  if (!parts)
    return [{ triggers: TRIGGERS, isDoubt: true, text: 'It has too many steps to tell what a part of it would do.' }]
  for (const part of parts) {
    const compared = await attempt(compareAll(reader, part, sides.before))
    // A part that needs what another step creates or deletes cannot be made without that step either.
    if (!compared.ok && ['missing', 'conflict'].includes(compared.problem.kind)) continue
    if (!compared.ok) throw new ProblemError(compared.problem)
    const { concerns } = compared.value
    if (whyOf(reader.rules, concerns).length > 0)
      return concerns.map((one) => ({ ...one, text: `If only a part of it is made: ${one.text}` }))
  }
  return []
}

/** Previews what is asked for, and says which of the account's rules it meets. Nothing is written. */
export async function reviewOf(
  reader: Reader,
  { steps, caveat }: Resolved,
  { isOnlyShown = false } = {},
): Promise<Review> {
  const compareWhole = async (): Promise<Compared> =>
    steps.some(bearsOnAccess)
      ? compareAll(reader, steps, await readAfresh(reader, isOnlyShown))
      : { concerns: [], ids: [] }
  const compared = await attempt(compareWhole())
  if (!compared.ok && !isWithheld(compared.problem)) throw new ProblemError(compared.problem)
  const unreadable = compared.ok ? undefined : compared.problem.message
  const whole: Compared = compared.ok
    ? compared.value
    : { ids: [], concerns: [{ triggers: TRIGGERS, isDoubt: true, text: `There is no preview. ${unreadable}` }] }
  const { preview, handsOver, ids, concerns } = whole
  concerns.push(...(await pMap(steps, (step) => concernsOfStep(reader.connection, step), { concurrency: 8 })).flat())
  const isInUse = concerns.some(({ triggers, isDoubt }) => !isDoubt && triggers.includes('in-use'))
  if (whyOf(reader.rules, concerns).length === 0) concerns.push(...(await concernsOfParts(reader, steps, whole)))

  const ownSpots = steps.flatMap(({ change, input }) => change.blindSpot?.(input) ?? [])
  const facts = [ids, ...steps.map(({ kind, input }) => ({ kind, input }))]
  return {
    steps: steps.map(({ summary }) => summary),
    preview: preview && { ...preview, blindSpots: [...ownSpots, ...preview.blindSpots], caveat },
    handsOver,
    unreadable,
    why: whyOf(reader.rules, concerns),
    digest: digestOf(facts, [preview, handsOver?.preview], isInUse),
  }
}
