import { execFileSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

/** A new self-signed certificate and its RSA key, both in PEM. */
export function selfSignedCertificate({ commonName = 'www.example.com', days = 365 } = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'iamdeck-certificate-'))
  try {
    const request = ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-keyout', 'key.pem', '-out', 'certificate.pem']
    const contents = [
      '-days',
      String(days),
      '-subj',
      `/CN=${commonName}`,
      '-addext',
      `subjectAltName=DNS:${commonName}`,
    ]
    execFileSync('openssl', [...request, ...contents], { cwd: folder, stdio: 'pipe' })
    const read = (file: string) => readFileSync(join(folder, file), 'utf8')
    return { certificate: read('certificate.pem'), privateKey: read('key.pem') }
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}
