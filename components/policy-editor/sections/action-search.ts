import type { Action, Catalogue, Service } from '@/lib/policy/catalogue'
import { TRUST_ACTIONS } from '@/lib/policy/grammar/actions'

const MOST_HITS = 30

/** Hundreds of services have a DeleteBucket or a ListUsers. Among equals, these come first, in this order. */
const COMMON_SERVICES =
  's3 ec2 iam lambda dynamodb sts kms sqs sns logs cloudwatch secretsmanager ssm ecr ecs eks rds cloudformation'.split(
    ' ',
  )

function popularity(prefix: string): number {
  const place = COMMON_SERVICES.indexOf(prefix)
  return place < 0 ? 0 : 16 - place / 4
}

export function hasWildcard(text: string): boolean {
  return /[*?]/.test(text)
}

/** Whether the text has an action's form, known or not. */
export function isActionPattern(text: string): boolean {
  return /^(\*|[^\s:]+:\S+)$/.test(text)
}

function scoreOf(name: string, description: string, words: readonly string[], service: string): number {
  let score = 0
  let spelled = ''
  for (const word of words) {
    if (name.includes(word)) {
      score += name.startsWith(word) ? 22 : 20
      spelled += word
    } else if (service.includes(word)) score += 18
    else if (description.toLowerCase().includes(word)) score += 4
    else return -Infinity
  }
  return score + (name === spelled ? 40 : 0) - name.length / 10
}

/** The best actions for words from a service, a name or a description, or for the start of an id, or a pattern. */
export function searchActions(
  catalogue: Catalogue,
  query: string,
  descriptions?: ReadonlyMap<string, string>,
): Action[] {
  const wanted = query.trim().toLowerCase()
  if (hasWildcard(wanted)) return catalogue.expand(wanted).slice(0, MOST_HITS)
  const words = wanted.split(/[\s:]+/).filter(Boolean)
  if (words.length === 0) return []
  const named = wanted.includes(':') ? catalogue.indexedService(words[0]!) : undefined
  const hits: { action: Action; score: number }[] = []
  for (const { prefix, title, actions } of named ? [named] : catalogue.services) {
    const prefixAt = words.indexOf(prefix)
    const rest = words.filter((_, at) => at !== prefixAt)
    const bonus = popularity(prefix) + (prefixAt < 0 ? 0 : 35)
    const service = `${prefix} ${title.toLowerCase()}`
    for (const action of actions) {
      const score = scoreOf(action.name.toLowerCase(), descriptions?.get(action.id) ?? '', rest, service)
      if (score > -Infinity) hits.push({ action, score: score + bonus })
    }
  }
  return hits
    .sort((a, b) => b.score - a.score)
    .slice(0, MOST_HITS)
    .map(({ action }) => action)
}

export function searchServices(catalogue: Catalogue, query: string): Service[] {
  const wanted = query.trim().toLowerCase()
  const score = ({ prefix }: Service): number =>
    popularity(prefix) + (prefix === wanted ? 100 : 0) + (prefix.startsWith(wanted) ? 20 : 0)
  return catalogue.services
    .filter(({ prefix, title }) => `${prefix} ${title.toLowerCase()}`.includes(wanted))
    .sort((a, b) => score(b) - score(a))
    .slice(0, MOST_HITS)
}

/** The actions for assuming a role. With no query, all of them. */
export function searchTrustActions(catalogue: Catalogue, query: string): Action[] {
  const words = query.toLowerCase().split(/[\s*?]+/)
  return TRUST_ACTIONS.flatMap((name) => catalogue.action(`sts:${name}`) ?? []).filter(({ id }) =>
    words.every((word) => id.toLowerCase().includes(word)),
  )
}
