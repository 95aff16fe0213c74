import { describeGuardrail, describeLevel, type GuardrailName } from '@/lib/model/organization'
import type { People, Preview, PreviewLine } from '@/lib/model/preview'
import { changesNothing } from '@/lib/model/preview'
import { count } from '@/lib/model/words'

export const sizeOf = ({ users, roles }: People): number => users + roles

export function describePeople({ users, roles }: People): string {
  return [roles > 0 && count(roles, 'role'), users > 0 && count(users, 'user')].filter(Boolean).join(' and ')
}

export function subjectOf({ people, principal }: PreviewLine): string {
  if (people) return sizeOf(people) === 1 ? people.named[0]!.name : describePeople(people)
  if (principal === undefined) return 'A future holder'
  if (principal === '*') return 'Anyone'
  const account = /^(?:arn:[\w-]+:iam::)?(\d{12})(?::root)?$/.exec(principal)?.[1]
  return account ? `Account ${account}` : principal
}

export function verbOf({ people, principal, direction, undecided, refusedBy }: PreviewLine): string {
  const gained = direction === 'gained'
  if (principal !== undefined) return `${undecided ? 'may' : 'can'} ${gained ? 'newly' : 'no longer'}`
  const verb = gained ? 'gain' : 'lose'
  const isPlural = people && sizeOf(people) > 1
  if (refusedBy && gained) return isPlural ? 'do not gain' : 'does not gain'
  if (refusedBy) return isPlural ? 'already lack' : 'already lacks'
  if (undecided) return `may ${verb}`
  return isPlural ? verb : `${verb}s`
}

/** For access that is handed over with a key or a password, which its holder has already. */
export const verbOfHolding = ({ people, undecided }: PreviewLine): string =>
  undecided ? 'may have' : people && sizeOf(people) > 1 ? 'have' : 'has'

export function whyRefused(direction: PreviewLine['direction'], by: GuardrailName): string {
  const gained = direction === 'gained'
  if (by.name === undefined) return `No SCP attached to ${describeLevel(by.level)} ${gained ? 'allows' : 'allowed'} it.`
  return `${gained ? 'Refused' : 'Already refused'} by ${describeGuardrail(by)}.`
}

/** Drops the start of an S3 ARN, which is the same for every bucket. */
export const shortResource = (resource: string): string => resource.replace(/^arn:[\w-]+:s3:::(?=[^*])/, '')

/** For a preview with no sentences. */
export function describeNoChange(preview: Preview): { title: string; detail?: string } {
  const { about, tally } = preview
  if (!changesNothing(preview)) return { title: 'No change was found, but not everything could be compared.' }
  if (preview.sessions) return { title: 'No change for new sessions.' }
  if (about === 'trust') return { title: 'No change in who can assume the role.' }
  if (about === 'future') return { title: 'No change in access.', detail: 'No user’s or role’s policies are affected.' }
  if (preview.organization.refused.length > 0)
    return { title: 'No change in access.', detail: 'The organization refuses what would have changed.' }
  const whom =
    tally.reached === 1
      ? 'The one user or role that it reaches'
      : `Each of the ${count(tally.reached, 'user or role', 'users and roles')} that it reaches`
  return { title: 'No change in access.', detail: `${whom} can do the same as before, given all else that it holds.` }
}
