import type { ConditionKey } from '../catalogue'
import type { OperatorFamily } from '../operators'
import { security, suggestion, warning, type Advice, type Subject } from './advice'
import { holdsWhenAbsent, isKey, type Clause } from './clause'

/** The first is the one to recommend. */
const FAMILIES: Record<ConditionKey['type'], OperatorFamily[]> = {
  String: ['String', 'Arn', 'Binary'],
  ARN: ['Arn', 'String'],
  Bool: ['Bool', 'String'],
  Numeric: ['Numeric', 'String'],
  Date: ['Date', 'Numeric'],
  IPAddress: ['IpAddress'],
}

/** Keys that apply more widely than the reference lists them, or that identity providers supply. */
const UNLISTED =
  /^(saml|sts):|:resourcetag\/|^kms:(viaservice|calleraccount)$|^aws-marketplace:productid$|^aws:principalorgmasteraccountid$/

function mayCarry(subject: Subject, name: string): boolean {
  const { statement, catalogue, matcher } = subject
  if (statement.actions.length === 0) return true
  const has = (keys: readonly string[] = []): boolean =>
    !matcher.spend(keys.length + 10, name.length) || keys.some((key) => isKey(key, name))
  return statement.actions.some((pattern) => {
    const actions = matcher.expand(pattern)
    if (!actions?.length) return true
    return actions.some(({ id, prefix }) => {
      const action = catalogue?.loadedAction(id)
      if (!action || has(action.conditionKeys)) return true
      const types = catalogue?.loadedService(prefix)?.resourceTypes
      return action.resourceTypes.some(
        (taken) => has(taken.conditionKeys) || has(types?.find((type) => type.name === taken.name)?.conditionKeys),
      )
    })
  })
}

function* nameAdvice(subject: Subject, clause: Clause): Advice {
  const { catalogue, matcher } = subject
  const { key, name, known } = clause
  if (!key.includes(':')) {
    return yield warning('key-without-prefix', clause, `"${key}" needs a prefix and a colon, as in aws:SourceIp.`)
  }
  if (!catalogue || matcher.exhausted || UNLISTED.test(name)) return
  if (!known) {
    const keys = name.startsWith('aws:')
      ? catalogue.globalConditionKeys
      : catalogue.loadedService(name.split(':', 1)[0]!)?.conditionKeys
    if (!keys) return
    const hint = matcher.hint(
      key,
      keys.map((one) => one.key),
    )
    yield warning(
      'unknown-condition-key',
      clause,
      `There is no condition key "${key}" in the catalogue of ${catalogue.date}.${hint}`,
    )
  } else if (!catalogue.globalConditionKey(name) && !mayCarry(subject, name)) {
    const outcome = holdsWhenAbsent(clause) ? 'always' : 'never'
    const message = `The catalogue lists ${key} for no action of this statement. Without the key, this condition ${outcome} holds.`
    yield warning('key-not-carried', clause, message)
  }
}

function* operatorAdvice({ statement }: Subject, clause: Clause, required: ReadonlySet<string>): Advice {
  const { key, name, known, operator, items } = clause
  if (operator.base === 'Null') return
  const allows = statement.effect === 'Allow'
  // The reference calls some keys strings that hold booleans, numbers or dates, so only global ones are sure.
  const isSure = known && (known.type !== 'String' || name.startsWith('aws:')) && !name.includes('tag/')
  if (isSure && !FAMILIES[known.type].includes(operator.family)) {
    const message = `${key} is of type ${known.type}, which ${operator.base} does not compare. Use one of the ${FAMILIES[known.type][0]} operators.`
    yield warning('operator-type-mismatch', clause, message)
  }
  if (operator.prefix === 'ForAllValues' && known && !known.multiValued) {
    const message = `${key} has one value, and ForAllValues also holds when it is absent. Remove ForAllValues.`
    yield (allows ? security : warning)('for-all-values-single-key', clause, message)
  } else if (
    operator.prefix === 'ForAllValues' &&
    allows &&
    !operator.negated &&
    !operator.ifExists &&
    !required.has(name)
  ) {
    const message = `ForAllValues also holds when a request has no ${key}. To require it, add "Null": {"${key}": "false"}.`
    yield security('for-all-values-without-null', clause, message)
  } else if (operator.prefix === 'ForAnyValue' && known && !known.multiValued && !operator.negated) {
    yield suggestion('for-any-value-single-key', clause, `${key} has one value, so ForAnyValue adds nothing.`)
  } else if (!operator.prefix && known?.multiValued) {
    yield warning('missing-set-operator', clause, `${key} can have several values. Choose ForAllValues or ForAnyValue.`)
  }

  const only = operator.base === 'Bool' && items.length === 1 ? items[0]!.value.toLowerCase() : undefined
  if (name === 'aws:multifactorauthpresent' && !operator.prefix) {
    if (!allows && only === 'false' && !operator.ifExists) {
      const message =
        'Requests signed with long-term access keys lack this key, so they escape this Deny. Use BoolIfExists.'
      yield security('mfa-deny-with-bool', clause, message)
    } else if (allows && only === 'true' && operator.ifExists && !required.has(name)) {
      const message = 'Requests signed with long-term access keys lack this key, so they pass without MFA. Use Bool.'
      yield security('mfa-allow-if-exists', clause, message)
    }
  }
  if (name === 'aws:securetransport' && only === String(!allows)) {
    const message = allows
      ? 'This allows only requests without TLS.'
      : 'This denies requests with TLS, and spares those without.'
    yield security('insecure-transport', clause, message)
  }
  if ((name === 'aws:referer' || name === 'aws:useragent') && allows !== operator.negated) {
    yield security('caller-controlled-key', clause, `The caller chooses ${key}, so it keeps nobody out.`)
  }
}

export function* conditionKeyAdvice(subject: Subject, clauses: readonly Clause[]): Advice {
  const required = new Set(clauses.filter((clause) => !holdsWhenAbsent(clause)).map(({ name }) => name))
  const seen = new Set<string>()
  for (const clause of clauses) {
    yield* nameAdvice(subject, clause)
    yield* operatorAdvice(subject, clause, required)
    const identity = `${clause.path.at(-2)} ${clause.name}`
    if (seen.has(identity)) {
      yield warning(
        'key-repeated-in-other-case',
        clause,
        `Condition keys ignore case, so this operator has ${clause.key} twice.`,
      )
    }
    seen.add(identity)
    if (
      clause.operator.base === 'Null' &&
      required.has(clause.name) &&
      clause.items.every(({ value }) => value === 'true') &&
      clause.items.length > 0
    ) {
      yield warning(
        'contradictory-conditions',
        clause,
        `${clause.key} must be absent here, but another condition needs it.`,
      )
    }
  }
}
