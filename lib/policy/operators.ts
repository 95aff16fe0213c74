const FAMILIES = {
  String: [
    'StringEquals',
    'StringNotEquals',
    'StringEqualsIgnoreCase',
    'StringNotEqualsIgnoreCase',
    'StringLike',
    'StringNotLike',
  ],
  Numeric: [
    'NumericEquals',
    'NumericNotEquals',
    'NumericLessThan',
    'NumericLessThanEquals',
    'NumericGreaterThan',
    'NumericGreaterThanEquals',
  ],
  Date: [
    'DateEquals',
    'DateNotEquals',
    'DateLessThan',
    'DateLessThanEquals',
    'DateGreaterThan',
    'DateGreaterThanEquals',
  ],
  Arn: ['ArnEquals', 'ArnNotEquals', 'ArnLike', 'ArnNotLike'],
  Bool: ['Bool'],
  Binary: ['BinaryEquals'],
  IpAddress: ['IpAddress', 'NotIpAddress'],
  Null: ['Null'],
} as const

export const SET_PREFIXES = ['ForAllValues', 'ForAnyValue'] as const

export type OperatorFamily = keyof typeof FAMILIES
type BaseOperator = (typeof FAMILIES)[OperatorFamily][number]
type SetPrefix = (typeof SET_PREFIXES)[number]

/** Every operator name that IAM accepts. */
export type ConditionOperator = `${`${SetPrefix}:` | ''}${BaseOperator | `${Exclude<BaseOperator, 'Null'>}IfExists`}`

export interface OperatorInfo {
  readonly base: BaseOperator
  readonly family: OperatorFamily
  /** True when no value may match. Such an operator also holds when the key is absent. */
  readonly negated: boolean
  /** Whether `*` and `?` in its values are wildcards. */
  readonly wildcards: boolean
}

export interface ParsedOperator extends OperatorInfo {
  readonly prefix: SetPrefix | undefined
  readonly ifExists: boolean
}

/** The 27 operators, without prefix or suffix. */
export const OPERATORS: readonly OperatorInfo[] = Object.freeze(
  (Object.keys(FAMILIES) as OperatorFamily[]).flatMap((family) =>
    FAMILIES[family].map((base) =>
      Object.freeze({
        base,
        family,
        negated: base.includes('Not'),
        wildcards: family === 'Arn' || base.endsWith('Like'),
      }),
    ),
  ),
)

/** Null tests for existence itself, so it takes no IfExists. */
export function operatorName({ base, prefix, ifExists }: Pick<ParsedOperator, 'base' | 'prefix' | 'ifExists'>): string {
  return `${prefix ? `${prefix}:` : ''}${base}${ifExists && base !== 'Null' ? 'IfExists' : ''}`
}

const BY_NAME = new Map<string, ParsedOperator>()
for (const info of OPERATORS) {
  for (const prefix of [undefined, ...SET_PREFIXES]) {
    for (const ifExists of info.base === 'Null' ? [false] : [false, true]) {
      const operator = Object.freeze({ ...info, prefix, ifExists })
      BY_NAME.set(operatorName(operator), operator)
    }
  }
}

/** Takes a name such as `ForAnyValue:StringLikeIfExists` apart. Undefined if IAM has no such operator. */
export function parseOperator(name: string): ParsedOperator | undefined {
  return BY_NAME.get(name)
}
