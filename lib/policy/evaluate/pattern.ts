import { arnGlob, confineToFields, literalGlob, RUN, wildcardGlob, type Glob } from './glob'

/** The values of a condition key. Undefined when the request lacks it. */
export type LookUp = (key: string) => readonly string[] | undefined

export type PatternKind = 'literal' | 'wildcard' | 'arn'

interface Variable {
  key: string
  fallback: string | undefined
}

const VARIABLE = /\$\{([^{}]*)\}/
const WITH_DEFAULT = /^([^,]*),\s*'(.*)'\s*$/s

function readVariable(inside: string): Variable | Glob {
  if (/^[*?$]$/.test(inside)) return literalGlob(inside)
  const [, key = inside, fallback] = WITH_DEFAULT.exec(inside) ?? []
  return { key: key.trim(), fallback: fallback?.replaceAll("''", "'") }
}

const isVariable = (part: Variable | Glob): part is Variable => 'key' in part

/** A resource or a condition's value, which may hold wildcards and variables. */
export class Pattern {
  /** The condition keys that its variables name. */
  readonly keys: readonly string[]
  private readonly parts: readonly (Variable | Glob)[]
  private readonly fixed: Glob | undefined

  constructor(
    readonly text: string,
    private readonly kind: PatternKind,
    readonly hasVariables: boolean,
  ) {
    const plain = kind === 'literal' ? literalGlob : wildcardGlob
    const pieces = hasVariables ? text.split(VARIABLE) : [text]
    this.parts = pieces.map((piece, at) => (at % 2 ? readVariable(piece) : plain(piece)))
    this.keys = this.parts.filter(isVariable).map(({ key }) => key)
    if (this.keys.length === 0) this.fixed = this.resolve(() => undefined)
  }

  /** Undefined when a variable has no value: the pattern then matches nothing. A value is never a wildcard. */
  resolve(lookUp: LookUp): Glob | undefined {
    if (this.fixed) return this.fixed
    let glob: Glob = []
    for (const part of this.parts) {
      if (isVariable(part)) {
        const values = lookUp(part.key)
        const value = values?.length === 1 ? values[0] : part.fallback
        if (value === undefined) return undefined
        glob = glob.concat(literalGlob(value))
      } else glob = glob.concat(part)
    }
    return this.kind === 'arn' ? arnGlob(glob) : glob
  }

  /** Matches all that this ARN can match, whatever its variables hold. */
  outline(): Glob {
    const start = this.parts.slice(0, this.parts.findIndex(isVariable)) as Glob[]
    return [...confineToFields(start.flat()), RUN]
  }
}
