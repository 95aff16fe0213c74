import { matching, OTHER_ACCOUNT_FIELD } from './fields'
import { template, type Template } from './template'

const GITHUB = 'token.actions.githubusercontent.com'

export const TRUST_TEMPLATES: readonly Template[] = [
  template({
    id: 'trust-service',
    title: 'Trust an AWS service',
    description: 'Lets a service such as Lambda or EC2 assume the role.',
    type: 'trust',
    fields: [
      {
        name: 'service',
        label: 'Service principal',
        kind: 'text',
        initial: () => 'lambda.amazonaws.com',
        check: matching(/^[a-z\d-]+(\.[a-z\d-]+){2,}$/, 'Give a service principal such as ec2.amazonaws.com.'),
      },
    ],
    statements: ({ service }) => [
      (statement) => statement.effect('Allow').addPrincipal('Service', service).addAction('sts:AssumeRole'),
    ],
  }),
  template({
    id: 'trust-account',
    title: 'Trust another account',
    description: 'Lets another account assume the role when it gives the agreed external id.',
    type: 'trust',
    fields: [
      OTHER_ACCOUNT_FIELD,
      {
        name: 'externalId',
        label: 'External id',
        hint: 'The other party gives you this.',
        kind: 'text',
        initial: () => 'example-external-id',
        check: matching(/^[\w+=,.@:/-]{2,1224}$/, 'Give 2 to 1,224 letters, digits or any of _+=,.@:/-'),
      },
    ],
    statements: ({ account, externalId }, { partition }) => [
      (statement) =>
        statement
          .effect('Allow')
          .addPrincipal('AWS', `arn:${partition}:iam::${account}:root`)
          .addAction('sts:AssumeRole')
          .addCondition('StringEquals', 'sts:ExternalId', externalId),
    ],
  }),
  template({
    id: 'trust-github-actions',
    title: 'Trust GitHub Actions',
    description: "Lets the workflows of one branch assume the role. The account needs GitHub's OIDC provider.",
    type: 'trust',
    fields: [
      {
        name: 'repository',
        label: 'Repository',
        hint: "Replace the sample with yours, as it is spelt in the token's subject.",
        kind: 'text',
        // No GitHub account can have this name, so the sample trusts nobody.
        initial: () => '_OWNER_/_REPOSITORY_',
        check: matching(/^[\w-]+(@\d+)?\/[\w.-]+(@\d+)?$/, 'Give the owner and the repository, as in owner/name.'),
      },
      {
        name: 'branch',
        label: 'Branch',
        kind: 'text',
        initial: () => 'main',
        check: matching(/^[\w.+@/-]+$/, 'Give the name of one branch, without wildcards.'),
      },
    ],
    statements: ({ repository, branch }, { partition, accountId }) => [
      (statement) =>
        statement
          .effect('Allow')
          .addPrincipal('Federated', `arn:${partition}:iam::${accountId}:oidc-provider/${GITHUB}`)
          .addAction('sts:AssumeRoleWithWebIdentity')
          .addCondition(
            'StringEquals',
            `${GITHUB}:aud`,
            partition === 'aws-cn' ? 'sts.amazonaws.com.cn' : 'sts.amazonaws.com',
          )
          .addCondition('StringEquals', `${GITHUB}:sub`, `repo:${repository}:ref:refs/heads/${branch}`),
    ],
  }),
]
