import type { KeyStatus, KeyUse, Timestamp } from './entities'
import type { Result } from './problem'

export interface KeyFacts {
  /** The credential report has no key ids. */
  id?: string
  status: KeyStatus
  createdAt: Timestamp
  /** Null when the key was never used. */
  lastUse: Result<KeyUse | null>
}

export interface PasswordFacts {
  setAt: Timestamp
  /** Null when it was never used. */
  lastUsedAt: Result<Timestamp | null>
  mfa: Result<boolean>
}

export interface Credentials {
  /** Oldest first. */
  keys: Result<KeyFacts[]>
  /** Null without a console password. */
  password: Result<PasswordFacts | null>
}

export interface UserCredentials extends Credentials {
  user: { name: string; arn: string; createdAt: Timestamp }
  /** Of a user that was not read, every part is a problem. */
  source: 'live' | 'report' | 'unread'
  readAt: Timestamp
}

export interface AccountCredentials {
  users: UserCredentials[]
  /** Present when the credential report was used. */
  report?: { generatedAt: Timestamp; rootKeys: number }
}
