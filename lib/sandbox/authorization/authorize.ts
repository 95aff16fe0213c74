import { evaluate, type Evaluation, type RequestContext } from '@/lib/policy'
import { arnOf } from '../account/identifiers'
import type { Tag } from '../account/state'
import type { Call } from '../operations/call'
import { ApiError } from '../protocol/errors'
import { holdingsOf } from './holdings'
import { needsOf, type Need } from './targets'

const tagKeys = (prefix: string, tags: readonly Tag[] = []): RequestContext =>
  Object.fromEntries(tags.map(({ key, value }) => [`${prefix}/${key}`, value]))

function contextOf({ params, caller, now }: Call, region: string, need: Need): RequestContext {
  const sent = params
    .members('Tags', 'Key')
    .map((member) => ({ key: params.raw(`${member}.Key`) ?? '', value: params.raw(`${member}.Value`) ?? '' }))
  const removed = params.members('TagKeys').map((member) => params.raw(member) ?? '')
  return {
    'aws:userid': caller.id,
    'aws:CurrentTime': new Date(now).toISOString(),
    'aws:EpochTime': String(Math.floor(now / 1000)),
    'aws:RequestedRegion': region,
    'aws:SourceIp': '127.0.0.1',
    // The sandbox stands in for an endpoint that has TLS.
    'aws:SecureTransport': 'true',
    'aws:ViaAWSService': 'false',
    'aws:TagKeys': [...sent.map(({ key }) => key), ...removed],
    'iam:PolicyARN': params.raw('PolicyArn') ?? [],
    'iam:PermissionsBoundary': params.raw('PermissionsBoundary') ?? need.boundaryArn ?? [],
    ...tagKeys('aws:PrincipalTag', caller.tags),
    ...tagKeys('aws:RequestTag', sent),
    ...tagKeys('aws:ResourceTag', need.tags),
    ...tagKeys('iam:ResourceTag', need.tags),
  }
}

function reasonOf({ decision, blockedBy, statements }: Evaluation, action: string): string {
  const kind = blockedBy === 'boundary' ? 'permissions boundary' : 'identity-based policy'
  if (decision === 'implicitDeny') return `because no ${kind} allows the ${action} action`
  const arn = statements[0]?.policy
  return `with an explicit deny in ${blockedBy === 'boundary' ? 'a' : 'an'} ${kind}${arn ? `: ${arn}` : ''}`
}

/** Refuses a call to IAM that the caller's identity policies and boundary do not allow. */
export function authorize(call: Call, region: string): void {
  const principal = arnOf(call.account, 'user', call.caller)
  const holdings = holdingsOf(call, call.caller)
  for (const need of needsOf(call)) {
    const { action, arn: resource, label } = need
    const context = contextOf(call, region, need)
    const evaluation = evaluate(holdings, { principal, action, resource, resourceAccount: call.account.id, context })
    if (evaluation.decision === 'allowed') continue
    const refusal = `User: ${principal} is not authorized to perform: ${action} on resource: ${label}`
    throw new ApiError('AccessDenied', `${refusal} ${reasonOf(evaluation, action)}`)
  }
}
