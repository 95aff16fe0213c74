import { IAM } from '@aws-sdk/client-iam'
import pMap from 'p-map'
import { withSandbox, type RunningSandbox } from './sandbox'

export const LATENCY_MS = 80

export function iamOf({ endpoint, credentials }: RunningSandbox): IAM {
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = 'true'
  return new IAM({ endpoint, credentials: { ...credentials }, region: 'us-east-1' })
}

export const documentOf = (...statements: object[]): string =>
  JSON.stringify({ Version: '2012-10-17', Statement: statements })

export interface GeneratedAccount extends RunningSandbox {
  /** Every user holds this policy. */
  sharedPolicyArn: string
}

/** `iamdeck sandbox --users N --latency 80`, with one of its policies attached to every group and to the administrator. */
export function withGeneratedAccount<Value>(
  users: number,
  work: (account: GeneratedAccount) => Promise<Value>,
): Promise<Value> {
  return withSandbox(['--users', String(users)], async (sandbox) => {
    const iam = iamOf(sandbox)
    const PolicyArn = (await iam.listPolicies({ Scope: 'Local', MaxItems: 2 })).Policies![1]!.Arn!
    const { Groups = [] } = await iam.listGroups({ MaxItems: 1000 })
    await pMap(Groups, ({ GroupName }) => iam.attachGroupPolicy({ GroupName, PolicyArn }), { concurrency: 8 })
    await iam.attachUserPolicy({ UserName: 'iamdeck-admin', PolicyArn })
    iam.destroy()
    await sandbox.setConditions({ latencyMs: LATENCY_MS })
    return work({ ...sandbox, sharedPolicyArn: PolicyArn })
  })
}
