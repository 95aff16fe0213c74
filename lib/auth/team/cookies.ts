import { hkdfSync } from 'node:crypto'
import { EncryptJWT, jwtDecrypt, type JWTPayload } from 'jose'
import type { Member } from './rights'
import type { Team } from './settings'

type Deployment = Pick<Team, 'url' | 'sessionSecret'>

/** Goes into the encryption key. After a change of format, old cookies cannot be read, and people sign in again. */
const FORMAT = 'iamdeck cookie 1'
/** Browsers drop a larger cookie without a word. */
const MOST_BYTES = 4096

/** An encrypted cookie that expires. Any replica that has the secret can read it. */
export class SealedCookie<Content extends object> {
  private readonly name: string
  private readonly attributes: string
  private readonly key: Uint8Array

  constructor({ url, sessionSecret }: Deployment, purpose: string) {
    const secure = url.startsWith('https:')
    // With this prefix, no other host of the domain can set it.
    this.name = `${secure ? '__Host-' : ''}iamdeck-${purpose}`
    this.attributes = `Path=/; HttpOnly; SameSite=Lax${secure ? '; Secure' : ''}`
    this.key = new Uint8Array(hkdfSync('sha256', sessionSecret, url, `${FORMAT} ${purpose}`, 32))
  }

  /** The value of a Set-Cookie header. */
  async set(content: Content, seconds: number): Promise<string> {
    const sealed = await new EncryptJWT(content as JWTPayload)
      .setProtectedHeader({ alg: 'dir', enc: 'A256GCM' })
      .setExpirationTime(Math.floor(Date.now() / 1000) + seconds)
      .encrypt(this.key)
    if (this.name.length + sealed.length >= MOST_BYTES)
      throw new Error('What has to be kept is too large for a cookie.')
    return `${this.name}=${sealed}; ${this.attributes}; Max-Age=${seconds}`
  }

  clear(): string {
    return `${this.name}=; ${this.attributes}; Max-Age=0`
  }

  /** Undefined when it is absent, altered or expired. */
  async read(cookies: string | null | undefined): Promise<Content | undefined> {
    return (await this.open(cookies))?.content
  }

  /** This cookie alone, still sealed, out of a request's cookies. */
  findIn(cookies: string | null | undefined): string | undefined {
    return cookies?.split(/;\s*/).find((cookie) => cookie.startsWith(`${this.name}=`))
  }

  /** As `read`, with the time in milliseconds at which it expires. */
  async open(cookies: string | null | undefined): Promise<{ content: Content; until: number } | undefined> {
    const sealed = this.findIn(cookies)
    if (!sealed) return undefined
    const options = {
      keyManagementAlgorithms: ['dir'],
      contentEncryptionAlgorithms: ['A256GCM'],
      requiredClaims: ['exp'],
    }
    return jwtDecrypt(sealed.slice(this.name.length + 1), this.key, options).then(
      ({ payload: { exp, ...content } }) => ({ content: content as Content, until: exp! * 1000 }),
      () => undefined,
    )
  }
}

/** Cookies of earlier releases hold only the member. The nonce tells apart two sign-ins in the same second. */
type SessionContent = Member & { signedInAt?: number; nonce?: string }

export const sessionCookie = (team: Deployment): SealedCookie<SessionContent> => new SealedCookie(team, 'session')
