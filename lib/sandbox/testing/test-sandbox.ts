import { fileURLToPath } from 'node:url'
import { IAM } from '@aws-sdk/client-iam'
import { STS } from '@aws-sdk/client-sts'
import { startSandbox, type SandboxOptions } from '..'

const managedPoliciesFile = fileURLToPath(new URL('../../../dist/data/managed-policies.json.gz', import.meta.url))

/** SDK clients that try each call once, so that a test sees every error. */
export function clientsFor(
  endpoint: string,
  {
    accessKeyId,
    secretAccessKey,
    sessionToken,
  }: { accessKeyId: string; secretAccessKey: string; sessionToken?: string },
  region = 'us-east-1',
) {
  const config = () => ({
    endpoint,
    region,
    credentials: { accessKeyId, secretAccessKey, sessionToken },
    maxAttempts: 1,
  })
  return { iam: new IAM(config()), sts: new STS(config()) }
}

/** A sandbox, empty unless a seed is given, with clients signed in as its administrator. Close it when done. */
export async function startTestSandbox(options: Partial<SandboxOptions> = {}) {
  const sandbox = await startSandbox({ managedPoliciesFile, seed: 'empty', ...options })
  const calls = async (): Promise<Record<string, number>> => (await fetch(`${sandbox.endpoint}/_sandbox/calls`)).json()
  return { ...sandbox, ...clientsFor(sandbox.endpoint, sandbox), calls }
}

export type TestSandbox = Awaited<ReturnType<typeof startTestSandbox>>
