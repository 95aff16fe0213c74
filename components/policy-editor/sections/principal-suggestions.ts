import type { PrincipalType } from '@/lib/policy'
import type { EditorEnvironment } from '../environment'
import type { ValueSuggestion } from './value-list'

const SERVICES = [
  ...['ec2', 'lambda', 'ecs-tasks', 'ecs', 'eks', 'pods.eks', 'apigateway', 'backup', 'bedrock', 'cloudformation'],
  ...['cloudfront', 'cloudtrail', 'codebuild', 'codedeploy', 'codepipeline', 'config', 'delivery.logs', 'edgelambda'],
  ...['events', 'firehose', 'glue', 'logging.s3', 'logs', 'monitoring.rds', 'rds', 's3', 'sagemaker', 'scheduler'],
  ...['sns', 'ssm', 'states', 'vpc-flow-logs'],
]

type Account = Pick<EditorEnvironment, 'partition' | 'accountId'>

function candidates(type: PrincipalType, { partition, accountId }: Account): ValueSuggestion[] {
  const iam = `arn:${partition}:iam::${accountId}:`
  if (type === 'Service') return SERVICES.map((name) => ({ value: `${name}.amazonaws.com` }))
  if (type === 'AWS') {
    return [
      { value: `${iam}root`, description: 'This account: whoever its own policies allow' },
      { value: `${iam}role/`, description: 'A role in this account', partial: true },
      { value: `${iam}user/`, description: 'A user in this account', partial: true },
    ]
  }
  if (type !== 'Federated') return []
  return [
    { value: `${iam}oidc-provider/token.actions.githubusercontent.com`, description: 'GitHub Actions' },
    { value: `${iam}oidc-provider/`, description: 'An OpenID Connect provider', partial: true },
    { value: `${iam}saml-provider/`, description: 'A SAML provider', partial: true },
    { value: 'cognito-identity.amazonaws.com', description: 'Amazon Cognito' },
    { value: 'accounts.google.com', description: 'Google' },
  ]
}

export function suggestPrincipals(type: PrincipalType, typed: string, account: Account): ValueSuggestion[] {
  const wanted = typed.trim().toLowerCase()
  return candidates(type, account).filter(({ value }) => value.includes(wanted) && value !== wanted)
}
