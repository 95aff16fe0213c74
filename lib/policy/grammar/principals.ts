import { splitArn } from '../arn'
import { hasWildcard } from '../wildcard'
import { fault, type Fault } from './problem'

const ACCOUNT_ID = /^\d{12}$/
/** IAM shows a deleted user or role by its unique id. */
const UNIQUE_ID = /^A[A-Z0-9]{15,}$/

function objection(type: string, id: string): string | undefined {
  if (id === '') return 'A principal cannot be empty.'
  if (id === '*') return type === 'Service' ? 'A service principal cannot be *. Name each service.' : undefined
  if (hasWildcard(id))
    return `A principal cannot hold a wildcard, as "${id}" does. Use a condition on aws:PrincipalArn.`
  if (type !== 'AWS' || ACCOUNT_ID.test(id) || UNIQUE_ID.test(id)) return undefined
  const [scheme, , , , , name] = splitArn(id)
  if (scheme !== 'arn' || !name) return `"${id}" must be a 12-digit account id, an ARN or *.`
  return name.startsWith('group/') ? 'A group cannot be a principal. Name its users, or a role.' : undefined
}

export function principalFault(type: string, id: string): Fault | undefined {
  const message = objection(type, id)
  if (!message) return undefined
  return fault('invalid-principal', message, {
    stage: 'principal',
    text: `Invalid principal in policy: "${type}":"${id}"`,
  })
}
