import { childOf, isScalar, itemsOf, membersOf, type JsonNode } from '../json/tree'
import type { Condition, Effect, Principal, PrincipalType, StatementFields } from './elements'

export function readString(node: JsonNode | undefined): string | undefined {
  return node?.kind === 'string' ? node.value : undefined
}

function readValues(node: JsonNode | undefined): readonly string[] {
  return Object.freeze(
    itemsOf(node)
      .filter(isScalar)
      .map((item) => item.value),
  )
}

function readPrincipals(node: JsonNode | undefined): readonly Principal[] {
  const principals: Principal[] =
    node?.kind === 'string'
      ? [{ type: '*', id: '*' }]
      : membersOf(node).flatMap(({ key, value }) =>
          readValues(value).map((id) => ({ type: key.value as PrincipalType, id })),
        )
  return Object.freeze(principals.map((principal) => Object.freeze(principal)))
}

function readConditions(node: JsonNode | undefined): readonly Condition[] {
  return Object.freeze(
    membersOf(node).flatMap((block) =>
      membersOf(block.value).map(({ key, value }) =>
        Object.freeze({ operator: block.key.value, key: key.value, values: readValues(value) }),
      ),
    ),
  )
}

/** The node must have passed the structure check. */
export function readFields(statement: JsonNode): StatementFields {
  return {
    sid: readString(childOf(statement, 'Sid')),
    effect: readString(childOf(statement, 'Effect')) as Effect,
    principals: readPrincipals(childOf(statement, 'Principal')),
    notPrincipals: readPrincipals(childOf(statement, 'NotPrincipal')),
    actions: readValues(childOf(statement, 'Action')),
    notActions: readValues(childOf(statement, 'NotAction')),
    resources: readValues(childOf(statement, 'Resource')),
    notResources: readValues(childOf(statement, 'NotResource')),
    conditions: readConditions(childOf(statement, 'Condition')),
  }
}
