import { evaluate, type CompiledPolicy, type DecidingStatement, type Evaluation } from '@/lib/policy'
import { trustOf, type Access, type Account } from '../account'
import { caveatsOf } from './caveats'
import { originsOf, type Origin } from './grants'
import { accountIn, contextOf, ownerOf, type Question } from './question'
import { statementsOf, targetRole } from './trust'

export interface ShownStatement extends DecidingStatement {
  json: string
  /** Empty for a pasted resource policy. */
  origins: Origin[]
}

export interface Answer extends Omit<Evaluation, 'statements'> {
  statements: ShownStatement[]
  /** The keys that were filled in, with their values. */
  filledIn: [string, string][]
  /** While there is one, the decision is not sure. */
  unreadable: string[]
  /** The role whose trust policy was read. */
  trustOf?: string
  caveats: string[]
}

/** Decides one request of a user or role, and explains it. With no resource, it is the request on `*`. */
export function canDo(account: Account, access: Access, question: Question, pasted?: CompiledPolicy): Answer {
  const role = targetRole(account, question)
  const resourcePolicy = role ? trustOf(role) : pasted
  const context = { ...access.subject.context, ...contextOf(question) }
  const { holdings, arn, holder } = access
  const request = { principal: arn, action: question.action, resource: question.resource || '*', context }
  const decided = evaluate({ ...holdings, resourcePolicy }, { ...request, resourceAccount: ownerOf(question) })
  // Another account's policy is not at hand. It matters only if the caller's own side allows.
  const own =
    decided.blockedBy === 'resource' &&
    !resourcePolicy &&
    evaluate(holdings, { ...request, resourceAccount: accountIn(arn) })
  const evaluation = !own ? decided : own.decision === 'allowed' ? { ...decided, statements: own.statements } : own
  const shown = new Map<string, ShownStatement>()
  for (const statement of evaluation.statements) {
    const { layer, policyIndex, statementIndex } = statement
    const [policy, origins]: [CompiledPolicy, Origin[]] =
      layer === 'resource'
        ? [resourcePolicy!, role ? [{ trustOf: role.name }] : []]
        : layer === 'boundary'
          ? [holdings.boundary!, [{ source: access.held.at(-1)!.source }]]
          : [holdings.identity[policyIndex]!, originsOf(access, [holdings.identity[policyIndex]!])]
    const json = JSON.stringify(statementsOf(policy)[statementIndex], null, 2)
    // A policy that is held twice decides twice, and is shown once.
    shown.set(JSON.stringify([layer, origins, statementIndex]), { ...statement, json, origins })
  }
  const filled = {
    'aws:PrincipalArn': arn,
    ...(holder.type === 'user' && { 'aws:username': holder.name }),
    ...access.subject.context,
    ...contextOf({ ...question, context: {} }),
  }
  return {
    ...evaluation,
    statements: [...shown.values()],
    filledIn: Object.entries(filled),
    unreadable: [...access.unreadable, ...(role && !resourcePolicy ? [`the trust policy of ${role.name}`] : [])],
    trustOf: role?.name,
    caveats: caveatsOf(account, question, accountIn(arn)),
  }
}
