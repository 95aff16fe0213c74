import fc from 'fast-check'
import { Policy } from '../index'

// Small pools, so that generated policies and requests often meet.
const ACTION_PATTERNS = [
  '*',
  's3:*',
  's3:Get*',
  'S3:getobject',
  's3:*Object',
  's3:???Object',
  's3:PutObject',
  's3:*Object*',
  'sqs:*',
  'sqs:SendMessage',
  's3:Unheard',
]
const ACTIONS = [
  's3:GetObject',
  's3:PutObject',
  's3:GetObjectAcl',
  's3:DeleteObject',
  's3:Unheard',
  's3:GetLater',
  'sqs:SendMessage',
  'ec2:RunInstances',
]
const RESOURCE_PATTERNS = [
  '*',
  'arn:aws:s3:::*',
  'arn:aws:s3:::logs/*',
  'arn:aws:s3:::logs/a',
  'arn:aws:s3:::*/a*',
  'arn:aws:s3:::log?/*b',
  'arn:aws:sqs:*:*:jobs',
  'arn:aws:s3:::logs/${aws:username}*',
  'arn:aws:s3:::logs/${aws:username}b',
  "arn:aws:s3:::${aws:PrincipalTag/team, 'logs'}/*",
]
const RESOURCES = [
  '*',
  'arn:aws:s3:::logs/a',
  'arn:aws:s3:::logs/ab',
  'arn:aws:s3:::logs/b',
  'arn:aws:s3:::logo/b',
  'arn:aws:s3:::red/a',
  'arn:aws:sqs:eu-west-1:111122223333:jobs',
]

const TEXT_OPERATORS = [
  'StringEquals',
  'StringNotEquals',
  'StringLike',
  'StringNotLike',
  'StringEqualsIgnoreCase',
  'StringNotEqualsIgnoreCase',
]
const ordered = (family) =>
  ['Equals', 'NotEquals', 'LessThan', 'LessThanEquals', 'GreaterThan', 'GreaterThanEquals'].map((name) => family + name)
const KEYS = {
  'aws:PrincipalTag/team': {
    operators: TEXT_OPERATORS,
    written: ['red', 'Red', 'r*', '*d', 'blue'],
    sent: ['red', 'RED', 'blue', 'rod', 'a'],
  },
  'aws:RequestTag/owner': {
    operators: TEXT_OPERATORS,
    written: ['a', '${aws:username}', '${aws:PrincipalTag/team}'],
    sent: ['a', 'b', 'red'],
  },
  'aws:TagKeys': {
    operators: TEXT_OPERATORS.slice(0, 4).flatMap((name) => [`ForAllValues:${name}`, `ForAnyValue:${name}`]),
    written: ['a', 'b', 'a*'],
    sent: [['a'], ['b'], ['a', 'b'], ['ab', 'c']],
  },
  'aws:MultiFactorAuthAge': {
    operators: ordered('Numeric'),
    written: ['10', '20', '20.5'],
    sent: ['5', '10', '15', '20', '20.2', '99'],
  },
  'aws:CurrentTime': {
    operators: ordered('Date'),
    written: ['2030-01-01T00:00:00Z', '2031-01-01T00:00:00Z'],
    sent: ['2029-06-01T00:00:00Z', '2030-01-01T00:00:00Z', '2030-06-01T00:00:00Z', '2032-01-01T00:00:00Z'],
  },
  'aws:SourceIp': {
    operators: ['IpAddress', 'NotIpAddress'],
    written: ['192.0.2.0/24', '192.0.2.0/25', '192.0.2.128/25', '2001:db8::/32'],
    sent: ['192.0.2.1', '192.0.2.200', '198.51.100.1', '2001:db8::5'],
  },
  'aws:SecureTransport': { operators: ['Bool'], written: ['true', 'false'], sent: ['true', 'false'] },
  'aws:SourceArn': {
    operators: ['ArnLike', 'ArnEquals', 'ArnNotLike', 'ArnNotEquals'],
    written: ['arn:aws:sns:*:111122223333:*', 'arn:aws:sns:eu-west-1:111122223333:a'],
    sent: [
      'arn:aws:sns:eu-west-1:111122223333:a',
      'arn:aws:sns:us-east-1:111122223333:b',
      'arn:aws:sns:us-east-1:444455556666:b',
    ],
  },
}

const one = (pool) => fc.constantFrom(...pool)
const some = (pool) => fc.uniqueArray(one(pool), { minLength: 1, maxLength: 2 })
const mostly = (usual, rare) => one([usual, usual, usual, usual, rare])

const clause = one(Object.entries(KEYS)).chain(([key, { operators, written }]) =>
  fc.oneof(
    {
      weight: 5,
      arbitrary: fc
        .tuple(one(operators), mostly('', 'IfExists'), some(written))
        .map(([name, suffix, values]) => [name + suffix, { [key]: values }]),
    },
    one(['true', 'false']).map((value) => ['Null', { [key]: value }]),
  ),
)

/** A statement of an identity policy, as JSON. */
export const statement = fc
  .tuple(
    mostly('Allow', 'Deny'),
    mostly('Action', 'NotAction'),
    some(ACTION_PATTERNS),
    mostly('Resource', 'NotResource'),
    some(RESOURCE_PATTERNS),
    fc.array(clause, { maxLength: 2 }),
  )
  .map(([Effect, actionKey, actions, resourceKey, resources, clauses]) => ({
    Effect,
    [actionKey]: actions,
    [resourceKey]: resources,
    ...(clauses.length > 0 && { Condition: Object.fromEntries(clauses) }),
  }))

export const statements = fc.array(statement, { minLength: 1, maxLength: 4 })

const PRINCIPALS = [
  '*',
  { AWS: '*' },
  { AWS: '111122223333' },
  { AWS: 'arn:aws:iam::111122223333:root' },
  { AWS: 'arn:aws:iam::111122223333:user/a' },
  { AWS: 'arn:aws:iam::111122223333:role/deploy' },
  { AWS: 'arn:aws:sts::111122223333:assumed-role/deploy/job' },
  { AWS: ['444455556666', 'arn:aws:iam::111122223333:user/b'] },
  { Service: 'sns.amazonaws.com' },
]

/** The element that makes a statement one of a resource policy. */
export const principalElement = fc
  .tuple(mostly('Principal', 'NotPrincipal'), one(PRINCIPALS))
  .map(([key, principal]) => ({ [key]: principal }))

export const resourceStatement = fc.tuple(statement, principalElement).map(([rest, who]) => ({ ...rest, ...who }))

export const request = fc.record({
  principal: one([
    'arn:aws:iam::111122223333:user/a',
    'arn:aws:iam::111122223333:user/b',
    'arn:aws:sts::111122223333:assumed-role/deploy/job',
  ]),
  action: one(ACTIONS),
  resource: one(RESOURCES),
  context: fc.record(Object.fromEntries(Object.entries(KEYS).map(([key, { sent }]) => [key, one(sent)])), {
    requiredKeys: [],
  }),
})

export function policyOf(...Statement) {
  return Policy.fromJson(JSON.stringify({ Version: '2012-10-17', Statement }))
}
export const allow = (Action, Resource: unknown = '*', Condition?) => ({ Effect: 'Allow', Action, Resource, Condition })
export const deny = (Action, Resource: unknown = '*', Condition?) => ({ Effect: 'Deny', Action, Resource, Condition })
