import { arnOf, randomAccessKeyId, randomId } from './identifiers'
import type {
  AccessKey,
  Account,
  Certificate,
  Group,
  Holder,
  InstanceProfile,
  MfaDevice,
  Policy,
  PolicyVersion,
  Role,
  User,
} from './state'
import { put } from './table'

// These check nothing. The operations check first, and the seeds are tested.

type Fields<T extends { name: string; createdAt: number }, Required extends keyof T = never> = Partial<T> &
  Pick<T, 'name' | 'createdAt' | Required>

function holderDefaults(idPrefix: string): Omit<Holder, 'name' | 'createdAt'> {
  return { id: randomId(idPrefix), path: '/', attachedArns: [], inlinePolicies: {} }
}

export function addUser(account: Account, fields: Fields<User>): User {
  const credentials = { accessKeyIds: [], signingCertificates: [], sshKeys: [], serviceCredentials: [] }
  const user = { ...holderDefaults('AIDA'), tags: [], groupNames: [], ...credentials, ...fields }
  return put(account.users, user.name, user)
}

export function addGroup(account: Account, fields: Fields<Group>): Group {
  return put(account.groups, fields.name, { ...holderDefaults('AGPA'), ...fields })
}

export function addRole(account: Account, fields: Fields<Role, 'trustPolicy'>): Role {
  return put(account.roles, fields.name, { ...holderDefaults('AROA'), tags: [], maxSessionDuration: 3600, ...fields })
}

export function addPolicy(account: Account, fields: Fields<Policy, 'path'>, document: string): Policy {
  const policy = {
    id: randomId('ANPA'),
    arn: arnOf(account, 'policy', fields),
    tags: [],
    versions: [],
    defaultVersion: 1,
    lastVersion: 0,
    ...fields,
  }
  addPolicyVersion(policy, document, fields.createdAt)
  return put(account.policies, policy.name, policy)
}

export function addPolicyVersion(policy: Policy, document: string, createdAt: number): PolicyVersion {
  const version = { number: ++policy.lastVersion, document, createdAt }
  policy.versions.push(version)
  return version
}

export function addAccessKey(
  account: Account,
  user: User,
  fields: Partial<AccessKey> & Pick<AccessKey, 'createdAt'>,
): AccessKey {
  const key: AccessKey = { id: randomAccessKeyId(), userName: user.name, status: 'Active', ...fields }
  user.accessKeyIds.push(key.id)
  return put(account.accessKeys, key.id, key)
}

export function addMfaDevice(account: Account, device: MfaDevice): MfaDevice {
  return put(account.mfaDevices, device.serial, device)
}

export function addInstanceProfile(account: Account, fields: Fields<InstanceProfile, 'path'>): InstanceProfile {
  return put(account.instanceProfiles, fields.name, { id: randomId('AIPA'), ...fields })
}

export function addCertificate(
  account: Account,
  fields: Fields<Certificate, 'path' | 'body' | 'expiresAt'>,
): Certificate {
  return put(account.certificates, fields.name, { id: randomId('ASCA'), tags: [], ...fields })
}
