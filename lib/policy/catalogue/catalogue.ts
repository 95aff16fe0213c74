import { matchesWildcard } from '../wildcard'
import {
  ACCESS_LEVELS,
  CATALOGUE_VERSION,
  type AccessLevel,
  type Action,
  type ActionDetail,
  type CatalogueDescriptions,
  type CatalogueIndex,
  type CatalogueLoader,
  type ConditionKey,
  type IndexedService,
  type Service,
  type ServiceDetail,
} from './types'

const LEVEL_BY_LETTER = new Map(ACCESS_LEVELS.map((level) => [level.charAt(0), level]))

function unpack({ prefix, title, actions, levels }: IndexedService): Service {
  const accessLevel = (at: number): AccessLevel => LEVEL_BY_LETTER.get(levels.charAt(at)) ?? 'Write'
  return {
    prefix,
    title,
    actions: actions.map((name, at) => ({ id: `${prefix}:${name}`, prefix, name, accessLevel: accessLevel(at) })),
  }
}

/** The first position in `sorted` whose text is not before `text`. */
function lowerBound(sorted: readonly string[], text: string): number {
  let low = 0
  let high = sorted.length
  while (low < high) {
    const middle = (low + high) >>> 1
    if (sorted[middle]! < text) low = middle + 1
    else high = middle
  }
  return low
}

/** AWS's services, actions, resource types and condition keys. Every look-up ignores case, as IAM does. */
export class Catalogue {
  /** The day on which the data was taken. AWS may have added actions since. */
  readonly date: string
  readonly services: readonly Service[]
  /** Sorted by id, ignoring case. */
  readonly actions: readonly Action[]
  /** The keys that any service's requests can carry: those of `aws:`, and a few such as `ec2:SourceInstanceArn`. */
  readonly globalConditionKeys: readonly ConditionKey[]

  private readonly lowerCaseIds: string[]
  private readonly servicesByPrefix: Map<string, Service>
  private readonly details = new Map<string, ServiceDetail>()
  private readonly files = new Map<string, Promise<unknown>>()

  static async open(load: CatalogueLoader): Promise<Catalogue> {
    return new Catalogue((await load('index.json')) as CatalogueIndex, load)
  }

  constructor(
    index: CatalogueIndex,
    private readonly load: CatalogueLoader,
  ) {
    if (index.version !== CATALOGUE_VERSION) {
      throw new Error(`The action catalogue has format ${index.version}, but this code reads ${CATALOGUE_VERSION}.`)
    }
    this.date = index.date
    this.globalConditionKeys = index.globalConditionKeys
    this.services = index.services.map(unpack)
    this.servicesByPrefix = new Map(this.services.map((service) => [service.prefix, service]))
    // With the colon, because "s3-outposts:" sorts before "s3:".
    this.actions = [...this.services]
      .sort((a, b) => (`${a.prefix}:` < `${b.prefix}:` ? -1 : 1))
      .flatMap((service) => service.actions)
    this.lowerCaseIds = this.actions.map((action) => action.id.toLowerCase())
  }

  /** The action with exactly this id, such as `s3:getobject`. */
  action(id: string): Action | undefined {
    const wanted = id.toLowerCase()
    const at = lowerBound(this.lowerCaseIds, wanted)
    return this.lowerCaseIds[at] === wanted ? this.actions[at] : undefined
  }

  /** The actions that any of the patterns, with `*` and `?`, matches: in order, and each once. */
  expand(patterns: string | readonly string[]): Action[] {
    const runs = (typeof patterns === 'string' ? [patterns] : patterns).flatMap((pattern) => this.runsOf(pattern))
    runs.sort((a, b) => a.from - b.from)
    const found: Action[] = []
    let next = 0
    for (const { from, to } of runs) {
      for (next = Math.max(next, from); next < to; next++) found.push(this.actions[next]!)
    }
    return found
  }

  /** The stretches of `actions` that a pattern matches. One that only ends in `*` is a single stretch. */
  private runsOf(pattern: string): { from: number; to: number }[] {
    const wanted = pattern.toLowerCase()
    const firstWildcard = wanted.search(/[*?]/)
    const stem = firstWildcard < 0 ? wanted : wanted.slice(0, firstWildcard)
    const from = lowerBound(this.lowerCaseIds, stem)
    const to = lowerBound(this.lowerCaseIds, `${stem}\uffff`)
    if (firstWildcard === wanted.length - 1 && wanted.endsWith('*')) return [{ from, to }]
    const simplified = wanted.replace(/\*+/g, '*')
    const runs = []
    for (let at = from; at < to; at++) {
      if (matchesWildcard(simplified, this.lowerCaseIds[at]!)) runs.push({ from: at, to: at + 1 })
    }
    return runs
  }

  /** What the index knows of a service, which needs no loading. */
  indexedService(prefix: string): Service | undefined {
    return this.servicesByPrefix.get(prefix.toLowerCase())
  }

  /** A service in full, loaded once. Nothing for an unknown prefix; rejects when the file cannot be loaded. */
  async service(prefix: string): Promise<ServiceDetail | undefined> {
    const known = this.indexedService(prefix)
    if (!known) return undefined
    const detail = (await this.loadOnce(`services/${known.prefix}.json`)) as ServiceDetail
    this.details.set(known.prefix, detail)
    return detail
  }

  /** A service that `service()` has finished loading. */
  loadedService(prefix: string): ServiceDetail | undefined {
    return this.details.get(prefix.toLowerCase())
  }

  /** An action in full, if its service has been loaded. */
  loadedAction(id: string): ActionDetail | undefined {
    const action = this.action(id)
    return action && this.loadedService(action.prefix)?.actions.find(({ name }) => name === action.name)
  }

  /** The description of every action, by its id. */
  async descriptions(): Promise<Map<string, string>> {
    const byPrefix = (await this.loadOnce('descriptions.json')) as CatalogueDescriptions
    return new Map(
      this.services.flatMap(({ prefix, actions }) => actions.map(({ id }, at) => [id, byPrefix[prefix]?.[at] ?? ''])),
    )
  }

  /** The global key that `name` is or fills in: `aws:RequestTag/team` finds `aws:RequestTag/${TagKey}`. */
  globalConditionKey(name: string): ConditionKey | undefined {
    const wanted = name.toLowerCase()
    return this.globalConditionKeys.find(({ key }) =>
      matchesWildcard(key.toLowerCase().replace('${tagkey}', '?*'), wanted),
    )
  }

  private loadOnce(file: string): Promise<unknown> {
    let loading = this.files.get(file)
    if (!loading) {
      loading = this.load(file)
      this.files.set(file, loading)
      // A failure is not kept, so that the next call tries again.
      loading.catch(() => this.files.delete(file))
    }
    return loading
  }
}
