import type { TemplateField } from './template'

type Check = TemplateField['check']

const DAY_MS = 86_400_000
const REGION = /^[a-z]{2,4}(-[a-z]+)+-\d+$/
const FIRST_REGIONS: Record<string, string> = {
  'aws-cn': 'cn-north-1',
  'aws-us-gov': 'us-gov-west-1',
  'aws-iso': 'us-iso-east-1',
  'aws-iso-b': 'us-isob-east-1',
  'aws-iso-e': 'eu-isoe-west-1',
  'aws-iso-f': 'us-isof-south-1',
  'aws-eusc': 'eusc-de-east-1',
}

export function items(list: string): string[] {
  return [...new Set(list.split(',').map((item) => item.trim()))].filter(Boolean)
}

export function matching(pattern: RegExp, advice: string): Check {
  return (value) => (pattern.test(value.trim()) ? undefined : advice)
}

export function eachMatching(pattern: RegExp, advice: string): Check {
  return (value) => (items(value).length > 0 && items(value).every((item) => pattern.test(item)) ? undefined : advice)
}

function checkTime(value: string): string | undefined {
  const text = value.trim()
  const time = new Date(text)
  // Date would roll 30 February over into March.
  const isReal = !Number.isNaN(time.getTime()) && time.toISOString().startsWith(text.slice(0, 16))
  return isReal && /^\d{4}-\d\d-\d\dT\d\d:\d\d(:\d\d(\.\d{1,3})?)?Z$/.test(text)
    ? undefined
    : 'Give a time in UTC, such as 2030-01-31T09:00:00Z.'
}

export function timeField<Name extends string>(name: Name, label: string, daysFromToday: number): TemplateField<Name> {
  const initial = (): string => `${new Date(Date.now() + daysFromToday * DAY_MS).toISOString().slice(0, 10)}T00:00:00Z`
  return { name, label, hint: 'In UTC.', kind: 'datetime', initial, check: checkTime }
}

export function actionsField(initial: string, service?: string): TemplateField<'actions'> {
  const pattern = new RegExp(`^${service ?? '[a-z\\d-]+'}:[\\w*?-]+$`, 'i')
  const check = eachMatching(pattern, `Give actions such as ${items(initial)[0]}, with commas between them.`)
  return { name: 'actions', label: 'Actions', kind: 'list', initial: () => initial, check }
}

export const REGION_FIELD: TemplateField<'region'> = {
  name: 'region',
  label: 'Region',
  kind: 'text',
  initial: ({ partition }) => FIRST_REGIONS[partition] ?? 'us-east-1',
  check: matching(REGION, 'Give a region such as eu-west-1.'),
}

export const REGIONS_FIELD: TemplateField<'regions'> = {
  name: 'regions',
  label: 'Regions',
  kind: 'list',
  initial: REGION_FIELD.initial,
  check: eachMatching(REGION, 'Give regions such as eu-west-1, with commas between them.'),
}

export const OTHER_ACCOUNT_FIELD: TemplateField<'account'> = {
  name: 'account',
  label: 'Other account',
  hint: 'Replace the sample id.',
  kind: 'text',
  initial: () => '111122223333',
  check: matching(/^\d{12}$/, 'Give the 12 digits of an account id.'),
}
