import { SampleFiles } from '../../lib/certificates/testing/openssl'

export const PASSPHRASE = 'sample sésame 7'

/** A certificate for shop.example.com with its chain and key, in the forms that issuers send. */
export function makeSamples() {
  const samples = new SampleFiles()
  samples.openssl('req -new -key leaf.key -subj /CN=shop.example.com -out leaf.csr')
  samples.openssl('x509 -in leaf.pem -outform DER -out leaf.der')
  samples.openssl('crl2pkcs7 -nocrl -certfile upper.pem -certfile lower.pem -out chain.p7b')
  const pkcs12 = 'pkcs12 -export -legacy -in leaf.pem -inkey leaf.key -certfile chain.pem -out shop.pfx'
  samples.openssl(pkcs12, '-passout', `pass:${PASSPHRASE}`)
  samples.write('large.pem', Buffer.alloc(1024 * 1024 + 1))
  return samples
}
