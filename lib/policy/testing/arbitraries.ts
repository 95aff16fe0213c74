import fc from 'fast-check'
import type { StatementBuilder } from '../index'

// Documents are generated as compact text, since a JavaScript object could not hold their key order or spellings.
const quoted = (text) => JSON.stringify(text)
const anyText = fc.oneof(fc.string({ unit: 'binary', maxLength: 6 }), fc.constantFrom('__proto__', '10', '2', '*', 'a'))
const string = fc.oneof(anyText.map(quoted), fc.constantFrom('"a\\/b"', '"\\u00e9"'))
const literal = fc.constantFrom('true', 'false', '1.50', '1e3', '-0', '12345678901234567890')
const list = (item) => fc.array(item, { maxLength: 3 }).map((items) => `[${items.join(',')}]`)
const oneOrList = (item) => fc.oneof(item, list(item))
const object = (entries) => `{${entries.map(([key, value]) => `${quoted(key)}:${value}`).join(',')}}`
const map = (key, value) =>
  fc.uniqueArray(fc.tuple(key, value), { selector: ([name]) => name, maxLength: 3 }).map(object)
const record = (model, requiredKeys) =>
  fc
    .record(model, { requiredKeys })
    .map(Object.entries)
    .chain((entries) => fc.shuffledSubarray(entries, { minLength: entries.length }))
    .map(object)

const principal = fc.oneof(
  fc.constant('"*"'),
  map(fc.constantFrom('AWS', 'Service', 'Federated', 'CanonicalUser'), oneOrList(string)),
)
const statement = record(
  {
    Sid: string,
    Effect: fc.constantFrom('"Allow"', '"Deny"'),
    Principal: principal,
    NotPrincipal: principal,
    Action: oneOrList(string),
    NotAction: oneOrList(string),
    Resource: oneOrList(string),
    NotResource: oneOrList(string),
    Condition: map(anyText, map(anyText, oneOrList(fc.oneof(string, literal)))),
  },
  ['Effect'],
)

/** Compact text that `Policy.fromJson` reads, though IAM would refuse most of it. */
export const policyText = record({ Version: string, Id: string, Statement: oneOrList(statement) }, ['Statement'])

/** A readable policy with arbitrary whitespace between its tokens. */
export const spacedPolicyText = fc
  .tuple(policyText, fc.array(fc.constantFrom('', ' ', '\n  ', '\r\n\t'), { minLength: 1, maxLength: 7 }))
  .map(([text, gaps]) => {
    let count = 0
    return text.replace(/"(?:[^"\\]|\\.)*"|[{}[\],:]/g, (token) => token + gaps[count++ % gaps.length])
  })

const texts = fc.array(anyText, { maxLength: 3 })

export const statementEdit: fc.Arbitrary<(builder: StatementBuilder) => unknown> = fc.oneof(
  fc.option(anyText, { nil: undefined }).map((sid) => (builder) => builder.sid(sid)),
  fc.constantFrom('Allow', 'Deny').map((effect) => (builder) => builder.effect(effect)),
  texts.map((actions) => (builder) => builder.actions(actions)),
  anyText.map((resource) => (builder) => builder.addNotResource(resource)),
  texts.map((ids) => (builder) => builder.principals(ids.map((id) => ({ type: 'AWS', id })))),
  fc.tuple(anyText, texts).map(
    ([key, values]) =>
      (builder) =>
        builder.addCondition('StringLike', key, values),
  ),
  fc.constant((builder) => builder.conditions([])),
)
