/** Where an account's credentials come from. Server only: `static` holds a secret. */
export type CredentialSource =
  | { kind: 'static'; accessKeyId: string; secretAccessKey: string }
  | { kind: 'profile'; profile: string }
  /** AWS_ACCESS_KEY_ID and its companions, and nothing else. */
  | { kind: 'environment' }
  /** The SDK's whole chain, instance metadata included. */
  | { kind: 'default-chain' }

export interface ConnectionSettings {
  /** The account's segment in URLs: `sandbox`, `aws`, or `profile-NAME`. */
  slug: string
  label: string
  credentials: CredentialSource
  region?: string
  endpoint?: string
}

export const SANDBOX_SLUG = 'sandbox'
