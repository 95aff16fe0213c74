import { KeyObject } from 'node:crypto'
import { expect, test } from 'vitest'
import { generateKeys, issueCertificate } from '../seed/issue-certificate'
import { emptySandboxForEachTest, refusal } from '../testing/fixtures'

const box = emptySandboxForEachTest()
const HOUR = 3_600_000

async function issue(commonName: string, more = {}) {
  const validity = { notBefore: Date.now() - 2 * HOUR, notAfter: Date.now() + HOUR }
  return issueCertificate({ commonName, keys: await generateKeys('ec'), ...validity, ...more })
}
const keyOf = ({ keys }, options = {}) =>
  KeyObject.from(keys.privateKey).export({ type: 'pkcs8', format: 'pem', ...options })

const root = await issue('Root')
const issuer = await issue('Issuer', { issuer: root })
const leaf = await issue('example.com', { issuer, domains: ['example.com'] })
const expired = await issue('expired', { notAfter: Date.now() - HOUR })
const early = await issue('early', { notBefore: Date.now() + HOUR / 2 })
const upload = (more = {}) =>
  box.iam.uploadServerCertificate({
    ServerCertificateName: 'site',
    CertificateBody: `${leaf.pem}\n`,
    PrivateKey: keyOf(leaf),
    ...more,
  })

test('a certificate is uploaded, renamed, tagged and deleted', async () => {
  const CertificateChain = `${issuer.pem}\n${root.pem}`
  const { ServerCertificateMetadata } = await upload({ CertificateChain })
  expect(ServerCertificateMetadata.Expiration).toEqual(new Date(leaf.expiresAt))
  expect(await refusal(upload())).toBe('409 EntityAlreadyExists: The Server Certificate with name site already exists.')

  const named = { ServerCertificateName: 'cdn' }
  await box.iam.updateServerCertificate({
    ServerCertificateName: 'site',
    NewServerCertificateName: 'cdn',
    NewPath: '/cloudfront/',
  })
  await box.iam.tagServerCertificate({ ...named, Tags: [{ Key: 'a', Value: 'b' }] })
  const moved = {
    ...ServerCertificateMetadata,
    ...named,
    Path: '/cloudfront/',
    Arn: 'arn:aws:iam::111122223333:server-certificate/cloudfront/cdn',
  }
  expect((await box.iam.getServerCertificate(named)).ServerCertificate).toEqual({
    ServerCertificateMetadata: moved,
    CertificateBody: leaf.pem,
    CertificateChain,
    Tags: [{ Key: 'a', Value: 'b' }],
  })
  expect((await box.iam.listServerCertificates({})).ServerCertificateMetadataList).toEqual([moved])
  await box.iam.deleteServerCertificate(named)
  expect(await refusal(box.iam.getServerCertificate(named))).toBe(
    '404 NoSuchEntity: The Server Certificate with name cdn cannot be found.',
  )
})

test.each([
  ['the wrong key', { PrivateKey: keyOf(root) }, /^400 KeyPairMismatch/],
  [
    'an encrypted key',
    { PrivateKey: keyOf(leaf, { cipher: 'aes-128-cbc', passphrase: 'sample' }) },
    /^400 MalformedCertificate.*private key/,
  ],
  ['a body that is not PEM', { CertificateBody: 'text' }, /^400 MalformedCertificate: Unable to parse/],
  [
    'two certificates as the body',
    { CertificateBody: `${leaf.pem}\n${issuer.pem}` },
    /^400 MalformedCertificate.*exactly one/,
  ],
  ['a misordered chain', { CertificateChain: `${root.pem}\n${issuer.pem}` }, /^400 MalformedCertificate.*in order/],
  [
    'text in the chain',
    { CertificateChain: `subject=Issuer\n${issuer.pem}` },
    /^400 MalformedCertificate: Unable to parse/,
  ],
  [
    'an expired certificate',
    { CertificateBody: expired.pem, PrivateKey: keyOf(expired) },
    /^400 MalformedCertificate.*expired/,
  ],
  [
    'a future certificate',
    { CertificateBody: early.pem, PrivateKey: keyOf(early) },
    /^400 MalformedCertificate.*not valid before/,
  ],
])('refuses %s', async (_, input, answer) => {
  expect(await refusal(upload(input))).toMatch(answer)
})
