import { IAMClient } from '@aws-sdk/client-iam'
import type { Workspace } from './processes'

export interface Backend {
  kind: 'sandbox' | 'moto'
  endpoint: string
  accountId: string
  credentials: { accessKeyId: string; secretAccessKey: string }
  output(): string
  stop(signal?: NodeJS.Signals): Promise<number | null>
}

export async function startSandbox(workspace: Workspace, args: string[] = []): Promise<Backend> {
  const { waitFor, printed, stop } = workspace.iamdeck(['sandbox', '--json', ...args])
  const { endpoint, accountId, ...credentials } = JSON.parse(await waitFor(/^(\{.*\})\r?\n/m))
  return { kind: 'sandbox', endpoint, accountId, credentials, output: () => printed.both, stop }
}

export async function startMoto(workspace: Workspace): Promise<Backend> {
  const { waitFor, printed, stop } = workspace.spawn(process.env.IAMDECK_MOTO!, ['-H', '127.0.0.1', '-p', '0'], {
    MOTO_IAM_LOAD_MANAGED_POLICIES: 'true',
    // Where `pip install --user` put moto, which Python would look for under the temporary home.
    PYTHONUSERBASE: process.env.PYTHONUSERBASE ?? (process.platform === 'linux' ? `${process.env.HOME}/.local` : ''),
  })
  return {
    kind: 'moto',
    endpoint: await waitFor(/Running on (http:\/\/127\.0\.0\.1:\d+)\D/),
    accountId: '123456789012',
    credentials: { accessKeyId: 'AKIAIOSFODNN7EXAMPLE', secretAccessKey: 'sample-secret-that-moto-does-not-check' },
    output: () => printed.both,
    stop,
  }
}

export function iamClient({ endpoint, credentials }: Pick<Backend, 'endpoint' | 'credentials'>) {
  // The SDK writes to the credentials object that it is given.
  return new IAMClient({ endpoint, credentials: { ...credentials }, region: 'us-east-1' })
}

/** The options for `launch` that connect a console to a backend. */
export function connectTo({ endpoint, credentials }: Pick<Backend, 'endpoint' | 'credentials'>, args: string[] = []) {
  return {
    args: ['--aws', '--endpoint-url', endpoint, ...args],
    env: { AWS_ACCESS_KEY_ID: credentials.accessKeyId, AWS_SECRET_ACCESS_KEY: credentials.secretAccessKey },
  }
}
