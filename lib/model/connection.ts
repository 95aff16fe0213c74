/** Where an account's credentials come from. Server only: `static` holds a secret. */
export type CredentialSource =
  | { kind: 'static'; accessKeyId: string; secretAccessKey: string }
  | { kind: 'profile'; profile: string }
  /** AWS_ACCESS_KEY_ID and its companions, and nothing else. */
  | { kind: 'environment' }
  /** The SDK's whole chain, instance metadata included. */
  | { kind: 'default-chain' }
  /** A role that is assumed for one member of a team, whom `person` names to CloudTrail. */
  | { kind: 'role'; roleArn: string; externalId?: string; person: string; source: CredentialSource }

export interface ConnectionSettings {
  /** The account's segment in URLs: `sandbox`, `aws`, or `profile-NAME`. */
  slug: string
  label: string
  credentials: CredentialSource
  region?: string
  endpoint?: string
  /** For each call, from sending it to the last byte of the reply. */
  timeoutSeconds?: number
}

export const DEFAULT_TIMEOUT_SECONDS = 20

export const SANDBOX_SLUG = 'sandbox'
