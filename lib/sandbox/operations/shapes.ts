import { arnOf } from '../account/identifiers'
import type { Account, Group, Policy, PolicyVersion, Principal, Role, Tag, User } from '../account/state'
import { percentEncode } from '../protocol/percent-encode'
import type { XmlObject } from '../protocol/xml'
import type { Call } from './call'

// The fields that every call returns for an entity. Each call adds its own, since IAM's lists leave many out.

export function optionalDate(time: number | undefined): Date | undefined {
  return time === undefined ? undefined : new Date(time)
}

export function tagShapes(tags: readonly Tag[]): XmlObject[] {
  return tags.map(({ key, value }) => ({ Key: key, Value: value }))
}

export function userShape(account: Account, user: User): XmlObject {
  return {
    Path: user.path,
    UserName: user.name,
    UserId: user.id,
    Arn: arnOf(account, 'user', user),
    CreateDate: new Date(user.createdAt),
  }
}

export function listedUserShape(account: Account, user: User): XmlObject {
  return { ...userShape(account, user), PasswordLastUsed: optionalDate(user.passwordLastUsedAt) }
}

export function groupShape(account: Account, group: Group): XmlObject {
  return {
    Path: group.path,
    GroupName: group.name,
    GroupId: group.id,
    Arn: arnOf(account, 'group', group),
    CreateDate: new Date(group.createdAt),
  }
}

export function roleShape(account: Account, role: Role): XmlObject {
  return {
    Path: role.path,
    RoleName: role.name,
    RoleId: role.id,
    Arn: arnOf(account, 'role', role),
    CreateDate: new Date(role.createdAt),
    AssumeRolePolicyDocument: percentEncode(role.trustPolicy),
  }
}

export function roleLastUsedShape({ lastUse }: Role): XmlObject {
  return { LastUsedDate: optionalDate(lastUse?.at), Region: lastUse?.region }
}

export function tagsAndBoundary({ tags, boundaryArn }: Principal): XmlObject {
  return {
    Tags: tags.length > 0 ? tagShapes(tags) : undefined,
    // IAM sends "Policy", although its own model says "PermissionsBoundaryPolicy".
    PermissionsBoundary: boundaryArn && { PermissionsBoundaryType: 'Policy', PermissionsBoundaryArn: boundaryArn },
  }
}

export function policyShape({ indexes }: Call, policy: Policy): XmlObject {
  const uses = indexes.usesOf(policy)
  const attachments = uses.filter(({ usage }) => usage === 'PermissionsPolicy').length
  return {
    PolicyName: policy.name,
    PolicyId: policy.id,
    Arn: policy.arn,
    Path: policy.path,
    DefaultVersionId: `v${policy.defaultVersion}`,
    AttachmentCount: attachments,
    PermissionsBoundaryUsageCount: uses.length - attachments,
    IsAttachable: true,
    CreateDate: new Date(policy.createdAt),
    UpdateDate: optionalDate(policy.versions.at(-1)?.createdAt),
  }
}

export function versionShape(policy: Policy, version: PolicyVersion): XmlObject {
  return {
    VersionId: `v${version.number}`,
    IsDefaultVersion: version.number === policy.defaultVersion,
    CreateDate: new Date(version.createdAt),
  }
}

export function versionWithDocument(policy: Policy, version: PolicyVersion): XmlObject {
  return { ...versionShape(policy, version), Document: percentEncode(version.document) }
}

export function attachmentShape(arn: string): XmlObject {
  return { PolicyName: arn.slice(arn.lastIndexOf('/') + 1), PolicyArn: arn }
}
