import type { Holder } from './entities'
import type { Inverse } from './journal'

/** One step of a change that has not been made yet. Null stands for none. */
export type Edit =
  | { kind: 'document'; policyArn: string; document: string }
  | { kind: 'version'; policyArn: string; versionId: string }
  | { kind: 'delete-policy'; policyArn: string }
  | { kind: 'attach' | 'detach'; holder: Holder; policyArn: string }
  | { kind: 'boundary'; holder: Holder; policyArn: string | null }
  | { kind: 'inline'; holder: Holder; name: string; document: string | null }
  | { kind: 'join' | 'leave'; holder: Holder; groupName: string }
  | { kind: 'trust'; holder: Holder; document: string }
  | { kind: 'tag'; holder: Holder; key: string; value: string | null }
  | { kind: 'create-user'; holder: Holder; path: string }
  | { kind: 'delete-holder'; holder: Holder }

export function membershipEdit(kind: 'join' | 'leave', pair: { userName: string; groupName: string }): Edit {
  return { kind, holder: { type: 'user', name: pair.userName }, groupName: pair.groupName }
}

/** A certificate's tags bear on no principal. */
export function tagEdits({ type, name }: { type: string; name: string }, key: string, value: string | null): Edit[] {
  return type === 'user' || type === 'role' ? [{ kind: 'tag', holder: { type, name }, key, value }] : []
}

type InverseInput = Record<
  'arn' | 'to' | 'policyArn' | 'name' | 'document' | 'key' | 'userName' | 'groupName',
  string
> &
  Record<'holder' | 'owner' | 'seen', Holder>

const INVERSES: Record<string, (input: InverseInput) => Edit[]> = {
  'policy.set-default': ({ arn, to }) => [{ kind: 'version', policyArn: arn, versionId: to }],
  'policy.attach': ({ holder, policyArn }) => [{ kind: 'attach', holder, policyArn }],
  'policy.detach': ({ holder, policyArn }) => [{ kind: 'detach', holder, policyArn }],
  'boundary.set': ({ holder, to }) => [{ kind: 'boundary', holder, policyArn: to }],
  'inline-policy.put': ({ holder, name, document }) => [{ kind: 'inline', holder, name, document }],
  'inline-policy.delete': ({ holder, name }) => [{ kind: 'inline', holder, name, document: null }],
  'group.add-member': (pair) => [membershipEdit('join', pair)],
  'group.remove-member': (pair) => [membershipEdit('leave', pair)],
  'role.set-trust': ({ seen, document }) => [{ kind: 'trust', holder: { type: 'role', name: seen.name }, document }],
  'tag.set': ({ owner, key, to }) => tagEdits(owner, key, to),
}

/** What an undo would do, where its inverse says so in full. The server checks these edits like any others. */
export function editsOfInverse({ kind, input }: Inverse): Edit[] {
  return Object.hasOwn(INVERSES, kind) ? INVERSES[kind]!(input as InverseInput) : []
}
