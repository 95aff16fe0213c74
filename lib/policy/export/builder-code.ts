import { CURRENT_VERSION, type Principal } from '../document/elements'
import type { Policy } from '../document/policy'
import type { Statement } from '../document/statement'
import { groupBy } from '../document/shape'
import { parseOperator } from '../operators'
import { block, indent, scriptString } from './literals'

const LINE_WIDTH = 90

function listed(open: string, items: readonly string[], close: string): string {
  const line = open + items.join(', ') + close
  return line.length <= LINE_WIDTH && !line.includes('\n')
    ? line
    : block(
        open,
        items.map((item) => `${item},`),
        close,
      )
}

function call(method: string, args: readonly string[]): string[] {
  return args.length === 0 ? [] : [listed(`.${method}(`, args, ')')]
}

function oneOrList(values: readonly string[]): string {
  return values.length === 1 ? scriptString(values[0]!) : listed('[', values.map(scriptString), ']')
}

function principalCalls(method: string, principals: readonly Principal[]): string[] {
  return [...groupBy(principals, ({ type }) => type)].flatMap(([type, group]) =>
    call(method, type === '*' ? ["'*'"] : [scriptString(type), oneOrList(group.map(({ id }) => id))]),
  )
}

function statementCall(statement: Statement): string {
  const calls = [
    ...call('sid', statement.sid === undefined ? [] : [scriptString(statement.sid)]),
    ...call('effect', [scriptString(statement.effect)]),
    ...principalCalls('addPrincipal', statement.principals),
    ...principalCalls('addNotPrincipal', statement.notPrincipals),
    ...call('addAction', statement.actions.map(scriptString)),
    ...call('addNotAction', statement.notActions.map(scriptString)),
    ...call('addResource', statement.resources.map(scriptString)),
    ...call('addNotResource', statement.notResources.map(scriptString)),
    ...statement.conditions.flatMap(({ operator, key, values }) =>
      call('addCondition', [scriptString(operator), scriptString(key), oneOrList(values)]),
    ),
  ]
  return block('.addStatement((statement) =>', [`statement\n${indent(calls.join('\n'))},`], ')')
}

function expression(policy: Policy): string {
  const { version, id, statements } = policy
  const hasUnknownOperator = statements.some(({ conditions }) =>
    conditions.some(({ operator }) => !parseOperator(operator)),
  )
  // The builder refuses both, but an unfinished policy can still be read.
  if (statements.length === 0 || hasUnknownOperator) return `Policy.fromJson(${scriptString(policy.toJson())})`
  const calls = [
    ...call(
      'version',
      version === CURRENT_VERSION ? [] : [version === undefined ? 'undefined' : scriptString(version)],
    ),
    ...call('id', id === undefined ? [] : [scriptString(id)]),
    ...statements.map(statementCall),
    '.build()',
  ]
  return `Policy.builder()\n${indent(calls.join('\n'))}`
}

export function toBuilderCode(policy: Policy): string {
  return `import { Policy } from 'iamdeck/policy'\n\nexport const policy = ${expression(policy)}\n`
}
