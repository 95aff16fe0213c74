import { execFileSync } from 'node:child_process'
import { expect, it } from 'vitest'
import { consoleCsv, SNIPPETS } from './snippets'

const key = { id: 'AKIAEXAMPLE', secret: '+sample/secret', userName: 'a+b@example.org' }
const snippet = (kind: string, pair = key) => SNIPPETS.find(({ value }) => value === kind)!.write(pair)

it('writes the secret unchanged into the files', () => {
  expect(consoleCsv(key)).toBe('Access key ID,Secret access key\nAKIAEXAMPLE,+sample/secret\n')
  expect(snippet('credentials')).toBe(
    '[a+b@example.org]\naws_access_key_id = AKIAEXAMPLE\naws_secret_access_key = +sample/secret\n',
  )
  expect(snippet('env')).toBe('AWS_ACCESS_KEY_ID=AKIAEXAMPLE\nAWS_SECRET_ACCESS_KEY=+sample/secret\n')
  expect(snippet('powershell', { ...key, secret: "a'$b" })).toContain("= 'a''$b'")
})

it.skipIf(process.platform === 'win32')('gives a shell the secret as text', () => {
  const secret = "a'b $(echo c) `d`"
  const script = `${snippet('shell', { ...key, secret })}printf %s "$AWS_SECRET_ACCESS_KEY"`
  expect(execFileSync('sh', ['-c', script], { encoding: 'utf8' })).toBe(secret)
})
