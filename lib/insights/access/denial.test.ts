import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { parseDenial, questionFrom } from './denial'
import { ACCOUNT, arnOf } from './testing/sample'

const ANA = arnOf('user/team/ana')
const SESSION = `arn:aws:sts::${ACCOUNT}:assumed-role/deploy/run-7`
const said = (rest: string, who = ANA) => `User: ${who} is not authorized to perform${rest}`
const GO_TO =
  '. Go to https://us-east-1.console.aws.amazon.com/iam/home?region=us-east-1#/authorization-details/abc for complete details, or call the GetRequestAuthorizationDetails API with the following authorization id: abc'

describe('parseDenial', () => {
  it.each([
    [': iam:GetUser on resource: user bo because no identity-based policy allows the iam:GetUser action', 'user bo'],
    [' iam:GetAccessKeyLastUsed on resource: access key AKIAEXAMPLE', 'access key AKIAEXAMPLE'],
    [`: iam:GetAccountSummary on resource: * with an explicit deny in a session policy${GO_TO}`, '*'],
    [
      `: iam:ListRoles on resource: ${arnOf('role/')} with an explicit deny in a permissions boundary: ${ANA}`,
      arnOf('role/'),
    ],
    [
      ': s3:GetObject on resource: "arn:aws:s3:::b/my file.txt" because no identity-based policy allows it',
      'arn:aws:s3:::b/my file.txt',
    ],
    [': s3:GetObject on resource: \\"arn:aws:s3:::b/k\\" with an explicit deny", "code": 403', 'arn:aws:s3:::b/k'],
    [': s3:GetObject on resource: arn:aws:s3:::b/k\n\tstatus code: 403, request id: 1', 'arn:aws:s3:::b/k'],
    [': s3:GetObject on resource: arn:aws:s3:::b/k (Service: S3, Status Code: 403)', 'arn:aws:s3:::b/k'],
    [': s3:GetObject on resource: arn:aws:s3:::b/k\n    at call (/app/x.js:1:2)', 'arn:aws:s3:::b/k'],
    [': s3:GetObject on resource: arn:aws:s3:::b/k"}', 'arn:aws:s3:::b/k'],
    [': ec2:DescribeVpcs because no identity-based policy allows the ec2:DescribeVpcs action', undefined],
    [': kms:Decrypt on the specified resource because the resource does not exist', undefined],
    [': kms:Decrypt on resource associated with this ciphertext because no identity-based policy allows it', undefined],
    [': kms:Decrypt on the resource associated with this ciphertext', undefined],
    [': sqs:listqueues.', undefined],
  ])('reads …perform%s', (rest, resource) => {
    expect(parseDenial(said(rest))).toMatchObject({ principal: ANA, action: /[\w]+:\w+/.exec(rest)![0], resource })
  })

  it('reads a message alike wherever its lines break', () => {
    const word = fc.stringMatching(/^[A-Za-z0-9][\w=@-]{0,20}$/)
    const parts = fc.record({
      principal: word.chain((name) => fc.constantFrom(arnOf(`user/a/${name}`), `${SESSION}${name}`)),
      action: fc.constantFrom('s3:GetObject', 'execute-api:Invoke', 'iam:CreateSAMLProvider'),
      resource: word.chain((name) => fc.constantFrom('*', `arn:aws:s3:::${name}/a.b`, arnOf(`role/${name}`))),
      quote: fc.constantFrom('', '"', '\\"'),
      lead: fc.constantFrom('', '\ufeff', 'An error occurred (AccessDenied) when calling the X operation: '),
      tail: fc.constantFrom(
        '',
        '.',
        GO_TO,
        ' because no permissions boundary allows it',
        ' with an explicit deny in an identity-based policy',
      ),
      width: fc.integer({ min: 20, max: 300 }),
      lineBreak: fc.constantFrom('\n', '\r\n', '\n│ ', '\n    '),
      atSpaces: fc.boolean(),
    })
    fc.assert(
      fc.property(parts, ({ principal, action, resource, quote, lead, tail, width, lineBreak, atSpaces }) => {
        const message = lead + said(`: ${action} on resource: ${quote}${resource}${quote}${tail}`, principal)
        const lines = message.match(new RegExp(atSpaces ? `\\S.{0,${width}}(?= |$)|\\S+` : `.{1,${width}}`, 'g'))!
        expect(parseDenial(lines.join(lineBreak))).toMatchObject({ principal, action, resource })
      }),
      { seed: 6, numRuns: 2000 },
    )
  })

  it.each([
    ['An error occurred (AccessDenied) when calling the ListBuckets operation: Access Denied', 'does not name both'],
    ['', 'does not name both'],
    ['x'.repeat(20_001), 'longer than 20,000'],
  ])('refuses what asks no question (%#)', (message, why) => {
    expect(() => parseDenial(message)).toThrow(why)
  })
})

describe('questionFrom', () => {
  const ask = (message: string) =>
    questionFrom(parseDenial(message), { accountId: ACCOUNT, partition: 'aws' }, [
      { name: 'Bo', arn: arnOf('user/ops/Bo') },
    ])

  it('turns a session into its role, and says whom AWS blames', () => {
    const { principal, notes } = ask(said(': s3:ListBucket with an explicit deny in a service control policy', SESSION))
    expect(principal).toBe('role/deploy')
    expect(notes).toEqual([expect.stringContaining('service control policy'), expect.stringContaining('session')])
  })

  it.each([
    ['iam:GetUser on resource: user bo', arnOf('user/ops/Bo'), 0],
    ['iam:GetUser on resource: user\nbo', arnOf('user/ops/Bo'), 0],
    ['iam:GetRole on resource: role bo', arnOf('role/bo'), 1],
    ['iam:GetInstanceProfile on resource: instance profile web', arnOf('instance-profile/web'), 1],
    [`iam:GetPolicy on resource: policy ${arnOf('policy/p')}`, arnOf('policy/p'), 0],
    ['iam:GetAccessKeyLastUsed on resource: access key AKIAEXAMPLE', '', 1],
    ['secretsmanager:GetSecretValue on resource: userdb', '', 1],
  ])('finds the ARN for %s', (rest, resource, notes) => {
    expect(ask(said(`: ${rest}`))).toMatchObject({ principal: 'user/ana', resource, notes: { length: notes } })
  })

  it.each([
    ['arn:aws:iam::999988887777:user/ana', 'in account 999988887777'],
    [arnOf('root'), 'not an IAM user or role'],
    ['anonymous', 'not an IAM user or role'],
  ])('refuses the caller %s', (who, why) => {
    expect(() => ask(said(': s3:GetObject', who))).toThrow(why)
  })
})
