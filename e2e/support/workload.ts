import { STS } from '@aws-sdk/client-sts'
import { sdk } from './account'
import type { Backend } from './backends'

/** A program that holds a key: it makes a real signed call. True when the call got past authentication. */
export async function callWithKey(backend: Backend, credentials: Backend['credentials']) {
  return sdk({ ...backend, credentials })
    .listAccountAliases({})
    .then(
      () => true,
      (error) => error.name.startsWith('AccessDenied'),
    )
}

export async function callerOf(backend: Backend, credentials: Backend['credentials']) {
  const sts = new STS({ endpoint: backend.endpoint, credentials: { ...credentials }, region: 'us-east-1' })
  return (await sts.getCallerIdentity({})).Arn
}
