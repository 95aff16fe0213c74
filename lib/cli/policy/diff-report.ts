import type { AccessDiff, AccessRequest, ChangedAccess, UndecidedAccess } from '@/lib/policy'
import { splitArn } from '@/lib/policy/arn'
import type { Catalogue } from '@/lib/policy/catalogue'
import { groupBy } from '@/lib/policy/document/shape'
import { hasWildcard } from '@/lib/policy/wildcard'

type Entry = ChangedAccess | UndecidedAccess

const UNLISTED = 'Not in the catalogue, such as actions that AWS adds later'
const MISFITS = 'Without effect, since the catalogue gives these actions no resource of this service'
const HEADINGS = ['Permissions management', 'Write', 'Tagging', 'Read', 'List', UNLISTED, MISFITS]
const MOST_NAMES = 24
const WIDTH = 100

const counted = (count: number, noun: string): string =>
  `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`
const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`)

/** The diff compares sets, so `"Action": "*"` on a bucket also gains iam:CreateUser there, which no request can use. */
async function headingOf({ action, resource }: Entry, catalogue: Catalogue): Promise<string> {
  const known = catalogue.action(action)
  if (!known) return UNLISTED
  const service = splitArn(resource)[2]
  if (!service || service === known.prefix || /[*?$]/.test(service)) return known.accessLevel
  const types = (await catalogue.service(known.prefix))?.resourceTypes.filter(({ arn }) => arn.includes(`:${service}:`))
  const takes = (type: { name: string }): boolean =>
    !!catalogue.loadedAction(action)?.resourceTypes.some(({ name }) => name === type.name)
  return types?.some(takes) ? known.accessLevel : MISFITS
}

function extentOf(entry: Entry): string {
  const { resource, except, partly, principal } = entry
  const keys = 'conditionKeys' in entry ? entry.conditionKeys : []
  return [
    ...(principal ? [`for ${principal === '*' ? 'anyone' : principal}`] : []),
    `on ${partly ? 'part of ' : ''}${resource}`,
    ...(except.length > 0 ? [`except ${except.join(', ')}`] : []),
    ...(keys.length > 0 ? [`for some values of ${keys.join(', ')}`] : []),
  ].join(' ')
}

function wrapped(items: readonly string[]): string[] {
  const lines: string[] = []
  for (const [at, item] of items.entries()) {
    const text = at < items.length - 1 ? `${item},` : item
    if (lines.length > 0 && lines.at(-1)!.length + text.length < WIDTH) lines[lines.length - 1] += ` ${text}`
    else lines.push(text)
  }
  return lines
}

/** Many actions of several services are counted by service. */
function actionLines(actions: readonly string[]): string[] {
  const services = [...groupBy(actions, (action) => action.split(':')[0]!)].sort(([, a], [, b]) => b.length - a.length)
  const byService = actions.length > MOST_NAMES && services.length > 1
  const items = byService ? services.map(([prefix, own]) => `${prefix} (${own.length})`) : actions
  const hidden = items.length - MOST_NAMES
  const rest = hidden > 0 ? [`and ${counted(hidden, byService ? 'more service' : 'more action')}`] : []
  return wrapped([...items.slice(0, MOST_NAMES), ...rest])
}

function exampleLine({ action, resource, principal, context = {} }: AccessRequest, namesCaller: boolean): string {
  const values = Object.entries(context).map(([key, value]) => `${key}=${JSON.stringify(value)}`)
  return `Example: ${action} on ${resource}${namesCaller ? ` by ${principal}` : ''}${values.length > 0 ? ` with ${values.join(', ')}` : ''}`
}

function groupLines(entries: readonly Entry[]): string[] {
  const first = entries[0]!
  const actions = [...new Set(entries.map(({ action }) => action))]
  const proof = 'reason' in first ? first.reason : exampleLine(first.example, first.principal !== undefined)
  return [extentOf(first), ...indented([...actionLines(actions), proof])]
}

async function sectionLines(title: string, entries: readonly Entry[], catalogue: Catalogue): Promise<string[]> {
  if (entries.length === 0) return []
  const headings = new Map<Entry, string>()
  for (const entry of entries) headings.set(entry, await headingOf(entry, catalogue))
  const byHeading = groupBy(entries, (entry) => headings.get(entry)!)
  const body = HEADINGS.filter((heading) => byHeading.has(heading)).flatMap((heading) => {
    const groups = groupBy(
      byHeading.get(heading)!,
      (entry) => extentOf(entry) + ('reason' in entry ? entry.reason : ''),
    )
    return [heading, ...indented([...groups.values()].flatMap(groupLines))]
  })
  const actions = [...new Set(entries.map(({ action }) => action))]
  const wildcards = actions.filter(hasWildcard).length
  const counts = [
    ...(actions.length > wildcards ? [counted(actions.length - wildcards, 'action')] : []),
    ...(wildcards > 0 ? [counted(wildcards, 'wildcard')] : []),
  ]
  return [`${title}: ${counts.join(' and ')}`, ...indented(body), '']
}

/** What is or may be gained comes first, and within it what lets people change permissions. */
export async function diffLines({ gained, lost, undecided }: AccessDiff, catalogue: Catalogue): Promise<string[]> {
  const perhaps = (wanted: string): Entry[] => undecided.filter(({ direction }) => direction === wanted)
  const sections = [
    ...(await sectionLines('Gained', gained, catalogue)),
    ...(await sectionLines('Undecided, may be gained', perhaps('gained'), catalogue)),
    ...(await sectionLines('Lost', lost, catalogue)),
    ...(await sectionLines('Undecided, may be lost', perhaps('lost'), catalogue)),
  ]
  if (sections.length === 0) return ['No change in access.']
  const verdict = gained.length + perhaps('gained').length === 0 ? ['Nothing is gained.'] : []
  return [...sections, ...verdict, 'Only these two documents were compared: no other policy, boundary or SCP.']
}
