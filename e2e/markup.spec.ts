import { button, link, sdk, TRUST_EC2 } from './support/account'
import { selfSignedCertificate } from './support/certificates'
import { pastePolicy } from './support/editor-text'
import { expect, test } from './support/fixtures'

/** Without a space or a slash, so that a path and a certificate's subject can hold it. */
const markup = (field: string) => `<xmp>${field}&amp;`

test('markup in what an account holds shows as text', { tag: '@moto' }, async ({ page, deck, backend, unique }) => {
  const [iam, name, main] = [sdk(backend), unique('markup'), page.getByRole('main')]
  const Path = `/${markup('path')}/`
  const Description = markup('description')
  // IAM's rule for tags leaves out markup, but not this address. Moto takes anything.
  const Tags = [{ Key: 'link', Value: backend.kind === 'moto' ? markup('tag') : 'javascript:void=0' }]
  const Resource = `arn:aws:s3:::${name}/${markup('resource')}`
  const Condition = { StringEquals: { 's3:ExistingObjectTag/note': markup('condition') } }
  const PolicyDocument = JSON.stringify({
    Version: '2012-10-17',
    Statement: [{ Effect: 'Allow', Action: 's3:GetObject', Resource, Condition }],
  })
  const { certificate, privateKey } = selfSignedCertificate({ commonName: markup('subject'), days: 5 })
  await iam.createUser({ UserName: name, Path, Tags })
  await iam.createGroup({ GroupName: name, Path })
  await iam.addUserToGroup({ GroupName: name, UserName: name })
  await iam.createRole({ RoleName: name, Path, Description, Tags, AssumeRolePolicyDocument: TRUST_EC2 })
  const PolicyArn = (await iam.createPolicy({ PolicyName: name, Description, PolicyDocument })).Policy!.Arn!
  await iam.attachGroupPolicy({ GroupName: name, PolicyArn })
  await iam.uploadServerCertificate({
    ServerCertificateName: name,
    Path,
    CertificateBody: certificate,
    PrivateKey: privateKey,
  })

  const expectInert = () => expect(page.locator('xmp, [href^="javascript:"]')).toHaveCount(0)
  for (const [screen, ...texts] of [
    [`/users?q=${name}`, Path],
    [`/users/${name}`, Path, Tags[0].Value],
    [`/groups?q=${name}`, Path],
    [`/roles?q=${name}`, name],
    [`/roles/${name}`, Path, Description, Tags[0].Value],
    [`/policies?q=${name}`, name],
    [`/policies/${encodeURIComponent(PolicyArn)}`, Description, markup('resource')],
    [`/policies/${encodeURIComponent(PolicyArn)}/edit`, markup('resource'), markup('condition')],
    [`/certificates?q=${name}`, markup('subject')],
    [`/certificates/${name}`, Path, markup('subject')],
    [`/groups/${name}`, Path],
  ]) {
    await page.goto(deck.path(screen))
    for (const text of texts) await expect(main, screen).toContainText(text)
    await expectInert()
  }

  const dialog = page.getByRole('dialog')
  await button(page, 'Detach').click()
  await expect(dialog).toContainText(markup('resource'))
  await expectInert()
  await button(dialog, 'Cancel').click()

  await button(page, 'Rename or move').click()
  await dialog.getByLabel('Path').fill(`/${markup('moved')}/`)
  await button(dialog, 'Save').click()
  await expect(page.getByRole('listitem').filter({ hasText: 'Moved group' })).toContainText(markup('moved'))
  await link(page, 'Activity').click()
  await expect(page.getByRole('table', { name: 'Activity' })).toContainText(markup('moved'))
  await expectInert()

  // IAM stores no such Sid, but a draft can hold one, and a finding quotes it.
  await page.goto(deck.path('/policies/new'))
  await pastePolicy(page, PolicyDocument.replace('"Effect"', `"Sid":"${markup('sid')}","Effect"`))
  await expect(main).toContainText(markup('sid'))
  await expectInert()
})
