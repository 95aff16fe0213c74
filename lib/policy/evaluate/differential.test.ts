// iam-simulate is a second opinion, used as a black box. Where it differs, AWS's IAM User Guide decides.
import { runSimulation, runUnsafeSimulation } from '@cloud-copilot/iam-simulate'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { evaluate } from '../index'
import {
  allow,
  policyOf,
  principalElement,
  request,
  resourceStatement,
  statement,
  statements,
} from '../testing/scenarios'

const HOME = '111122223333'
const DECISIONS = { Allowed: 'allowed', ExplicitlyDenied: 'explicitDeny', ImplicitlyDenied: 'implicitDeny' }

const userName = ({ principal }) => /:user\/(.*)/.exec(principal)?.[1]
const contextOf = (one) => ({ ...one.context, ...(userName(one) && { 'aws:username': userName(one) }) })

function ours({ identity, boundary, scps, resourcePolicy, request }) {
  const read = (list) => list && policyOf(...list)
  const policies = {
    identity: identity.map(read),
    boundary: read(boundary),
    scps: scps.map((level) => level.map(read)),
    resourcePolicy: read(resourcePolicy),
  }
  return evaluate(policies, request).decision
}

async function theirs({ identity, boundary, scps, resourcePolicy, request }) {
  const document = (Statement) => JSON.parse(JSON.stringify({ Version: '2012-10-17', Statement }))
  const named = (list, at) => ({ name: `policy-${at}`, policy: document(list) })
  const simulation = {
    identityPolicies: identity.map(named),
    permissionBoundaryPolicies: boundary && [named(boundary, 0)],
    serviceControlPolicies: scps.map((level, at) => ({ orgIdentifier: `ou-${at}`, policies: level.map(named) })),
    resourceControlPolicies: [],
    resourcePolicy: resourcePolicy && document(resourcePolicy),
    request: {
      principal: request.principal,
      action: request.action,
      resource: { resource: request.resource, accountId: request.resourceAccount },
      contextVariables: contextOf(request),
    },
  }
  // The unchecked entry takes any action on any resource, but throws on a resource policy.
  if (!resourcePolicy) return DECISIONS[runUnsafeSimulation(simulation, {})]
  const answer = await runSimulation(simulation, {})
  return DECISIONS[answer.overallResult] ?? JSON.stringify(answer.errors)
}

/** A copy in which `change` has seen every value, with its key. */
const rewritten = (scenario, change) => JSON.parse(JSON.stringify(scenario), change)

/**
 * Each known difference restates a scenario so that it means the same by the guide, but avoids the point on which the
 * peer differs. The peer has to agree after that, so none of them can excuse another disagreement.
 */
const DIFFERENCES = {
  // "Resource": an action that takes no resource needs `*` in the policy. The peer reads `*` as "some resource".
  'a request without a resource': (scenario) =>
    scenario.request.resource === '*'
      ? { ...scenario, request: { ...scenario.request, resource: 'arn:aws:none:::none' } }
      : scenario,

  // "Policy variables with no value": such a value matches nothing, so NotResource and the inverted operators hold.
  // The peer fails the statement.
  'a variable without a value under a negation': (scenario) => {
    const lacksValue = (text) =>
      [...text.matchAll(/\$\{([^,}]*)\}/g)].some(([, key]) => !(key in contextOf(scenario.request)))
    const replaced = (list) => list.map((text) => (lacksValue(text) ? 'arn:aws:s3:::unmatched' : text))
    return rewritten(scenario, (key, value) => {
      if (key === 'NotResource') return replaced(value)
      if (!key.startsWith('StringNot')) return value
      return Object.fromEntries(Object.entries(value).map(([name, list]) => [name, replaced(list)]))
    })
  },

  // "...IfExists condition operators": any operator but Null takes it, and is then true for an absent key. The guide
  // has no example with ForAnyValue, where the peer says false.
  'ForAnyValue with IfExists on an absent key': (scenario) =>
    rewritten(scenario, (key, value) => {
      if (key === 'Condition' && Object.keys(value).length === 0) return undefined
      return /^ForAnyValue:.*IfExists$/.test(key) && !(Object.keys(value)[0] in scenario.request.context)
        ? undefined
        : value
    }),

  // "NotPrincipal": its example lists Bob and his account to deny everyone but Bob, so an account does not spare its
  // users. The peer spares them.
  'an account under NotPrincipal': (scenario) =>
    rewritten(scenario, (key, value) =>
      key === 'NotPrincipal' && [HOME, `arn:aws:iam::${HOME}:root`].includes(value.AWS)
        ? { AWS: '999999999999' }
        : value,
    ),
}

