import { spawnSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { isolatedEnvironment } from '../scripts/testing/isolated-environment'
import { expect, test } from './support/fixtures'
import type { Workspace } from './support/processes'

const COMMAND = fileURLToPath(new URL('../dist/cli/iamdeck.js', import.meta.url))
const documentWith = (changes = {}) => ({
  Version: '2012-10-17',
  Statement: {
    Effect: 'Allow',
    Action: 's3:GetObject',
    Resource: 'arn:aws:s3:::reports/${aws:username}/*',
    ...changes,
  },
})
const GOOD = JSON.stringify(documentWith())

function policy({ home }: Workspace, args: string[], input: string | Buffer = '') {
  const options = { cwd: home, env: isolatedEnvironment(home), input, encoding: 'utf8', maxBuffer: 1 << 26 } as const
  const { status, stdout, stderr } = spawnSync(process.execPath, [COMMAND, 'policy', ...args], options)
  return { code: status, stdout, stderr }
}

test('check reports on every file, also after one that is missing', ({ workspace }) => {
  writeFileSync(join(workspace.home, 'good.json'), `\ufeff${GOOD}`, 'utf16le')
  const { code, stdout, stderr } = policy(
    workspace,
    ['check', '--json', 'missing.json', 'good.json', '-'],
    '{"Statement":[],}',
  )
  expect({ code, stderr }).toEqual({ code: 2, stderr: 'error: Cannot read missing.json: there is no such file.\n' })
  expect(JSON.parse(stdout)).toMatchObject([
    { file: 'missing.json', valid: false, findings: [{ code: 'unreadable-file' }] },
    { file: 'good.json', valid: true, size: GOOD.length, findings: [] },
    { file: '-', valid: false, findings: [{ severity: 'error', code: 'trailing-comma', line: 1 }] },
  ])
  expect(policy(workspace, ['check', 'good.json']).code).toBe(0)
  expect(policy(workspace, ['check', 'good.json', '--partition', 'aws-cn']).code).toBe(1)
  expect(policy(workspace, ['check', 'good.json', '--size-limit', '10']).code).toBe(1)
  expect(policy(workspace, ['check', 'good.json', '--type', 'other']).code).toBe(2)
  expect(policy(workspace, ['check', '-', '-']).code).toBe(2)
})

test("check gives the file's own lines, and spells out its control characters", ({ workspace }) => {
  const pasted =
    'See:\r\n```json\r\n{"PolicyVersion": {\r\n  "Document": {"Statement": [], "\\u001b[2J": 1}}}\r\n```\r\n'
  const { code, stdout } = policy(workspace, ['check', '-'], pasted)
  expect(code).toBe(1)
  expect(stdout).toMatch(/^-:4:33: error: .*\\u001b\[2J.* \[unknown-key\]$/m)
  expect(stdout).not.toContain('\u001b')
})

test('the output of get-role is a trust policy to both commands', ({ workspace }) => {
  const trust = documentWith({
    Principal: { Service: 'ec2.amazonaws.com' },
    Action: 'sts:AssumeRole',
    Resource: undefined,
  })
  const output = JSON.stringify({ Role: { AssumeRolePolicyDocument: encodeURIComponent(JSON.stringify(trust)) } })
  expect(policy(workspace, ['check', '-'], output).code).toBe(0)
  expect(policy(workspace, ['format', '-', '--to', 'terraform'], output).stdout).toContain('resource "aws_iam_role"')
})

test('format prints all of a large policy, and nothing of a bad one', ({ workspace }) => {
  const large = documentWith({ Resource: Array.from({ length: 20_000 }, (_, n) => `arn:aws:s3:::bucket-${n}`) })
  expect(policy(workspace, ['format', '-'], JSON.stringify(large))).toEqual({
    code: 0,
    stdout: `${JSON.stringify(large, null, 2)}\n`,
    stderr: '',
  })
  for (const [input, reason] of [
    [GOOD.replace('reports', 're\u200bports'), '[unsupported-character]'],
    [GOOD.replace('reports', '{{resolve:ssm:a}}'), 'CloudFormation would replace'],
    [Buffer.from(GOOD.replace('reports', 'café'), 'latin1'), '[invalid-encoding]'],
    [' '.repeat(3_000_000), '[too-large]'],
  ] as const) {
    expect(policy(workspace, ['format', '-', '--to', 'cloudformation'], input)).toEqual({
      code: 1,
      stdout: '',
      stderr: expect.stringContaining(reason),
    })
  }
  expect(policy(workspace, ['format', '.'])).toEqual({
    code: 2,
    stdout: '',
    stderr: 'error: Cannot read .: it is a folder.\n',
  })
})
