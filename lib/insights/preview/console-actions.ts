/** The IAM actions that the console needs. A test holds them to docs/permissions/full.json. */
export const CONSOLE_ACTIONS: readonly string[] = `
  AddRoleToInstanceProfile AddUserToGroup AttachGroupPolicy AttachRolePolicy AttachUserPolicy CreateAccessKey
  CreateGroup CreateLoginProfile CreatePolicy CreatePolicyVersion CreateRole CreateUser DeactivateMFADevice
  DeleteAccessKey DeleteGroup DeleteGroupPolicy DeleteLoginProfile DeletePolicy DeletePolicyVersion DeleteRole
  DeleteRolePermissionsBoundary DeleteRolePolicy DeleteSSHPublicKey DeleteServerCertificate
  DeleteServiceSpecificCredential DeleteSigningCertificate DeleteUser DeleteUserPermissionsBoundary DeleteUserPolicy
  DeleteVirtualMFADevice DetachGroupPolicy DetachRolePolicy DetachUserPolicy GenerateCredentialReport
  GetAccessKeyLastUsed GetAccountAuthorizationDetails GetAccountPasswordPolicy GetAccountSummary GetCredentialReport
  GetGroup GetGroupPolicy GetInstanceProfile GetLoginProfile GetPolicy GetPolicyVersion GetRole GetRolePolicy
  GetServerCertificate GetUser GetUserPolicy ListAccessKeys ListAccountAliases ListAttachedGroupPolicies
  ListAttachedRolePolicies ListAttachedUserPolicies ListEntitiesForPolicy ListGroupPolicies ListGroups
  ListGroupsForUser ListInstanceProfilesForRole ListMFADevices ListPolicies ListPolicyVersions ListRolePolicies
  ListRoles ListSSHPublicKeys ListServerCertificates ListServiceSpecificCredentials ListSigningCertificates
  ListUserPolicies ListUserTags ListUsers PassRole PutGroupPolicy PutRolePermissionsBoundary PutRolePolicy
  PutUserPermissionsBoundary PutUserPolicy RemoveRoleFromInstanceProfile RemoveUserFromGroup SetDefaultPolicyVersion
  TagPolicy TagRole TagServerCertificate TagUser UntagRole UntagServerCertificate UntagUser UpdateAccessKey
  UpdateAssumeRolePolicy UpdateGroup UpdateLoginProfile UpdateRole UpdateServerCertificate UpdateUser
  UploadServerCertificate
`
  .trim()
  .split(/\s+/)
  .map((name) => `iam:${name}`)
