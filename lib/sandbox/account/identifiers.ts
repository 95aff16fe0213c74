import { createHash, createHmac, randomBytes } from 'node:crypto'
import type { Account } from './state'

const BASE32 = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567'
const base32 = (bytes: Uint8Array): string => Array.from(bytes, (byte) => BASE32[byte % 32]).join('')

export function randomId(prefix: string): string {
  return prefix + base32(randomBytes(17))
}

export function randomCertificateId(): string {
  return base32(randomBytes(32))
}

export function stableId(prefix: string, name: string): string {
  return prefix + base32(createHash('sha256').update(name).digest().subarray(0, 17))
}

export function randomAccessKeyId(): string {
  return `AKIA${base32(randomBytes(16))}`
}

/** Derived when needed, so that no secret is ever stored. */
export function secretOf(account: Account, accessKeyId: string): string {
  return createHmac('sha256', account.secretSeed).update(`secret ${accessKeyId}`).digest('base64').slice(0, 40)
}

export function arnOf(
  account: Account,
  type: 'user' | 'group' | 'role' | 'policy' | 'server-certificate' | 'mfa' | 'instance-profile',
  { path, name }: { path: string; name: string },
): string {
  return `arn:${account.partition}:iam::${account.id}:${type}${path}${name}`
}
