import { execFileSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

const EC_KEY = 'ec -pkeyopt ec_paramgen_curve:P-256'

/** A folder in which `openssl` makes sample files. It starts with root > upper > lower > leaf, each .pem and .key. */
export class SampleFiles {
  readonly folder = mkdtempSync(join(tmpdir(), 'iamdeck-certificates-'))

  constructor() {
    // The system's own settings would add extensions.
    this.write('openssl.cnf', '[req]\ndistinguished_name=names\n[names]\n')
    this.issue('root', { subject: '/CN=Sample Root', days: 900 })
    this.issue('upper', { subject: '/CN=Sample Upper CA', issuer: 'root', days: 800 })
    this.issue('lower', { subject: '/CN=Sample Lower CA', issuer: 'upper', days: 700 })
    this.issue('leaf', { issuer: 'lower', domains: ['shop.example.com', '*.shop.example.com'], key: 'rsa:2048' })
    this.write('chain.pem', this.text('lower.pem') + this.text('upper.pem'))
  }

  /** The words of `command` are split at spaces, and `more` is passed as it is. */
  openssl(command: string, ...more: string[]): string {
    return execFileSync('openssl', [...command.split(' '), ...more], { cwd: this.folder, stdio: 'pipe' }).toString()
  }

  /** Without `domains` it makes an authority, and without `issuer` it is self-signed. */
  issue(
    name: string,
    options: { subject?: string; issuer?: string; domains?: string[]; days?: number; key?: string; keyOf?: string },
  ): void {
    const { domains, subject = `/CN=${domains?.[0]}`, issuer, days = 90, key = EC_KEY, keyOf } = options
    const names = domains?.map((domain) => `DNS:${domain}`).join()
    const words = [
      `req -config openssl.cnf -x509 -utf8 -days ${days} -out ${name}.pem`,
      keyOf ? `-key ${keyOf}.key` : `-nodes -newkey ${key} -keyout ${name}.key`,
      issuer && `-CA ${issuer}.pem -CAkey ${issuer}.key`,
      `-addext basicConstraints=CA:${names ? `FALSE -addext subjectAltName=${names}` : 'TRUE'}`,
    ]
    this.openssl(words.filter(Boolean).join(' '), '-subj', subject)
  }

  path = (name: string): string => join(this.folder, name)
  bytes = (name: string): Buffer => readFileSync(this.path(name))
  text = (name: string): string => this.bytes(name).toString()
  write = (name: string, content: string | Buffer): void => writeFileSync(this.path(name), content)
  remove = (): void => rmSync(this.folder, { recursive: true, force: true })
}
