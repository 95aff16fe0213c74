import { button, confirm, heading, link, row, sdk } from './support/account'
import { selfSignedCertificate } from './support/certificates'
import { expect, test } from './support/fixtures'

async function upload(iam: ReturnType<typeof sdk>, ServerCertificateName: string) {
  const { certificate, privateKey } = selfSignedCertificate({ days: 10 })
  await iam.uploadServerCertificate({ ServerCertificateName, CertificateBody: certificate, PrivateKey: privateKey })
}

// moto has no UpdateServerCertificate.
test('renames and moves a certificate', async ({ page, backend, unique }) => {
  const [iam, name, newName] = [sdk(backend), unique('site'), unique('cdn')]
  await upload(iam, name)
  await link(page, 'Certificates').click()
  await expect(row(page, name)).toContainText('Expiring')
  await expect(row(page, 'legacy.example.com')).toContainText('Expired')
  await link(page, name).click()
  await button(page, 'Rename or move').click()
  await page.getByRole('dialog').getByLabel('Name', { exact: true }).fill(newName)
  await page.getByRole('dialog').getByLabel('Path').fill('/cloudfront/')
  await button(page, 'Save').click()
  await expect(heading(page, newName)).toBeVisible()
  const { ServerCertificate } = await iam.getServerCertificate({ ServerCertificateName: newName })
  expect(ServerCertificate!.ServerCertificateMetadata!.Path).toBe('/cloudfront/')
  await expect(iam.getServerCertificate({ ServerCertificateName: name })).rejects.toThrow(/cannot be found/)
})

test('shows and deletes a certificate', { tag: '@moto' }, async ({ page, backend, unique }) => {
  const [iam, name] = [sdk(backend), unique('old-site')]
  await upload(iam, name)
  await link(page, 'Certificates').click()
  await link(page, name).click()
  await expect(page.getByRole('region', { name: 'Certificate PEM' })).toContainText('BEGIN CERTIFICATE')
  await button(page, 'Delete').click()
  await expect(page.getByRole('dialog')).toContainText('A load balancer may still use this certificate.')
  await confirm(page, name, 'Delete certificate')
  await expect(heading(page, 'Certificates')).toBeVisible()
  await expect(iam.getServerCertificate({ ServerCertificateName: name })).rejects.toThrow(/cannot be found/)
})
