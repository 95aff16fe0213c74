import { childOf, itemsOf, membersOf, type JsonNode, type Path } from '../json/tree'
import { PRINCIPAL_TYPES } from '../document/elements'
import { actionFault } from './actions'
import { conditionProblems } from './conditions'
import { principalFault } from './principals'
import { fault, judgeStrings, type CheckOptions, type Fault, type PolicyType, type Problems } from './problem'
import { arnFault } from './resources'

type Element = 'Principal' | 'Action' | 'Resource'

const MISSING_ACTION = 'This statement needs at least one action.'
const MISSING_PRINCIPAL = fault('missing-principal', 'This statement needs a principal: to whom does it apply?', {
  stage: 'principal',
  text: 'Missing required field Principal',
})
const NO_ACTIONS = fault('missing-action', MISSING_ACTION, {
  stage: 'no-action',
  text: 'Policy statement must contain actions.',
})

/** Resource is optional in a resource policy: some services, such as ECR, leave it out. */
const REQUIRED: Record<PolicyType, Partial<Record<Element, Fault>>> = {
  identity: {
    Action: NO_ACTIONS,
    Resource: fault('missing-resource', 'This statement needs at least one resource: an ARN, or * for all.', {
      stage: 'no-resource',
      text: 'Policy statement must contain resources.',
    }),
  },
  resource: { Principal: MISSING_PRINCIPAL, Action: NO_ACTIONS },
  trust: {
    Principal: MISSING_PRINCIPAL,
    Action: fault('missing-action', MISSING_ACTION, { stage: 'no-action', text: 'Missing required field Action' }),
  },
}

const FORBIDDEN: Record<PolicyType, Partial<Record<Element, Fault>>> = {
  identity: {
    Principal: fault(
      'principal-not-allowed',
      'An identity policy names no principal: it applies to whoever it is attached to.',
      {
        stage: 'principal',
        text: 'Policy document should not specify a principal.',
      },
    ),
  },
  resource: {},
  trust: {
    Resource: fault('resource-not-allowed', 'A trust policy names no resource: it applies to its own role.', {
      stage: 'resource',
      text: 'Has prohibited field Resource',
    }),
  },
}

function hasContent(node: JsonNode | undefined, element: Element): boolean {
  if (element === 'Principal' && node?.kind === 'object')
    return membersOf(node).some(({ value }) => itemsOf(value).length > 0)
  return itemsOf(node).length > 0
}

function* valueProblems(
  statement: JsonNode,
  path: Path,
  key: string,
  options: CheckOptions & { type: PolicyType },
): Problems {
  if (key.endsWith('Action'))
    return yield* judgeStrings(statement, path, key, (action) => actionFault(action, options.type))
  if (key.endsWith('Resource'))
    return yield* judgeStrings(statement, path, key, (resource) => arnFault(resource, options))
  for (const type of PRINCIPAL_TYPES) {
    yield* judgeStrings(childOf(statement, key), [...path, key], type, (id) => principalFault(type, id))
  }
}

export function* statementProblems(
  statement: JsonNode,
  path: Path,
  options: CheckOptions & { type: PolicyType },
): Problems {
  for (const element of ['Principal', 'Action', 'Resource'] as const) {
    const keys = [element, `Not${element}`].filter((key) => childOf(statement, key))
    if (keys.length === 2) {
      const message = `A statement takes ${element} or Not${element}, not both.`
      yield { ...fault('conflicting-elements', message), path: [...path, `Not${element}`], part: 'key' }
    }
    const missing = REQUIRED[options.type][element]
    if (missing && !keys.some((key) => hasContent(childOf(statement, key), element))) {
      yield { ...missing, path: [...path, keys[0] ?? element] }
    }
    const forbidden = FORBIDDEN[options.type][element]
    for (const key of keys) {
      if (forbidden) yield { ...forbidden, path: [...path, key], part: 'key' }
      else yield* valueProblems(statement, path, key, options)
    }
  }
  yield* conditionProblems(childOf(statement, 'Condition'), [...path, 'Condition'])
}
