import type { IAM } from '@aws-sdk/client-iam'
import { generateKeys, issueCertificate } from '../seed/issue-certificate'

const READ = JSON.stringify({
  Version: '2012-10-17',
  Statement: [{ Effect: 'Allow', Action: 's3:GetObject', Resource: '*' }],
})

export async function enableMfa(iam: IAM, UserName: string) {
  const { VirtualMFADevice } = await iam.createVirtualMFADevice({ VirtualMFADeviceName: `${UserName}-phone` })
  const SerialNumber = VirtualMFADevice!.SerialNumber!
  await iam.enableMFADevice({ UserName, SerialNumber, AuthenticationCode1: '123456', AuthenticationCode2: '654321' })
  return SerialNumber
}

/** Creates a user with one of each of the nine kinds of dependant. */
export async function createEquippedUser(iam: IAM, UserName: string) {
  const [GroupName, PolicyName, now] = [`${UserName}-group`, `${UserName}-policy`, Date.now()]
  const keys = await generateKeys('ec')
  const { pem } = await issueCertificate({ commonName: UserName, keys, notBefore: now, notAfter: now + 86_400_000 })
  const { User } = await iam.createUser({ UserName })
  await iam.createLoginProfile({ UserName, Password: 'Sample-password-1' })
  await iam.createAccessKey({ UserName })
  await iam.uploadSigningCertificate({ UserName, CertificateBody: pem })
  await iam.uploadSSHPublicKey({ UserName, SSHPublicKeyBody: 'ssh-rsa AAAAB3NzaC1yc2EEXAMPLE' })
  await iam.createServiceSpecificCredential({ UserName, ServiceName: 'codecommit.amazonaws.com' })
  await enableMfa(iam, UserName)
  await iam.putUserPolicy({ UserName, PolicyName: 'Read', PolicyDocument: READ })
  const { Policy } = await iam.createPolicy({ PolicyName, PolicyDocument: READ })
  await iam.attachUserPolicy({ UserName, PolicyArn: Policy!.Arn })
  await iam.createGroup({ GroupName })
  await iam.addUserToGroup({ UserName, GroupName })
  return User!
}
