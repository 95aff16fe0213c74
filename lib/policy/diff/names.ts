import { splitArn } from '../arn'
import { ignoresCase } from '../evaluate/conditions'
import type { Pattern } from '../evaluate/pattern'
import type { Rule } from '../evaluate/rule'
import { agree, stemOf } from './area'
import type { Knowledge } from './knowledge'

const VARIABLE = '${aws:username}'
const USER_NAME = /^[\w+=,.@-]+$/
const NOT_PLAIN = /[*?$]/

export const isNameKey = (key: string): boolean => key.toLowerCase() === 'aws:username'

type Source = Pick<Pattern, 'text' | 'keys'>

/** A pattern from the point at which a name can stand in it: for an ARN, its last field. */
interface Tail {
  service: string
  stem: string
  /** What follows the stem. */
  rest: string
  names: number
}

function tailOf({ keys }: Source, text: string, service = '*'): Tail {
  const stem = stemOf(text)
  return { service, stem, rest: text.slice(stem.length), names: keys.filter(isNameKey).length }
}

/** Undefined when a variable stands before the last field, where its value can move the fields. */
function arnTailOf(source: Source): Tail | undefined {
  const fields = splitArn(source.text)
  if (fields.slice(0, 5).some((field) => field.includes('${'))) return undefined
  return tailOf(source, fields[5] ?? '*', fields[2])
}

const startsWithName = ({ rest, names }: Tail): boolean => names === 1 && rest.toLowerCase().startsWith(VARIABLE)

/** Among patterns that are matched against the same text. The empty text agrees with every name. */
function rivalsAmong(tails: readonly (Tail | undefined)[]): string[] {
  if (!tails.every((tail) => tail !== undefined)) return ['']
  return tails
    .filter(({ names }) => names > 0)
    .flatMap((own) => {
      if (!startsWithName(own)) return ['']
      return tails.flatMap((other) => {
        const isElsewhere = other.service !== own.service && !NOT_PLAIN.test(other.service + own.service)
        if (isElsewhere || !agree(own.stem, other.stem)) return []
        if (other.stem.length > own.stem.length) return [other.stem.slice(own.stem.length)]
        const isSamePlace = other.stem === own.stem && startsWithName(other)
        return isSamePlace || other.rest === '' || other.rest === '*' ? [] : ['']
      })
    })
}

/**
 * Tells which users' names make no difference to some rules. `home/${aws:username}/*` stands alike to `home/*` for
 * every name, and to `home/admin*` for every name that parts from "admin". When in doubt, a name makes a difference.
 */
export class Names {
  /** The texts that other patterns have where the name stands. */
  private readonly rivals: string[]
  /** The condition keys whose values are compared with a name. */
  private readonly keys: string[]

  constructor(rules: readonly Rule[], onlyResource: string | undefined) {
    const hasName = ({ keys }: Source): boolean => keys.some(isNameKey)
    const resources: Source[] = rules.flatMap((rule) => rule.resources.items)
    if (onlyResource !== undefined) resources.push({ text: onlyResource, keys: [] })
    const clauses = rules.flatMap((rule) => rule.clauses)
    this.keys = [...new Set(clauses.filter((one) => one.patterns.some(hasName)).map(({ key }) => key.toLowerCase()))]
    const inConditions = this.keys.flatMap((key) =>
      rivalsAmong(
        clauses
          .filter((clause) => clause.key.toLowerCase() === key)
          .flatMap(({ operator, patterns }) =>
            operator.family === 'String' && !ignoresCase(operator)
              ? patterns.map((pattern) => tailOf(pattern, pattern.text))
              : [undefined],
          ),
      ),
    )
    const inResources = resources.some(hasName) ? rivalsAmong(resources.map(arnTailOf)) : []
    const isAsked = clauses.some(({ key }) => isNameKey(key))
    this.rivals = isAsked ? [''] : [...new Set([...inResources, ...inConditions])]
  }

  /** Whether the subject has a name, and any other such name would give the same findings. */
  isOrdinary(knowledge: Knowledge): boolean {
    const [name = '', ...more] = knowledge.lookUp('aws:username') ?? []
    return (
      more.length === 0 &&
      USER_NAME.test(name) &&
      !this.keys.some((key) => knowledge.settles(key)) &&
      !this.rivals.some((rival) => agree(rival, name))
    )
  }
}
