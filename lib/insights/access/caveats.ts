import type { Account } from '../account'
import { assumedRole, ownerOf, type Question } from './question'
import { targetRole } from './trust'

/** What makes an answer mean less than it seems to. */
export function caveatsOf(account: Account, question: Question, accountId: string | undefined): string[] {
  const { action, resource } = question
  const owner = ownerOf(question)
  const isForeign = owner !== undefined && owner !== accountId
  const [roleName, role] = [assumedRole(question), targetRole(account, question)]
  return [
    isForeign && `The resource is in account ${owner}, so its own policy has to allow this too.`,
    roleName && !isForeign && !role && `No role named ${roleName} was found, so no trust policy was read.`,
    role && role.arn !== resource && `The ARN of ${role.name} is ${role.arn}. Policies match it as it is written.`,
    /^sts:assumerole/i.test(action) &&
      !roleName &&
      'Name a role to have its trust policy read, which has to allow too.',
    !owner && resource.startsWith('arn:') && 'The ARN names no account, so the resource is taken to be in this one.',
    /^kms:/i.test(action) && 'A KMS key’s own policy or grants have to allow its use, and can do so alone.',
    resource !== '*' && /[*?]/.test(resource) && 'The resource is taken as one name: * and ? in it are not wildcards.',
  ].filter((caveat) => typeof caveat === 'string')
}