/** Gives the decisions that came up, and the differences that were needed. */
async function compare(scenarios, numRuns) {
  const seen = new Set()
  await fc.assert(
    fc.asyncProperty(scenarios, async (given) => {
      const decision = ours(given)
      let [scenario, answer] = [given, await theirs(given)]
      seen.add(decision)
      for (const [name, restate] of Object.entries(DIFFERENCES)) {
        if (answer === decision) break
        scenario = restate(scenario)
        answer = await theirs(scenario)
        if (answer === decision) seen.add(name)
      }
      expect(decision).toBe(answer)
    }),
    { numRuns },
  )
  return [...seen]
}

/** Half of them allow all that they do not deny, or few requests would pass every layer. */
const layer = fc.tuple(statements, fc.boolean()).map(([list, isOpen]) => (isOpen ? [...list, allow('*')] : list))
const principalLayers = {
  identity: fc.array(layer, { maxLength: 2 }),
  boundary: fc.option(layer, { nil: undefined, freq: 2 }),
  scps: fc.oneof(fc.constant([]), fc.array(fc.array(layer, { minLength: 1, maxLength: 2 }), { maxLength: 2 })),
}
const accounts = fc.constantFrom(HOME, '444455556666')
const requestWith = (changes) => fc.tuple(request, changes).map(([one, changed]) => ({ ...one, ...changed }))
const ALL_DECISIONS = Object.values(DECISIONS)

it('agrees on conditions', async () => {
  const scenarios = fc.record({
    identity: statement.filter(({ Condition }) => Condition).map(({ Condition }) => [[allow('*', '*', Condition)]]),
    scps: fc.constant([]),
    request: requestWith(fc.constant({ resourceAccount: HOME })),
  })
  expect(await compare(scenarios, 2000)).toEqual(
    expect.arrayContaining(['allowed', 'implicitDeny', 'ForAnyValue with IfExists on an absent key']),
  )
})

it('agrees on identity policies', async () => {
  const scenarios = fc.record({
    identity: statements.map((list) => [list]),
    scps: fc.constant([]),
    request: requestWith(fc.constant({ resourceAccount: HOME })),
  })
  expect(await compare(scenarios, 2000)).toEqual(
    expect.arrayContaining([...ALL_DECISIONS, ...Object.keys(DIFFERENCES).slice(0, 2)]),
  )
})

it('agrees on boundaries and SCPs', async () => {
  const scenarios = fc.record({ ...principalLayers, request: requestWith(fc.constant({ resourceAccount: HOME })) })
  expect(await compare(scenarios, 1000)).toEqual(expect.arrayContaining(ALL_DECISIONS))
})

it('agrees on resource policies, trust policies and key policies, in the same and another account', async () => {
  const plain = fc
    .tuple(fc.constantFrom('Allow', 'Allow', 'Deny'), principalElement)
    .map(([Effect, who]) => ({ Effect, Action: '*', Resource: '*', ...who }))
  const targets = accounts.chain((resourceAccount) =>
    fc
      .constantFrom(
        ['s3:GetObject', 'arn:aws:s3:::logs/a'],
        ['s3:PutObject', 'arn:aws:s3:::logs/ab'],
        ['sqs:SendMessage', `arn:aws:sqs:eu-west-1:${resourceAccount}:jobs`],
        ['sts:AssumeRole', `arn:aws:iam::${resourceAccount}:role/target`],
        ['kms:Decrypt', `arn:aws:kms:eu-west-1:${resourceAccount}:key/sample`],
      )
      .map(([action, resource]) => ({ action, resource, resourceAccount })),
  )
  const scenarios = fc.record({
    ...principalLayers,
    resourcePolicy: fc.array(fc.oneof(plain, resourceStatement), { minLength: 1, maxLength: 3 }),
    request: requestWith(targets),
  })
  expect(await compare(scenarios, 1500)).toEqual(
    expect.arrayContaining([...ALL_DECISIONS, 'an account under NotPrincipal']),
  )
})
