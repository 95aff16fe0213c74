import { ApiError } from '../protocol/errors'
import { accessKeyOperations } from './access-keys'
import { accountOperations } from './account'
import { attachmentOperations } from './attachments'
import type { Operation } from './call'
import { certificateOperations } from './certificates'
import { credentialReportOperations } from './credential-report'
import { groupOperations } from './groups'
import { inlinePolicyOperations } from './inline-policies'
import { instanceProfileOperations } from './instance-profiles'
import { mfaOperations } from './mfa-devices'
import { passwordOperations } from './passwords'
import { policyOperations } from './policies'
import { roleOperations } from './roles'
import { stsOperations } from './sessions'
import { tagOperations } from './tags'
import { userCredentialOperations } from './user-credentials'
import { userOperations } from './users'

const iamOperations = {
  ...accountOperations,
  ...userOperations,
  ...accessKeyOperations,
  ...passwordOperations,
  ...mfaOperations,
  ...credentialReportOperations,
  ...userCredentialOperations,
  ...instanceProfileOperations,
  ...groupOperations,
  ...roleOperations,
  ...policyOperations,
  ...attachmentOperations,
  ...inlinePolicyOperations,
  ...certificateOperations,
  ...tagOperations,
}
const SERVICES = new Map([
  ['iam', new Map(Object.entries(iamOperations))],
  ['sts', new Map(Object.entries(stsOperations))],
])

export function findOperation(service: string, action: string): Operation {
  const operations = SERVICES.get(service)
  if (!operations) throw new ApiError('NotImplemented', `The sandbox does not implement the service ${service}.`)
  if (!action) throw new ApiError('MissingAction', 'The request must contain the parameter Action.')
  const operation = operations.get(action)
  if (!operation) {
    throw new ApiError('NotImplemented', `The sandbox does not implement ${service}:${action.slice(0, 64)}.`)
  }
  return operation
}

export function isWrite(action: string): boolean {
  return !/^(Get|List)/.test(action)
}
