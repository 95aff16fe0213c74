import type { Entity, Identity } from '@/lib/model/entities'
import { refuse } from '@/lib/model/problem'
import { accountIn, checkResource, readPrincipal, writePrincipal } from './question'

/** What an AccessDenied message says. */
export interface Denial {
  principal: string
  action: string
  /** An ARN, `*`, a bare name, or words such as `user ana`. */
  resource?: string
  /** The kind of policy that AWS blames. */
  blames?: string
}

const MOST_CHARACTERS = 20_000

// Lines are joined without a space, as a terminal breaks them anywhere. So each space in AWS's wording may be gone.
const wording = (source: string): RegExp => new RegExp(source.replaceAll(' ', '\\s*'))

const REASON = 'because (?:no|public|the|this)|with an explicit deny'
const REQUEST = wording(
  `(?:User|Principal):? ["']?(arn:[^\\s"']{1,2048}?|anonymous)["']? (?:is not|isn't) authorized to perform:? ["']?` +
    `([\\w-]+:[\\w-]+?)["']?(?= (?:on resource(?::|\\s|arn:)|on (?:the specified|this|the) resource|${REASON}|status code)|[^\\w-]|$)`,
)
const RESOURCE = wording(
  `^ on resource(?! associated with):? (?:"([^"]+)"|'([^']+)'|(.*?)(?:${REASON}|\\. Go to http|\\. Encoded auth)|(.*))`,
)
const NAMED = wording('^(user|role|group|policy|instance profile|access key) (\\S+)$')
const UNEXPLAINED = wording(
  '^(?:(?:user|role|group|policy|instance profile|access key)\\s+)?.*?(?=\\s|status code|["<]|\\(Service|$)',
)
const BLAMED = [
  'service control policy',
  'resource control policy',
  'resource-based policy',
  'session policy',
  'VPC endpoint policy',
  'role trust policy',
  'permissions boundary',
  'identity-based policy',
]

function unwrap(message: string): string {
  return message
    .replace(/\u001b\[[\d;]*m|[\ufeff\u200b]/g, '')
    .replaceAll('\u00a0', ' ')
    .split(/\r\n?|\n/)
    .map((line) => (/^\s*$|^\s+at .*[:(]|^\S*\$ /.test(line) ? ' ' : line.replace(/^\s*(?:[│|>]\s*)?/, '')))
    .join('')
    .replace(/\\+"|&quot;|[“”]/g, '"')
}

function resourceIn(rest: string): string | undefined {
  const [, double, single, explained, open] = RESOURCE.exec(rest) ?? []
  // Only quotes, or a reason after it, show where a resource with spaces ends.
  const bare = explained?.trim() ?? (open && UNEXPLAINED.exec(open)![0].replace(/[.,;']+$/, ''))
  return double ?? single ?? (bare || undefined)
}

/** Reads the first denial in what was pasted from a terminal, a log or a page. */
export function parseDenial(message: string): Denial {
  if (message.length > MOST_CHARACTERS)
    refuse('invalid', 'This is longer than 20,000 characters.', 'Paste only the message.')
  const text = unwrap(message)
  const request = REQUEST.exec(text)
  if (!request) {
    refuse(
      'invalid',
      'This message does not name both a caller and an action.',
      /Encoded\s*authorization/.test(text)
        ? 'They are in its encoded part, which `aws sts decode-authorization-message` reads.'
        : 'It should contain “User: … is not authorized to perform: …”. Some services leave that out, but CloudTrail has it.',
    )
  }
  const rest = text.slice(request.index + request[0].length).split(/User:\s*arn:/)[0]!
  const blames = BLAMED.find((kind) => wording(`(?:because no|deny in an?) ${kind}`).test(rest))
  return { principal: request[1]!, action: request[2]!, resource: resourceIn(rest), blames }
}

export interface FilledQuestion {
  principal: string
  action: string
  resource: string
  /** What the person should know about how the message was read. */
  notes: string[]
}

/** The question that a denial asks. `entities` supply the paths that IAM's messages leave out. */
export function questionFrom(
  denial: Denial,
  { accountId, partition }: Pick<Identity, 'accountId' | 'partition'>,
  entities: readonly Pick<Entity, 'name' | 'arn'>[],
): FilledQuestion {
  const holder = readPrincipal(denial.principal)
  if (!holder) refuse('invalid', `The caller, ${denial.principal}, is not an IAM user or role.`)
  if (accountIn(denial.principal) !== accountId)
    refuse('invalid', `The caller is in account ${accountIn(denial.principal)}, and this is ${accountId}.`)

  const notes = denial.blames ? [`AWS puts the denial down to this kind of policy: ${denial.blames}.`] : []
  if (denial.principal.includes(':assumed-role/'))
    notes.push('The caller was a session of this role. Its session policy and tags are not known.')
  const filled = (resource: string): FilledQuestion => ({
    principal: writePrincipal(holder),
    action: denial.action,
    resource,
    notes,
  })
  const { resource = '' } = denial
  const [, words = '', name = ''] = (/^iam:/i.test(denial.action) && NAMED.exec(resource)) || []
  if (!checkResource(resource)) return filled(resource)
  if (name && !checkResource(name)) return filled(name)
  if (!name || words.startsWith('access')) {
    notes.push(`The message names the resource as “${resource}”, not by its ARN. Fill that in.`)
    return filled('')
  }
  const type = words.replace(/\s*profile/, '-profile')
  const known = entities.find((one) => one.arn.includes(`:${type}/`) && one.name.toLowerCase() === name.toLowerCase())
  if (!known) notes.push(`The message leaves out the path of ${name}, so / is assumed.`)
  return filled(known?.arn ?? `arn:${partition}:iam::${accountId}:${type}/${name}`)
}
