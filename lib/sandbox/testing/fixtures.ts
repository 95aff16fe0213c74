import { afterAll, beforeAll, beforeEach } from 'vitest'
import { startTestSandbox, type TestSandbox } from './test-sandbox'

/** One empty sandbox for a test file, reset before each test. Its fields are set once the tests run. */
export function emptySandboxForEachTest() {
  const sandbox = {} as TestSandbox
  beforeAll(async () => void Object.assign(sandbox, await startTestSandbox()))
  beforeEach(() => sandbox.reset())
  afterAll(() => sandbox.close())
  return sandbox
}

/** A refused call as "404 NoSuchEntity: message", with the code as it is on the wire. */
export function refusal(call: Promise<unknown>): Promise<string> {
  return call.then(
    () => 'accepted',
    (error) => `${error.$metadata?.httpStatusCode} ${error.Error?.Code ?? error.Code ?? error.name}: ${error.message}`,
  )
}

export function allowing(Action: string, Resource = '*') {
  return JSON.stringify({ Version: '2012-10-17', Statement: [{ Effect: 'Allow', Action, Resource }] })
}

export function documentOfSize(size: number) {
  const padded = (padding: string) => allowing('s3:GetObject', `arn:aws:s3:::b${padding}`)
  return padded('x'.repeat(size - padded('').length))
}

export function trusting(Principal: object = { Service: 'ec2.amazonaws.com' }) {
  return JSON.stringify({
    Version: '2012-10-17',
    Statement: [{ Effect: 'Allow', Principal, Action: 'sts:AssumeRole' }],
  })
}

export const READ_ONLY_ARN = 'arn:aws:iam::aws:policy/ReadOnlyAccess'
