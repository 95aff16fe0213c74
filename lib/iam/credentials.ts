import type { IAMClientConfig } from '@aws-sdk/client-iam'
import { fromEnv, fromIni, fromNodeProviderChain, fromTemporaryCredentials } from '@aws-sdk/credential-providers'
import { parseKnownFiles } from '@smithy/core/config'
import type { ConnectionSettings } from '@/lib/model/connection'
import { isProblemError, ProblemError } from '@/lib/model/problem'
import { timeoutsOf } from './timeouts'

export type CredentialProvider = Extract<IAMClientConfig['credentials'], () => unknown>

// IAM is global. The region only picks the partition, and this one stands for the commercial partition.
const DEFAULT_REGION = 'us-east-1'

export function profileOf(settings: ConnectionSettings): string | undefined {
  const { credentials } = settings
  if (credentials.kind === 'role') return profileOf({ ...settings, credentials: credentials.source })
  if (credentials.kind === 'profile') return credentials.profile
  if (credentials.kind === 'default-chain') return process.env.AWS_PROFILE || 'default'
}

export async function regionOf(settings: ConnectionSettings): Promise<string> {
  if (settings.region) return settings.region
  if (settings.credentials.kind === 'static') return DEFAULT_REGION
  const profiles = await parseKnownFiles({})
  const configured = profiles[profileOf(settings) ?? 'default']?.region
  return process.env.AWS_REGION || process.env.AWS_DEFAULT_REGION || configured || DEFAULT_REGION
}

/** The long-term keys that a profile's role is assumed with. Losing one locks the console out too. */
export async function sourceKeyIds(settings: ConnectionSettings): Promise<string[]> {
  if (settings.credentials.kind === 'role') {
    const source = { ...settings, credentials: settings.credentials.source }
    return [(await credentialsOf(source)()).accessKeyId, ...(await sourceKeyIds(source))]
  }
  let name = profileOf(settings)
  if (!name) return []
  const profiles = await parseKnownFiles({})
  const chain = new Set<string>()
  while ((name = profiles[name]?.source_profile) && !chain.has(name)) chain.add(name)
  return [...chain].flatMap((source) => profiles[source]?.aws_access_key_id ?? [])
}

async function sourceOf(settings: ConnectionSettings): Promise<CredentialProvider> {
  const { credentials, endpoint } = settings
  const clientConfig = {
    region: await regionOf(settings),
    requestHandler: timeoutsOf(settings),
    ...(endpoint && { endpoint }),
  }
  switch (credentials.kind) {
    case 'static':
      return async () => ({ accessKeyId: credentials.accessKeyId, secretAccessKey: credentials.secretAccessKey })
    case 'profile':
      return fromIni({ profile: credentials.profile, clientConfig, ignoreCache: true })
    case 'environment':
      return fromEnv()
    case 'role': {
      const { roleArn, externalId, person, source } = credentials
      const params = { RoleArn: roleArn, ExternalId: externalId, RoleSessionName: person, SourceIdentity: person }
      const masterCredentials = credentialsOf({ ...settings, credentials: source })
      return fromTemporaryCredentials({ params, masterCredentials, clientConfig })
    }
    case 'default-chain':
      return fromNodeProviderChain({ clientConfig, ignoreCache: true })
  }
}

export function credentialsOf(settings: ConnectionSettings): CredentialProvider {
  return async () => {
    try {
      return await (
        await sourceOf(settings)
      )()
    } catch (error) {
      if (isProblemError(error)) throw error
      throw missingCredentials(settings, error instanceof Error ? error.message : String(error))
    }
  }
}

function missingCredentials(settings: ConnectionSettings, cause: string): ProblemError {
  const profile = profileOf(settings)
  const kind = 'credentials'
  if (settings.credentials.kind === 'role') {
    const advice = 'Its trust policy has to allow this console `sts:AssumeRole` and `sts:SetSourceIdentity`.'
    return new ProblemError({ kind, message: `${settings.credentials.roleArn} cannot be assumed. ${cause}`, advice })
  }
  if (profile && /\bsso\b/i.test(cause)) {
    const advice = `Run \`aws sso login --profile ${profile}\`, then try again.`
    return new ProblemError({ kind, message: `The SSO session of profile ${profile} is missing or expired.`, advice })
  }
  const advice =
    settings.credentials.kind === 'profile'
      ? `Check the profile with \`aws configure --profile ${profile}\`, then try again.`
      : 'Set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or pass `--profile NAME`, and start the console again.'
  // A credential_process that fails can echo what it printed, secrets included.
  const safeCause = /credential_process|Command failed/.test(cause) ? 'Its credential_process failed.' : cause
  return new ProblemError({ kind, message: `No AWS credentials were found. ${safeCause}`, advice })
}
