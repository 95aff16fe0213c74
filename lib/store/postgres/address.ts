import { readFileSync } from 'node:fs'
import { resolve } from 'node:path'
import { refuse } from '@/lib/model/problem'

const FORM = 'Write it as postgres://USER:PASSWORD@HOST:5432/DATABASE, with the password percent-encoded.'
/** Elsewhere these check less, or nothing. The driver may come to do the same, so it is never given them. */
const LAXER_MODES = ['allow', 'prefer', 'require', 'verify-ca']
const MODES = ['disable', 'no-verify', 'verify-full']

export interface Address {
  /** For the driver. */
  url: string
  /** For messages. It has no password. */
  location: string
  /** Takes the password out of a message that is not ours. */
  redact(text: string): string
}

/** In one message, because a command prints no advice. */
function refuseUrl(why: string, advice = FORM): never {
  refuse('invalid', `IAMDECK_DATABASE_URL ${why}. ${advice}`)
}

function decoded(part: string): string {
  try {
    return decodeURIComponent(part)
  } catch {
    refuseUrl('has a % that begins no escape')
  }
}

/** After a slip in the punctuation, the password would pass for a name, and be printed as one. */
function requirePasswordInPlace({ username, host, pathname, search, hash, searchParams }: URL): void {
  if (hash || /@/.test(pathname + search)) refuseUrl('has a /, ?, # or @ out of place')
  if (decoded(username).includes(':') || decoded(host).includes('@')) refuseUrl('has its own : or @ percent-encoded')
  const isInValue = [...searchParams].some(([name, value]) => name !== 'password' && /password\s*=/i.test(value))
  if (isInValue || /[=&;]/.test(decoded(host + pathname)))
    refuseUrl('has a setting out of place', 'Begin the settings with ?, and join them with &.')
}

function settleTls(settings: URLSearchParams): void {
  const isPublicAuthority = settings.get('sslrootcert') === 'system'
  if (isPublicAuthority) settings.delete('sslrootcert')
  const mode = settings.get('sslmode')
  if (mode === null ? isPublicAuthority : LAXER_MODES.includes(mode)) settings.set('sslmode', 'verify-full')
  else if (mode !== null && !MODES.includes(mode))
    refuseUrl('has an unknown sslmode', 'Use verify-full, no-verify or disable.')

  for (const name of ['sslrootcert', 'sslcert', 'sslkey']) {
    const file = settings.get(name)
    if (!file) continue
    // The driver reads it for each connection, by when the console has changed its working folder.
    settings.set(name, resolve(file))
    try {
      readFileSync(file)
    } catch (error) {
      refuseUrl(`names a file in ${name} that cannot be read`, `${(error as Error).message}.`)
    }
  }
}

/** No refusal quotes the URL: in a malformed one, the password could be anywhere. */
export function readAddress(text: string): Address {
  if (!/^postgres(ql)?:\/\//.test(text)) refuseUrl('does not begin with postgres://')
  // PostgreSQL's own form for a socket, USER@/DATABASE?host=FOLDER, is no URL until it has a host.
  const whole = text.replace(/@(?=\/[^@]*[?&]host=)/, '@localhost')
  if (!URL.canParse(whole)) refuseUrl('is not a URL')
  const url = new URL(whole)
  requirePasswordInPlace(url)
  settleTls(url.searchParams)
  // Written out afresh, because one space in it makes the driver misread every escape.
  url.search = url.searchParams.toString()
  const secrets = [url.password, decoded(url.password), ...url.searchParams.getAll('password')]
  const hidden = secrets.filter(Boolean).sort((a, b) => b.length - a.length)
  return {
    url: url.href,
    location: `postgres://${url.host}${url.pathname}`,
    redact: (message) => hidden.reduce((rest, secret) => rest.replaceAll(secret, '…'), message),
  }
}
