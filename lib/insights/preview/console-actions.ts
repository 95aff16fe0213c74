/** The IAM actions that the console calls. */
export const CONSOLE_ACTIONS: readonly string[] = `
  AddRoleToInstanceProfile AddUserToGroup AttachGroupPolicy AttachRolePolicy AttachUserPolicy CreateAccessKey
  CreateGroup CreateLoginProfile CreatePolicy CreatePolicyVersion CreateRole CreateUser DeactivateMFADevice
  DeleteAccessKey DeleteGroup DeleteGroupPolicy DeleteLoginProfile DeletePolicy DeletePolicyVersion DeleteRole
  DeleteRolePermissionsBoundary DeleteRolePolicy DeleteSSHPublicKey DeleteServerCertificate
  DeleteServiceSpecificCredential DeleteSigningCertificate DeleteUser DeleteUserPermissionsBoundary DeleteUserPolicy
  DeleteVirtualMFADevice DetachGroupPolicy DetachRolePolicy DetachUserPolicy GetAccessKeyLastUsed
  GetAccountAuthorizationDetails GetAccountPasswordPolicy GetAccountSummary GetGroup GetGroupPolicy
  GetInstanceProfile GetLoginProfile GetPolicy GetPolicyVersion GetRole GetRolePolicy GetServerCertificate GetUser
  GetUserPolicy ListAccessKeys ListAccountAliases ListAttachedGroupPolicies ListAttachedRolePolicies
  ListAttachedUserPolicies ListEntitiesForPolicy ListGroupPolicies ListGroups ListGroupsForUser
  ListInstanceProfilesForRole ListMFADevices ListPolicies ListPolicyVersions ListRolePolicies ListRoles
  ListSSHPublicKeys ListServerCertificates ListServiceSpecificCredentials ListSigningCertificates ListUserPolicies
  ListUserTags ListUsers PutGroupPolicy PutRolePermissionsBoundary PutRolePolicy PutUserPermissionsBoundary
  PutUserPolicy RemoveRoleFromInstanceProfile RemoveUserFromGroup SetDefaultPolicyVersion TagRole
  TagServerCertificate TagUser UntagRole UntagServerCertificate UntagUser UpdateAccessKey UpdateAssumeRolePolicy
  UpdateGroup UpdateLoginProfile UpdateRole UpdateServerCertificate UpdateUser UploadServerCertificate
`
  .trim()
  .split(/\s+/)
  .map((name) => `iam:${name}`)
