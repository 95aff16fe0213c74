import { actionsField, items, REGIONS_FIELD, timeField } from './fields'
import { template, type Place, type Template } from './template'

const iam = (...names: string[]): string[] => names.map((name) => `iam:${name}`)

/** What someone without a device needs in order to get one. Deactivating a device is left out: that takes MFA. */
const MFA_SET_UP = iam('GetUser', 'ListMFADevices', 'EnableMFADevice', 'ResyncMFADevice')

/** Their requests go to one fixed region, wherever the caller works. */
const GLOBAL_SERVICES = [
  'account',
  'budgets',
  'ce',
  'cloudfront',
  'health',
  'iam',
  'organizations',
  'route53',
  'sts',
  'support',
]

/** The second ARN is for a user who has a path. */
function ownUser({ partition, accountId }: Place): string[] {
  return ['', '*/'].map((path) => `arn:${partition}:iam::${accountId}:user/${path}\${aws:username}`)
}

export const PEOPLE_TEMPLATES: readonly Template[] = [
  template({
    id: 'manage-own-keys',
    title: 'Manage my own keys',
    description: "Lets users create, deactivate and delete their own access keys, and nobody else's.",
    type: 'identity',
    fields: [],
    statements: (_, place) => [
      (statement) =>
        statement
          .sid('ManageOwnKeys')
          .effect('Allow')
          .actions(
            iam(
              'GetUser',
              'ListAccessKeys',
              'GetAccessKeyLastUsed',
              'CreateAccessKey',
              'UpdateAccessKey',
              'DeleteAccessKey',
            ),
          )
          .resources(ownUser(place)),
    ],
  }),
  template({
    id: 'require-mfa',
    title: 'Require MFA',
    description:
      'Without MFA, denies everything but setting it up and changing the password. Access keys then need a session with MFA too.',
    type: 'identity',
    fields: [],
    statements: (_, place) => [
      (statement) =>
        statement.sid('ListDevices').effect('Allow').actions(iam('ListVirtualMFADevices')).addResource('*'),
      (statement) =>
        statement
          .sid('CreateDevice')
          .effect('Allow')
          .actions(iam('CreateVirtualMFADevice'))
          .addResource(`arn:${place.partition}:iam::${place.accountId}:mfa/*`),
      (statement) =>
        statement
          .sid('ManageOwnSignIn')
          .effect('Allow')
          .actions([...MFA_SET_UP, ...iam('DeactivateMFADevice', 'ChangePassword')])
          .resources(ownUser(place)),
      (statement) =>
        statement
          .sid('DenyTheRestWithoutMfa')
          .effect('Deny')
          .notActions([
            ...MFA_SET_UP,
            ...iam('ListVirtualMFADevices', 'CreateVirtualMFADevice', 'ChangePassword'),
            'sts:GetSessionToken',
          ])
          .addResource('*')
          .addCondition('BoolIfExists', 'aws:MultiFactorAuthPresent', false),
    ],
  }),
  template({
    id: 'restrict-regions',
    title: 'Restrict to regions',
    description: 'Denies requests to other regions, except to global services such as IAM. It allows nothing itself.',
    type: 'identity',
    fields: [REGIONS_FIELD],
    statements: ({ regions }) => [
      (statement) =>
        statement
          .sid('DenyOtherRegions')
          .effect('Deny')
          .notActions(GLOBAL_SERVICES.map((service) => `${service}:*`))
          .addResource('*')
          .addCondition('StringNotEquals', 'aws:RequestedRegion', items(regions)),
    ],
  }),
  template({
    id: 'time-window',
    title: 'Access for a limited time',
    description: 'Allows some actions, on every resource, between two moments.',
    type: 'identity',
    fields: [actionsField('dynamodb:GetItem'), timeField('start', 'From', 0), timeField('end', 'Until', 30)],
    statements({ actions, start, end }) {
      const [from, until] = [new Date(start), new Date(end)]
      if (until <= from) throw new RangeError('Until: Give a time after the start.')
      return [
        (statement) =>
          statement
            .effect('Allow')
            .actions(items(actions))
            .addResource('*')
            .addCondition('DateGreaterThan', 'aws:CurrentTime', from)
            .addCondition('DateLessThan', 'aws:CurrentTime', until),
      ]
    },
  }),
]
