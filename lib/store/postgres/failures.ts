import { isProblemError, ProblemError } from '@/lib/model/problem'
import type { Address } from './address'

/** SQLSTATE classes: connection, sign-in, no such database, resources, shutdown, system; and a read-only standby. */
const AWAY_STATES = /^(08|28|3D|53|57|58|25006)/

const UNKNOWN_AUTHORITY = /SELF_SIGNED_CERT|UNABLE_TO_(VERIFY_LEAF_SIGNATURE|GET_ISSUER_CERT)/
const NOT_PERMITTED = '42501'

type DriverError = Error & { code?: string; severity?: string }

/** Whether the server refused one statement, and the connection is as good as before. */
export function isStatementFault(error: unknown): boolean {
  const { severity, code = '' } = error as DriverError
  return Boolean(severity) && !AWAY_STATES.test(code)
}

function hintFor(code = ''): string {
  if (code === NOT_PERMITTED) return ' Make this role the owner of the database, or grant it what is missing.'
  return UNKNOWN_AUTHORITY.test(code) ? ' Name the file of its authority with sslrootcert in the URL.' : ''
}

/** The driver's error is never passed on, not even as a cause, since it may hold the URL. */
export function failureOf(error: unknown, { location, redact }: Address): ProblemError {
  if (isProblemError(error)) return error
  const { message, code } = error as DriverError
  const reason = redact(message || code || 'no reason given').replace(/\.$/, '')
  if (isStatementFault(error))
    return new ProblemError({
      kind: 'failed',
      message: `The database at ${location} refused: ${reason}.${hintFor(code)}`,
    })
  return new ProblemError({
    kind: 'store-away',
    message: `The database at ${location} is away: ${reason}.${hintFor(code)}`,
    advice: 'IAM can still be read. Changes can be made again as soon as the database is back.',
  })
}
